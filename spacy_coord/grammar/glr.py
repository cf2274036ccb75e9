"""GLR parsing that skips words and resumes stacks after a coordinator (Kusakabe 2.1, 2.2)."""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from .forest import CLOSE, Node, Open, Steps
from .rules import END, Grammar, Symbols, is_terminal
from .table import State

# Unlike conjuncts cost a little, but all of them together less than one skipped word.
MARGIN = 0.5

COMMAS = frozenset(",、，")


def one_list(key: str, later: str) -> bool:
    """Whether two coordinators in a row make one list, and not a list within a list."""
    return key in COMMAS or key == later


class _Twin(NamedTuple):
    """A constituent in its role as the conjunct after a coordinator."""

    category: str


class Input(NamedTuple):
    terminals: Symbols
    coordinator: str = ""  # Its key, if it is one.


class Shifted(NamedTuple):
    """The event for a word."""

    position: int


class Joined(NamedTuple):
    """The event between two conjuncts."""

    position: int


Unlikeness = Callable[[int, int, int, int], float]  # Of two spans, from 0 to 1.


@dataclass(eq=False)
class _Vertex:
    """A node of the graph-structured stack. It has read, or skipped, `level` words."""

    state: int
    level: int
    cost: float = math.inf  # Of the cheapest stack that it tops.
    edges: dict["_Vertex", tuple[str, Node]] = field(default_factory=dict)
    # If resumed after a coordinator: by category, its origin, the first conjunct and its end.
    resumes: dict[str, list[tuple["_Vertex", Node, int]]] = field(default_factory=dict)


class Glr:
    """One pass over a sentence, which keeps only the stacks that skip at most `budget` words."""

    def __init__(
        self,
        grammar: Grammar,
        table: list[State],
        words: Sequence[Input],
        budget: int,
        unlikeness: Unlikeness,
        steps: Steps,
    ) -> None:
        self.grammar, self.table, self.words = grammar, table, words
        self.limit, self.unlikeness, self.steps = budget + MARGIN, unlikeness, steps
        self.bottom = _Vertex(0, 0, 0.0)
        self.history = [self.bottom]  # Every stack so far. Shifting onto an old one skips words.
        self.order = count()

    def parse(self) -> Node | None:
        for position in range(len(self.words)):
            self.history = [v for v in self.history if v.cost + position - v.level <= self.limit]
            self.steps.take(len(self.history))
            resumed = self._resume(position) if self.words[position].coordinator else []
            self.history += self._advance(position) + resumed
        root = Node("root")
        for vertex in self.history:
            if END in self.table[vertex.state].moves and self.bottom in vertex.edges:
                _, node = vertex.edges[self.bottom]
                if (cost := node.cost + len(self.words) - vertex.level) <= self.limit:
                    root.add(vertex.level, cost, node)
        return root if root.ways else None

    def _resume(self, position: int) -> list[_Vertex]:
        """Copy the stack below each finished constituent, so that its twin can be built there."""
        copies: dict[int, _Vertex] = {}
        for top in self.history:
            for below, (symbol, node) in top.edges.items():
                cost = below.cost + node.cost + position - top.level
                if not is_terminal(symbol) and cost <= self.limit:
                    copy = copies.setdefault(below.state, _Vertex(below.state, position + 1))
                    copy.cost = min(copy.cost, cost)
                    copy.resumes.setdefault(symbol, []).append((below, node, top.level))
        return list(copies.values())

    def _advance(self, position: int) -> list[_Vertex]:
        """Shift a word onto every stack that takes it, then reduce, cheapest first.

        A reduction walks back one edge at a time and shares its steps, which keeps the time cubic.
        """
        level = position + 1
        ahead = self.words[level : level + int(self.limit) + 1]
        anything = any(word.coordinator for word in ahead)
        lookaheads = {END}.union(*(word.terminals for word in ahead))
        tops: dict[int, _Vertex] = {}
        nodes: dict[Any, Node] = {}
        agenda: list[tuple[float, int, _Vertex, Any, Node]] = []
        done = set()

        def offer(vertex: _Vertex, what: Any, way: Any, cost: float, *parts: Any) -> None:
            """`what` is a symbol to push on the vertex, or a rule with the symbols left to pop."""
            if vertex.cost + cost <= self.limit:
                name = what, vertex.level
                node = nodes.get(name) or nodes.setdefault(name, Node((vertex.level, level)))
                node.add(way, cost, *parts)
                if (vertex, what) not in done:
                    heapq.heappush(
                        agenda, (vertex.cost + cost, next(self.order), vertex, what, node)
                    )

        def finish(
            vertex: _Vertex, label: str, key: str, way: Any, cost: float, *parts: Any
        ) -> None:
            """Offer a constituent. Lists grow only at their end, so each has one derivation."""
            offer(vertex, label, way, cost, Open(label), *parts, CLOSE)
            before = self.words[vertex.level - 1].coordinator
            if label in vertex.resumes and not (key and one_list(before, key)):
                offer(vertex, _Twin(label), way, cost, Open(label), *parts, CLOSE)

        def join(vertex: _Vertex, label: str, second: Node) -> None:
            at = vertex.level - 1
            for origin, first, end in vertex.resumes[label]:
                unlike = self.unlikeness(origin.level, end, at + 1, level) / len(self.words)
                cost = first.cost + at - end + second.cost + unlike * MARGIN
                key = self.words[at].coordinator
                finish(origin, label, key, (None, end, at), cost, first, Joined(at), second)

        def pop(below: _Vertex, rule: int, left: int, split: int, *parts: Node) -> None:
            cost = sum(part.cost for part in parts)
            if left:
                offer(below, (rule, left), split, cost, *parts)
            else:
                finish(below, self.grammar.rules[rule].left, "", (rule, split), cost, *parts)

        for vertex in self.history:
            for terminal in sorted(
                self.words[position].terminals & self.table[vertex.state].moves.keys()
            ):
                offer(vertex, terminal, None, position - vertex.level, Shifted(position))
        while agenda:
            cost, _, vertex, what, node = heapq.heappop(agenda)
            if (vertex, what) in done:
                continue
            done.add((vertex, what))
            self.steps.take(1 + len(vertex.edges))
            if isinstance(what, _Twin):
                join(vertex, what.category, node)
                continue
            if isinstance(what, tuple):
                for below, (_, child) in vertex.edges.items():
                    pop(below, what[0], what[1] - 1, vertex.level, child, node)
                continue
            state = self.table[vertex.state].moves[what]
            top = tops.setdefault(state, _Vertex(state, level, cost))
            top.edges[vertex] = what, node
            for rule in self.table[state].reductions:
                left, right = self.grammar.rules[rule]
                if anything or not lookaheads.isdisjoint(self.grammar.follow[left]):
                    pop(vertex, rule, len(right) - 1, level, node)
        return list(tops.values())
