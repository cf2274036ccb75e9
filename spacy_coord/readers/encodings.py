"""Bytes to text, in the encodings that Japanese documents come in."""

import codecs
import re
import warnings
from contextlib import suppress
from pathlib import Path

from .passage import ReadError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_GUESSES = ("cp932", "euc_jp", "euc_jis_2004", "utf-16-le", "utf-16-be")
_ISO_2022 = re.compile(rb"\x1b\$[@B(]")
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["'](?!UTF|utf)([\w-]+)""")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_KANA = re.compile("[ぁ-んァ-ヶ、。，．]")
_PLAUSIBLE = re.compile("[\t\n\r -~　-ヿ一-龥！-～]")
_ADVICE = "Name the encoding with --encoding."


class EncodingInDoubt(UserWarning):
    """The bytes make sense in more than one encoding."""


def read_text(path: Path) -> str:
    """For labels and grammars, where a wrong guess at the encoding would do lasting harm."""
    try:
        return decode(path.read_bytes(), guess=False)
    except ReadError as error:
        raise ReadError(f"{path}: {error}".replace(_ADVICE, "Save it as UTF-8.")) from None


def decode(data: bytes, encoding: str | None = None, guess: bool = True) -> str:
    """A byte-order mark decides; then `encoding`; then what reads as Japanese."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if not encoding and data.isascii() and _ISO_2022.search(data):
        encoding = "iso2022_jp_ext"
    try:
        text = data.decode(encoding) if encoding else _detect(data, guess)
    except UnicodeDecodeError as error:
        cause = "cut short" if error.end == len(data) else f"not valid {encoding}"
        raise ReadError(f"{cause} at byte {error.start:,}") from None
    except LookupError:
        raise ReadError(f"there is no encoding called {encoding!r}") from None
    if "\0" in text or len(_CONTROL.findall(text)) > 8 + len(text) / 20:
        raise ReadError("a binary file, not text")
    return text


def _detect(data: bytes, guess: bool) -> str:
    try:
        text = data.decode()
    except UnicodeDecodeError as error:
        if declared := _DECLARED.match(data):  # Heeded only now: editors leave it stale.
            with suppress(LookupError, UnicodeDecodeError):
                name = codecs.lookup(declared[1].decode()).name
                return data.decode("cp932" if name == "shift_jis" else name)
        before = data[: error.start].decode()
        if len(_KANA.findall(before)) > 1:  # No other encoding gives that by chance.
            cause = "cut short" if error.end == len(data) else "damaged, or not all UTF-8,"
            raise ReadError(f"{cause} at byte {error.start:,}") from None
    else:
        if not _CONTROL.search(text) or _KANA.search(text):
            return text
    readings: dict[str, str] = {}
    for name in ("utf-8", *_GUESSES):
        with suppress(UnicodeDecodeError):
            readings.setdefault(data.decode(name), name)
    # The sort is stable, so a tie goes to the commoner encoding.
    ranked = sorted(filter(None, readings), key=_likeness, reverse=True)
    ranked = [text for text in ranked if _likeness(text) > 0.8 + 0.2 * ("16" in readings[text])]
    if not ranked:
        binary = b"\0" in data
        raise ReadError(
            "a binary file, not text"
            if binary
            else f"binary, damaged or in an unknown encoding. {_ADVICE}"
        )
    rivals = [text for text in ranked[1:] if readings[text][:3] != readings[ranked[0]][:3]]
    if not _KANA.search(ranked[0]) or (
        rivals and _likeness(ranked[0]) - _likeness(rivals[0]) < 0.1
    ):
        other = f"it could be {readings[rivals[0]]}" if rivals else "that is a guess"
        doubt = f"read as {readings[ranked[0]]}, but {other}. {_ADVICE}"
        if not guess:
            raise ReadError(doubt)
        warnings.warn(doubt, EncodingInDoubt, stacklevel=2)
    return ranked[0]


def _likeness(text: str) -> float:
    """Up to 1 for characters that Japanese text has, and up to 1 more for kana."""
    sample = text[:20_000]
    return (len(_PLAUSIBLE.findall(sample)) + len(_KANA.findall(sample))) / len(sample)
