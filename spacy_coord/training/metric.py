"""Exact match of coordinations, blind to where labelling schemes put a conjunct's very edge."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from sudachipy import Dictionary, SplitMode, Tokenizer

from ..structure.labels import Labelled
from ..structure.notation import Conjuncts

CONJUNCTIONS = "及び|および|並びに|ならびに|又は|または|若しくは|もしくは|あるいは|或いは|かつ|且つ"
_BEFORE = re.compile(rf"[\s、，,・「『]+|{CONJUNCTIONS}|その他の?")
_AFTER = re.compile(f"(?:{CONJUNCTIONS}|その他の?|等|など)$")
_KEYED = re.compile(f"{CONJUNCTIONS}|その他|(?<!る)と$|や$")
_LISTED = re.compile("[、，,・／/か]")
_PREDICATE = ("動詞", "助動詞", "形容詞")


def comparable(
    labelled: Labelled, coordinations: Iterable[Conjuncts]
) -> dict[Conjuncts, Conjuncts]:
    """Map the trimmed form to the original, for the coordinations that the labels speak of."""
    found = {tuple(_trim(labelled.text, *span) for span in c): c for c in coordinations}
    return {core: c for core, c in found.items() if _covered(labelled, core)}


def last_gap(text: str, conjuncts: Conjuncts) -> str:
    return re.sub("（.*）", "", text[conjuncts[-2][1] : conjuncts[-1][0]])


def joins_predicates(text: str, conjuncts: Conjuncts) -> bool:
    """Whether a verb or adjective closes a trimmed coordination's last conjunct but one."""
    first, last = conjuncts[-2][1], conjuncts[-1][0]
    return any(pos[0] in _PREDICATE for _, end, pos in _words(text) if first <= end <= last)


def _covered(labelled: Labelled, conjuncts: Conjuncts) -> bool:
    gap = last_gap(labelled.text, conjuncts)
    if labelled.scheme == "treebank" or _KEYED.search(gap.rstrip("、「")):
        return True
    return (
        labelled.scheme == "lists"
        and bool(_LISTED.search(gap))
        and not joins_predicates(labelled.text, conjuncts)
    )


def _trim(text: str, start: int, end: int) -> tuple[int, int]:
    """Drop punctuation and keys, and trailing particles, light verbs, 等 and round brackets."""
    while (before := _BEFORE.match(text, start, end)) and before.end() < end:
        start = before.end()
    while start < (shorter := _without_last(text, start, end)):
        end = shorter
    return start, end


def _without_last(text: str, start: int, end: int) -> int:
    if text[end - 1] in "）)":
        depth = 0
        for i in range(end - 1, start, -1):
            depth += (text[i] in "）)") - (text[i] in "（(")
            if not depth:
                return i
    after = _AFTER.search(text, start + 1, end)
    return after.start() if after else _function_words(text).get(end, start)


@lru_cache(maxsize=16)
def _function_words(text: str) -> dict[int, int]:
    found, supported = {}, False
    for start, end, pos in _words(text):
        if pos[0] in ("助詞", "助動詞", "補助記号", "空白") or (
            supported and pos[1] == "非自立可能"
        ):
            found[end] = start
        supported = pos[0] == "助動詞" or pos[1] == "接続助詞" or pos[2].startswith("サ変")
    return found


@lru_cache(maxsize=16)
def _words(text: str) -> list[tuple[int, int, tuple[str, ...]]]:
    # The text as written, not as the components normalise it: a scorer must not move with them.
    found = _sudachi().tokenize(text)
    return [(m.begin(), m.end(), m.part_of_speech()) for m in found if m.begin() < m.end()]


@cache
def _sudachi() -> Tokenizer:
    return Dictionary().create(SplitMode.A)
