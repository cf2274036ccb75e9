"""Chains of nouns joined by の and と, as stored and as users see them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span

from . import storage

NAME = "coord_noun_phrases"

Pairs = Sequence[Sequence[int]]


class Analysis(NamedTuple):
    nouns: Pairs  # In characters.
    arcs: Pairs
    parallels: Pairs


@dataclass(frozen=True, repr=False)
class NounPhrase:
    span: Span
    nouns: list[Span]
    arcs: list[tuple[int, int]]  # Indexes into `nouns`: a modifier, and its head.
    parallels: list[tuple[int, int]]  # Nouns joined by と.

    def __repr__(self) -> str:
        links = [(a, "→", b) for a, b in self.arcs] + [(a, "=", b) for a, b in self.parallels]
        shown = ", ".join(f"{self.nouns[a]}{sign}{self.nouns[b]}" for a, sign, b in sorted(links))
        return f"NounPhrase({self.span}: {shown})"


def doc_noun_phrases(doc: Doc) -> list[NounPhrase]:
    return [_build(doc, analysis) for analysis in storage.derived(doc, _analyses)]


def span_noun_phrases(span: Span) -> list[NounPhrase]:
    """Those whose last noun ends in the span."""
    found = storage.derived(span.doc, _analyses)
    first, last = (
        bisect_left(found, edge + 1, key=_end) for edge in (span.start_char, span.end_char)
    )
    return [_build(span.doc, analysis) for analysis in found[first:last]]


def _end(analysis: Analysis) -> int:
    return analysis.nouns[-1][1]


def _build(doc: Doc, analysis: Analysis) -> NounPhrase:
    nouns = [storage.span_at(doc, *noun) for noun in analysis.nouns]
    arcs, parallels = ([(a, b) for a, b in pairs] for pairs in analysis[1:])
    return NounPhrase(doc[nouns[0].start : nouns[-1].end], nouns, arcs, parallels)


def _analyses(doc: Doc) -> list[Analysis]:
    found: dict[Any, Analysis] = {}
    for entry in storage.read(doc, NAME):
        for nouns, arcs, parallels in entry.data:
            if storage.holds(doc, entry, nouns[0][0], nouns[-1][1]):
                placed = tuple((entry.offset + start, entry.offset + end) for start, end in nouns)
                found[placed] = Analysis(placed, arcs, parallels)
    return sorted(found.values(), key=_end)
