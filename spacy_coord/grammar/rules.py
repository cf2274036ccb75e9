"""A grammar in NLTK's notation, and what both parsers need to know of it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

from spacy.tokens import Token

from ..readers.encodings import read_text

# A terminal keeps its opening quote, so it can never be mistaken for a category.
END = "'\0"
START = "\0start"
_MAX_OPTIONAL = 10

_PIECE = re.compile(
    r"""\s*(?:(#.*)|(->|\|)|'([^']*)'|"([^"]*)"|([\w/](?:(?!->)[\w/^<>-])*)|(\S))"""
)

Symbols = frozenset[str]


class GrammarError(ValueError):
    """A grammar is faulty. The message names the file, the line and the cause."""


class Rule(NamedTuple):
    left: str
    right: tuple[str, ...]


def is_terminal(symbol: str) -> bool:
    return symbol[0] == "'"


class Grammar:
    """The first rule's left side is the start. Rule 0 is added: START -> start END."""

    def __init__(self, text: str, source: object = "<grammar>") -> None:
        self.text = text
        start, numbered = _read(text, source)
        self.start = start
        self.rules = [Rule(START, (start, END)), *_without_empty(numbered, source)]
        self.by_left: dict[str, list[int]] = defaultdict(list)
        for i, rule in enumerate(self.rules):
            self.by_left[rule.left].append(i)
        self.terminals = {
            symbol for rule in self.rules for symbol in rule.right if is_terminal(symbol)
        }
        if not self.by_left[start]:
            raise GrammarError(
                f"{source}:{numbered[0][0]}: {start} can never be rewritten into words"
            )

    @classmethod
    def from_file(cls, path: str | Path) -> "Grammar":
        return cls(read_text(Path(path)), path)

    def matches(self, word: str | Token) -> Symbols:
        """The terminals that stand for this word: its text, `pos:NOUN`, or `tag:名詞-数詞`."""
        names = [str(word), str(word).lower()]
        if isinstance(word, Token):
            levels = word.tag_.split("-")
            names += (
                f"pos:{word.pos_}",
                *(f"tag:{'-'.join(levels[: n + 1])}" for n in range(len(levels))),
            )
        return frozenset(f"'{name}" for name in names) & self.terminals - {END}

    @cached_property
    def first(self) -> dict[str, set[str]]:
        """Reachability: the terminals with which each symbol can begin."""
        return _spread(
            {t: {t} for t in self.terminals}, [(rule.right[0], rule.left) for rule in self.rules]
        )

    @cached_property
    def last(self) -> dict[str, set[str]]:
        return _spread(
            {t: {t} for t in self.terminals}, [(rule.right[-1], rule.left) for rule in self.rules]
        )

    @cached_property
    def follow(self) -> dict[str, set[str]]:
        """Connectability: the terminals that can come right after each symbol."""
        seeds: dict[str, set[str]] = defaultdict(set)
        for rule in self.rules:
            for symbol, following in pairwise(rule.right):
                seeds[symbol] |= self.first[following]
        return _spread(seeds, [(rule.left, rule.right[-1]) for rule in self.rules])


def _spread(seeds: dict[str, set[str]], flows: list[tuple[str, str]]) -> dict[str, set[str]]:
    """Let the members of each set flow on into others until nothing changes."""
    sets: dict[str, set[str]] = defaultdict(set, seeds)
    while growing := [(a, b) for a, b in flows if not sets[a] <= sets[b]]:
        for a, b in growing:
            sets[b] |= sets[a]
    return sets


def _read(text: str, source: object) -> tuple[str, list[tuple[int, Rule]]]:
    start, rules, carried = "", [], ""
    for number, line in enumerate([*text.splitlines(), ""], 1):
        line = carried + line.strip()
        carried = line[:-1] + " " if line.endswith("\\") and not line.startswith("#") else ""
        if directive := re.fullmatch(r"%\s*start\s+(\S+)", line):
            start = directive[1]
        elif not carried:
            rules += [(number, rule) for rule in _rules_on(line, f"{source}:{number}")]
    if not rules:
        raise GrammarError(f"{source}:1: the grammar has no rule")
    defined = {rule.left for _, rule in rules}
    for number, rule in rules:
        for symbol in rule.right:
            if not is_terminal(symbol) and symbol not in defined:
                raise GrammarError(
                    f"{source}:{number}: {symbol} has no rule. A word needs quotes: '{symbol}'."
                )
    return start or rules[0][1].left, rules


def _rules_on(line: str, where: str) -> Iterator[Rule]:
    symbols = []
    for match in _PIECE.finditer(line):
        if match[6]:
            raise GrammarError(
                f"{where}: "
                + ("a quote is left open" if match[6] in "'\"" else f"unexpected {match[6]!r}")
            )
        if not match[1]:
            symbols.append(match[2] or match[5] or f"'{match[3] or match[4] or ''}")
    if not symbols:
        return
    if symbols[1:2] != ["->"] or symbols.count("->") > 1 or symbols[0][0] in "'|":
        raise GrammarError(f"{where}: a rule is one category, then ->, then what it becomes")
    if "'" in symbols:
        raise GrammarError(f"{where}: a terminal is empty")
    bars = [1, *(i for i, symbol in enumerate(symbols) if symbol == "|"), len(symbols)]
    yield from (Rule(symbols[0], tuple(symbols[a + 1 : b])) for a, b in pairwise(bars))


def _without_empty(numbered: list[tuple[int, Rule]], source: object) -> list[Rule]:
    """Rewrite empty rules away, and drop rules that can never yield words."""
    optional = _derivable([rule for _, rule in numbered], terminals=False)
    rules: dict[Rule, None] = {}
    for number, (left, right) in numbered:
        if sum(symbol in optional for symbol in right) > _MAX_OPTIONAL:
            raise GrammarError(
                f"{source}:{number}: over {_MAX_OPTIONAL} of the rule's categories can be empty"
            )
        for kept in product(
            *([symbol, ""] if symbol in optional else [symbol] for symbol in right)
        ):
            if any(kept):
                rules[Rule(left, tuple(filter(None, kept)))] = None
    useful = _derivable(rules, terminals=True)
    return [
        rule
        for rule in rules
        if all(is_terminal(symbol) or symbol in useful for symbol in rule.right)
    ]


def _derivable(rules: Iterable[Rule], terminals: bool) -> set[str]:
    """The categories that can yield words, or without `terminals`, nothing at all."""
    found: set[str] = set()
    while more := {
        left
        for left, right in rules
        if left not in found and all(terminals if is_terminal(s) else s in found for s in right)
    }:
        found |= more
    return found
