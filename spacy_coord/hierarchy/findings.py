"""Drafting issues: breaches of the rule, mixed spellings, and scopes with two readings."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..japanese.spelling import KEY_SPELLINGS, as_written
from ..structure.issue import Finding
from ..structure.notation import mark
from ..structure.scope import Scope
from .rule import FAMILIES, Breach

CODES = ("lone-narabini", "lone-moshikuwa", "wrong-level", "mixed-spelling", "two-readings")
LIKELY = 0.25  # A second reading with this score is worth a drafter's look.

_HIRAGANA = {key: spelling for spelling, key in KEY_SPELLINGS.items() if key in FAMILIES}


def from_breach(text: str, breach: Breach) -> Finding:
    start, end = breach.scope.keys[-1]
    written = as_written(text[start:end])
    expected = _HIRAGANA[breach.expected] if written in KEY_SPELLINGS else breach.expected
    return Finding(start, end, breach.code, f"{written} {breach.reason}: write {expected}", expected)


def usual_spellings(written: Sequence[str]) -> dict[str, str]:
    """Map each spelling of a key to the commoner one, where a text uses both."""
    counts = Counter(written)
    usual = {}
    for spellings in _HIRAGANA.items():
        # Counter keeps the order of first use, which settles a tie.
        ranked = [spelling for spelling, _ in counts.most_common() if spelling in spellings]
        usual |= dict.fromkeys(ranked[1:], ranked[0]) if ranked else {}
    return usual


def mixed_spelling(start: int, end: int, written: str, usual: str) -> Finding:
    return Finding(start, end, "mixed-spelling", f"{written} is {usual} elsewhere: write {usual}", usual)


def two_readings(text: str, scope: Scope) -> Iterator[Finding]:
    if scope.kind != "list" and scope.alternatives and scope.alternatives[0][1] >= LIKELY:
        readings = scope.conjuncts, scope.alternatives[0][0]
        start, end = min(r[0][0] for r in readings), max(r[-1][1] for r in readings)
        shown = [mark(text[start:end], [tuple((a - start, b - start) for a, b in r)]) for r in readings]
        yield Finding(*scope.keys[-1], "two-readings", " or ".join(shown), None)
