"""Inflecting a verb, an adjective or the copula."""

from typing import Literal

from .words import Word

# 未然, 連用, 連用 before て and た, 終止, 連体, 仮定, and 未然 before う or よう.
Form = Literal[
    "negative", "continuative", "euphonic", "final", "attributive", "conditional", "volitional"
]
FORMS: tuple[Form, ...] = (
    "negative",
    "continuative",
    "euphonic",
    "final",
    "attributive",
    "conditional",
    "volitional",
)

_GODAN = {
    "く": "か き い く く け こ", "ぐ": "が ぎ い ぐ ぐ げ ご", "す": "さ し し す す せ そ",
    "つ": "た ち っ つ つ て と", "ぬ": "な に ん ぬ ぬ ね の", "ぶ": "ば び ん ぶ ぶ べ ぼ",
    "む": "ま み ん む む め も", "る": "ら り っ る る れ ろ", "う": "わ い っ う う え お",
}  # fmt: skip
_ICHIDAN = "- - - る る れ -"
_ADJECTIVE = "く く く い い けれ かろ"
_BY_TYPE = (
    ("助動詞-ダ", "だ", "で で であっ である な であれ であろ"),
    ("助動詞-マス", "ます", "ませ まし まし ます ます ますれ ましょ"),
    ("サ行変格", "する", "し し し する する すれ し"),
    ("サ行変格", "ずる", "じ じ じ ずる ずる ずれ じ"),
    ("カ行変格", "くる", "こ き き くる くる くれ こ"),
)


def inflect(word: Word, form: Form) -> str | None:
    """Return the word in this form, or None if it does not inflect in modern Japanese."""
    ending, endings = _paradigm(word)
    if not endings:
        return None
    if form == "euphonic" and word.norm == "行く":
        return word.lemma[:-1] + "っ"
    return word.lemma.removesuffix(ending) + endings.split()[FORMS.index(form)].strip("-")


def is_godan(word: Word) -> bool:
    return word.conjugation.startswith("五段")


def is_adjective(word: Word) -> bool:
    return word.conjugation in ("形容詞", "助動詞-ナイ", "助動詞-タイ")


def voices(word: Word) -> bool:
    """Whether て and た become で and だ after it."""
    return is_godan(word) and word.lemma[-1] in "ぐぬぶむ"


def _paradigm(word: Word) -> tuple[str, str]:
    lemma = word.lemma
    for conjugation, ending, endings in _BY_TYPE:
        if word.conjugation == conjugation and lemma.endswith(ending):
            return ending, endings
    if is_godan(word):
        return lemma[-1], _GODAN.get(lemma[-1], "")
    if is_adjective(word):
        return "い", _ADJECTIVE
    ichidan = lemma.endswith("る") and not word.conjugation.startswith("文語")
    return "る", _ICHIDAN if ichidan else ""
