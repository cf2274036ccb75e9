"""Pairing of brackets and quotation marks, balanced or not."""

import re
from typing import NamedTuple

ROUND_OPENERS, ROUND_CLOSERS = "(（", ")）"
QUOTE_OPENERS, QUOTE_CLOSERS = "「｢『“【〔《〈[［", "」｣』”】〕》〉]］"

_OPENERS = ROUND_OPENERS + QUOTE_OPENERS
_FAMILY = dict(
    zip(_OPENERS + ROUND_CLOSERS + QUOTE_CLOSERS, "((「「『“【〔《〈[[" * 2, strict=True)
)
_BRACKET = re.compile(f"[{re.escape(''.join(_FAMILY))}]")


class Pair(NamedTuple):
    opener: int
    closer: int
    round: bool


def pairs(text: str, start: int = 0, end: int | None = None) -> list[Pair]:
    """Return the pairs in text order. A bracket with no partner is an ordinary character."""
    found: list[Pair] = []
    stack: list[tuple[str, int]] = []
    waiting = dict.fromkeys(_FAMILY.values(), 0)
    for match in _BRACKET.finditer(text, start, len(text) if end is None else end):
        family = _FAMILY[match[0]]
        if match[0] in _OPENERS:
            stack.append((family, match.start()))
            waiting[family] += 1
        # Amendments quote half of a pair of round brackets, which closes nothing outside.
        elif waiting[family] and (family != "(" or stack[-1][0] == "("):
            while True:
                top, opener = stack.pop()
                waiting[top] -= 1
                if top == family:
                    break
            found.append(Pair(opener, match.start(), family == "("))
    return sorted(found)


def depth(found: list[Pair]) -> int:
    """How deeply the pairs nest."""
    deepest = 0
    closers: list[int] = []
    for pair in found:
        while closers and closers[-1] < pair.opener:
            closers.pop()
        closers.append(pair.closer)
        deepest = max(deepest, len(closers))
    return deepest
