"""The skipping parser: its parses, their coordinations, and the sentences that they stand for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from typing import Any, NamedTuple

from spacy.tokens import Token

from ..structure.parses import Tree
from .forest import CLOSE, Open, Steps, build_tree, derivations
from .glr import COMMAS, MARGIN, Glr, Input, Joined, Shifted, one_list
from .rules import Grammar, Symbols
from .table import lr_table

MAX_READINGS = 100
_LONGEST_COORDINATOR = 4  # In words.

Range = tuple[int, int]


class Listing(NamedTuple):
    """A coordination, in positions of words."""

    conjuncts: list[Range]
    keys: list[Range]
    score: float


class Analysis(NamedTuple):
    tree: Tree
    skipped: list[int]
    listings: list[Listing]  # Outer first.
    readings: list[list[int]]


class SkipParser:
    def __init__(self, grammar: Grammar, coordinators: Iterable[str] = ()) -> None:
        self.grammar, self.table = grammar, lr_table(grammar)
        self.coordinators = {"".join(word.lower().split()) for word in coordinators}

    def parse(self, words: Sequence[str | Token]) -> Iterator[Analysis]:
        """Yield the parses that skip least, those with the most alike conjuncts first."""
        sentence = _Sentence(self, words)
        budget, steps = 0, Steps()
        while not (
            root := Glr(
                self.grammar, self.table, sentence.inputs, budget, sentence.unlikeness, steps
            ).parse()
        ):
            if budget >= len(sentence.inputs):
                return
            budget = 2 * budget or 1
        yield from (sentence.analysis(events) for _, events in derivations(root, MARGIN))


@dataclass
class _Built:
    """A constituent, as its events are read."""

    events: list[Any]
    words: list[int] = field(default_factory=list)
    readings: list[list[int]] = field(default_factory=lambda: [[]])
    listings: list[Listing] = field(default_factory=list)
    parts: list["_Built"] = field(default_factory=list)  # Its children, or its conjuncts.
    keys: list[int] = field(default_factory=list)  # Inputs, if it is a coordination.


class _Sentence:
    """Words as the parser's inputs. Unknown words are skipped at once, as the paper has it."""

    def __init__(self, parser: SkipParser, words: Sequence[str | Token]) -> None:
        self.grammar, self.texts = parser.grammar, [str(word) for word in words]
        self.inputs: list[Input] = []
        self.ranges: list[Range] = []  # The words of each input.
        self.keys: dict[int, Range] = {}  # In ", and" the key is "and".
        self._corners: dict[tuple[bool, Symbols], set[str]] = {}
        start = 0
        while start < len(words):
            ends = range(min(start + _LONGEST_COORDINATOR, len(words)), start, -1)
            end = next(
                (e for e in ends if "".join(self.texts[start:e]).lower() in parser.coordinators), 0
            )
            terminals = parser.grammar.matches(words[start]) if end <= start + 1 else frozenset()
            key = "".join(self.texts[start:end]).lower()
            follows_comma = self.inputs and self.inputs[-1].coordinator in COMMAS
            if key and not terminals and follows_comma and self.ranges[-1][1] == start:
                self.inputs[-1] = Input(terminals, key)
                self.ranges[-1] = self.ranges[-1][0], end
            elif key or terminals:
                self.inputs.append(Input(terminals, key))
                self.ranges.append((start, end or start + 1))
            if key:
                self.keys[len(self.inputs) - 1] = start, end
            start = end or start + 1

    def unlikeness(self, start: int, end: int, other_start: int, other_end: int) -> float:
        """Conjuncts are alike if they open and close alike. This is 2.4 for any language: words
        are compared by what they can open or close in the grammar.

        Among equals the second conjunct runs as far as it can, as the paper's stacks do, unless
        its list goes on.
        """
        alike = self._alike(start, other_start, True) + self._alike(end - 1, other_end - 1, False)
        following = self.inputs[other_end].coordinator if other_end < len(self.inputs) else ""
        goes_on = following and one_list(self.inputs[other_start - 1].coordinator, following)
        return 1 - (alike + 0.1 * (2 if goes_on else other_end / len(self.inputs))) / 2.2

    def _alike(self, a: int, b: int, opening: bool) -> float:
        corners = self.grammar.first if opening else self.grammar.last
        sets = []
        for terminals in (self.inputs[a].terminals, self.inputs[b].terminals):
            if (opening, terminals) not in self._corners:
                self._corners[opening, terminals] = {
                    s for s, found in corners.items() if found & terminals
                }
            sets.append(self._corners[opening, terminals])
        same = self.texts[self.ranges[a][0]].lower() == self.texts[self.ranges[b][0]].lower()
        return 0.8 * len(sets[0] & sets[1]) / max(len(sets[0] | sets[1]), 1) + 0.2 * same

    def analysis(self, events: list[Any]) -> Analysis:
        stack = [_Built([])]
        for event in events:
            if isinstance(event, Open):
                stack.append(_Built([event]))
            elif isinstance(event, Shifted):
                word = self.ranges[event.position][0]
                stack[-1].parts.append(_Built([self.texts[word]], [event.position], [[word]]))
            elif isinstance(event, Joined):
                stack[-1].keys.append(event.position)
            else:
                built = stack.pop()
                stack[-1].parts.append(
                    self._coordination(built) if built.keys else _constituent(built)
                )
        (whole,) = stack[0].parts
        used = {word for position in whole.words for word in range(*self.ranges[position])}
        skipped = [word for word in range(len(self.texts)) if word not in used]
        return Analysis(build_tree(whole.events), skipped, whole.listings, whole.readings)

    def _coordination(self, built: _Built) -> _Built:
        (first, second), (key,) = built.parts, built.keys
        conjuncts, keys = [first, second], [key]
        if first.keys and one_list(*(self.inputs[k].coordinator for k in (first.keys[-1], key))):
            conjuncts, keys = [*first.parts, second], [*first.keys, key]
        spans = [(part.words[0], part.words[-1] + 1) for part in conjuncts]
        whole = _Built([built.events[0]], parts=conjuncts, keys=keys, readings=[])
        offsets = [(self.ranges[start][0], self.ranges[end - 1][1]) for start, end in spans]
        whole.listings.append(
            Listing(
                offsets,
                [self.keys[key] for key in keys],
                1 - self.unlikeness(*spans[-2], *spans[-1]),
            )
        )
        for part, after in zip(conjuncts, [*([key] for key in keys), []], strict=True):
            whole.events += [*part.events, *(self._key_text(key) for key in after)]
            whole.words += part.words + after
            whole.listings += part.listings
            whole.readings += part.readings
        whole.events.append(CLOSE)
        return whole

    def _key_text(self, key: int) -> str:
        return "".join(self.texts[slice(*self.keys[key])])


def _constituent(built: _Built) -> _Built:
    for part in built.parts:
        built.events += part.events
        built.words += part.words
        built.listings += part.listings
    built.events.append(CLOSE)
    choices = islice(product(*(part.readings for part in built.parts)), MAX_READINGS)
    built.readings = [[word for words in choice for word in words] for choice in choices]
    return built
