"""PDFs with a text layer."""

import io
import logging
import re
import warnings
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from pdfminer.high_level import extract_pages
from pdfminer.layout import LAParams, LTPage, LTTextContainer, LTTextLine, LTTextLineVertical

from ..japanese.citations import NUMBER
from ..japanese.lines import paragraphs
from .outline import Outline
from .passage import Passage, ReadError

_PAGE_NUMBER = re.compile(
    rf"(?i)[-－‐―–(（\s]*(?:page|p\.)?\s*{NUMBER}(?:\s*(?:[/／]|of)\s*\d+)?\s*(?:頁|ページ)?[-－‐―–)）\s]*"
)
_SCANNED = "no text layer, so it is probably a scan. Run it through OCR first."

logging.getLogger("pdfminer").setLevel(logging.ERROR)


def read(data: bytes) -> Iterator[Passage]:
    try:
        layout = LAParams(detect_vertical=True, char_margin=4, boxes_flow=None)
        pages = [_text(page) for page in extract_pages(io.BytesIO(data), laparams=layout)]
    except Exception as error:  # pdfminer raises many kinds on a broken file.
        cause = str(error) or type(error).__name__
        raise ReadError(f"a damaged or locked PDF: {cause}") from None
    text = "".join(pages)
    if not text or text.count("(cid:") * 20 > len(text):
        raise ReadError(f"the PDF has {_SCANNED}")
    if blank := [str(number) for number, page in enumerate(pages, 1) if not page]:
        warnings.warn(f"page {', '.join(blank)} has {_SCANNED}", stacklevel=2)
    outline, ends = Outline(), list(accumulate(map(len, pages)))
    for start, end in paragraphs(text):
        yield from outline.passages(text[start:end], fallback=f"p.{bisect_right(ends, start) + 1}")


def _text(page: LTPage) -> str:
    """The page's lines in reading order, less its number, so that a sentence can run on."""
    boxes = (box for box in page if isinstance(box, LTTextContainer))
    lines = [
        line
        for box in boxes
        for line in box
        if isinstance(line, LTTextLine) and line.get_text().strip() and not line.is_empty()
    ]
    n_vertical = sum(len(line) for line in lines if isinstance(line, LTTextLineVertical))
    vertical = 2 * n_vertical > sum(map(len, lines))
    lines.sort(
        key=lambda line: (
            (-round(line.x1 / 4), -line.y1) if vertical else (-round(line.y1 / 4), line.x0)
        )
    )
    # The indent counts towards a line's width, by which wrapped lines are known.
    margin = max((line.y1 if vertical else -line.x0 for line in lines), default=0)
    indents = [
        (margin - line.y1) / line.width if vertical else (margin + line.x0) / line.height
        for line in lines
    ]
    texts = [
        "\u3000" * round(n) + line.get_text().strip()
        for n, line in zip(indents, lines, strict=True)
    ]
    edges = (0, len(texts) - 1)
    return "".join(
        f"{text}\n"
        for i, text in enumerate(texts)
        if not (i in edges and _PAGE_NUMBER.fullmatch(text))
    )
