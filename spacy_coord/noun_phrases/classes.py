"""Sixteen classes of noun. The paper names three; the others follow Sudachi's tags."""

from functools import lru_cache

from ..japanese.words import CACHED_WORDS, Word

CLASSES = (
    "concrete", "relational", "verbal", "abstract", "adjectival", "deverbal", "formal", "time",
    "quantity", "person", "place", "name", "pronoun", "human", "institution", "loanword",
)  # fmt: skip
# Table 1: the strengths to the left and to the right.
PRINTED = {"concrete": (10, 2), "relational": (12, 6), "verbal": (12, 4)}

_RELATIONS = frozenset("上下中内外前後間側先奥横隣端辺際末左右")
_FORMAL = frozenset(
    ["こと", "もの", "ため", "とき", "ところ", "場合", "方", "ほう", "うち", "ほか", "まま"]
)
_BY_TAG = (
    ("代名詞", "pronoun"), ("人名", "person"), ("地名", "place"), ("固有名詞", "name"),
    ("数詞", "quantity"), ("副詞可能", "time"), ("サ変", "verbal"), ("形状詞", "adjectival"),
)  # fmt: skip
_BY_LAST = (
    ("者人員家長手師士民達ち様ん", "human"),
    ("国県市町村都府省庁局所社会校院店部団", "institution"),
    ("性化さ力度率的感観論法権義", "abstract"),
    ("りきしいみめけえれび", "deverbal"),
)  # fmt: skip


@lru_cache(maxsize=CACHED_WORDS)
def noun_class(word: Word) -> int:
    """The index in `CLASSES` for a compound with this head."""
    return CLASSES.index(_name(word))


def _name(word: Word) -> str:
    last = word.text[-1]
    if word.text in _FORMAL:
        return "formal"
    if word.text in ("年", "月", "日", "時", "年度", "世紀", "時代"):
        return "time"
    if last in _RELATIONS and "固有名詞" not in word.tag:
        return "relational"
    by_tag = (name for part, name in _BY_TAG if part in word.tag)
    by_last = (name for endings, name in _BY_LAST if last in endings)
    return next(by_tag, None) or next(by_last, "concrete" if last >= "一" else "loanword")
