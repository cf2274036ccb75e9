"""The best set of links that forms a tree, by dynamic programming over intervals."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..japanese.keys import CONJUNCTIONS, MARKS
from .candidates import NEVER, Junction, Link

# Lists with no key are the least certain kind, so they give way to those with one.
_KEYLESS_WEIGHT = 0.5
# A link need not be likelier than no link: one that is right a third of the time raises F.
_EAGERNESS = 0.6
_MAX_WORK = 2_000_000  # Steps of the search; about two seconds.
_FORCED = 1_000.0


class Step(NamedTuple):
    """A link, read as leading to a conjunction or as free."""

    junction: Junction
    link: Link
    leading: bool
    gain: float  # Over the separator joining nothing.

    def precedes(self, other: "Step") -> bool:
        """Whether `other`, which starts where this one's separator ends, can carry on its list."""
        if self.link.end != other.junction.start:
            return False
        if self.junction.key in CONJUNCTIONS:
            return other.junction.key == self.junction.key
        return self.leading == (other.leading or other.junction.key in CONJUNCTIONS)


Chain = list[Step]  # The links of one coordination.


class Tree(NamedTuple):
    gain: float
    chains: list[Chain]


def decode(junctions: Sequence[Junction], forced: Sequence[tuple[Junction, Link]] = ()) -> Tree:
    """Choose at most one link a junction. `forced` links are taken wherever they can be."""
    options = [found for junction in junctions if (found := _steps(junction, forced))]
    # Usually each separator's own favourite fits with the others, and nothing is left to search.
    tree = _search([steps[0] for steps in options if steps[0].gain > 0])
    loss = sum(steps[0].gain for steps in options if steps[0].gain > 0) - tree.gain
    if loss > 1e-6:
        # A step that gives up more than that tree does cannot be part of a better one.
        rivals = [s for steps in options for s in steps if max(steps[0].gain, 0) - s.gain < loss]
        tree = max(tree, _search(rivals), key=lambda tree: tree.gain)
    taken = sum(step.gain > _FORCED / 2 for chain in tree.chains for step in chain)
    return Tree(tree.gain - taken * _FORCED, tree.chains)


def _steps(junction: Junction, forced: Sequence[tuple[Junction, Link]]) -> list[Step]:
    """A junction's readings, best first."""
    idle = nothing = junction.nothing - _EAGERNESS
    weight = 1.0
    if junction.key in MARKS:
        nothing = math.log(math.exp(junction.nothing) + math.exp(junction.free))
        weight = _KEYLESS_WEIGHT
    steps = []
    for link in junction.links:
        bonus = _FORCED if forced and any(j is junction and link == x for j, x in forced) else 0
        if junction.leading > NEVER:
            steps.append(Step(junction, link, True, link.logp + junction.leading - nothing + bonus))
        if junction.free > NEVER:
            gain = weight * (link.logp + junction.free - idle)
            steps.append(Step(junction, link, False, gain + bonus))
    return sorted(steps, key=lambda step: -step.gain)


# A partial result: its gain, and nested tuples from which `_chains` reads its steps.
_Best = tuple[float, Any]
_EMPTY: _Best = (0.0, None)
_IMPOSSIBLE: _Best = (-math.inf, None)


def _search(steps: list[Step]) -> Tree:
    """For each right edge in turn, sweep leftwards to find the best forest from each start."""
    if not steps:
        return Tree(0.0, [])
    steps, starts, reach = _affordable(sorted(steps, key=lambda step: step.link.start))
    rights = [bisect_left(starts, step.junction.end) for step in steps]
    afters = [bisect_left(starts, step.link.end) for step in steps]
    ending_at = defaultdict(list)
    for i, step in enumerate(steps):
        ending_at[step.link.start, step.junction.start].append(i)
    successors = [
        [
            i
            for i in ending_at.get((step.junction.end, step.link.end), ())
            if step.precedes(steps[i])
        ]
        for step in steps
    ]
    # forests[edge][n]: the best forest up to that edge, of the last n steps that start before it.
    forests: dict[int, list[_Best]] = {}
    counts = {edge: bisect_left(starts, edge) for edge in reach}
    for edge in sorted(reach):
        count = counts[edge]
        best = _EMPTY
        row = forests[edge] = [best]
        tails: dict[int, _Best] = {}
        for i in range(count - 1, reach[edge] - 1, -1):
            step = steps[i]
            junction, (start, end, _, _), leading, gain = step
            if end <= edge:
                rest, onward = _IMPOSSIBLE if leading else row[count - afters[i]], False
                for successor in successors[i]:
                    if tails.get(successor, _IMPOSSIBLE)[0] > rest[0]:
                        rest, onward = tails[successor], True
                right = forests[end][counts[end] - rights[i]]
                tail = tails[i] = gain + right[0] + rest[0], (step, right[1], rest[1], onward)
                left = forests[junction.start][counts[junction.start] - bisect_left(starts, start)]
                if left[0] + tail[0] > best[0]:
                    best = left[0] + tail[0], (left[1], tail[1])
            row.append(best)
    return Tree(best[0], _chains(best[1]))


def _affordable(steps: list[Step]) -> tuple[list[Step], list[int], dict[int, int]]:
    """Return the steps, their starts, and the first step that each edge's sweep must reach.

    Thousands of separators with long candidates would take minutes, so the longest go.
    """
    while True:
        starts = [step.link.start for step in steps]
        leftmost: dict[int, int] = {}
        for junction, link, _, _ in steps:
            leftmost[junction.start] = min(leftmost.get(junction.start, link.start), link.start)
            leftmost[link.end] = min(leftmost.get(link.end, junction.end), junction.end)
        leftmost[max(leftmost)] = starts[0]
        reach = {edge: bisect_left(starts, start) for edge, start in leftmost.items()}
        if sum(bisect_left(starts, edge) - first for edge, first in reach.items()) <= _MAX_WORK:
            return steps, starts, reach
        shortest = sorted(steps, key=lambda step: step.link.end - step.link.start)
        steps = sorted(shortest[: len(steps) * 4 // 5], key=lambda step: step.link.start)


def _chains(forest: Any) -> list[Chain]:
    chains, forests = [], [forest]
    while forests:
        if (forest := forests.pop()) is None:
            continue
        left, rest = forest
        chain, onward = [], True
        while onward:
            step, right, rest, onward = rest
            chain.append(step)
            forests.append(right)
        chains.append(chain)
        forests += left, rest
    return sorted(chains, key=lambda chain: (chain[0].link.start, -chain[-1].link.end))
