"""Features that compare the two sides of a separator."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...japanese.keys import CONJUNCTIONS
from ...neural.batch import N_BUCKETS, N_COUNTS, Batch, buckets
from ...neural.windows import Feature, stack

_RUN = 4  # The longest run of equal words that is told from a shorter one.
_PER_SIDE = N_BUCKETS + 2 * (_RUN + 1) + 3 * (N_COUNTS - 1) + 4
N_EDGE_FEATURES = 2 * _PER_SIDE
N_PAIR_FEATURES = 4 * N_COUNTS + 8


@dataclass
class Sides:
    """Separators of a batch, by row and column."""

    batch: Batch
    rows: np.ndarray
    left: np.ndarray  # The last word before the separator.
    head: np.ndarray  # The same, but before any round brackets.
    key: np.ndarray
    right: np.ndarray  # The first word after it.
    roles: np.ndarray  # Which of nothing, leading and free it can be.

    @classmethod
    def of(cls, batch: Batch, places: list[tuple[int, int]]) -> "Sides":
        found = []
        for row, i in places:
            segment = batch.segments[row]
            start, end, at, key = segment.separators[i]
            head = start - (start > 1 and segment.words[start - 1].pos == "括弧")
            found.append((row, start, head, at + 1, end + 1, key not in CONJUNCTIONS))
        rows, left, head, key_column, right, may_lead = np.array(found).T
        roles = np.ones((len(places), 3), bool)
        roles[:, 1] = may_lead
        return cls(batch, rows, left, head, key_column, right, roles)

    def flat(self, columns: np.ndarray) -> np.ndarray:
        """Indexes into the encoder's states."""
        return columns + (self.rows * self.batch.width).reshape(-1, *[1] * (columns.ndim - 1))

    @cached_property
    def _on_left(self) -> np.ndarray:
        return np.arange(self.batch.width) <= self.left[:, None]

    @cached_property
    def _in_room(self) -> np.ndarray:
        return self.batch.rooms[self.rows] == self.batch.rooms[self.rows, self.key][:, None]

    @property
    def starts(self) -> np.ndarray:
        return self._on_left & self._in_room & self.batch.at_edge[self.rows]

    @property
    def ends(self) -> np.ndarray:
        on_right = np.arange(self.batch.width) >= self.right[:, None]
        return on_right & np.roll(self._in_room, -1, axis=1) & self.batch.at_edge[self.rows]

    def edge_features(self) -> np.ndarray:
        """(separators, width, features): each word as a start, or as an end, by its side."""
        batch, rows, on_left = self.batch, self.rows, self._on_left
        columns, left, right = np.arange(batch.width), self.left[:, None], self.right[:, None]
        counts = batch.counts[..., :-1]
        inside = np.where(
            on_left[..., None],
            counts[rows, self.left][:, None] - np.roll(counts, 1, axis=1)[rows],
            counts[rows] - counts[rows, self.right - 1][:, None],
        )
        across = (
            np.where(on_left, batch.last[rows] >= right, batch.first[rows] <= left)
            & batch.content[rows]
        )
        beyond = np.where(on_left, np.roll(across, 1, axis=1), np.roll(across, -1, axis=1))
        features = [
            Feature(buckets(np.where(on_left, left - columns, columns - right)), N_BUCKETS),
            Feature(self._run(batch.norms), _RUN + 1),
            Feature(self._run(batch.shapes), _RUN + 1),
            Feature(inside.clip(0, 2), 3),
            Feature(across + 2 * beyond, 4),
        ]
        return stack(features) + (on_left * np.int16(_PER_SIDE))[..., None]

    def _run(self, ids: np.ndarray) -> np.ndarray:
        """For how many words two conjuncts with this edge would begin alike, or end alike."""
        width = self.batch.width
        own = np.pad(ids, ((0, 0), (_RUN, _RUN)))[self.rows]
        each = np.arange(len(own))
        alike = np.ones(self._on_left.shape, bool)
        run = np.zeros(alike.shape, np.int16)
        for k in range(_RUN):
            ahead, behind = own[:, _RUN + k :], own[:, _RUN - k :]
            alike &= np.where(
                self._on_left,
                ahead[:, :width] == ahead[each, self.right, None],
                behind[:, :width] == behind[each, self.head, None],
            )
            run += alike
        return run

    def pair_features(self, first: np.ndarray, last: np.ndarray) -> np.ndarray:
        """(separators, starts, ends, features): what the conjuncts hold, and what they share."""
        batch, rows = self.batch, self.rows[:, None, None]
        start, end = first[:, :, None], last[:, None, :]
        left, right = self.left[:, None, None], self.right[:, None, None]
        before = (batch.counts[rows, left] - batch.counts[rows, start - 1]).astype(np.float32)
        after = (batch.counts[rows, end] - batch.counts[rows, right - 1]).astype(np.float32)
        n_before, n_after = left - start + 1, end - right + 1
        # Each word of one side that has its like on the other, as an alignment would pair them.
        nearest = batch.nearest(self.rows, self.left, self.right)
        columns = np.arange(batch.width)
        in_left = ((columns >= first[..., None]) & (columns <= left)).astype(np.float32)
        in_right = ((columns >= right) & (columns <= last[..., None])).astype(np.float32)
        paired_left = in_left @ (nearest[:, :, None] <= end).astype(np.float32)
        paired_right = (nearest[:, None] >= start).astype(np.float32) @ in_right.swapaxes(1, 2)
        ratio = np.log(n_before / n_after)
        scalars = [
            ratio,
            abs(ratio),
            n_before == n_after,
            np.log(n_before + n_after) / 2,
            paired_left / n_before * 2,
            paired_right / n_after * 2,
            np.log1p(paired_left),
            np.log1p(n_before - paired_left),
        ]
        vectors = [
            np.minimum(before, 1),
            np.minimum(after, 1),
            before == after,
            (before - after).clip(-2, 2) / 2,
        ]
        shape = (*paired_left.shape, N_COUNTS)
        parts = [*(np.broadcast_to(v, shape) for v in vectors), np.stack(scalars, axis=-1)]
        return np.concatenate(parts, axis=-1, dtype=np.float32)
