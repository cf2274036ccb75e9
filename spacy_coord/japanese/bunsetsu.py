"""Bunsetsu by rule: one or more content words, and the function words after them."""

from collections.abc import Sequence

from .words import Word

_OPENERS = (
    "名詞",
    "代名詞",
    "接頭辞",
    "動詞",
    "形容詞",
    "形状詞",
    "連体詞",
    "副詞",
    "接続詞",
    "感動詞",
)


def opens(words: Sequence[Word], i: int) -> bool:
    """Whether a bunsetsu begins at word i (Matsuyama 3.3.4, in Sudachi's tags)."""
    word, before = words[i], words[i - 1]
    if i == 0:
        return True
    if before.tag == "補助記号-括弧開" or before.pos == "接頭辞" or word.key:
        return False
    if word.tag == "補助記号-括弧開" or word.text == "第":
        return True
    if word.pos not in _OPENERS or "助動詞語幹" in word.tag:
        return False
    if before.is_noun or before.pos == "形状詞":
        # A compound goes on, and so does a noun with する; an adverbial noun stands alone.
        stands_alone = word.pos in ("連体詞", "代名詞", "副詞") or word.tag in (
            "動詞-一般",
            "形容詞-一般",
        )
        return "副詞可能" in before.tag and stands_alone
    if "非自立可能" in word.tag:
        return not (before.pos in ("動詞", "形容詞", "助動詞") or "接続助詞" in before.tag)
    # 取り in 手取り賃金 is part of a compound, though it is tagged as a verb.
    return not (before.pos == "動詞" and before.form.startswith("連用形"))


def closes_content(words: Sequence[Word], i: int) -> bool:
    """Whether word i is the last content word of its bunsetsu (Matsuyama 3.3.3)."""
    word = words[i]
    if word.is_function or word.pos in ("接頭辞", "連体詞", "接続詞"):
        return False
    return i + 1 == len(words) or words[i + 1].is_function or opens(words, i + 1)


def split(words: Sequence[Word]) -> list[tuple[int, int]]:
    """Return the word range of each bunsetsu."""
    starts = [i for i in range(len(words)) if opens(words, i)]
    return list(zip(starts, [*starts[1:], len(words)], strict=False))
