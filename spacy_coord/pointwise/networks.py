"""Two ways to score the head of a word. Neither looks at any other arc."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from spacy.util import registry
from thinc.api import Model

from ..neural import arcs, model
from ..neural.backend import Backend
from ..neural.batch import COUNTED, Batch, batches, buckets
from ..neural.encoder import Encoder, Params
from ..neural.windows import Request, Scores, chunks, penalty

# Each template is the attributes of the dependent, of the head, and of the words between.
# w is a word, t its tag, f its inflected form; a sign and a number move to a neighbour.
TEMPLATES = (
    ("", "w0", ""), ("", "t0 f0", "distance"), ("w0", "w0", ""), ("w0", "t0", ""),
    ("t0 f0", "t0 f0", "distance"), ("w0", "t0 f0", "distance"), ("w0 t-1", "t0 t+1", ""),
    ("w0 w-1", "t0", "distance"), ("w0 w-1", "w0", ""), ("w-1", "w0", ""), ("w0", "w+1", ""),
    ("w0", "t0 w+1", "distance"), ("w0", "w+1 w+2", ""), ("w0 w-1", "w+1 t+2", ""),
    ("w0 f-1 t-1", "t0 t+1 f+1", ""), ("t0 t+1", "t0", "distance"), ("w0 t+1", "t-1 t0", ""),
    ("w0 w+1", "", "distance"), ("w0 w-1 t-2", "t0 t+1", "verbs"), ("w0", "t0 w+1", "verbs"),
    ("w0 w-1", "t0", "commas"), ("w0", "w+1", "commas"), ("w0", "t0", "topics"),
    ("w0 w-1", "t0 t+1", "rest"), ("w0", "t0 f0", "verbs commas rest"),
)  # fmt: skip
_MIX = np.uint32(2_654_435_761)


@registry.architectures("spacy_coord.HeadScorer.v1")
def build_head_scorer(width: int, depth: int, rank: int = 0) -> Model[Request, Any]:
    return model.build(
        "spacy_coord.HeadScorer.v1",
        HeadScorer(Encoder(width, depth, rank)),
        width=width,
        depth=depth,
        rank=rank,
    )


@registry.architectures("spacy_coord.LogLinear.v1")
def build_log_linear(bits: int = 20) -> Model[Request, Any]:
    return model.build("spacy_coord.LogLinear.v1", LogLinear(bits), bits=bits)


@dataclass(frozen=True)
class HeadScorer:
    encoder: Encoder

    def initial(self) -> Params:
        return self.encoder.initial() | arcs.initial(2 * self.encoder.width)

    def __call__(self, net: Backend, request: Request) -> Iterator[Scores]:
        for batch in batches(list(request)):
            yield from arcs.score(net, batch, net.dropout(self.encoder(net, batch)), request)


@dataclass(frozen=True)
class LogLinear:
    """Equation 2 of the paper, over features hashed into `2 ** bits` weights."""

    bits: int

    def initial(self) -> Params:
        return {"weights": np.zeros(1 << self.bits, np.float32)}

    def __call__(self, net: Backend, request: Request) -> Iterator[Scores]:
        for batch in batches(list(request)):
            wanted = [
                (row, i) for row, segment in enumerate(batch.segments) for i in request[segment]
            ]
            for places in chunks(batch, wanted):
                rows, at = np.array(places).T + np.array([[0], [1]])
                weights = net.rows(net["weights"], self._features(batch, rows, at))
                scores = net.dropout(weights).sum(0) + penalty(net, arcs.may_head(batch, rows, at))
                yield Scores(arcs.TASK, [(batch.segments[row], i) for row, i in places], [scores])

    def _features(self, batch: Batch, rows: np.ndarray, at: np.ndarray) -> np.ndarray:
        tags = batch.type_rows[batch.types]
        attributes = {"w": batch.norms, "t": tags[..., 4], "f": tags[..., 5]}
        columns = np.arange(batch.width)

        def words(names: str) -> np.ndarray:
            value = np.zeros(batch.types.shape, np.uint32)
            for name in names.split():
                shifted = attributes[name[0]][:, (columns + int(name[1:])).clip(0, batch.width - 1)]
                value = _mix(value, shifted)
            return value

        def count(index: int) -> np.ndarray:
            counts = batch.counts[..., index]
            return (counts[rows] - counts[rows, at][:, None]).clip(0, 3)

        between = {
            "distance": buckets(columns - at[:, None]),
            "verbs": count(len(COUNTED)),
            "commas": count(COUNTED.index("、")),
            "topics": count(COUNTED.index("は")),
            "rest": buckets(batch.lengths[rows, None] - columns) // 2,
        }
        features = []
        for number, (dependent, head, path) in enumerate(TEMPLATES):
            value = _mix(words(dependent)[rows, at][:, None] + np.uint32(number), np.array(1))
            for part in (words(head)[rows], *(between[name] for name in path.split())):
                value = _mix(value, part)
            features.append(value >> np.uint32(32 - self.bits))
        return np.stack(features).astype(np.int32)


def _mix(value: np.ndarray, more: np.ndarray) -> np.ndarray:
    return ((value ^ (value >> np.uint32(15))) + more.astype(np.uint32)) * _MIX
