"""The SLR(1) table. Conflicts stay in it: the parser follows every action."""

from collections import defaultdict
from typing import NamedTuple

from .rules import Grammar

Items = frozenset[tuple[int, int]]  # A rule, and how much of it has been read.


class State(NamedTuple):
    moves: dict[str, int]  # The shifts on terminals, and the gotos on categories.
    reductions: list[int]  # Each applies before the terminals that can follow its left side.


def lr_table(grammar: Grammar) -> list[State]:
    kernels: list[Items] = [frozenset([(0, 0)])]
    numbers = {kernels[0]: 0}
    states = []
    for kernel in kernels:  # The list grows as states are found.
        items, predicted = sorted(kernel), set()
        moved = defaultdict(list)
        reductions = []
        for rule, dot in items:
            right = grammar.rules[rule].right
            if dot == len(right):
                reductions.append(rule)
                continue
            moved[right[dot]].append((rule, dot + 1))
            if right[dot] not in predicted:
                predicted.add(right[dot])
                items += [(other, 0) for other in grammar.by_left.get(right[dot], ())]
        for target in map(frozenset, moved.values()):
            if target not in numbers:
                numbers[target] = len(kernels)
                kernels.append(target)
        states.append(
            State({symbol: numbers[frozenset(new)] for symbol, new in moved.items()}, reductions)
        )
    return states
