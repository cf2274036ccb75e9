"""Word files, with their tables and automatic numbering. Tracked changes are read as accepted."""

import io
import re
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn

from ..japanese.citations import kanji
from ..japanese.lines import paragraphs
from .outline import Outline
from .passage import Passage, ReadError

_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
# Deleted or moved-away text, ruby, formatting, and the second copy that Word keeps of a text box.
_UNREAD = {*map(qn, ("w:del", "w:moveFrom", "w:rt", "w:pPr", "w:rPr", "w:txbxContent")), _FALLBACK}
_SIGNS = {qn("w:tab"): "\t", qn("w:br"): "\n", qn("w:cr"): "\n", qn("w:noBreakHyphen"): "-"}
_KANA = {
    "iroha": "イロハニホヘトチリヌルヲワカヨタレソツネナラム",
    "aiueo": "アイウエオカキクケコサシスセソタチツテト",
}


def read(data: bytes) -> Iterator[Passage]:
    try:
        document = docx.Document(io.BytesIO(data))
        numbering = _Numbering(document)
    except Exception as error:  # python-docx passes on whatever zipfile or lxml raises.
        raise ReadError(f"a damaged Word file: {error}") from None
    outline, carried = Outline(), ""
    for number, paragraph in enumerate(document.element.body.iter(qn("w:p")), 1):
        if _is_removed(paragraph):
            continue
        text = carried + _text(paragraph)
        # A deleted paragraph mark joins two paragraphs.
        carried = text if paragraph.xpath("w:pPr/w:rPr/w:del | w:pPr/w:rPr/w:moveFrom") else ""
        if carried:
            continue
        text = numbering.label(paragraph) + text
        for start, end in paragraphs(text):
            yield from outline.passages(text[start:end], fallback=f"¶{number}")


def _is_removed(paragraph: Any) -> bool:
    in_deleted_row = paragraph.xpath("ancestor::w:tr/w:trPr/w:del")
    return bool(in_deleted_row) or any(
        a.tag in (_FALLBACK, qn("w:del")) for a in paragraph.iterancestors()
    )


def _text(element: Any) -> str:
    if element.tag == qn("w:t"):
        return element.text or ""
    return _SIGNS.get(element.tag) or "".join(
        _text(child) for child in element if child.tag not in _UNREAD
    )


class _Numbering:
    """The numbers that Word draws before paragraphs, which are no part of their text."""

    def __init__(self, document: Any) -> None:
        parts = [
            r.target_part for r in document.part.rels.values() if r.reltype.endswith("/numbering")
        ]
        self.definitions: Any = parts[0].element if parts else None
        self.styles = {style.style_id: style.element for style in document.styles}
        self.restarted: set[tuple[str, int]] = set()
        self.counts: dict[str, dict[int, int]] = {}

    def label(self, paragraph: Any) -> str:
        owners, style = [paragraph], self.styles.get(paragraph.style)
        while style is not None and style not in owners:  # A style inherits its numbering.
            owners.append(style)
            style = self.styles.get(style.basedOn_val)
        ids, levels = (
            [v for o in owners for v in o.xpath(f"w:pPr/w:numPr/w:{x}/@w:val")]
            for x in ("numId", "ilvl")
        )
        if self.definitions is None or not ids or not all(map(str.isdecimal, ids + levels)):
            return ""
        level = int(levels[0]) if levels else 0
        # Lists that share a definition go on counting, unless one restarts at its first use.
        own = f"w:num[@w:numId={ids[0]}]"
        shared = "".join(self.definitions.xpath(f"{own}/w:abstractNumId/@w:val"))
        counts = self.counts.setdefault(shared, {})
        restart = self.definitions.xpath(
            f"{own}/w:lvlOverride[@w:ilvl={level}]/w:startOverride/@w:val"
        )

        def setting(level: int, name: str, default: str) -> str:
            used = f"../w:num[@w:numId={ids[0]}]/w:abstractNumId/@w:val"
            abstract = f"w:abstractNum[@w:abstractNumId={used}]"
            return next(
                iter(self.definitions.xpath(f"{abstract}/w:lvl[@w:ilvl={level}]/w:{name}/@w:val")),
                default,
            )

        def first(level: int) -> int:
            start = setting(level, "start", "1")
            return int(start) if start.isdecimal() else 1

        def spell(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            return _spell(counts.get(at, first(at)), setting(at, "numFmt", ""))

        counts[level] = counts[level] + 1 if level in counts else first(level)
        if restart and restart[0].isdecimal() and (own, level) not in self.restarted:
            self.restarted.add((own, level))
            counts[level] = int(restart[0])
        for deeper in [n for n in counts if n > level]:
            del counts[deeper]

        pattern = setting(level, "lvlText", "")
        return re.sub(r"%(\d)", spell, pattern) + " " if "%" in pattern else ""


def _spell(number: int, style: str) -> str:
    if style.startswith(("japanese", "ideograph")):
        return kanji(number)
    if style.startswith("decimalEnclosedCircle") and 0 < number <= 20:
        return chr(ord("①") + number - 1)
    if style.endswith("Roman") and 0 < number < 40:
        return (
            "x" * (number // 10)
            + ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"][number % 10]
        )
    letters = _KANA.get(style[:5], "abcdefghijklmnopqrstuvwxyz" if style.endswith("Letter") else "")
    return letters[(number - 1) % len(letters)] if letters else str(number)
