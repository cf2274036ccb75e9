"""One spelling for the many in which the same sentence can be written."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

KEY_SPELLINGS = {
    "および": "及び",
    "ならびに": "並びに",
    "または": "又は",
    "もしくは": "若しくは",
    "或いは": "あるいは",
    "或は": "あるいは",
    "且つ": "かつ",
}
# Acts in katakana often leave out a key's kana. Longer spellings come first.
OLD_KEY_SPELLINGS = {
    "及び": "及び",
    "及ひ": "及び",
    "及": "及び",
    "並に": "並びに",
    "若くは": "若しくは",
    "若は": "若しくは",
    "且": "かつ",
    "其の他": "その他",
    "其他": "その他",
    "其の": "その",
}

_INVISIBLE = "\u00ad\u200b-\u200f\u2060\ufeff\ufe00-\ufe0f\U000e0100-\U000e01ef"
_MARKS = "\u0300-\u036f\u3099\u309a\uff9e\uff9f"
_WRAP = re.compile(r"(?:(?<![ \t\u3000])[ \t\u3000]*)?[\r\n]\s*")
_UNEVEN = re.compile(rf"(?P<gone>{_WRAP.pattern}|[{_INVISIBLE}]+)|[^{_MARKS}][{_MARKS}]+")
JOINER = "\u2060"
_KEY = re.compile(f"(?!またはじ[めま]|またはっ)(?:{'|'.join(KEY_SPELLINGS)})")
_OLD_KEY = re.compile(
    "及[びひ](?!た)|(?<![普追言波遡])及(?![ぶふばはぼほべへびひん])|並に|若く?は|且(?!つ)|其の?他|其の"
)
_HIRAGANA = re.compile("[ぁ-ん]")
_OLD_STYLE = re.compile("[一-龥](?:[ノニハ][一-龥]{2}|ニ[一-龥]|ヲ)|[又若]ハ|並ニ")
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ"))}
_COMMA = re.compile(r"(?<!\d),|,(?!\d{3})")
_STOP = re.compile(r"(?<=[ぁ-んァ-ヶー一-龥)」])\.(?![.\d])")


class _Widths(dict[int, str]):
    """NFKC for the characters that it maps one to one, so that offsets hold."""

    def __missing__(self, code: int) -> str:
        char = chr(code)
        folded = unicodedata.normalize("NFKC", char)
        if unicodedata.category(char) == "Cs":  # Sudachi takes UTF-8, which has no surrogates.
            folded = "\ufffd"
        self[code] = folded if len(folded) == 1 else char
        return self[code]


_WIDTHS = _Widths()


class Spelling(NamedTuple):
    """Normalised text, with where each of its characters starts and ends in the original."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]


def normalize(text: str) -> Spelling:
    """Fold widths, compose accents, join wrapped lines, and spell keys as statutes do."""
    spelling = Spelling(text, range(len(text)), range(1, len(text) + 1))
    spelling = _rewrite(
        spelling,
        [
            (*m.span(), "" if m["gone"] else unicodedata.normalize("NFKC", m[0]))
            for m in _UNEVEN.finditer(text)
        ],
    )
    folded = _STOP.sub("。", _COMMA.sub("、", spelling.text.translate(_WIDTHS)))
    spelling = spelling._replace(text=folded)
    if is_old_style(folded):
        spelling = spelling._replace(text=folded.translate(_TO_HIRAGANA))
        spelling = _respell(spelling, _OLD_KEY, OLD_KEY_SPELLINGS)
    return _respell(spelling, _KEY, KEY_SPELLINGS)


def unwrap(text: str) -> str:
    """Join wrapped lines."""
    return _WRAP.sub("", text)


def hide_wraps(text: str) -> str:
    """Join wrapped lines, but keep every offset: an invisible character takes each one's place."""
    return _WRAP.sub(lambda match: JOINER * len(match[0]), text)


def as_written(key: str) -> str:
    """A key in the writer's spelling, but whole: without line breaks or loose accents."""
    return unicodedata.normalize("NFC", _UNEVEN.sub(lambda m: "" if m["gone"] else m[0], key))


def is_old_style(text: str) -> bool:
    """Whether the particles and endings are in katakana, as in Acts from before 1946."""
    return not _HIRAGANA.search(text) and bool(_OLD_STYLE.search(text))


def _respell(spelling: Spelling, pattern: re.Pattern[str], table: dict[str, str]) -> Spelling:
    return _rewrite(spelling, [(*m.span(), table[m[0]]) for m in pattern.finditer(spelling.text)])


def _rewrite(spelling: Spelling, edits: list[tuple[int, int, str]]) -> Spelling:
    if not edits:
        return spelling
    parts: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    done = 0
    for start, end, new in edits:
        parts += spelling.text[done:start], new
        # The new characters take the old ones' places in turn, and the last takes what is left.
        places = [min(start + i, end - 1) for i in range(len(new))]
        starts += [*spelling.starts[done:start], *(spelling.starts[i] for i in places)]
        ends += [*spelling.ends[done:start], *(spelling.ends[i] for i in places)]
        if new:
            ends[-1] = spelling.ends[end - 1]
        done = end
    return Spelling(
        "".join(parts) + spelling.text[done:],
        [*starts, *spelling.starts[done:]],
        [*ends, *spelling.ends[done:]],
    )
