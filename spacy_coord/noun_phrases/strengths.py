"""The paper's score, 0.8^(D-1) (C + 0.2 E), as a model whose missing numbers can be fitted."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from spacy.util import registry
from thinc.api import Model

from ..neural import model
from ..neural.backend import Backend
from ..neural.encoder import Params
from ..neural.windows import Scores, penalty
from .chains import Chain
from .classes import CLASSES, PRINTED, noun_class
from .examples import ExampleBase

DECAY, EXAMPLE_WEIGHT = 0.8, 0.2  # Section 2.3.
REACH = 8  # Nouns looked at from one noun. Further off, the decay has all but ruled an arc out.
_SHARPNESS = 0.5  # Turns scores into the logits that training needs.

_FITTED = np.array([[name not in PRINTED] for name in CLASSES], np.float32)
_PRINTED = np.array([PRINTED.get(name, (0, 0)) for name in CLASSES], np.float32)


class Question(NamedTuple):
    """Which of these nouns, all in one part between the と, does a noun modify?"""

    chain: Chain
    noun: int
    heads: Sequence[int]
    across: bool  # They lie beyond a と, so the answer may be none.


def questions(chain: Chain) -> Iterator[Question]:
    """Section 3: a noun may have one head in each part."""
    ends = [i + 1 for i, noun in enumerate(chain) if noun.joined] + [len(chain)]
    parts = list(zip([0, *ends], ends, strict=False))
    for n, (first, last) in enumerate(parts):
        for i in range(first, last):
            for start, end in parts[n : n + REACH]:
                # A noun before と cannot modify the noun just after it.
                start = max(start, i + 1 + chain[i].joined)
                if heads := range(start, min(end, i + 1 + REACH)):
                    yield Question(chain, i, heads, across=start >= last)


@registry.architectures("spacy_coord.ConnectionStrengths.v1")
def build_connection_strengths() -> Model:
    return model.build("spacy_coord.ConnectionStrengths.v1", ConnectionStrengths())


class ConnectionStrengths:
    """A row for each question: a column for each head, and a last one for no head."""

    def initial(self) -> Params:
        return {
            "strengths": np.tile(np.array([11, 4], np.float32), (len(CLASSES), 1)),
            "threshold": np.full(1, 12, np.float32),
        }

    def __call__(self, net: Backend, request: Any) -> Iterator[Scores]:
        asked: list[Question]
        base: ExampleBase
        asked, base = request
        if not asked:
            return
        cells = [
            (row, column, q, j) for row, q in enumerate(asked) for column, j in enumerate(q.heads)
        ]
        at = tuple(np.array([cell[:2] for cell in cells]).T)
        classes = np.zeros((len(asked), REACH), int)
        decay, examples = np.zeros((2, len(asked), REACH), np.float32)
        classes[at] = [noun_class(q.chain[j].head) for _, _, q, j in cells]
        decay[at] = [DECAY ** (j - q.noun - 1) for _, _, q, j in cells]
        examples[at] = base.similarities(
            [(q.chain[q.noun].head, q.chain[j].head) for _, _, q, j in cells]
        )
        own = np.array([[noun_class(q.chain[q.noun].head)] for q in asked])

        table = net["strengths"] * net.tensor(_FITTED) + net.tensor(_PRINTED)
        connection = net.rows(table[:, 1], own) + net.rows(table[:, 0], classes)
        scores = net.tensor(decay) * (connection + net.tensor(EXAMPLE_WEIGHT * examples))
        scores = net.concat([scores, net.rows(net["threshold"], np.zeros_like(own))])
        allowed = np.column_stack([decay > 0, [q.across for q in asked]])
        yield Scores("nouns", [], [_SHARPNESS * scores + penalty(net, allowed)])
