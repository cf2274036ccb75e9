"""The best tree when each breach of the drafting rule has a cost."""

from collections.abc import Sequence
from typing import NamedTuple

from ..structure.candidates import Junction, Link
from ..structure.decoder import decode
from ..structure.scope import Scope, scopes_from
from .rule import FAMILIES, Breach, breaches

BREACH_COST = 4.0  # In nats: a tree that keeps the rule may be 55 times less likely and still win.
_TRIES = 6  # Links tried against one breach.
_BUDGET = 3_000  # Separators decoded for one sentence, over all tries.

Forced = tuple[Junction, Link]


class _Reading(NamedTuple):
    value: float
    scopes: list[Scope]
    breaches: list[Breach]
    forced: list[Forced]


def best_scopes(text: str, junctions: Sequence[Junction], cost: float) -> list[Scope]:
    """Mend one breach at a time, by forcing a link that nests its key differently."""

    def read(forced: list[Forced]) -> _Reading:
        tree = decode(junctions, forced)
        scopes = scopes_from(tree.chains, junctions)
        found = breaches(text, scopes)
        return _Reading(tree.gain - cost * len(found), scopes, found, forced)

    best, tried, budget = read([]), set(), _BUDGET
    while breach := next((b for b in best.breaches if b.scope.keys[-1] not in tried), None):
        tried.add(breach.scope.keys[-1])
        remedies = _remedies(breach.scope, best.scopes, junctions)
        budget -= len(remedies) * len(junctions) + len(junctions)
        if budget < 0:
            break
        best = max([best, *(read([*best.forced, r]) for r in remedies)], key=lambda r: r.value)
    return best.scopes


def _remedies(faulty: Scope, scopes: list[Scope], junctions: Sequence[Junction]) -> list[Forced]:
    """The likeliest link for each new way of nesting the faulty key among those of its family."""
    family = [j for j in junctions if FAMILIES.get(j.key) == FAMILIES[faulty.key]]
    current = {start: (scope.start, scope.end) for scope in scopes for start, _ in scope.keys}
    at = faulty.keys[-1][0]
    found: dict[tuple[int, ...], Forced] = {}
    for junction in junctions:
        # A key's own link can take in or let go of any other; the rest matter if they reach it.
        watched = [j.key_start for j in family] if junction.key_start == at else [at]
        if junction.key in FAMILIES and junction not in family:
            continue
        start, end = current.get(junction.key_start, (0, 0))
        now = [key for key in watched if start <= key < end and key != junction.key_start]
        for link in sorted(junction.links, key=lambda link: -link.logp):
            then = [
                key for key in watched if link.start <= key < link.end and key != junction.key_start
            ]
            if then != now:
                found.setdefault((junction.key_start, *then), (junction, link))

    def likelihood(forced: Forced) -> float:
        junction, link = forced
        return link.logp + max(junction.leading, junction.free)

    return sorted(found.values(), key=likelihood, reverse=True)[:_TRIES]
