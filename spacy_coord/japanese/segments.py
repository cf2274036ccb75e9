"""Round brackets as sentences within the sentence (Matsuyama 3.2), and their separators."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from .brackets import Pair
from .keys import COMMA, ENDINGS, MARKS, PARTICLES, SONOTA
from .words import Word, aside

# The て of について, において, として and their like is part of a compound particle.
_IN_COMPOUND_PARTICLES = frozenset(["つい", "おい", "よっ", "よつ", "対し", "関し", "あっ", "あつ"])
_BEFORE_IDLE_COMMAS = frozenset(["は", "より", "ただし"])


class Separator(NamedTuple):
    """Words `start` to `end`: a key with its commas and spaces. The key is word `at`."""

    start: int
    end: int
    at: int
    key: str


@dataclass(eq=False)
class Segment:
    """The words at one level of round brackets. One word stands for each pair inside it."""

    depth: int
    words: list[Word] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    indexes: list[int] = field(default_factory=list)  # In the sentence; an aside's is its closer's.
    # rooms[i] names the quotation, and the sentence in it, around the edge before word i.
    # Both edges of a conjunct are in one room.
    rooms: list[int] = field(default_factory=lambda: [0])

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def separators(self) -> list[Separator]:
        found: list[Separator] = []
        words, done = self.words, 0
        for i in [
            i for i, w in enumerate(words) if w.key or w.text in MARKS or w.text in PARTICLES
        ]:
            if i < done or (separator := self._separator(i, done)) is None:
                continue
            start, end, _, _ = separator
            if start > 0 and end < len(words) and self._has_sides(start, end):
                found.append(separator)
                done = end
        return found

    @property
    def may_coordinate(self) -> bool:
        """False if each separator is of a kind that, in the train splits, all but never joins."""
        return not all(
            self.words[start - 1].text in _BEFORE_IDLE_COMMAS
            if key == COMMA
            else key in ("と", "で")
            and self.words[at + 1].pos == "動詞"
            and self.words[at].pos == "助詞"
            for start, _, at, key in self.separators
        )

    @cached_property
    def cores(self) -> list[int]:
        """For each word, the last one up to it that is no particle, ending, 等 or bracket."""
        cores, core, supported = [], 0, False
        for i, word in enumerate(self.words):
            light = supported and "非自立可能" in word.tag
            if not (word.is_function or light or word.text in ("等", "など")):
                core = i
            supported = word.pos == "助動詞" or "接続助詞" in word.tag or "サ変" in word.tag
            cores.append(core)
        return cores

    def ends_in_predicate(self, end: int) -> bool:
        """Whether the words before `end` close with a verb or an adjective."""
        last = end - 1
        while last and self.words[last].pos in ("助詞", "補助記号", "括弧", "空白"):
            last -= 1
        return self.words[last].is_predicate or self.words[end].pos == "助動詞"

    def _separator(self, i: int, done: int) -> Separator | None:
        words = self.words
        word, start = words[i], i
        end = self._past_spaces(i + 1)
        comma = end < len(words) and words[end].text == COMMA
        beyond = self._past_spaces(end + 1) if comma else end
        next_key = words[beyond].key if beyond < len(words) else ""
        if word.key:
            # In 及びその他の, その他の opens the last conjunct.
            if i == done and i and words[i - 1].key:
                return None
            while start > done and (
                words[start - 1].text == COMMA or words[start - 1].pos == "空白"
            ):
                start -= 1
            return Separator(start, beyond, i, word.key)
        if next_key and (next_key != SONOTA or comma or word.text not in ("と", "や")):
            return None
        if word.text in PARTICLES and not self._may_join(i, comma):
            return None
        while start > done and words[start - 1].pos == "空白":
            start -= 1
        return Separator(start, beyond, i, word.text)

    def _may_join(self, i: int, comma: bool) -> bool:
        word, before = self.words[i], self.words[i - 1]
        following = self.words[min(i + 1, len(self) - 1)]
        if word.pos not in ("助詞", "助動詞") or following.pos in ("助詞", "助動詞"):
            return False
        if word.text not in ENDINGS:
            return True
        return not (comma or "非自立可能" in following.tag or before.text in _IN_COMPOUND_PARTICLES)

    def _past_spaces(self, i: int) -> int:
        while i < len(self.words) and self.words[i].pos == "空白":
            i += 1
        return i

    def _has_sides(self, start: int, end: int) -> bool:
        before, after = self.words[start - 1], self.words[end]
        return not (
            before.tag in ("補助記号-括弧開", "補助記号-句点")
            or after.tag in ("補助記号-括弧閉", "補助記号-句点")
        )


def segments(
    words: list[Word], starts: list[int], ends: list[int], pairs: list[Pair]
) -> list[Segment]:
    """Return the segments of a sentence, the outermost first."""
    openers = {pair.opener: pair for pair in pairs}
    closers = {pair.closer: pair for pair in pairs}
    segment = Segment(depth=0)
    found, around, rooms = [segment], [], [0]
    for i, word in enumerate(words):
        start = starts[i]
        if pair := openers.get(i):
            rooms.append(i + 1)
            if pair.round:
                around.append(segment)
                segment = Segment(depth=len(around), rooms=[i + 1])
                found.append(segment)
                continue
        elif pair := closers.get(i):
            rooms.pop()
            if pair.round:
                word, start = aside(_ending(segment.words)), starts[pair.opener]
                segment = around.pop()
        elif word.text == "。":
            rooms[-1] = i + 1
        segment.words.append(word)
        segment.starts.append(start)
        segment.ends.append(ends[i])
        segment.indexes.append(i)
        segment.rooms.append(rooms[-1])
    return [segment for segment in found if segment.words]


def _ending(words: list[Word]) -> str:
    """除く, 同じ or 号 say what the brackets do. という。 defines a short name, をいう。 a term."""
    last = [word.text for word in words[-3:] if word.text != "。"]
    return "".join(last[-2:] if last[-1:] == ["いう"] else last[-1:])
