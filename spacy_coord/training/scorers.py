"""The components' scorers, as `nlp.evaluate` and `spacy train` call them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from spacy.scorer import PRFScore
from spacy.training import Example
from spacy.util import registry

from ..structure.labels import Labelled
from .arc_cases import bunsetsu_marks, chain_marks, word_marks
from .metric import comparable

Scorer = Callable[..., dict[str, Any]]


def score_coordinations(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    score = PRFScore()
    for example in examples:
        labelled = Labelled.from_doc(example.reference)
        if labelled.coordinations is not None:
            predicted = (c.offsets for c in example.predicted._.coordinations)
            score.score_set(
                set(comparable(labelled, predicted)),
                set(comparable(labelled, labelled.coordinations)),
            )
    return {"coord_p": score.precision, "coord_r": score.recall, "coord_f": score.fscore}


def score_arcs(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    pairs = [(Labelled.from_doc(example.reference), example.predicted) for example in examples]
    return {
        "bunsetsu_acc": _accuracy([mark for pair in pairs for mark in bunsetsu_marks(*pair)]),
        "word_arc_acc": _accuracy([mark for pair in pairs for mark in word_marks(*pair)]),
    }


def score_noun_phrases(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    marks = defaultdict(list)
    for example in examples:
        for pattern, right in chain_marks(Labelled.from_doc(example.reference), example.predicted):
            marks[pattern].append(right)
    return {
        "noun_phrase_acc": _accuracy(marks["AのBのC"] + marks["AとBのC"]),
        "noun_phrase_per_type": {
            name: {"acc": _accuracy(found), "n": len(found)} for name, found in marks.items()
        },
    }


def _accuracy(marks: list[bool]) -> float | None:
    return sum(marks) / len(marks) if marks else None


@registry.scorers("spacy_coord.arc_scorer.v1")
def make_arc_scorer() -> Scorer:
    return score_arcs


@registry.scorers("spacy_coord.noun_phrase_scorer.v1")
def make_noun_phrase_scorer() -> Scorer:
    return score_noun_phrases


@registry.scorers("spacy_coord.coordination_scorer.v1")
def make_coordination_scorer() -> Scorer:
    return score_coordinations
