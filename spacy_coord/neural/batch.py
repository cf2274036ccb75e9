"""Segments as padded arrays of word features."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from zlib import crc32

import numpy as np

from ..japanese import vectors
from ..japanese.segments import Segment
from ..japanese.words import CACHED_WORDS, Word

# One table embeds every feature. Each kind has its own rows, so rare words disturb no tag.
WORD_ROWS, CHARACTER_ROWS, TAG_ROWS, CONTEXT_ROWS = 12_288, 3_072, 992, 32
TABLE_ROWS = WORD_ROWS + CHARACTER_ROWS + TAG_ROWS + CONTEXT_ROWS
_CONTEXT = TABLE_ROWS - CONTEXT_ROWS

EDGE = Word("", "", "", "端", "端")  # Stands before and after each segment.
MASK = Word("", "[mask]", "", "伏字", "伏字")

# Words that the scorers count in a span: each tells of a clause, a list or a citation.
COUNTED = (
    "、", "及び", "並びに", "又は", "若しくは", "その他", "は", "を", "が", "に", "の", "条", "項",
)  # fmt: skip
N_COUNTS = len(COUNTED) + 2  # With verbs, and content words.


@lru_cache(maxsize=CACHED_WORDS)
def _features(word: Word) -> tuple[int, ...]:
    """Six rows of the table, a row of the vectors, and the five values that `Batch` names."""

    def row(first: int, size: int, text: str) -> int:
        return first + crc32(text.encode()) % size

    numeral = word.tag == "名詞-数詞"
    norm = "0" if numeral and word.norm not in ("1", "2") else word.norm
    tags = WORD_ROWS + CHARACTER_ROWS
    name = word.key or word.text
    return (
        row(0, WORD_ROWS, norm),
        row(0, WORD_ROWS, "0" if numeral else f"{word.text}/{word.pos}/{norm}"),
        row(WORD_ROWS, CHARACTER_ROWS, f"^{norm[:1]}"),
        row(WORD_ROWS, CHARACTER_ROWS, f"{norm[-1:]}$"),
        row(tags, TAG_ROWS, word.tag),
        row(tags, TAG_ROWS, f"{word.pos}/{word.form}"),
        vectors.NO_VECTOR if numeral else vectors.word_row(word),
        crc32(word.norm.encode()),
        crc32((word.norm if word.is_function else word.tag[:7]).encode()),
        COUNTED.index(name) if name in COUNTED else len(COUNTED) if word.pos == "動詞" else -1,
        not word.is_function and not numeral,
        word.pos not in ("端", "空白")
        and word.text not in ("、", "。")
        and word.key in ("", "その他"),
    )


class Batch:
    """Arrays of shape (segments, width). Word i of a segment is in column i + 1.

    The segments come longest first.
    """

    def __init__(self, segments: Sequence[Segment]) -> None:
        self.segments = segments
        self.lengths = np.array([len(segment) for segment in segments])
        self.width = int(self.lengths.max()) + 2
        index = {EDGE: 0, MASK: 1}
        self.types = np.zeros((len(segments), self.width), np.int32)
        self.rooms = np.full(self.types.shape, -1, np.int32)  # Of the edge before each column.
        for i, segment in enumerate(segments):
            found = [index.setdefault(word, len(index)) for word in segment.words]
            self.types[i, 1 : len(found) + 1] = found
            self.rooms[i, 1 : len(found) + 2] = segment.rooms
        self.words = list(index)
        features = np.array([_features(word) for word in index])
        self.type_rows = features[:, :6]
        self.type_vectors = vectors.table()[features[:, 6]]
        by_column = features[self.types, 7:].transpose(2, 0, 1)
        self.norms, self.shapes, counted, content, edge = by_column
        self.content = content.astype(bool)
        self.at_edge = edge.astype(bool)  # Whether a conjunct can begin or end with the word.
        marks = counted[..., None] == np.arange(N_COUNTS)
        marks[..., -1] = self.content
        # counts[:, j] - counts[:, i] covers columns i + 1 to j.
        self.counts = marks.cumsum(1, dtype=np.int16)
        self.first, self.last = _occurrences(self.norms)

    def context_rows(self) -> np.ndarray:
        """Whether each word comes again before or after, and whether it is in brackets."""
        columns = np.arange(self.width)
        nested = np.array([segment.depth > 0 for segment in self.segments])[:, None]
        repeated = ((self.first < columns) + 2 * (self.last > columns)) * self.content
        return _CONTEXT + repeated + 4 * nested + 8 * (self.rooms != self.rooms[:, 1:2])

    def nearest(self, rows: np.ndarray, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """For each word up to `left`, its first like from `right` on; and the other way round."""
        columns = np.arange(self.width)
        on_left = columns <= left[:, None]
        # Sorted by word and then by column, a word's nearest like is a binary search away.
        _, ids = np.unique(
            self.norms + (np.arange(len(self.norms))[:, None] << 32), return_inverse=True
        )
        firsts = ids.reshape(self.norms.shape) * self.width
        ordered = np.sort((firsts + columns).ravel())
        own = firsts[rows]
        at = ordered.searchsorted(own + np.where(on_left, right[:, None], left[:, None] + 1))
        found = ordered.take(at - ~on_left, mode="wrap") - own
        is_like = (found >= 0) & (found < self.width) & ((found <= left[:, None]) != on_left)
        return np.where(is_like, found, np.where(on_left, self.width, -1))

    def reversal(self) -> np.ndarray:
        """Columns that turn each segment round, and leave its padding behind it."""
        columns, last = np.arange(self.width), self.lengths[:, None] + 1
        return np.where(columns <= last, last - columns, columns)


def _occurrences(ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The columns of the first and the last occurrence of each id in its row."""
    flat = (ids + (np.arange(len(ids))[:, None] << 32)).ravel()
    _, first, inverse = np.unique(flat, return_index=True, return_inverse=True)
    last = np.zeros_like(first)
    np.maximum.at(last, inverse, np.arange(len(flat)))
    width = ids.shape[1]
    return first[inverse].reshape(ids.shape) % width, last[inverse].reshape(ids.shape) % width


def batches(segments: Sequence[Segment], cells: int = 6_000) -> Iterator[Batch]:
    """Group segments of like length, so that little of the work is padding."""
    group: list[Segment] = []
    padding = 0
    for segment in sorted(segments, key=len, reverse=True):
        padding += len(group[0]) - len(segment) if group else 0
        # A step of the LSTM costs about as much as four more segments in the batch.
        if group and (len(group) * len(group[0]) > cells or padding > 4 * len(group[0]) + 100):
            yield Batch(group)
            group, padding = [], 0
        group.append(segment)
    if group:
        yield Batch(group)


def buckets(values: np.ndarray) -> np.ndarray:
    """0 to 15, exact for small values and logarithmic after."""
    return _BUCKETS.take(values, mode="clip")


N_BUCKETS = 16
_BUCKETS = np.searchsorted(
    [0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 22, 30, 42, 60, 90], np.arange(92)
).astype(np.int16)
