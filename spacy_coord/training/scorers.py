"""The components' scorers, as `nlp.evaluate` and `spacy train` call them."""

from collections.abc import Callable, Iterable
from typing import Any

from spacy.scorer import PRFScore
from spacy.training import Example
from spacy.util import registry

from ..structure.labels import Labelled
from .metric import comparable

Scorer = Callable[..., dict[str, Any]]


def score_coordinations(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    score = PRFScore()
    for example in examples:
        labelled = Labelled.from_doc(example.reference)
        if labelled.coordinations is not None:
            predicted = (c.offsets for c in example.predicted._.coordinations)
            score.score_set(set(comparable(labelled, predicted)), set(comparable(labelled, labelled.coordinations)))
    return {"coord_p": score.precision, "coord_r": score.recall, "coord_f": score.fscore}


@registry.scorers("spacy_coord.coordination_scorer.v1")
def make_coordination_scorer() -> Scorer:
    return score_coordinations
