"""From the network's scores to junctions."""

from collections.abc import Iterator

import numpy as np

from ...japanese.keys import CONJUNCTIONS
from ...japanese.segments import Segment, Separator
from ...neural.windows import MASKED, Scores, log_softmax
from ...structure.candidates import NEVER, Junction, Link

_LEAST = 2e-4  # Rarer links are not kept.
_VARIANT_COST = 0.25


def junctions(scores: Scores, temperature: float) -> Iterator[tuple[Segment, Junction]]:
    roles, starts, ends, pairs = scores.tensors
    first, last = scores.columns
    p = np.exp(log_softmax(pairs / temperature)) * (pairs > MASKED / 2)
    for edges, columns in ((starts, first), (ends, last)):  # The beam leaves out some of the mass.
        mass = np.take_along_axis(np.exp(log_softmax(edges / temperature)), columns, axis=1)
        p *= mass.sum(axis=1, keepdims=True)

    # Ends that differ only in a trailing particle, 等 or bracket are one reading: pool them.
    p = p.reshape(len(p), first.shape[1], -1)
    firsts, lasts = (first - 1).tolist(), (last - 1).tolist()
    cores = np.array(
        [
            [s.cores[min(j, len(s) - 1)] for j in row]
            for (s, _), row in zip(scores.places, lasts, strict=True)
        ]
    )
    alike = p[:, :, None, :] * (cores[:, :, None] == cores[:, None, :])[:, None]
    pooled, best = alike.sum(axis=-1), alike.max(axis=-1)
    kept = np.nonzero(p > _LEAST)
    share = p[kept] / best[kept]
    logps = np.minimum(np.log(pooled[kept]), 0) + _VARIANT_COST * np.log(share)

    links: list[list[Link]] = [[] for _ in scores.places]
    for row, i, j, logp, variant in zip(
        *(x.tolist() for x in (*kept, logps, share < 1)), strict=True
    ):
        segment, place = scores.places[row]
        separator, start, end = segment.separators[place], firsts[row][i], lasts[row][j]
        if not _repeats(segment, separator, start, end):
            links[row].append(Link(segment.starts[start], segment.ends[end], logp, variant))
    role_logps = np.maximum(log_softmax(roles / temperature), NEVER).tolist()
    for (segment, i), role, found in zip(scores.places, role_logps, links, strict=True):
        yield segment, Junction.at(segment, segment.separators[i], role, found)


def _repeats(segment: Segment, separator: Separator, start: int, end: int) -> bool:
    """No conjunction joins a thing to itself (Matsuyama's equation 3.11), though 国と国 does."""
    words = segment.words
    before, after = words[start : separator.start], words[separator.end : end + 1]
    same = len(before) == len(after) and [w.text for w in before] == [w.text for w in after]
    # Like words may differ in their brackets, or be told apart by one that follows.
    return (
        same
        and separator.key in CONJUNCTIONS
        and all(w.pos != "括弧" for w in words[start : end + 2])
    )
