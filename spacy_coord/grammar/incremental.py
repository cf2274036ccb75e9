"""Word-by-word chart parsing that repairs extra, missing and wrong words (Kato and others).

The chart is Earley's, with costs: an arc is a rule, how much of it has been read, and where it
began. That packs the paper's whole-tree arcs, and arcs that lack the same things share one cost.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from spacy.tokens import Token

from ..structure.parses import Repair, RepairedParse
from .forest import CLOSE, EPSILON, Node, Open, Steps, build_tree, derivations
from .rules import END, START, Grammar, Symbols, is_terminal

Arc = tuple[int, int, int]  # A rule, the number of its symbols that are read, and its origin.
SUPPLIED = "*"  # Stands in a tree for the word that a repair supplies.


class Costs(NamedTuple):
    extra: float = 1.0
    missing: float = 1.0
    wrong: float = 1.0


@dataclass
class _Column:
    """The arcs that end after some number of words."""

    arcs: dict[Arc, Node] = field(default_factory=dict)
    # By symbol: the arcs that need it next, and the least cost of all that comes before it.
    waiting: dict[str, list[Arc]] = field(default_factory=lambda: defaultdict(list))
    before: dict[str, float] = field(default_factory=dict)


class IncrementalParser:
    """Call `feed` with each word, `partial_parses` at any time, and `finish` at the end."""

    def __init__(
        self,
        grammar: Grammar,
        costs: Costs | None = None,
        *,
        slack: float = 0.0,
        reachability: bool = True,
        connectability: bool = True,
        pruning: bool = True,
    ) -> None:
        """`slack` also keeps parses that cost this much more than the cheapest."""
        self.grammar, self.costs = grammar, costs or Costs()
        if min(self.costs) <= 0 or slack < 0:
            raise ValueError("Each repair must cost more than 0, and slack cannot be negative.")
        self.slack, self.pruning = slack, pruning
        self.reachability, self.connectability = reachability, connectability
        self.steps = Steps()
        self._words: list[tuple[str, Symbols]] = []
        self._budget = slack  # Costlier arcs are not built until an error calls for them.
        self._columns: list[_Column] = []
        # A category's words are interchangeable in a repair, so its first one stands for all.
        lexical = [
            (i, r.left)
            for i, r in enumerate(grammar.rules)
            if len(r.right) == 1 and is_terminal(r.right[0])
        ]
        self._stand_ins = dict(reversed([(left, i) for i, left in lexical]))
        self._lexical = dict(lexical)
        self._restart()

    def feed(self, word: str | Token) -> None:
        self._push(str(word), self.grammar.matches(word))

    def finish(self) -> Iterator[RepairedParse]:
        """Read the end marker, and return the whole parses, cheapest first."""
        if not self._finished:
            self._push("", frozenset([END]))
        return self._parses(self._columns[-1].arcs[0, 2, 0])

    def partial_parses(self) -> Iterator[RepairedParse]:
        """The trees of the words so far, cheapest first, with `?` for what is undecided."""
        if self._finished:
            return self.finish()
        root = Node("root")
        contexts: dict[tuple[int, str], Node] = {}
        for arc, node in self._columns[-1].arcs.items():
            self._in_context(root, arc, node, 0, contexts)
        pending = list(contexts)
        for origin, symbol in pending:  # The list grows as contexts are found.
            known = len(contexts)
            for arc in self._columns[origin].waiting[symbol]:
                self._in_context(
                    contexts[origin, symbol], arc, self._columns[origin].arcs[arc], 1, contexts
                )
            pending += list(contexts)[known:]
        return self._parses(root)

    @property
    def size(self) -> int:
        """How many derivations of arcs the chart holds."""
        return sum(len(node.ways) for column in self._columns for node in column.arcs.values())

    @property
    def _finished(self) -> bool:
        return bool(self._words) and END in self._words[-1][1]

    def _in_context(
        self, parent: Node, arc: Arc, node: Node, below: int, contexts: dict[Any, Node]
    ) -> None:
        """Add the arc, inside all that can stand around it. `below` of its symbols are begun."""
        rule, dot, origin = arc
        left, right = self.grammar.rules[rule]
        cost = self._columns[origin].before[left] + node.cost
        if left == START:
            parent.add(arc, cost, Open("", () if dot + below else right[:1]), node)
            return
        context = contexts.setdefault((origin, left), Node(("context", origin)))
        context.cost = self._columns[origin].before[left]
        parent.add(arc, cost, context, Open(left, right[dot + below :]), node)

    def _parses(self, root: Node) -> Iterator[RepairedParse]:
        for cost, events in derivations(root, self.slack + EPSILON):
            tree = build_tree(events)
            tree = tree if tree.label else tree.children[0]  # type: ignore[assignment]
            yield RepairedParse(
                cost, tree, [event for event in events if isinstance(event, Repair)]
            )

    def _push(self, text: str, terminals: Symbols) -> None:
        if self._finished:
            raise ValueError("The sentence is finished. Make a new parser for the next one.")
        self._words.append((text, terminals))
        while True:
            while len(self._columns) <= len(self._words) and self._columns[-1].arcs:
                self._read(len(self._columns) - 1)
            arcs = self._columns[-1].arcs.items()
            cheapest = min((self._cost(arc, node.cost) for arc, node in arcs), default=math.inf)
            if cheapest + self.slack <= self._budget + EPSILON:
                return
            self._budget = max(self._budget + min(self.costs), 1.5 * self._budget)
            self._restart()

    def _restart(self) -> None:
        self._columns = [_Column(before={START: 0.0})]
        self._extend(self._columns[0], 0, (0, 0, 0), None, 0.0)

    def _cost(self, arc: Arc, own: float) -> float:
        """Of the whole sentence so far, given what the arc's own words cost."""
        return self._columns[arc[2]].before[self.grammar.rules[arc[0]].left] + own

    def _extend(
        self, column: _Column, end: int, arc: Arc, way: Any, cost: float, *parts: Any
    ) -> bool:
        """Add a way to derive an arc. Return whether it is the arc's cheapest yet."""
        self.steps.take(1)
        node = column.arcs.get(arc) or column.arcs.setdefault(arc, Node((arc[2], end)))
        cheapest = node.cost
        # Section 3.3: of arcs that lack the same things, only the cheapest can lead anywhere.
        if not self.pruning or cost <= cheapest + self.slack + EPSILON:
            node.add(way, cost, *parts)
        return cost < cheapest

    def _read(self, position: int) -> None:
        """Close the column before this word, looking ahead to it, and then step over the word."""
        column, (text, ahead) = self._columns[position], self._words[position]
        self._close(position, ahead)
        following = _Column()
        self._columns.append(following)
        for terminal in [symbol for symbol in column.waiting if is_terminal(symbol)]:
            for arc in column.waiting[terminal]:
                (rule, dot, origin), node = arc, column.arcs[arc]
                moves: list[tuple[int, float, tuple[Any, ...]]] = []
                if terminal in ahead:
                    moves.append((1, 0.0, (text,) if text else ()))
                if END not in ahead:
                    moves.append((0, self.costs.extra, (Repair("extra", position, text, None),)))
                    if terminal not in ahead and (symbol := self._supplied(rule, terminal)):
                        moves.append(
                            (
                                1,
                                self.costs.wrong,
                                (Repair("wrong", position, text, symbol), SUPPLIED),
                            )
                        )
                for step, cost, events in moves:
                    if self._cost(arc, node.cost + cost) <= self._budget + EPSILON:
                        self._extend(
                            following,
                            position + 1,
                            (rule, dot + step, origin),
                            ("read", step),
                            node.cost + cost,
                            node,
                            *events,
                        )

    def _close(self, position: int, ahead: Symbols) -> None:
        """Predict, complete and supply missing words, cheapest arc first."""
        column, grammar = self._columns[position], self.grammar
        order = count()
        agenda = [
            (self._cost(arc, node.cost), next(order), arc) for arc, node in column.arcs.items()
        ]
        heapq.heapify(agenda)
        done: set[Arc] = set()
        complete: dict[tuple[str, int], Node] = {}

        def offer(arc: Arc, way: Any, cost: float, *parts: Any) -> None:
            total = self._cost(arc, cost)
            if self._is_viable(arc, total, ahead) and self._extend(
                column, position, arc, way, cost, *parts
            ):
                heapq.heappush(agenda, (total, next(order), arc))

        def advance(arc: Arc, split: int, child: Node) -> None:
            node = self._columns[split].arcs[arc]
            offer((arc[0], arc[1] + 1, arc[2]), split, node.cost + child.cost, node, child)

        while agenda:
            total, _, arc = heapq.heappop(agenda)
            if arc in done or not self._is_viable(arc, total, ahead):
                continue
            done.add(arc)
            (rule, dot, origin), node = arc, column.arcs[arc]
            left, right = grammar.rules[rule]
            if dot == len(right):
                is_new = (left, origin) not in complete
                whole = complete.setdefault((left, origin), Node((origin, position)))
                whole.add(rule, node.cost, Open(left), node, CLOSE)
                for parent in list(self._columns[origin].waiting[left]) if is_new else ():
                    advance(parent, origin, whole)
                continue
            symbol = right[dot]
            column.waiting[symbol].append(arc)
            if is_terminal(symbol):
                if supplied := self._supplied(rule, symbol):
                    repair = Repair("missing", position, None, supplied)
                    offer(
                        (rule, dot + 1, origin),
                        "missing",
                        node.cost + self.costs.missing,
                        node,
                        repair,
                        SUPPLIED,
                    )
            elif symbol not in column.before:
                column.before[symbol] = total
                for predicted in grammar.by_left[symbol]:
                    offer((predicted, 0, position), None, 0.0)
            elif (symbol, position) in complete:
                advance(arc, position, complete[symbol, position])

    def _is_viable(self, arc: Arc, total: float, ahead: Symbols) -> bool:
        """The tests of section 3.2, extended to errors in a row.

        An arc that fails one is not ruled out, but needs another repair, which it must afford.
        """
        right = self.grammar.rules[arc[0]].right
        dot = arc[1]
        fails = (
            self.reachability
            and dot < len(right)
            and ahead.isdisjoint(self.grammar.first[right[dot]])
        ) or (
            self.connectability
            and dot > 0
            and ahead.isdisjoint(self.grammar.follow[right[dot - 1]])
        )
        return total + fails * min(self.costs) <= self._budget + EPSILON

    def _supplied(self, rule: int, terminal: str) -> str | None:
        """What a repair here would supply, if this rule may be repaired."""
        if rule not in self._lexical:
            return None if terminal == END else terminal[1:]
        return self._lexical[rule] if self._stand_ins[self._lexical[rule]] == rule else None
