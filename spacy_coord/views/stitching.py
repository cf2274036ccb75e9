"""Joining a chosen conjunct to the words that follow its coordination, so that they agree."""

from bisect import bisect_left
from collections.abc import Sequence

from ..japanese.inflection import Form, inflect, is_adjective, is_godan, voices
from ..japanese.sentences import Sentence
from ..japanese.words import Word
from ..structure.notation import Conjuncts

_NAI = Word("ない", "ない", "ない", "助動詞", "助動詞", "助動詞-ナイ")
_NOTHING = Word("", "", "", "", "")
_FORMS: dict[str, Form] = {
    "未然形": "negative",
    "連用形": "continuative",
    "連体形": "attributive",
    "仮定形": "conditional",
}


def stitch(sentence: Sentence, chosen: Sequence[tuple[Conjuncts, int]]) -> str:
    """Return the sentence with only the chosen conjunct of each coordination."""
    cuts: list[tuple[int, int, bool]] = []  # A start, an end, and whether a conjunct ends there.
    for conjuncts, k in chosen:
        cuts += (conjuncts[0][0], conjuncts[k][0], False), (conjuncts[k][1], conjuncts[-1][1], True)
    merged: list[tuple[int, int, bool]] = []
    for start, end, closes in sorted(cut for cut in cuts if cut[0] < cut[1]):
        if merged and merged[-1][1] == start and closes:
            start, _, closes = merged.pop()
        merged.append((start, end, closes))
    reading, done = "", 0
    for start, end, closes in merged:
        keep, ending, resume = _fit(sentence, start, end) if closes else (start, "", end)
        reading += sentence.text[done:keep] + ending
        done = resume
    return reading + sentence.text[done:]


def _fit(sentence: Sentence, start: int, end: int) -> tuple[int, str, int]:
    """Give the predicate that ends at `start` the form of the one that ends at `end`.

    Return where the kept text stops, what to write there, and where the text resumes.
    """
    words, unchanged = sentence.words, (start, "", end)
    own, last = (bisect_left(sentence.ends, edge) for edge in (start, end))
    if last >= len(words) or (sentence.ends[own], sentence.ends[last]) != (start, end):
        return unchanged
    if words[own].norm == "たり":  # Each たり needs the する that follows the last.
        closing = [i for i in range(own + 1, last + 1) if words[i].norm == "たり"]
        return (start, "", sentence.ends[closing[-1]]) if closing else unchanged
    model, following = words[last], words[last + 1] if last + 1 < len(words) else _NOTHING
    if own and words[own].tag == "助詞-接続助詞" and words[own].text in ("て", "で") and model.form:
        own -= 1
    word, stem = words[own], ""
    if not word.form or not model.form:
        return unchanged
    if word.text == "ず" and own:  # せず goes on as しない does.
        if model.text == "ず":
            return unchanged
        own -= 1
        word, stem = (
            _NAI,
            "" if words[own].norm == "有る" else inflect(words[own], "negative") or words[own].text,
        )
    if not word.form.startswith(("連用形", "未然形")) and word is not _NAI:
        return unchanged
    ending, replaces = _ending(word, model, following)
    if ending is None:
        return unchanged
    return sentence.starts[own], stem + ending, sentence.ends[last + 1] if replaces else end


def _ending(word: Word, model: Word, following: Word) -> tuple[str | None, bool]:
    """The word as it must stand before `following`, and whether that includes `following`."""
    plain = inflect(word, "final")
    if plain is None:
        return None, False
    is_suru, copula = word.conjugation == "サ行変格", word.conjugation == "助動詞-ダ"
    negative = inflect(word, "negative") or ""

    def with_t(sound: str) -> str:
        stem = inflect(word, "euphonic") or ""
        if is_adjective(word) and sound[0] == "た":
            stem = stem[:-1] + "かっ"
        return stem + (chr(ord(sound[0]) + 1) + sound[1:] if voices(word) else sound)

    if model.conjugation == "助動詞-タ":
        return with_t("た" + model.text[1:]), False
    if model.conjugation == "助動詞-マス":
        return (inflect(word, "continuative") or "") + "あり" * copula + model.text, False
    if following.conjugation == "助動詞-タ" or following.norm == "たり":
        return with_t("た" + following.text[1:]), True
    if (
        following.tag == "助詞-接続助詞"
        and following.text in ("て", "で")
        and model.form.startswith("連用形")
    ):
        return with_t("て"), True
    if following.form == "意志推量形" and following.norm == "よう":
        short = is_godan(word) or is_adjective(word) or copula
        return (inflect(word, "volitional") or "") + ("う" if short else "よう"), True
    if following.lemma in ("れる", "られる", "せる", "させる"):
        passive = "れ" in following.lemma
        tail = following.text.removeprefix("ら" if passive else "さ")
        if is_suru and plain.endswith("する"):
            return negative[:-1] + "さ" + tail, True
        return negative + ("" if is_godan(word) else "ら" if passive else "さ") + tail, True
    if following.conjugation == "助動詞-ヌ" and is_suru:
        return negative[:-1] + ("せ" if plain.endswith("する") else "ぜ"), False
    if following.lemma == "べし":
        return plain[:-1] if is_suru else plain, False
    if following.lemma == "ない" and word.norm == "有る":
        return "", False
    form = "negative" if following.lemma == "ない" else _FORMS.get(model.form[:3], "final")
    if copula and form == "attributive" and model.conjugation != "助動詞-ダ":
        form = "final"
    return inflect(word, form), False
