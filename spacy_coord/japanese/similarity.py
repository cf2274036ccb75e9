"""How alike two words are in meaning. It stands in for the papers' thesauri."""

from functools import lru_cache

from . import vectors
from .words import CACHED_WORDS, Word

SYNONYM = 0.9


@lru_cache(maxsize=16 * CACHED_WORDS)
def similarity(a: Word, b: Word) -> float | None:
    """From 0 to 1, or None for a word that a thesaurus would not list."""
    if a.is_function or b.is_function:
        return None
    if a.norm == b.norm:
        return 1.0
    if set(a.synonyms) & set(b.synonyms):
        return SYNONYM
    rows = vectors.word_row(a), vectors.word_row(b)
    if vectors.NO_VECTOR in rows:
        return None
    # The root lifts unrelated nouns to about 0.4, where a thesaurus's depth ratio puts them.
    cosine = float(vectors.table()[rows[0]] @ vectors.table()[rows[1]])
    return min(max(cosine, 0.0), 1.0) ** 0.5
