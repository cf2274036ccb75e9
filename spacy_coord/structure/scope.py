"""Coordinations as plain data, and how a Doc keeps them."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from spacy.tokens import Doc

from ..japanese.keys import CONJUNCTION, KINDS, Kind, conjunction_key
from ..japanese.sentences import Sentence, sentences_of
from ..japanese.spelling import normalize
from .candidates import Junction
from .decoder import Chain
from .notation import Conjuncts
from .storage import Entry, read

NAME = "coord_scopes"
MAX_ALTERNATIVES = 3
MIN_ALTERNATIVE = 0.02

Category = Literal["nominal", "predicate"]


class Scope(NamedTuple):
    """One coordination, in characters from the start of its sentence."""

    conjuncts: Conjuncts
    keys: Conjuncts  # One between each two conjuncts.
    key: str  # The one that sets the kind, in its statute spelling.
    kind: Kind
    category: Category
    score: float = 1.0
    alternatives: Sequence[tuple[Conjuncts, float]] = ()

    @property
    def start(self) -> int:
        return self.conjuncts[0][0]

    @property
    def end(self) -> int:
        return self.conjuncts[-1][1]

    def shifted(self, by: int) -> "Scope":
        def shift(spans: Conjuncts) -> Conjuncts:
            return tuple((start + by, end + by) for start, end in spans)

        others = tuple((shift(conjuncts), score) for conjuncts, score in self.alternatives)
        return self._replace(
            conjuncts=shift(self.conjuncts), keys=shift(self.keys), alternatives=others
        )

    def rivals(self) -> list["Scope"]:
        """The alternatives, as scopes of their own."""
        found = []
        for conjuncts, score in self.alternatives:
            keys = self.keys[1 - len(conjuncts) :]
            if len(keys) < len(conjuncts) - 1:  # It takes in one more conjunct, past a comma.
                keys = ((conjuncts[0][1], conjuncts[1][0]), *keys)
            found.append(
                self._replace(conjuncts=conjuncts, keys=keys, score=score, alternatives=())
            )
        return found


def main_key(keys: Sequence[str]) -> str:
    """The last key that says more than a comma does."""
    return next((key for key in reversed(keys) if KINDS.get(key, "list") != "list"), keys[-1])


def scopes_from(chains: Iterable[Chain], junctions: Sequence[Junction]) -> list[Scope]:
    chains = list(chains)
    used = {step.junction.start for chain in chains for step in chain}
    idle = {j.end: j for j in junctions if j.links and j.start not in used}
    return [_scope(chain, idle.get(chain[0].link.start)) for chain in chains]


def _scope(chain: Chain, before: Junction | None) -> Scope:
    """`before` is an idle separator just ahead of the chain, which might have been part of it."""
    first, last = chain[0], chain[-1]
    conjuncts = (
        (first.link.start, first.junction.start),
        *((s.junction.end, s.link.end) for s in chain),
    )
    logps = [s.link.logp + (s.junction.leading if s.leading else s.junction.free) for s in chain]
    whole = math.exp(sum(logps))
    rivals: list[tuple[Conjuncts, float]] = []
    if before:
        joined = [
            link for link in before.links if link.end == first.junction.start and not link.variant
        ]
        rivals += [
            (((link.start, before.start), *conjuncts), whole * math.exp(link.logp + before.leading))
            for link in joined
        ]
    score = max(whole - sum(p for _, p in rivals), 0.0)
    if score < 1 - MIN_ALTERNATIVE:
        for step in [first] if first is last else [first, last]:
            for link in step.junction.links:
                start = link.start if step is first else first.link.start
                end = link.end if step is last else last.link.end
                # The edge that this link shares with the next one in the chain must stay.
                fits = (step is first or link.start == step.link.start) and (
                    step is last or link.end == step.link.end
                )
                if fits and not link.variant and link != step.link:
                    reading = ((start, conjuncts[0][1]), *conjuncts[1:-1], (conjuncts[-1][0], end))
                    rivals.append((reading, score * math.exp(link.logp - step.link.logp)))
        if first is not last:
            rivals.append((conjuncts[1:], math.exp(sum(logps[1:]) + first.junction.nothing)))
    rivals = sorted((r for r in rivals if r[1] >= MIN_ALTERNATIVE), key=lambda rival: -rival[1])
    key = main_key([step.junction.key for step in chain])
    return Scope(
        conjuncts,
        tuple((step.junction.key_start, step.junction.key_end) for step in chain),
        key,
        KINDS.get(key, "and"),
        "predicate" if last.junction.after_predicate else "nominal",
        round(min(score, 1.0), 4),
        [(reading, round(min(p, 1.0), 4)) for reading, p in rivals[:MAX_ALTERNATIVES]],
    )


def from_conjuncts(text: str, conjuncts: Conjuncts) -> Scope:
    """Read the keys, the kind and the category off the text around given conjuncts."""
    names, keys = [], []
    for (_, start), (end, _) in pairwise(conjuncts):
        gap = normalize(text[start:end])
        match = (
            CONJUNCTION.search(gap.text)
            or re.search(r"[^\s、]+", gap.text)
            or re.search("、", gap.text)
        )
        names.append(
            "、"
            if not match
            else conjunction_key(match[0])
            if match.re is CONJUNCTION
            else match[0]
        )
        keys.append(
            (start + gap.starts[match.start()], start + gap.ends[match.end() - 1])
            if match
            else (start, end)
        )
    # With what follows it, so that its last word is tagged as it is in the sentence.
    (start, end), (following, _) = conjuncts[-2:]
    segments = Sentence.from_text(text[start : following + 1]).segments
    n_words = bisect_right(segments[0].ends, end - start) if segments else 0
    predicate = 0 < n_words < len(segments[0]) and segments[0].ends_in_predicate(n_words)
    key = main_key(names)
    return Scope(
        conjuncts, tuple(keys), key, KINDS.get(key, "list"), "predicate" if predicate else "nominal"
    )


def to_entry(
    offset: int, text: str, scopes: Iterable[Scope], junctions: Iterable[Junction] = ()
) -> Entry:
    """The junctions are kept so that a later component can choose among their links again."""
    data = {
        "scopes": [list(scope) for scope in scopes],
        "junctions": [j.to_stored() for j in junctions],
    }
    return Entry(offset, text, data)


def require_entries(doc: Doc, user: str) -> list[Entry]:
    """The detector's entries, for a component that cannot work without them."""
    entries = read(doc, NAME)
    if not entries and sentences_of(doc):
        raise ValueError(
            f"{user} works on the scopes that coord_detector finds, and this Doc has none. "
            f"Add the detector first: nlp.add_pipe('coord_detector', before='{user}')."
        )
    return entries


def scopes_in(entry: Entry) -> list[Scope]:
    def pairs(stored: Any) -> Conjuncts:  # Serialisers turn tuples into lists, and back.
        return tuple((start, end) for start, end in stored)

    return [
        Scope(
            pairs(conjuncts),
            pairs(keys),
            key,
            kind,
            category,
            score,
            [(pairs(c), p) for c, p in others],
        )
        for conjuncts, keys, key, kind, category, score, others in entry.data["scopes"]
    ]


def junctions_in(entry: Entry) -> list[Junction]:
    return [Junction.from_stored(fields) for fields in entry.data["junctions"]]


def parents(spans: Sequence[tuple[int, int]]) -> list[int | None]:
    """For nested spans in text order, outer first, the index of the one around each."""
    found: list[int | None] = []
    around: list[int] = []
    for i, (_, end) in enumerate(spans):
        while around and spans[around[-1]][1] < end:
            around.pop()
        found.append(around[-1] if around else None)
        around.append(i)
    return found
