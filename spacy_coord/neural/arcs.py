"""The head of each word, from the encoder's states. The detector learns it as a second task."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

import numpy as np

from ..japanese.segments import Segment
from ..japanese.sentences import Sentence
from .backend import Backend, Tensor
from .batch import COUNTED, N_BUCKETS, Batch, buckets
from .encoder import Params, linear
from .windows import Feature, Request, Scores, chunks, match, partial_loss, penalty, stack

TASK = "arcs"
_HIDDEN = 128
_BETWEEN = [*map(COUNTED.index, "、はをが"), len(COUNTED)]  # The last is verbs.
_N_FEATURES = N_BUCKETS + 3 * len(_BETWEEN)

Targets = dict[tuple[Segment, int], int]


def initial(n_states: int) -> Params:
    return (
        linear("arcs.dependent", n_states, _HIDDEN)
        | linear("arcs.head", n_states, _HIDDEN)
        | linear("arcs.query", _HIDDEN, _HIDDEN + _N_FEATURES, gain=0.1)
    )


def score(net: Backend, batch: Batch, states: Tensor, request: Request) -> Iterator[Scores]:
    """A row for each word asked about, and a column for each word that may be its head."""
    wanted = [(row, i) for row, segment in enumerate(batch.segments) for i in request[segment]]
    if not wanted:
        return
    heads = net.dropout(net.relu(net.linear("arcs.head", states)))
    counts, columns = batch.counts[..., _BETWEEN], np.arange(batch.width)
    for places in chunks(batch, wanted):
        rows, at = np.array(places).T + np.array([[0], [1]])
        own = net.rows(states, rows * batch.width + at)
        query = net.linear("arcs.query", net.dropout(net.relu(net.linear("arcs.dependent", own))))
        between = counts[rows] - counts[rows, at][:, None]
        features = stack(
            [Feature(buckets(columns - at[:, None]), N_BUCKETS), Feature(between.clip(0, 2), 3)]
        )
        scores = match(net, query[:, :_HIDDEN], heads, batch, rows)
        scores = (
            scores
            + net.pick(query[:, _HIDDEN:], features).sum(-1)
            + penalty(net, may_head(batch, rows, at))
        )
        yield Scores(TASK, [(batch.segments[row], i) for row, i in places], [scores])


def may_head(batch: Batch, rows: np.ndarray, at: np.ndarray) -> np.ndarray:
    columns = np.arange(batch.width)
    return (columns > at[:, None]) & (columns <= batch.lengths[rows, None])


def arc_targets(
    sentence: Sentence, segments: Iterable[Segment], arcs: Iterable[tuple[int, int]]
) -> Targets:
    """Place arcs between characters on the words of these segments, where they point right."""
    places = {index: (s, i) for s in segments for i, index in enumerate(s.indexes)}
    targets = {}
    for arc in arcs:
        if min(arc) >= sentence.offset:
            word, head = (
                places.get(bisect_right(sentence.ends, at - sentence.offset)) for at in arc
            )
            if word and head and word[0] is head[0] and word[1] < head[1]:
                targets[word] = head[1]
    return targets


def request_for(segments: Iterable[Segment], targets: Targets) -> Request:
    request: dict[Segment, list[int]] = {segment: [] for segment in segments}
    for segment, i in targets:
        request.setdefault(segment, []).append(i)
    return request


def arc_loss(scores: Scores, targets: Targets) -> tuple[float, list[np.ndarray]]:
    heads = np.array([targets[place] + 1 for place in scores.places])
    loss, gradient = partial_loss(
        scores.tensors[0], np.arange(scores.tensors[0].shape[1]) == heads[:, None]
    )
    return loss, [gradient]
