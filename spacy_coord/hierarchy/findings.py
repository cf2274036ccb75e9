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
    return Finding(
        start, end, breach.code, f"{written} {breach.reason}: write {expected}", expected
    )


def mixed_spellings(sentences: Sequence[tuple[str, Sequence[Scope]]]) -> list[list[Finding]]:
    """For each sentence, the keys that the text as a whole more often spells the other way."""
    keys = [
        [(*key, as_written(text[slice(*key)])) for s in scopes for key in s.keys]
        for text, scopes in sentences
    ]
    # Counter keeps the order of first use, which settles a tie.
    ranked = [
        spelling for spelling, _ in Counter(key[2] for own in keys for key in own).most_common()
    ]
    usual = {}
    for pair in _HIRAGANA.items():
        if set(pair) <= set(ranked):
            commoner, rarer = sorted(pair, key=ranked.index)
            usual[rarer] = commoner
    return [
        [
            Finding(
                start,
                end,
                "mixed-spelling",
                f"{key} is {usual[key]} elsewhere: write {usual[key]}",
                usual[key],
            )
            for start, end, key in own
            if key in usual
        ]
        for own in keys
    ]


def two_readings(text: str, scope: Scope) -> Iterator[Finding]:
    if scope.kind != "list" and scope.alternatives and scope.alternatives[0][1] >= LIKELY:
        readings = scope.conjuncts, scope.alternatives[0][0]
        start, end = min(r[0][0] for r in readings), max(r[-1][1] for r in readings)
        shown = [
            mark(text[start:end], [tuple((a - start, b - start) for a, b in r)]) for r in readings
        ]
        yield Finding(*scope.keys[-1], "two-readings", " or ".join(shown), None)
