"""Finding chains of nouns. A compound is one noun."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from ..japanese.keys import NOT_JOINED
from ..japanese.segments import Segment
from ..japanese.words import Word


class Noun(NamedTuple):
    start: int  # In characters, as the next two.
    end: int
    particle: int  # Where the の or と after it starts.
    head: Word
    joined: bool  # By と to what follows.


Chain = list[Noun]


def chains(segment: Segment, keys: Container[int] | None = None) -> Iterator[Chain]:
    """`keys` are the offsets of each と that joins, if the detector has decided that."""
    words = segment.words
    if not any(word.text in ("の", "と") for word in words):
        return
    resume: dict[int, int] = {}  # A quotation is a noun outside, and may hold chains inside.
    for first in range(len(words)):
        if (
            first < resume.get(segment.rooms[first], 0)
            or (end := _noun_end(segment, first)) == first
        ):
            continue
        chain, start = [], first
        while True:
            following = (
                end + 1 + (end + 1 < len(words) and words[end].text + words[end + 1].text == "と、")
            )
            beyond = _noun_end(segment, following)
            link = (
                words[end].text
                if beyond > following and words[end].pos in ("助詞", "助動詞")
                else ""
            )
            if link == "と" and not _joins(segment, end, following, keys):
                link = ""
            head = words[max(segment.cores[end - 1], start)]
            chain.append(
                Noun(
                    segment.starts[start],
                    segment.ends[end - 1],
                    segment.ends[end - 1],
                    head,
                    link == "と",
                )
            )
            if link not in ("の", "と"):
                break
            chain[-1] = chain[-1]._replace(particle=segment.starts[end])
            start, end = following, beyond
        resume[segment.rooms[first]] = end
        if len(chain) > 1:
            yield chain


def _joins(segment: Segment, particle: int, following: int, keys: Container[int] | None) -> bool:
    if keys is not None:
        return segment.starts[particle] in keys
    return following == particle + 1 and segment.words[following].text not in NOT_JOINED


def _noun_end(segment: Segment, start: int) -> int:
    """Where the noun at `start` ends, or `start` if there is none."""
    words, rooms, end = segment.words, segment.rooms, start
    while end < len(words):
        word = words[end]
        if rooms[end + 1] != rooms[end] and word.tag == "補助記号-括弧開":
            if rooms[start] not in rooms[end + 1 :]:
                break
            end = rooms.index(rooms[start], end + 1)
        elif _is_nominal(word) or (end > start and _continues(words, end)):
            end += 1
        else:
            break
    if (
        start < end < len(words)
        and words[end].lemma in ("する", "できる")
        and "サ変" in words[end - 1].tag
    ):
        return start  # It is a verb.
    return end


def _is_nominal(word: Word) -> bool:
    return word.is_noun or word.pos in ("接頭辞", "記号") or word.tag == "形状詞-一般"


def _continues(words: list[Word], i: int) -> bool:
    word = words[i]
    if word.pos == "括弧" or word.tag == "接尾辞-形状詞的":
        return True
    # A mark or a verb's stem can stand inside a compound: ニュー・ヨーク, 手取り額.
    inside = word.text in ("・", "-", ".") or (
        word.pos == "動詞" and word.form.startswith("連用形") and word.lemma != "する"
    )
    return inside and i + 1 < len(words) and words[i + 1].is_noun
