"""What every reader yields, and what it raises."""

from typing import NamedTuple


class ReadError(ValueError):
    """A file cannot be read. Readers give the cause, and `sources` adds the file's name."""


class Passage(NamedTuple):
    """A paragraph, an item, a table cell or a heading, exactly as written."""

    text: str
    citation: str = ""  # 第三条第二項第一号, where the document numbers its provisions.
    line: int = 0  # Of its first character, in a text file.
    heading: bool = False

    def location(self, offset: int = 0) -> str:
        """The citation, or else the number of the line that holds this offset."""
        before = self.text[:offset]
        breaks = before.count("\n") + before.count("\r") - before.count("\r\n")
        return self.citation or str(self.line + breaks)
