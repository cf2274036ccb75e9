"""Sudachi's short words, from any thread and for text of any length."""

import re
import threading
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import accumulate, pairwise

from sudachipy import Dictionary, Morpheme, SplitMode
from sudachipy.errors import SudachiError

from .keys import CONJUNCTION, conjunction_key

CACHED_WORDS = 1 << 14  # Bounds each cache of words, so that memory does not grow with the text.
_BRACKET = re.compile(r"([()「」『』、。])")
_local = threading.local()
# Keyed by dictionary entry too, or a homograph would take the reading of the first one met.
_known: dict[tuple[str, int], tuple["Word", ...]] = {}


@dataclass(frozen=True, eq=False, slots=True)
class Word:
    """A word type. Its tokens share the one object, so features can be cached by it."""

    text: str
    norm: str
    lemma: str
    tag: str  # 名詞-普通名詞-サ変可能
    pos: str  # 名詞
    conjugation: str = ""  # 五段-カ行
    form: str = ""  # 連用形-一般
    reading: str = ""
    synonyms: tuple[int, ...] = ()
    key: str = ""  # Set on conjunctions, whose words are merged into one.

    @property
    def is_noun(self) -> bool:
        return self.pos in ("名詞", "代名詞") or self.tag.startswith("接尾辞-名詞的")

    @property
    def is_predicate(self) -> bool:
        return bool(self.form) or self.pos == "形状詞"

    @property
    def is_function(self) -> bool:
        return self.pos in ("助詞", "助動詞", "補助記号", "空白", "括弧") or bool(self.key)


def tokenize(text: str) -> tuple[list[Word], list[int]]:
    """Return the words of normalised text and where each ends. They cover the whole text."""
    words, ends = _morphemes(text)
    matches = list(CONJUNCTION.finditer(text))
    if not matches:
        return words, ends
    # Sudachi reads 国又は as a surname and は. Analysing each side of the key alone prevents that.
    edges = {0, *ends}
    cuts = [m.span() for m in matches if m[0][0] not in "かあ" and not _fits(m, edges)]
    if cuts:
        words, ends = _in_parts(text, [edge for cut in cuts for edge in cut])
    index = {end: i for i, end in enumerate([0, *ends])}
    for match in reversed(matches):
        start, end = match.span()
        if end not in index and match[0].endswith("の"):
            end -= 1
        if start in index and end in index:
            words[index[start] : index[end]] = [_conjunction(text[start:end])]
            ends[index[start] : index[end]] = [end]
    return words, ends


def _fits(match: re.Match[str], edges: set[int]) -> bool:
    """The の after その他 may belong to the next word."""
    start, end = match.span()
    return start in edges and (end in edges or (match[0].endswith("の") and end - 1 in edges))


def _in_parts(text: str, cuts: list[int]) -> tuple[list[Word], list[int]]:
    words, ends = [], []
    for start, end in pairwise([0, *cuts, len(text)]):
        more, more_ends = _morphemes(text[start:end])
        words += more
        ends += [start + offset for offset in more_ends]
    return words, ends


@lru_cache(maxsize=4096)
def aside(ending: str) -> Word:
    """The word that stands for round brackets, named for how their content ends."""
    return Word("()", f"({ending})", "()", "括弧", "括弧")


@cache
def _conjunction(text: str) -> Word:
    return Word(text, text, text, "接続詞", "接続詞", key=conjunction_key(text))


@cache
def _dictionary() -> Dictionary:
    return Dictionary()


def _morphemes(text: str) -> tuple[list[Word], list[int]]:
    if not hasattr(_local, "tokenizer"):  # A Sudachi tokenizer serves one thread.
        _local.tokenizer = _dictionary().create(SplitMode.A)
    try:
        morphemes = _local.tokenizer.tokenize(text)
    except SudachiError:
        # Its limit counts bytes after its own normalisation, so only Sudachi can tell.
        if len(text) < 2:
            raise
        cut = text.rfind("、", len(text) // 4, len(text) // 2) + 1 or len(text) // 2
        return _in_parts(text, [cut])
    words: list[Word] = []
    for morpheme in morphemes:
        if surface := morpheme.surface():  # Sudachi splits "…" into three words, two empty.
            name = surface, morpheme.word_id()
            words += _known.get(name) or _learn(name, morpheme)
    return words, list(accumulate([len(word.text) for word in words]))


def _learn(name: tuple[str, int], morpheme: Morpheme) -> tuple[Word, ...]:
    if len(_known) > CACHED_WORDS:
        _known.clear()
    *levels, conjugation, form = ("" if x == "*" else x for x in morpheme.part_of_speech())
    word = Word(
        text=name[0],
        norm=morpheme.normalized_form(),
        lemma=morpheme.dictionary_form() or name[0],
        tag="-".join(filter(None, levels)),
        pos=levels[0],
        conjugation=conjugation,
        form=form,
        reading=morpheme.reading_form(),
        synonyms=tuple(morpheme.synonym_group_ids()),
    )
    parts = _known[name] = _parts(word)
    return parts


def _parts(word: Word) -> tuple[Word, ...]:
    """Split the words inside which a conjunct often ends: し|よう, 項|中, and runs of brackets."""
    text = word.text
    if len(text) > 1 and _BRACKET.search(text):  # Sudachi takes a run of them for one symbol.
        return tuple(
            part for piece in _BRACKET.split(text) if piece for part in _morphemes(piece)[0]
        )
    if word.pos == "動詞" and word.form == "意志推量形" and text.endswith("う"):
        ending = "う" if word.conjugation.startswith("五段") else text[-2:]
        stem = replace(
            word,
            text=text[: -len(ending)],
            form="未然形-一般",
            reading=word.reading[: -len(ending)],
        )
        if stem.text:
            reading = word.reading[-len(ending) :]
            return stem, Word(ending, "よう", ending, "助動詞", "助動詞", "", word.form, reading)
    if len(text) == 2 and text[0] in "条項号" and text[1] == "中":
        return (
            *_morphemes(text[0])[0],
            Word("中", "中", "中", "接尾辞-名詞的-副詞可能", "接尾辞", reading="チュウ"),
        )
    return (word,)
