"""Acts in e-Gov's XML, bare or as its API wraps them."""

import base64
import json
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from ..japanese.citations import cite
from .encodings import decode
from .passage import Passage, ReadError

_UNITS = {"Article": "条", "Paragraph": "項", "Item": "号"}
_HEADINGS = {
    f"{part}Title" for part in ("Law", "Part", "Chapter", "Section", "Subsection", "Division")
}
_NAMED_PARTS = {"Preamble": "前文", "EnactStatement": "制定文"}
_WRAPPERS = ("law_full_text", "LawFullText")
_MAX_DEPTH = 200


def read_xml(text: str) -> Iterator[Passage]:
    return _passages(_law(_parse(text)), "")


def read_json(text: str) -> Iterator[Passage]:
    try:
        found = json.loads(text)
        found = found.get("law_full_text", found)
        law = _law(_from_base64(found) if isinstance(found, str) else _from_json(found))
    except json.JSONDecodeError as error:
        raise ReadError(f"cut short, or not valid JSON: {error}") from None
    except (AttributeError, KeyError, TypeError, RecursionError):
        raise ReadError("JSON, but not an Act as the e-Gov API gives it") from None
    return _passages(law, "")


def text_in(element: Element) -> str:
    """The text without its ruby."""
    parts = [element.text or ""]
    for child in element:
        parts += "" if child.tag == "Rt" else text_in(child), child.tail or ""
    return "".join(parts)


def _parse(text: str) -> Element:
    try:
        return ElementTree.fromstring(text.lstrip())
    except DefusedXmlException:
        raise ReadError(
            "refused: the XML declares entities, which can expand without bound"
        ) from None
    except ParseError as error:
        raise ReadError(f"cut short, or not well-formed XML: {error}") from None


def _from_json(node: dict[str, Any]) -> Element:
    element = Element(
        node["tag"], {name: str(value) for name, value in (node.get("attr") or {}).items()}
    )
    for child in node.get("children") or ():
        if not isinstance(child, str):
            element.append(_from_json(child))
        elif len(element):
            element[-1].tail = (element[-1].tail or "") + child
        else:
            element.text = (element.text or "") + child
    return element


def _from_base64(encoded: str) -> Element:
    """Version 2 of the API encodes the Act when its format differs from the response's."""
    if encoded.lstrip().startswith("<"):
        return _parse(encoded)
    try:
        text = decode(base64.b64decode(encoded))
        return _from_json(json.loads(text)) if text.lstrip().startswith("{") else _parse(text)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ReadError(f"its law_full_text is not an Act in Base64: {error}") from None


def _law(root: Element) -> Element:
    wrapper = next((element for element in root.iter() if element.tag in _WRAPPERS), root)
    if wrapper.tag in _WRAPPERS and not len(wrapper) and (wrapper.text or "").strip():
        wrapper = _from_base64(wrapper.text or "")
    if next(wrapper.iter("Sentence"), None) is None:
        raise ReadError(f"not an e-Gov Act: <{root.tag}> holds no <Sentence>")
    level = [wrapper]
    for _ in range(_MAX_DEPTH):
        level = [child for element in level for child in element]
    if level:
        raise ReadError(f"refused: its elements nest more than {_MAX_DEPTH} deep")
    return wrapper


def _passages(element: Element, citation: str) -> Iterator[Passage]:
    lone = len(element.findall("Paragraph")) == 1  # A lone paragraph is cited by its article.
    for child in element:
        tag = child.tag
        cited = citation + ("" if lone and tag == "Paragraph" else _label(child))
        if tag in ("Sentence", "EnactStatement"):
            if text := text_in(child).strip():
                yield Passage(text, cited or "本則")
        elif tag in _HEADINGS or tag in ("SupplProvisionLabel", "AppdxTableTitle"):
            amending = element.get("AmendLawNum")
            yield Passage(
                text_in(child).strip() + (f"（{amending}）" if amending else ""),
                cited,
                heading=True,
            )
        elif tag != "TOC":
            if tag == "Article":
                title = "".join(
                    _child_text(child, name) for name in ("ArticleTitle", "ArticleCaption")
                )
                yield Passage(title or cited, cited, heading=True)
            yield from _passages(child, cited)


def _label(element: Element) -> str:
    """What the element adds to a citation."""
    tag = element.tag
    if tag in _UNITS:
        first, _, last = element.get("Num", "").partition(":")
        return "から".join(cite(n, _UNITS[tag]) for n in (first, last) if n) + "まで" * bool(last)
    if tag == "SupplProvision":
        amending = element.get("AmendLawNum")
        return f"附則（{amending}）" if amending else "附則"
    if re.fullmatch(r"Subitem\d+|(SupplProvision)?Appdx\w*(?<!Title)", tag):
        return _child_text(element, f"{tag}Title") or "別表" * ("Appdx" in tag)
    return _NAMED_PARTS.get(tag, "")


def _child_text(element: Element, tag: str) -> str:
    child = element.find(tag)
    return "" if child is None else text_in(child).strip()
