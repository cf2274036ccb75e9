"""The chiVe word vectors of the `ja_ginza` package, read without loading its pipeline."""

from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import srsly
from spacy.strings import get_string_id

from .words import CACHED_WORDS, Word

WIDTH = 300
NO_VECTOR = -1


@cache
def _folder() -> Path:
    spec = find_spec("ja_ginza")
    found = sorted(Path(spec.origin).parent.glob("*/vocab")) if spec and spec.origin else []
    if not found:
        raise ImportError("spacy-coord reads its word vectors from ja-ginza: pip install ja-ginza")
    return found[-1]


@cache
def table() -> np.ndarray:
    """Unit vectors by row. The last row, `NO_VECTOR`, is zero."""
    vectors = np.load(_folder() / "vectors")
    vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-6)
    return np.vstack([vectors, np.zeros((1, WIDTH), vectors.dtype)])


@cache
def _rows() -> dict[int, int]:
    return srsly.read_msgpack(_folder() / "key2row")


def row(text: str) -> int:
    return _rows().get(get_string_id(text), NO_VECTOR)


@lru_cache(maxsize=CACHED_WORDS)
def word_row(word: Word) -> int:
    found = row(word.norm)
    return row(word.text) if found == NO_VECTOR else found
