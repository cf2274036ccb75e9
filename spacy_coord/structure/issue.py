"""Drafting issues, as stored and as users see them."""

from dataclasses import dataclass
from typing import NamedTuple

from spacy.tokens import Doc, Span

from . import storage

NAME = "coord_issues"


class Finding(NamedTuple):
    start: int
    end: int
    code: str
    message: str
    expected: str | None


@dataclass(frozen=True)
class DraftingIssue:
    span: Span  # The key at fault.
    code: str
    message: str
    expected: str | None  # The key that should stand there.


def doc_findings(doc: Doc) -> list[Finding]:
    found = {
        Finding(entry.offset + start, entry.offset + end, *rest)
        for entry in storage.read(doc, NAME)
        for start, end, *rest in entry.data
        if storage.holds(doc, entry, start, end)
    }
    return sorted(found, key=lambda finding: finding[:3])


def drafting_issues(doc: Doc) -> list[DraftingIssue]:
    return [
        DraftingIssue(storage.span_at(doc, f.start, f.end), f.code, f.message, f.expected)
        for f in doc_findings(doc)
    ]
