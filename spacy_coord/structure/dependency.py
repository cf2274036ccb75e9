"""Word and bunsetsu dependencies, as stored and as users see them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc, Span, Token

from . import storage
from .storage import Entry

NAME = "coord_arcs"
ROOT = -1


class Parse(NamedTuple):
    """One sentence's arcs. Words are numbered, and placed by `starts` and `ends`."""

    starts: Sequence[int]
    ends: Sequence[int]
    heads: Sequence[int]
    scores: Sequence[float]
    rivals: Sequence[Sequence[float]]  # A word, another likely head, and its probability.
    bunsetsu_arcs: Sequence[Sequence[int]]  # In characters: start and end, then the head's.

    def to_entry(self, offset: int, text: str) -> Entry:
        return Entry(offset, text, self._asdict())


def word_head(token: Token) -> Token | None:
    head, _ = _arc(token)
    return None if head == ROOT else token.doc[head]


def word_head_score(token: Token) -> float | None:
    return _arc(token)[1]


def _arc(token: Token) -> tuple[int, float | None]:
    doc = token.doc
    head, score = storage.derived(doc, token_arcs)[token.i]
    stale = storage.retokenized(doc, token.i) or (head != ROOT and storage.retokenized(doc, head))
    return storage.derived(doc, token_arcs)[token.i] if stale else (head, score)


def bunsetsu_arcs(doc: Doc) -> list[tuple[Span, Span]]:
    found = {
        tuple(entry.offset + edge for edge in arc)
        for entry in storage.read(doc, NAME)
        for arc in Parse(**entry.data).bunsetsu_arcs
        if storage.holds(doc, entry, min(arc), max(arc))
    }
    return [
        (storage.span_at(doc, *arc[:2]), storage.span_at(doc, *arc[2:])) for arc in sorted(found)
    ]


def token_arcs(doc: Doc) -> list[tuple[int, float | None]]:
    """Each token's head and its probability, however the tokens and the parser's words differ."""
    arcs: list[tuple[int, float | None]] = [(ROOT, None)] * len(doc)
    token_starts = np.array(storage.token_starts(doc)[:-1])
    # An entry of which the Doc has only a part gives way to a whole one.
    for entry in sorted(storage.read(doc, NAME), key=lambda entry: storage.holds(doc, entry)):
        parse = Parse(**entry.data)
        firsts = (
            token_starts.searchsorted(np.add(parse.starts, entry.offset), "right") - 1
        ).tolist()
        lasts = (token_starts.searchsorted(np.add(parse.ends, entry.offset), "left") - 1).tolist()
        for word in _held_words(doc, entry, parse):
            for token in range(firsts[word], lasts[word]):
                arcs[token] = token + 1, 1.0
            head = parse.heads[word]
            if head == ROOT or lasts[head] > lasts[word]:
                arcs[lasts[word]] = ROOT if head == ROOT else lasts[head], parse.scores[word]
    return arcs


def _held_words(doc: Doc, entry: Entry, parse: Parse) -> Iterator[int]:
    whole = storage.holds(doc, entry)
    for word, head in enumerate(parse.heads):
        if whole or storage.holds(doc, entry, parse.starts[word], parse.ends[max(word, head)]):
            yield word
