"""Results in `doc.user_data`: plain data, one entry a sentence, by character offset.

Entries are keyed as spaCy keys the values of Span extensions, and their offsets are relative
to that key. So `Doc.from_docs` and `Span.as_doc` move them, and no retokenizer makes them stale.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from spacy.tokens import Doc, Span, Token

FORMAT = 1

T = TypeVar("T")


class FormatError(ValueError):
    """Stored data is in a format that this release does not know."""


def check_format(version: object, source: object, known: int = FORMAT) -> None:
    if version != known:
        raise FormatError(
            f"{source}: format {version!r} is unknown to this release of spacy-coord, "
            f"which reads format {known}. Upgrade spacy-coord."
        )


class Entry(NamedTuple):
    """One component's result for the text at `offset`."""

    offset: int
    text: str
    data: Any


@dataclass
class _Memo:
    """What was derived from a Doc. It must hold no Span, or the Doc would never be freed."""

    stamp: tuple[int, ...] = ()
    text: str | None = None
    values: dict[Any, Any] = field(default_factory=dict)


_memos: WeakKeyDictionary[Doc, _Memo] = WeakKeyDictionary()


def _memo(doc: Doc) -> _Memo:
    memo = _memos.setdefault(doc, _Memo())
    stamp = len(doc), id(doc.user_data), len(doc.user_data)
    if stamp != memo.stamp:
        memo.text = memo.text if stamp[:1] == memo.stamp[:1] else None
        memo.stamp, memo.values = stamp, {}
    return memo


def text_of(doc: Doc) -> str:
    """`doc.text`, which spaCy would join from the tokens at every call."""
    memo = _memo(doc)
    if memo.text is None:
        memo.text = doc.text
    return memo.text


def remember_text(doc: Doc, text: str) -> None:
    _memo(doc).text = text


def derived(doc: Doc, build: Callable[[Doc], T]) -> T:
    """Return `build(doc)`, computed once until the Doc's results or tokens change."""
    values = _memo(doc).values
    if build not in values:
        values[build] = build(doc)
    return values[build]


def write(doc: Doc, name: str, entries: Iterable[Entry]) -> None:
    """Replace what the Doc holds under `name`."""
    new: dict[Any, Any] = {
        ("._.", name, offset, offset + len(text)): {"format": FORMAT, "text": text, "data": data}
        for offset, text, data in entries
    }
    for key in _keys(doc, name):
        del doc.user_data[key]
    doc.user_data.update(new)
    _memo(doc).values = {}


def read(doc: Doc, name: str) -> list[Entry]:
    """Return the entries in text order. Some may lie outside the Doc: see `holds`."""
    entries = []
    for key in _keys(doc, name):
        value = doc.user_data[key]
        check_format(value.get("format"), f"The Doc's {name}")
        entries.append(Entry(key[2], value["text"], value["data"]))
    return sorted(entries, key=lambda entry: entry.offset)


def holds(doc: Doc, entry: Entry, start: int = 0, end: int | None = None) -> bool:
    """Whether the Doc has this part of the entry's text. `Span.as_doc` copies every entry."""
    at = entry.offset + start
    return at >= 0 and text_of(doc).startswith(entry.text[start:end], at)


def token_at(doc: Doc, offset: int) -> Token:
    i = max(bisect_right(token_starts(doc), offset) - 1, 0)
    return token_at(doc, offset) if retokenized(doc, i) else doc[i]


def token_starts(doc: Doc) -> list[int]:
    """Where each token starts, and where the last one ends."""
    return derived(doc, _token_starts)


def retokenized(doc: Doc, i: int) -> bool:
    """Whether token i has changed since `token_starts`. If so, all that was derived is dropped.

    The stamp misses a retokenizer that splits as many tokens as it merges.
    """
    token = doc[i]
    if token_starts(doc)[i : i + 2] == [token.idx, token.idx + len(token.text_with_ws)]:
        return False
    _memo(doc).values = {}
    return True


def span_at(doc: Doc, start: int, end: int) -> Span:
    """The tokens that cover these characters."""
    return doc[token_at(doc, start).i : token_at(doc, end - 1).i + 1]


def _token_starts(doc: Doc) -> list[int]:
    return [*doc.to_array("IDX").tolist(), len(text_of(doc))]


def _keys(doc: Doc, name: str) -> list[Any]:
    return [key for key in doc.user_data if isinstance(key, tuple) and key[:2] == ("._.", name)]
