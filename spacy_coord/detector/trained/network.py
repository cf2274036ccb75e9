"""The link scorer. It scores each edge alone, then the likeliest pairs of edges together."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from spacy.util import registry
from thinc.api import Model

from ...neural import arcs, model
from ...neural.backend import Backend, Tensor
from ...neural.batch import Batch, batches
from ...neural.encoder import Encoder, Params, linear, normal
from ...neural.windows import Request, Scores, chunks, log_softmax, match, penalty
from .features import N_EDGE_FEATURES, N_PAIR_FEATURES, Sides

TASK = "links"
BEAM = 5  # Starts, and ends, that are scored in pairs.
IDLE = 0.998  # A separator this likely to join nothing is not scored further.
_CONTEXT, _KEY, _LIKENESS, _PAIR = 192, 64, 32, 96


@registry.architectures("spacy_coord.LinkScorer.v1")
def build_link_scorer(width: int, depth: int, rank: int = 0) -> Model[Request, Any]:
    network = LinkScorer(Encoder(width, depth, rank))
    return model.build("spacy_coord.LinkScorer.v1", network, width=width, depth=depth, rank=rank)


@dataclass(frozen=True)
class LinkScorer:
    """Yields the roles (S, 3), starts and ends (S, width), and pairs (S, BEAM²) of S separators."""

    encoder: Encoder

    def initial(self) -> Params:
        n = 2 * self.encoder.width
        return (
            self.encoder.initial()
            | arcs.initial(n)
            | linear("links.context", 3 * n, _CONTEXT)
            | linear("links.roles", _CONTEXT, 3)
            | linear("links.words", n, 2 * _KEY + _LIKENESS)
            | linear("links.queries", _CONTEXT, 2 * (_KEY + _LIKENESS) + N_EDGE_FEATURES, gain=0.1)
            | linear("links.start", 3 * n, _PAIR)
            | linear("links.end", 3 * n, _PAIR)
            | linear("links.separator", _CONTEXT, _PAIR)
            | linear("links.contents", 2 * _LIKENESS, _PAIR)
            | linear("links.features", N_PAIR_FEATURES, _PAIR)
            | {"links.pair": normal(0.02, _PAIR, 1)}
        )

    def __call__(self, net: Backend, request: Request) -> Iterator[Scores]:
        for batch in batches(list(request)):
            states = net.dropout(self.encoder(net, batch))
            yield from arcs.score(net, batch, states, request)
            words = net.linear("links.words", states)
            everything = [
                (r, i) for r, s in enumerate(batch.segments) for i in range(len(s.separators))
            ]
            for places in chunks(batch, everything):
                yield from self._score(net, batch, states, words, places)

    def _score(
        self,
        net: Backend,
        batch: Batch,
        states: Tensor,
        words: Tensor,
        places: list[tuple[int, int]],
    ) -> Iterator[Scores]:
        sides = Sides.of(batch, places)
        around = sides.flat(np.stack([sides.head, sides.key, sides.right], axis=1))
        context = net.linear("links.context", net.rows(states, around).reshape(len(places), -1))
        context = net.dropout(net.relu(context))
        roles = net.linear("links.roles", context) + penalty(net, sides.roles)
        if not net.training:
            busy = np.flatnonzero(log_softmax(roles)[:, 0] < np.log(IDLE))
            if not len(busy):
                return
            places = [places[i] for i in busy]
            sides, context, roles = Sides.of(batch, places), context[busy], roles[busy]
        starts, ends = _edges(net, sides, words, context)
        first, last = (np.argsort(-net.array(x), axis=1)[:, :BEAM] for x in (starts, ends))
        pairs = _pairs(net, sides, states, words, context, first, last)
        pairs = pairs + net.pick(starts, first)[:, :, None] + net.pick(ends, last)[:, None]
        tensors = [roles, starts, ends, pairs.reshape(len(places), -1)]
        yield Scores(TASK, [(batch.segments[row], i) for row, i in places], tensors, (first, last))


def _edges(net: Backend, sides: Sides, words: Tensor, context: Tensor) -> tuple[Tensor, Tensor]:
    """Score each word as the first of the left conjunct, and as the last of the right one."""
    queries = net.linear("links.queries", context)
    size = _KEY + _LIKENESS
    shared = net.pick(queries[:, 2 * size :], sides.edge_features()).sum(-1)
    likeness = words[:, 2 * _KEY :]
    scores = []
    # A start is compared with the right conjunct's first word, an end with the left one's head.
    for side, (twin, allowed) in enumerate([(sides.right, sides.starts), (sides.head, sides.ends)]):
        query = queries[:, side * size : (side + 1) * size]
        alike = (query[:, _KEY:] + 0.2) * net.rows(likeness, sides.flat(twin))
        keys = net.concat([net.relu(words[:, side * _KEY : (side + 1) * _KEY]), likeness])
        own = match(net, net.concat([query[:, :_KEY], alike]), keys, sides.batch, sides.rows)
        scores.append(own + shared + penalty(net, allowed))
    return scores[0], scores[1]


def _pairs(
    net: Backend,
    sides: Sides,
    states: Tensor,
    words: Tensor,
    context: Tensor,
    first: np.ndarray,
    last: np.ndarray,
) -> Tensor:
    """Score (separators, starts, ends) by both edges, and by how alike the conjuncts are."""
    batch = sides.batch
    first, last = (
        first.clip(1, sides.left[:, None]),
        last.clip(sides.right[:, None], batch.width - 2),
    )

    def edge(name: str, inside: np.ndarray, outside: np.ndarray, twin: np.ndarray) -> Tensor:
        own = net.rows(states, sides.flat(inside))
        alike = own * net.rows(states, sides.flat(twin))[:, None]
        return net.linear(name, net.concat([own, net.rows(states, sides.flat(outside)), alike]))

    sums = words[:, 2 * _KEY :].reshape(-1, batch.width, _LIKENESS).cumsum(1).reshape(-1, _LIKENESS)

    def mean(start: np.ndarray, end: np.ndarray) -> Tensor:
        total = net.rows(sums, sides.flat(end)) - net.rows(sums, sides.flat(start - 1))
        return total / net.tensor((end - start + 1)[..., None].astype(np.float32))

    left, right = (
        mean(first, sides.left[:, None])[:, :, None],
        mean(sides.right[:, None], last)[:, None],
    )
    hidden = (
        (
            edge("links.start", first, first - 1, sides.right)
            + net.linear("links.separator", context)[:, None]
        )[:, :, None]
        + edge("links.end", last, last + 1, sides.head)[:, None]
        + net.linear("links.contents", net.concat([left * right, abs(left - right)]))
        + net.linear("links.features", net.tensor(sides.pair_features(first, last)))
    )
    return (net.relu(hidden) @ net["links.pair"])[..., 0]
