"""The drafting rule, and where a tree breaks it.

及び joins the innermost level of "and", and 並びに every level outside it. 又は joins the
outermost level of "or", and 若しくは every level inside it. Brackets start the count again.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..japanese import brackets
from ..japanese.keys import MATAWA, MOSHIKUWA, NARABINI, OYOBI
from ..japanese.spelling import is_old_style
from ..structure.scope import Scope, parents

FAMILIES = {OYOBI: "and", NARABINI: "and", MATAWA: "or", MOSHIKUWA: "or"}


class Breach(NamedTuple):
    scope: Scope
    code: str
    expected: str  # The key that should stand there.
    reason: str


def breaches(text: str, scopes: Sequence[Scope]) -> list[Breach]:
    """`scopes` are those of one sentence, in text order and outer first."""
    ruled = [scope for scope in scopes if scope.key in FAMILIES]
    # The rule was not settled when Acts were written in katakana.
    if (len(ruled) < 2 and all(s.key in (OYOBI, MATAWA) for s in ruled)) or is_old_style(text):
        return []
    pairs = brackets.pairs(text)
    outer = parents([(pair.opener, pair.closer) for pair in pairs])
    rooms: dict[int | None, list[Scope]] = {}
    for scope in ruled:
        at = scope.keys[-1][0]
        room: int | None = bisect_right(pairs, (at,)) - 1
        while room is not None and (room < 0 or pairs[room].closer < at):
            room = outer[room] if room >= 0 else None
        rooms.setdefault(room, []).append(scope)
    found = [
        breach
        for room, inside in rooms.items()
        for breach in _in_room(inside, quoted=room is not None and not pairs[room].round)
    ]
    return sorted(found, key=lambda breach: breach.scope.keys[-1])


def _in_room(scopes: list[Scope], quoted: bool) -> Iterator[Breach]:
    above: list[set[str]] = []
    below: list[set[str]] = [set() for _ in scopes]
    tree = parents([(scope.start, scope.end) for scope in scopes])
    for parent in tree:
        above.append(set() if parent is None else above[parent] | {scopes[parent].key})
    for i, parent in reversed(list(enumerate(tree))):
        if parent is not None:
            below[parent] |= below[i] | {scopes[i].key}
    for scope, over, under in zip(scopes, above, below, strict=True):
        # A quotation may be a fragment, whose other levels stand in the text it is taken from.
        if scope.key == NARABINI and not under & {OYOBI, NARABINI} and not quoted:
            yield Breach(scope, "lone-narabini", OYOBI, "has no 及び under it")
        elif scope.key == MOSHIKUWA and not over & {MATAWA, MOSHIKUWA} and not quoted:
            yield Breach(scope, "lone-moshikuwa", MATAWA, "has no 又は over it")
        elif scope.key == OYOBI and under & {OYOBI, NARABINI}:
            yield Breach(scope, "wrong-level", NARABINI, "is not the innermost 'and'")
        elif scope.key == MATAWA and over & {MATAWA, MOSHIKUWA}:
            yield Breach(scope, "wrong-level", MOSHIKUWA, "is not the outermost 'or'")
