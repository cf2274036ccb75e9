"""Telling a line break that ends a paragraph from one that only wraps it."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from .citations import (
    ANNEX,
    ARTICLE,
    CAPTION,
    HEADING,
    MARKDOWN_HEADING,
    MARKERS,
    PARAGRAPH,
    is_title,
)
from .keys import CONJUNCTIONS
from .spelling import KEY_SPELLINGS

_LINE = re.compile(r"[^\s\ufeff](?:[^\r\n\f\v\x85\u2028\u2029]*\S)?")
_ONE_BREAK = re.compile(r"[ \t\u3000]*(?:\r\n|\r|\n)[ \t\u3000]*")
_KEYS = [*CONJUNCTIONS, *KEY_SPELLINGS]
_KEY = re.compile("|".join(_KEYS))
_CANNOT_END = re.compile(rf"(?:[、，,（(「はがをにのへや]|(?<!こ)と|{_KEY.pattern})$")
_CANNOT_START = re.compile(
    rf"[、，。．）)」をのはがにへっゃゅょんー]|とする|する|(?!その他)(?:{_KEY.pattern})"
)
_STOP = re.compile("[。．｡]")
_JAPANESE = re.compile("[ぁ-んァ-ヶ一-龥]")
_CLAUSE = re.compile("[、，を]|[^又くた]は")
_NARROWEST, _WIDEST = 20, 200  # Columns at which text gets wrapped.
_SLACK = 6  # Line-breaking rules leave a full line up to three characters short.


def paragraphs(text: str) -> Iterator[tuple[int, int]]:
    """Yield the span of each line, or run of wrapped lines, without surrounding space."""
    lines = list(_LINE.finditer(text))
    if not lines:
        return
    if len(lines) == 1:
        yield lines[0].span()
        return
    widths = [_width(text, line) for line in lines]
    widest = max(widths)
    # One wide line in a text with no sentences is no sign of wrapping.
    wrapped = sum(width >= widest - _SLACK for width in widths) > 1 or _STOP.search(text)
    full = widest - _SLACK if wrapped and _NARROWEST <= widest <= _WIDEST else widest + 1
    start, opening, unclosed = lines[0].start(), lines[0][0], 0
    for (line, following), width in zip(pairwise(lines), widths, strict=False):
        unclosed += _opened(line[0])
        if not (
            _ONE_BREAK.fullmatch(text, line.end(), following.start())
            and _wraps(opening, line[0], following[0], width >= full, unclosed > 0)
        ):
            yield start, line.end()
            start, opening, unclosed = following.start(), following[0], 0
    yield start, lines[-1].end()


def _wraps(opening: str, line: str, following: str, full: bool, unclosed: bool) -> bool:
    cannot_end = bool(_CANNOT_END.search(line[-5:]))
    marker = next(filter(None, (pattern.match(following) for pattern in MARKERS)), None)
    if MARKDOWN_HEADING.match(line):
        return False
    if unclosed and _opened(following) < 0:
        return True
    # A number can open a wrapped line too: …後、/ 30 日以内に.
    if marker and not (marker.re in (ARTICLE, PARAGRAPH) and cannot_end):
        return False
    if line[-1] in "。．｡.！？!?":
        return following[0] in "）)」" or (unclosed and full)
    if CAPTION.match(following) and not cannot_end:
        return False
    if (
        line == opening
        and _is_title(line, full or cannot_end)
        and not _CANNOT_START.match(following)
    ):
        return False
    joint = line[-3:] + following[:3]
    cut = len(line[-3:])
    in_key = any(m.start() < cut < m.end() for m in _KEY.finditer(joint))
    is_item = any(pattern.match(opening) for pattern in MARKERS if pattern is not ARTICLE)
    return bool(
        full
        or cannot_end
        or in_key
        or unclosed
        or _CANNOT_START.match(following)
        or (_CLAUSE.search(line) and not is_item and not line.endswith(("とき", "こと", "もの")))
    )


def _is_title(line: str, may_go_on: bool) -> bool:
    article = ARTICLE.match(line)
    rest = line[article.end() :].strip() if article else line
    bare = article and is_title(rest) and not may_go_on
    return bool(HEADING.match(line) or ANNEX.match(line) or CAPTION.match(rest) or not rest or bare)


def _opened(line: str) -> int:
    return sum(map(line.count, "（(「")) - sum(map(line.count, "）)」"))


def _width(text: str, line: re.Match[str]) -> int:
    """In columns, with the indent. A URL or a ruled line says nothing of the wrapping."""
    if not _JAPANESE.search(line[0]):
        return 0
    before = text[max(line.start() - _NARROWEST, 0) : line.start()]
    indented = before[len(before.rstrip(" \u3000")) :] + line[0][: _WIDEST + 1]
    return sum(
        1 + (unicodedata.east_asian_width(char) in "WFA")
        for char in indented
        if not unicodedata.combining(char)
    )
