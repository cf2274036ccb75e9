"""Candidates for the conjuncts on each side of a key (Matsuyama 3.3.2 to 3.3.4, and 3.4)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from ...japanese import bunsetsu, vectors
from ...japanese.citations import ANAPHORS, UNITS
from ...japanese.keys import COMMA
from ...japanese.segments import Segment, Separator
from ...japanese.similarity import similarity
from ...japanese.words import CACHED_WORDS, Word

MOST_SIMILAR = 3  # 3.3.3
# Not in the paper, whose sentences are short: these keep the time linear in a sentence's length.
MAX_CANDIDATES, MAX_WORDS = 12, 40


@dataclass
class Phrases:
    """A segment, with the coordinations found in it so far."""

    segment: Segment
    keys: set[int]  # The words of every key, at which a search stops.
    # Each coordination's end by its start, its start by its end, and by its last conjunct's start.
    starting: dict[int, int] = field(default_factory=dict)
    ending: dict[int, int] = field(default_factory=dict)
    before_last: dict[int, int] = field(default_factory=dict)

    def add(self, start: int, last: int, end: int) -> None:
        self.starting[start], self.ending[end], self.before_last[last] = end, start, start

    def head(self, end: int) -> Word:
        """The word before `end`. Round brackets are passed over, and a quotation entered."""
        words = self.segment.words
        while end > 1 and words[end - 1].pos in ("括弧", "補助記号", "空白"):
            end -= 1
        return words[end - 1]

    def part_of_speech(self, separator: Separator) -> str:
        """Of the head: 名詞, 動詞 or 助詞."""
        head = self.head(separator.start)
        if head.pos == "助詞":
            return head.pos
        # With no comma after it, 偽り in 偽りその他 is a noun, whatever its tag.
        is_noun = separator.start == separator.at and head.form.startswith("連用形")
        if head.pos in ("動詞", "助動詞") and not (
            is_noun and vectors.row(head.text) != vectors.NO_VECTOR
        ):
            return "動詞"
        return "名詞"

    def starts(self, end: int) -> list[int]:
        """Where a conjunct that ends at `end` may start, nearest first."""
        words, rooms = self.segment.words, self.segment.rooms
        found: list[int] = []
        i = end
        while i > 0 and len(found) < MAX_CANDIDATES:
            if i in self.ending:
                i = self.ending[i]
                found.append(i)
                continue
            if rooms[i] == rooms[end] and self._stops(i - 1, "補助記号-括弧開"):
                break
            i -= 1
            if rooms[i] == rooms[end] and bunsetsu.opens(words, i):
                found.append(i)
        return found or [i] * (i < end)

    def ends(self, separator: Separator) -> list[int]:
        """Where the conjunct after the separator may end."""
        pos, head = self.part_of_speech(separator), self.head(separator.start)
        words = self.segment.words
        reachable = list(self._reachable(separator.end))
        forced = [end for end in reachable if end in self.ending]
        closing = [end for end in reachable if self._closes(end)]
        if pos == "助詞":
            found = [end for end in reachable if words[end - 1].pos == "助詞"]
        elif pos == "動詞":
            found = [
                self._inflected(end) for end in closing if words[end - 1].pos in ("動詞", "形容詞")
            ]
        elif same := [end for end in closing if self.head(end).text == head.text]:
            found = same
        else:
            nouns = [end for end in closing if not self.head(end).form]
            nouns.sort(key=lambda end: -(similarity(head, self.head(end)) or 0))
            found = closing[:1] + nouns[:MOST_SIMILAR]
        # 第十二条の二 is one citation, though a bunsetsu closes at its 条.
        found += [end + 2 for end in found if end + 2 in reachable and self._is_branch(end)]
        chosen = sorted({*forced, *found})[:MAX_CANDIDATES] or closing[:1] or reachable[-1:]
        return [end + (end < len(words) and words[end].pos == "括弧") for end in chosen]

    def words(self, start: int, end: int) -> list[Word]:
        """The words to align. A coordination counts as its last conjunct (3.4.4)."""
        found: list[Word] = []
        while end > start and len(found) < MAX_WORDS:
            end -= 1
            if (word := self.segment.words[end]).pos != "括弧":
                found += reversed(_apart(word))
            while end > start and end in self.before_last:
                end = self.before_last[end]
        return found[::-1]

    def _reachable(self, start: int) -> Iterator[int]:
        rooms, i = self.segment.rooms, start
        while i < len(self.segment):
            if i in self.starting:
                i = self.starting[i]
            elif rooms[i] == rooms[start] and self._stops(i, "補助記号-括弧閉"):
                return
            else:
                i += 1
            if rooms[i] == rooms[start]:
                yield i

    def _stops(self, i: int, bracket: str) -> bool:
        word = self.segment.words[i]
        return (
            i in self.keys
            or word.text in (COMMA, "。")
            or word.tag == bracket
            or word.pos == "空白"
        )

    def _closes(self, end: int) -> bool:
        words = self.segment.words
        return words[end - 1].tag == "補助記号-括弧閉" or bunsetsu.closes_content(words, end - 1)

    def _is_branch(self, end: int) -> bool:
        unit, particle, number = self.segment.words[end - 1 : end + 2]
        return unit.text in UNITS and particle.text == "の" and number.tag == "名詞-数詞"

    def _inflected(self, end: int) -> int:
        words = self.segment.words
        while end < len(words) and words[end].pos == "助動詞" and end not in self.starting:
            end += 1
        return end


@lru_cache(maxsize=CACHED_WORDS)
def _apart(word: Word) -> tuple[Word, ...]:
    """Sudachi keeps 同条 and 前項 whole, where the alignment wants 同 by itself."""
    if len(word.text) == 2 and word.text[0] in ANAPHORS and word.text[1] in UNITS:
        return tuple(Word(char, char, char, word.tag, word.pos) for char in word.text)
    return (word,)
