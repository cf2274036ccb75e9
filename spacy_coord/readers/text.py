"""Plain text."""

import re
from collections.abc import Iterator

from ..japanese.lines import paragraphs
from .outline import Outline
from .passage import Passage

_BREAK = re.compile("\r\n?|\n")


def read(text: str) -> Iterator[Passage]:
    outline, line, done = Outline(), 1, 0
    for start, end in paragraphs(text):
        line += len(_BREAK.findall(text, done, start))
        done = start
        yield from outline.passages(text[start:end], line)
