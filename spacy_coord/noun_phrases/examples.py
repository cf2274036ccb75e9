"""The example base: pairs N1のN2, matched at the paper's three levels (2.2)."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ..japanese import vectors
from ..japanese.sentences import read
from ..japanese.words import CACHED_WORDS, Word
from .chains import chains
from .classes import noun_class

# Table 2. X is the word, Y its semantic category, Z its class alone.
SIMILARITIES = (("XX", 6.0), ("YX", 5.8), ("XY", 5.6), ("ZX", 0.4), ("XZ", 0.2))
N_CATEGORIES = 400


class ExampleBase(NamedTuple):
    categories: np.ndarray  # The cluster of each word vector.
    keys: np.ndarray  # The sorted hashes of every example, at every level.

    @classmethod
    def from_texts(cls, texts: Iterable[str]) -> "ExampleBase":
        """Count only the last two nouns of each chain, whose arc needs no label."""
        pairs = {
            (chain[-2].head, chain[-1].head)
            for text in texts
            for sentence in read(text)
            if not sentence.fault
            for segment in sentence.segments
            for chain in chains(segment)
            if not chain[-2].joined
        }
        base = cls(_clusters(vectors.table()), np.zeros(0, np.uint32))
        return base._replace(keys=np.unique(base._hashes(pairs)))

    def similarities(self, pairs: list[tuple[Word, Word]]) -> np.ndarray:
        """E: how like its nearest example each pair is."""
        hashes = self._hashes(pairs)
        if not len(self.keys):
            return np.zeros(len(pairs), np.float32)
        known = self.keys.take(self.keys.searchsorted(hashes), mode="clip") == hashes
        return (known * np.array([value for _, value in SIMILARITIES], np.float32)).max(axis=1)

    def _hashes(self, pairs: Iterable[tuple[Word, Word]]) -> np.ndarray:
        words = np.array([(_levels(a), _levels(b)) for a, b in pairs], np.int64).reshape(-1, 2, 3)
        exact, rows, classes = words.transpose(2, 1, 0)
        # A word with no vector is a category of its own.
        category = np.where(
            rows == vectors.NO_VECTOR, exact, self.categories[rows].astype(int) * 16 + classes
        )
        levels = {"X": exact, "Y": category, "Z": classes}
        hashes = [
            levels[a][0] * 1_000_003 + levels[b][1] * 8_191 + i
            for i, (a, b) in enumerate(tuple(name) for name, _ in SIMILARITIES)
        ]
        return np.stack(hashes, axis=1).astype(np.uint32)


@lru_cache(maxsize=CACHED_WORDS)
def _levels(word: Word) -> tuple[int, int, int]:
    return crc32(word.norm.encode()), vectors.word_row(word), noun_class(word)


def _clusters(table: np.ndarray) -> np.ndarray:
    """Spherical k-means, whose clusters stand in for a thesaurus's categories."""
    centres = table[np.random.default_rng(0).choice(len(table) - 1, N_CATEGORIES, replace=False)]
    for _ in range(8):
        nearest = (table @ centres.T).argmax(axis=1)
        np.add.at(centres, nearest, table)
        centres /= np.linalg.norm(centres, axis=1, keepdims=True)
    return nearest.astype(np.int16)
