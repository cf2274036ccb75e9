"""Bunsetsu, and which of them are keys (2.4)."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from ...japanese import bunsetsu
from ...japanese.keys import COMMA, NOT_JOINED
from ...japanese.segments import Segment, Separator
from ...japanese.words import Word

_NOMINAL = (
    "と", "も", "や", "か", "とか", "なり", "やら", "だの", "/", "・", "だけでなく", "だけではなく",
)  # fmt: skip
_PREDICATE = (
    "のに対して", "とか", "か", "し", "ところで", "が", "ずに", "だけでなく", "だけではなく",
    "けれど", "けれども", "なり", "やら", "だの", "たり", "だり", "も",
)  # fmt: skip
CORRELATIVES = ("も", "なり", "だの", "やら", "とか", "たり", "だり")
_CONJUNCTIONS = ("ないし", "そして")  # Besides those of the project's own list.
_QUOTING = ("言う", "思う", "為る", "成る", "呼ぶ", "考える")
_FOREIGN = re.compile("[ァ-ヶーA-Za-z]+")
_WEAK = ("て", "で", "が", "も", "か")
_SUBORDINATING = ("に", "は", "ながら", "つつ", "から", "と")
_FORMAL = ("こと", "もの", "とき", "ため", "ところ", "の")


@dataclass
class Bunsetsu:
    start: int
    end: int
    content: list[Word]
    particles: list[str]  # Its function words, less punctuation and conjunctions.
    is_predicate: bool
    form: str  # Of its last word that inflects.
    comma: bool
    conjunction: bool
    key: Literal["nominal", "predicate"] | None = None
    separator: Separator | None = None

    @property
    def head(self) -> Word:
        return self.content[-1]

    @property
    def formal(self) -> bool:
        return len(self.content) == 1 and self.head.text in _FORMAL

    @property
    def weak(self) -> bool:
        """Whether, as a key, it more often subordinates than joins."""
        if self.particles == ["も"] and not self.is_predicate:
            return False
        return not self.conjunction and "".join(self.particles[-1:]) in _WEAK

    @property
    def correlative(self) -> str | None:
        tail = "".join(self.particles).replace("だり", "たり")
        return next((particle for particle in CORRELATIVES if tail.endswith(particle)), None)


def analyze(segment: Segment) -> list[Bunsetsu]:
    words = segment.words
    separators = {separator.end: separator for separator in segment.separators}
    for i in range(2, len(words) - 1):
        if words[i].text in _CONJUNCTIONS and words[i + 1].text != COMMA:
            separators[i + 1] = Separator(
                separators.pop(i).start if i in separators else i, i + 1, i, words[i].text
            )
    edges = {start for start, _ in bunsetsu.split(words)} | separators.keys()
    starts = sorted(edges - {i for s in separators.values() for i in range(s.start, s.end)})
    found = [
        _bunsetsu(segment, start, end, separators.get(end))
        for start, end in pairwise([*starts, len(segment)])
    ]
    remaining = Counter(unit.correlative for unit in found)
    for unit, following in pairwise(found):
        remaining[unit.correlative] -= 1
        # Of AもBも, only the last is no key; and a も with no partner is none either.
        lonely = unit.correlative in ("も", "たり") and not remaining[unit.correlative]
        is_key = _is_predicate_key(unit) if unit.is_predicate else _is_nominal_key(unit, following)
        if is_key and not lonely:
            unit.key = "predicate" if unit.is_predicate else "nominal"
            unit.separator = separators.get(unit.end) or _last_word(segment, unit)
    return found


def _bunsetsu(segment: Segment, start: int, end: int, separator: Separator | None) -> Bunsetsu:
    words = segment.words[start:end]
    n_content = max(segment.cores[(separator.start if separator else end) - 1] - start, 0) + 1
    tail = [word for word in words[n_content:] if word.pos not in ("括弧", "空白") and not word.key]
    forms = [word.form for word in words[n_content - 1 :] if word.form]
    return Bunsetsu(
        start,
        end,
        [word for word in words[:n_content] if word.pos != "補助記号"] or words[:1],
        [word.text for word in tail if word.pos != "補助記号" or word.text in "・/"],
        is_predicate=bool(forms),
        form=forms[-1] if forms else "",
        comma=any(word.text == COMMA for word in tail),
        conjunction=any(word.key or word.text in _CONJUNCTIONS for word in words[1:]),
    )


def _is_nominal_key(unit: Bunsetsu, following: Bunsetsu) -> bool:
    tail = "".join(unit.particles)
    if unit.conjunction:
        return True
    if not unit.head.is_noun or (
        tail.endswith("と")
        and (
            following.head.norm in _QUOTING
            or (following.is_predicate and following.head.pos != "形容詞")
        )
    ):
        return False
    # The paper's dictionary has foreign names whole, where Sudachi cuts them at each ・.
    if tail == "・" and _FOREIGN.fullmatch(unit.head.text + following.content[0].text):
        return False
    if tail == "と" and following.content[0].text in NOT_JOINED:
        return False
    if tail:
        return tail in _NOMINAL or tail.endswith("も")
    return unit.comma and "副詞可能" not in unit.head.tag and "助数詞" not in unit.head.tag


def _is_predicate_key(unit: Bunsetsu) -> bool:
    tail = "".join(unit.particles)
    if unit.conjunction:
        return True
    # The し of する is no particle, and のが marks a case.
    if (
        tail.endswith(_PREDICATE)
        and not tail.endswith("のが")
        and not (tail.endswith("し") and unit.form.startswith("連用形"))
    ):
        return True
    has_particle = bool(unit.particles) and unit.particles[-1] in _SUBORDINATING
    return unit.comma and unit.form.startswith("連用形") and not has_particle


def _last_word(segment: Segment, unit: Bunsetsu) -> Separator | None:
    """A key that only this method has, such as けれど, is its bunsetsu's last word."""
    at = unit.end - 1
    return Separator(at, unit.end, at, segment.words[at].text) if at > unit.start else None
