"""Keys, their order, and the choice of conjuncts for each (Matsuyama 3.3.1, 3.3.6, 3.4.1)."""

import math
from collections.abc import Iterator

from ...japanese.keys import COMMA, CONJUNCTIONS, LEGAL_KEYS, MATAWA, MOSHIKUWA, NARABINI, OYOBI
from ...japanese.segments import Segment, Separator
from ...japanese.similarity import similarity
from ...structure.candidates import NEVER, Junction, Link
from .phrases import Phrases
from .score import phrase_similarity

# 3.4.1; the others are 3.
PRIORITY = {OYOBI: 1, MOSHIKUWA: 1, NARABINI: 2, MATAWA: 2, "あるいは": 2}
MIN_SIMILARITY = 0.4  # 3.3.6
NEIGHBOURS = 5  # Equation 3.12 sums over all later conjuncts; a long list needs only the nearest.
_NOTHING = -12.0  # A key always takes its best reading, if the tree allows.


def junctions(segment: Segment) -> list[Junction]:
    """Resolve the keys from the innermost out. Each one's links are scored by similarity."""
    keys = [separator for separator in segment.separators if _is_key(segment, separator)]
    phrases = Phrases(segment, {i for key in keys for i in range(key.start, key.end)})
    commas = {
        separator.end: separator for separator in segment.separators if separator.key == COMMA
    }
    ordered = sorted(keys, key=lambda key: PRIORITY.get(key.key, 3))
    return [junction for key in ordered for junction in _resolve(phrases, key, commas)]


def _is_key(segment: Segment, separator: Separator) -> bool:
    if separator.key not in LEGAL_KEYS:
        return False
    before, after = segment.words[separator.start - 1], segment.words[separator.at + 1]
    if before.text in ("と", "や") and separator.key == "その他":
        return False
    if separator.key not in ("と", "や"):
        return True
    # Sudachi has one tag for every と, where JUMAN marks those that can join.
    joins = before.is_noun or before.pos == "括弧"
    return joins and (after.is_noun or after.pos in ("連体詞", "接頭辞") or bool(after.key))


def _resolve(phrases: Phrases, key: Separator, commas: dict[int, Separator]) -> Iterator[Junction]:
    segment = phrases.segment
    lefts = {start: phrases.words(start, key.start) for start in phrases.starts(key.start)}
    rights = {end: phrases.words(key.end, end) for end in phrases.ends(key)}
    scores = {
        (start, end): phrase_similarity(left, right)
        for start, left in lefts.items()
        for end, right in rights.items()
    }
    if not scores:
        return
    yield _junction(segment, key, scores, leading=False)
    start, end = max(scores, key=scores.__getitem__)
    found, edge = [rights[end], lefts[start]], key.start
    while (comma := commas.get(start)) and _continues(phrases, comma, key):
        lefts = {start: phrases.words(start, comma.start) for start in phrases.starts(comma.start)}
        if not lefts:
            break
        others = found[-NEIGHBOURS:]
        scores = {
            (start, edge): sum(phrase_similarity(left, other) for other in others) / len(others)
            for start, left in lefts.items()
        }
        yield _junction(segment, comma, scores, leading=key.key in CONJUNCTIONS)
        start, edge = max(scores, key=scores.__getitem__)[0], comma.start
        found.append(lefts[start])
    phrases.add(start, key.end, end)


def _continues(phrases: Phrases, comma: Separator, key: Separator) -> bool:
    """3.3.6: whether one more conjunct ends before this comma."""
    word, head = phrases.head(comma.start), phrases.head(key.start)
    if not (word.is_noun and head.is_noun):
        return word.pos == head.pos
    alike = similarity(word, head)
    return alike is None or alike > MIN_SIMILARITY


def _junction(
    segment: Segment, separator: Separator, scores: dict[tuple[int, int], float], leading: bool
) -> Junction:
    links = [
        Link(segment.starts[start], segment.ends[end - 1], math.log(max(score, 1e-3)))
        for (start, end), score in scores.items()
    ]
    return Junction.at(
        segment, separator, (_NOTHING, 0.0, NEVER) if leading else (_NOTHING, NEVER, 0.0), links
    )
