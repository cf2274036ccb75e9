"""The readings of a sentence: one conjunct at a time, with the shared words kept."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from spacy.tokens import Doc, Span

from ..japanese.sentences import Sentence
from ..structure.coordination import span_scopes
from ..structure.scope import Scope, parents
from ..structure.storage import text_of
from .stitching import stitch

DEFAULT_LIMIT = 100
# Examples and bare lists do not say whether they mean "and" or "or".
OPERATORS = {"and": "and", "or": "or", "example": "and/or", "list": "and/or"}


def expand(doclike: Doc | Span, limit: int | None = DEFAULT_LIMIT) -> "Expansion":
    """Spell out the readings of a sentence, up to `limit` of them."""
    span = doclike[:] if isinstance(doclike, Doc) else doclike
    return Expansion(text_of(span.doc)[span.start_char : span.end_char], span_scopes(span), limit)


@dataclass(frozen=True)
class Expansion:
    """Iterating yields the readings, each made only when it is asked for."""

    text: str
    scopes: Sequence[Scope]
    limit: int | None = DEFAULT_LIMIT

    @property
    def count(self) -> int:
        """How many readings there are in all, whatever the limit."""
        counts: dict[tuple[int, int] | None, int] = defaultdict(lambda: 1)
        for i in reversed(range(len(self.scopes))):
            counts[self._places[i]] *= sum(
                counts[i, k] for k in range(len(self.scopes[i].conjuncts))
            )
        return counts[None]

    def __iter__(self) -> Iterator[str]:
        sentence = Sentence.from_text(self.text)
        for choices in islice(self._choices(), self.limit):
            yield stitch(sentence, [(self.scopes[i].conjuncts, k) for i, k in choices])

    @property
    def logic(self) -> str:
        """How the readings combine, by their numbers: "(1 or 2) or 3". Earlier keys rank higher."""
        parts: list[str] = []
        before: list[tuple[int, int]] = []
        for number, choices in enumerate(islice(self._choices(), self.limit), 1):
            # The first choice that differs from the last reading's is the key between the two.
            shared = next(
                (n for n, (a, b) in enumerate(zip(before, choices, strict=False)) if a != b), -1
            )
            if before:
                parts += (
                    ")" * (len(before) - shared - 1),
                    f" {OPERATORS[self.scopes[choices[shared][0]].kind]} ",
                )
            parts += "(" * (len(choices) - shared - 1), str(number)
            before = choices
        more = " …" if self.limit is not None and self.count > self.limit else ""
        formula = "".join(parts) + more + ")" * len(before)
        return formula[1:-1] if before else formula

    def _choices(self) -> Iterator[list[tuple[int, int]]]:
        """Yield, for each reading, the conjunct that it takes of each coordination on its way."""
        turned: dict[int, int] = {}
        while True:
            chosen: dict[int, int] = {}
            for i, place in enumerate(self._places):
                if place is None or chosen.get(place[0]) == place[1]:
                    chosen[i] = turned.get(i, 0)
            yield list(chosen.items())
            # Like an odometer: the last wheel that can turn does, and those after it start again.
            movable = [i for i, k in chosen.items() if k + 1 < len(self.scopes[i].conjuncts)]
            if not movable:
                return
            turned = {i: k for i, k in chosen.items() if i < movable[-1]}
            turned[movable[-1]] = chosen[movable[-1]] + 1

    @cached_property
    def _places(self) -> list[tuple[int, int] | None]:
        """For each coordination, the one around it and the conjunct that it lies in."""
        above = parents([(scope.start, scope.end) for scope in self.scopes])
        return [
            None
            if parent is None
            else (parent, bisect_right(self.scopes[parent].conjuncts, (scope.start + 1,)) - 1)
            for scope, parent in zip(self.scopes, above, strict=True)
        ]
