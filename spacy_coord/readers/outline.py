"""Citations from the numbers that open a document's paragraphs."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from ..japanese.citations import (
    ANNEX,
    ARTICLE,
    BULLET,
    CAPTION,
    HEADING,
    ITEM,
    MARKDOWN_HEADING,
    PARAGRAPH,
    SUBITEM,
    cite,
    is_title,
)
from .passage import Passage

# What follows a contract's last article: 本契約の成立を証するため…, or 以上.
_CLOSING = re.compile(
    r"以\s*上[。．]?$|[^。は]{0,40}(?:成立|締結|合意)(?:したこと)?(?:を証するため|を証し|の証として)"
    r"[^。]*(?:通を|通作成|署名|押印|電磁的記録)"
)


@dataclass
class Outline:
    """Follows a document from paragraph to paragraph. Before its first 第一条 it cites nothing."""

    supplement: str = ""
    article: str = ""
    paragraph: str = ""
    item: str = ""
    subitem: str = ""
    item_style: str | None = None  # 一, (1) or ①. Another style under it is a level deeper.

    @property
    def citation(self) -> str:
        if not (self.supplement or self.article):
            return ""
        return self.supplement + self.article + self.paragraph + self.item + self.subitem

    def passages(self, text: str, line: int = 0, fallback: str = "") -> Iterator[Passage]:
        """Split a paragraph into its heading, if it has one, and its text without the number."""
        heading, body = self._advance(text)
        if heading:
            # A caption on a line of its own belongs to the article after it.
            citation = "" if CAPTION.match(heading) else self.citation
            yield Passage(heading, citation or fallback, line, heading=True)
        if body:
            skipped = text[: len(text) - len(body)].count("\n")
            yield Passage(body, self.citation or fallback, line + skipped)

    def _advance(self, text: str) -> tuple[str, str]:
        if MARKDOWN_HEADING.match(text):
            title = text.strip("#* \u3000")
            self._advance(title)
            return title, ""
        annex = ANNEX.match(text)
        if (annex or HEADING.match(text)) and not re.search("[。．]", text):
            self.supplement = annex["name"] if annex else "附則" if text[0] in "附付" else ""
            self.article = self.paragraph = self.item = self.subitem = ""
            return text, ""
        if marker := ARTICLE.match(text):
            self.article = cite(re.sub(r"[第条\s]", "", marker["number"]), "条")
            self.paragraph = self.item = self.subitem = ""
            rest = text[marker.end() :].lstrip()
            caption = re.match(r"[（(【][^。（）()]*[）)】](?=\s|$)", rest)
            if caption or is_title(rest):
                end = len(text) - len(rest) + (caption.end() if caption else len(rest))
                return text[:end].rstrip(), text[end:].lstrip()
            return marker[0], rest
        if marker := PARAGRAPH.match(text):
            # 10 万円 is no tenth paragraph, unless it follows the ninth.
            number = int(marker["number"])
            expected = number == 1 or (self.paragraph or "第一項") == cite(str(number - 1), "項")
            if text.startswith(f"{marker['number']} ") and not expected:
                return "", text
            self.paragraph, self.item, self.subitem = cite(marker["number"], "項"), "", ""
        elif marker := ITEM.match(text):
            self._enter_item(marker)
        elif marker := SUBITEM.match(text):
            self.subitem = unicodedata.normalize("NFKC", marker[marker.lastgroup or 0])
        elif CAPTION.match(text):
            return text, ""
        elif not (marker := BULLET.match(text)):
            if _CLOSING.match(text):
                self.supplement = self.article = ""
            return "", text
        return "", text[marker.end() :].lstrip()

    def _enter_item(self, marker: re.Match[str]) -> None:
        style = marker.lastgroup
        number = unicodedata.normalize("NFKC", marker[style or 0]).strip("()")
        letter = self.subitem[:1] if self.subitem[:1].isalpha() else ""
        follows = number.isdecimal() and self.item == cite(str(int(number[:9]) - 1), "号")
        if self.item and (
            style != self.item_style or (letter and marker["bracketed"] and not follows)
        ):
            self.subitem = letter + (f"（{marker[style]}）" if style == "bracketed" else marker[0])
        else:
            self.item, self.subitem, self.item_style = cite(number, "号"), "", style
