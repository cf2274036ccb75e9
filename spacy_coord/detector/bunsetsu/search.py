"""End points, the seven steps that find the first conjunct, and the adjustments of 3.1."""

import math

from ...japanese.keys import CONJUNCTIONS
from ...japanese.segments import Segment
from ...structure.candidates import NEVER, Junction, Link
from .keys import Bunsetsu, analyze
from .similarity import content_points, points

PENALTY = 2  # Step 3: for each bunsetsu by which the two sides fall out of step.
REACH = 20  # Bunsetsu searched on either side. It keeps the time linear in a sentence's length.
# Additions, set on the dev splits: the treebanks mark fewer coordinations than the paper did.
MIN_WEAK = 25  # Points that a key such as て or が needs.
DISTANCE = 3  # Points off an end point, for each bunsetsu between it and the key.
_HALF = 10  # Points at which the score is 0.5.
_NOTHING = -12.0
_CASES = ("の", "を", "に", "で", "と", "へ", "から", "より", "まで")


def junctions(segment: Segment) -> list[Junction]:
    units = analyze(segment)
    rooms = segment.rooms
    found = []
    for k, key in enumerate(units):
        if not (separator := key.separator):
            continue
        room, links = rooms[separator.end], []
        for end in _end_points(units, k):
            score, start = _first_conjunct(units, k, end)
            if key.weak and score < MIN_WEAK:
                continue
            start, end = _adjust(units, k, start, end)
            first = next(
                (i for i in range(units[start].start, separator.start) if rooms[i] == room), None
            )
            logp = math.log(max(score, 1) / (max(score, 1) + _HALF))
            # If the conjunct is itself a key, the list may go on from it or stop at it.
            onward = units[end].separator
            for last in {_content_end(segment, units[end]), *([onward.start] if onward else [])}:
                last = next((i for i in range(last, len(rooms)) if rooms[i] == room), 0)
                if first is not None and last > separator.end:
                    links.append(Link(segment.starts[first], segment.ends[last - 1], logp))
        leading = NEVER if separator.key in CONJUNCTIONS else 0.0
        found.append(Junction.at(segment, separator, (_NOTHING, leading, 0.0), links))
    return found


def _end_points(units: list[Bunsetsu], k: int) -> list[int]:
    """The bunsetsu most like the key, by content alone, under the paper's constraints."""
    key, later = units[k], range(k + 1, min(k + 1 + REACH, len(units)))
    if key.correlative and (
        partners := [j for j in later if units[j].correlative == key.correlative]
    ):
        return partners[:1]
    if key.key == "predicate":
        following = units[k + 1]
        adverbial = following.form.startswith("連用形") and not following.key and k + 2 < len(units)
        candidates = [j for j in later[adverbial:] if units[j].is_predicate]
        # After a comma, a clause is rarely parallel to a mere modifier of a noun.
        clauses = [j for j in candidates if not (key.comma and units[j].form.startswith("連体形"))]
        candidates = clauses or candidates
    elif key.comma and not key.particles and units[k + 1].key == "nominal":
        return [k + 1]
    else:
        nouns = [j for j in later if units[j].head.is_noun and units[j].formal == key.formal]
        nouns = [j for j in nouns if not key.formal or units[j].head.text == key.head.text]
        pause = next((j for j in later if _is_pause(units, j)), later[-1])
        case = next(
            (j for j in later if units[j].comma and units[j].particles and not units[j].key),
            later[-1],
        )
        candidates = [j for j in nouns if j <= pause] or [
            j for j in nouns if key.formal or j <= case
        ]
    scores = [content_points(key, units[j]) - DISTANCE * (j - k - 1) for j in candidates]
    return [j for j, score in zip(candidates, scores, strict=True) if score == max(scores)]


def _first_conjunct(units: list[Bunsetsu], k: int, end: int) -> tuple[int, int]:
    """Steps 1 to 7. Return the score, and the bunsetsu at which the first conjunct starts."""
    # The paper's interrupt: nothing reaches back past a comma that divides the sentence.
    limit = next((i for i in range(min(k, REACH)) if _is_pause(units, k - i - 1)), min(k, REACH))
    score, i2, j2 = points(units[k], units[end]), 0, 0
    for j in range(1, end - k):
        if i2 == limit:
            break
        options = [
            ((alike if i != i2 else 0) - PENALTY * abs((i - i2) - (j - j2)), -i)
            for i in range(i2, limit + 1)
            if (alike := points(units[k - i], units[end - j]))
        ]
        if options:
            gain, i = max(options)
            score, i2, j2 = score + gain, -i, j
    return score, k - min(i2 + (end - k - 1 - j2), limit)


def _adjust(units: list[Bunsetsu], k: int, start: int, end: int) -> tuple[int, int]:
    if units[k].key == "predicate":
        while start > max(k - REACH, 0) and _belongs_to_next(units[start - 1]):
            start -= 1
        last = units[end]
        if (
            last.form.startswith("連用形")
            and not last.key
            and end + 1 < len(units)
            and units[end + 1].is_predicate
        ):
            end += 1
    while start < k and units[start].particles[-1:] == ["は"]:
        start += 1
    return start, end


def _belongs_to_next(unit: Bunsetsu) -> bool:
    """A modifier of a noun, or a case other than が."""
    if unit.comma:
        return False
    modifies = unit.head.pos == "連体詞" or unit.form.startswith("連体形") or unit.key == "nominal"
    return modifies or "".join(unit.particles[-1:]) in _CASES


def _is_pause(units: list[Bunsetsu], i: int) -> bool:
    """A comma that is neither in a list of nouns nor before a quoting と."""
    quoted = i + 1 < len(units) and units[i + 1].content[0].text == "と"
    return units[i].comma and units[i].key != "nominal" and not quoted


def _content_end(segment: Segment, unit: Bunsetsu) -> int:
    end = max(segment.cores[unit.end - 1], unit.start) + 1
    while end < unit.end and segment.words[end].pos in ("動詞", "助動詞", "括弧"):
        end += 1
    return end
