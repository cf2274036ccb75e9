"""A packed forest, and its derivations, unpacked one at a time and cheapest first."""

import heapq
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from ..structure.parses import Tree

EPSILON = 1e-9
MAX_STEPS = 3_000_000


class TooHard(ValueError):
    """A sentence needs more work than the parser will give it."""


class Steps:
    """Counts a parser's work on one sentence."""

    def __init__(self) -> None:
        self.taken = 0

    def take(self, n: int) -> None:
        self.taken += n
        if self.taken > MAX_STEPS:
            raise TooHard(f"it takes more than {MAX_STEPS:,} steps to parse")


class Open(NamedTuple):
    """A constituent begins. If it is never closed, `undecided` is what it still lacks."""

    label: str
    undecided: Sequence[str] = ()


CLOSE = None


class Node:
    """All the ways to derive one thing. A way is a sequence of nodes and events."""

    __slots__ = ("cost", "span", "ways")

    def __init__(self, span: Hashable) -> None:
        self.span = span
        self.cost = math.inf
        self.ways: dict[Hashable, tuple[float, tuple[Any, ...]]] = {}

    def add(self, name: Hashable, cost: float, *parts: Any) -> None:
        """`cost` is the way's whole cost, with each of its nodes at its cheapest."""
        if name not in self.ways:
            self.ways[name] = cost, parts
            self.cost = min(self.cost, cost)


def derivations(root: Node, margin: float = math.inf) -> Iterator[tuple[float, list[Any]]]:
    """Yield the cost and events of each derivation within `margin` of the cheapest.

    None passes through a node inside that same node, which is what makes cycles finite.
    """
    order = count(0, -1)  # Among equals the newest goes first, so each tree is finished at once.
    # What is left to expand, and the events so far, are linked lists that the branches share.
    agenda: list[tuple[float, int, Any, Any]] = [(0.0, 0, (root, (), None), None)]
    while agenda:
        extra, _, pending, events = heapq.heappop(agenda)
        while pending and not isinstance(pending[0], Node):
            events, pending = (pending[0], events), pending[2]
        if pending is None:
            yield round(root.cost + extra, 6), _unlinked(events)
            continue
        node, above, rest = pending
        if node in above:
            continue
        above = (*above, node)
        for cost, parts in reversed(node.ways.values()):
            more = round(extra + cost - node.cost, 9)
            if more <= margin:
                pending = rest
                for part in reversed(parts):
                    pending = (
                        part,
                        above if isinstance(part, Node) and part.span == node.span else (),
                        pending,
                    )
                heapq.heappush(agenda, (more, next(order), pending, events))


def _unlinked(events: Any) -> list[Any]:
    found = []
    while events:
        found.append(events[0])
        events = events[1]
    return found[::-1]


def build_tree(events: Iterable[Any]) -> Tree:
    """Words are strings. An undecided category is shown as `(NP ?)`."""
    stack: list[tuple[Open, list[Any]]] = [(Open(""), [])]

    def close() -> None:
        (label, undecided), children = stack.pop()
        lacking = [Tree(symbol + "'" * (symbol[0] == "'"), ("?",)) for symbol in undecided]
        stack[-1][1].append(Tree(label, (*children, *lacking)))

    for event in events:
        if isinstance(event, Open):
            stack.append((event, []))
        elif event is CLOSE:
            close()
        elif isinstance(event, str):
            stack[-1][1].append(event)
    while len(stack) > 1:
        close()
    return stack[0][1][0]
