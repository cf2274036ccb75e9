"""Scoring every word of a segment against one place in it: a separator, or a dependent word."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..japanese.segments import Segment
from .backend import Backend, Tensor
from .batch import Batch

MASKED = -1e4
_MAX_CELLS = 60_000  # Bounds memory where one sentence has thousands of places.

# What a network is asked: for each segment, the words whose heads are wanted.
Request = Mapping[Segment, Sequence[int]]


class Feature(NamedTuple):
    """Values below `size`. The last axis may hold several features of that size."""

    values: np.ndarray
    size: int


@dataclass
class Scores:
    """A network's output for some places in a batch. Row i is about `places[i]`."""

    task: str
    places: list[tuple[Segment, int]]
    tensors: list[Tensor]
    columns: Sequence[np.ndarray] = ()


def chunks(batch: Batch, places: list[tuple[int, int]]) -> Iterator[list[tuple[int, int]]]:
    size = max(_MAX_CELLS // batch.width, 1)
    return (places[i : i + size] for i in range(0, len(places), size))


def stack(features: Sequence[Feature]) -> np.ndarray:
    """Number the values of all features apart, along a last axis."""
    columns, first = [], 0
    for values, size in features:
        many = values if values.ndim == 3 else values[..., None]
        firsts = np.arange(first, first + many.shape[-1] * size, size, dtype=np.int16)
        columns.append(many.astype(np.int16, copy=False) + firsts)
        first += many.shape[-1] * size
    return np.concatenate(columns, axis=-1)


def match(net: Backend, queries: Tensor, keys: Tensor, batch: Batch, rows: np.ndarray) -> Tensor:
    """The product of each query with the keys of its own segment, as (queries, batch.width).

    `rows` is sorted. The queries are padded to one matrix a segment.
    """
    used, firsts, counts = np.unique(rows, return_index=True, return_counts=True)
    slots = (firsts[:, None] + np.arange(counts.max())).clip(max=len(rows) - 1)
    own_keys = net.rows(keys.reshape(-1, batch.width, keys.shape[-1]), used)
    products = net.rows(queries, slots) @ own_keys.swapaxes(1, 2)
    filled = np.flatnonzero(np.arange(counts.max()) < counts[:, None])
    return net.rows(products.reshape(-1, batch.width), filled)


def penalty(net: Backend, allowed: np.ndarray) -> Tensor:
    return net.tensor(~allowed * np.float32(MASKED))


def log_softmax(scores: np.ndarray) -> np.ndarray:
    shifted = scores - scores.max(axis=-1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))


def partial_loss(scores: np.ndarray, right: np.ndarray) -> tuple[float, np.ndarray]:
    """Cross-entropy and its gradient, where any of a row's `right` columns will do.

    A row with no right column is unlabelled, and costs nothing.
    """
    right = right & (scores > MASKED / 2)
    right = right | ~right.any(axis=-1, keepdims=True)
    guess, truth = log_softmax(scores), log_softmax(np.where(right, scores, 4 * MASKED))
    best = truth.argmax(axis=-1)[:, None]
    loss = np.take_along_axis(truth - guess, best, axis=-1).sum()
    return float(loss), np.exp(guess) - np.exp(truth)
