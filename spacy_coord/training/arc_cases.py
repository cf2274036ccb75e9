"""Whether a Doc has a treebank's arcs: of words, of bunsetsu, and in chains of の and と."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from spacy.tokens import Doc

from ..structure.labels import Labelled
from ..structure.storage import token_at

_NOUN = "[^、。「」（）]*[一-龥々ァ-ヶーａ-ｚＡ-Ｚ０-９]"


class _Bunsetsu(NamedTuple):
    start: int
    end: int
    head: int
    relation: str


def word_marks(labelled: Labelled, doc: Doc) -> Iterator[bool]:
    for word, head in labelled.arcs:
        token, wanted = token_at(doc, word), token_at(doc, head)
        if token != wanted:
            yield token._.word_head == wanted


def bunsetsu_marks(labelled: Labelled, doc: Doc) -> Iterator[bool]:
    """Each gold bunsetsu but the last is judged by the first word arc that leaves it."""
    gold = _bunsetsu(labelled)
    for start, end, head, _ in gold[:-1]:
        heads = (
            token._.word_head
            for token in doc[token_at(doc, start).i : token_at(doc, end - 1).i + 1]
        )
        found = next((h.idx for h in heads if h is not None and h.idx >= end), -1)
        yield gold[head].start <= found < gold[head].end


def chain_marks(labelled: Labelled, doc: Doc) -> Iterator[tuple[str, bool]]:
    """Yield a pattern's name, and whether the Doc has it right, wherever the treebank has it."""
    gold, phrases = _bunsetsu(labelled), doc._.noun_phrases

    def is_a(i: int, particle: str, relation: str, furthest: int) -> bool:
        text = labelled.text[gold[i].start : gold[i].end]
        return (
            gold[i].relation == relation
            and i < gold[i].head <= furthest
            and bool(re.fullmatch(_NOUN + particle, text))
        )

    def right(i: int, pairs: str) -> bool:
        own, head = gold[i], gold[gold[i].head]
        found = (
            p.nouns[b].end_char
            for p in phrases
            for a, b in getattr(p, pairs)
            if own.start < p.nouns[a].end_char <= own.end
        )
        return head.start < next(found, -1) <= head.end

    for i in range(len(gold) - 2):
        if is_a(i + 1, "の", "D", i + 2) and is_a(i, "の", "D", i + 2):
            yield "AのBのC", right(i, "arcs")
            if i and is_a(i - 1, "の", "D", i + 2):
                yield "AのBのCのD", right(i - 1, "arcs") and right(i, "arcs")
        elif is_a(i + 1, "の", "D", i + 2) and is_a(i, "と", "P", i + 2):
            yield "AとBのC", right(i, "parallels")


def _bunsetsu(labelled: Labelled) -> list[_Bunsetsu]:
    starts = [0, *(end for end, _, _ in labelled.bunsetsu)]
    return [_Bunsetsu(start, *rest) for start, rest in zip(starts, labelled.bunsetsu, strict=False)]
