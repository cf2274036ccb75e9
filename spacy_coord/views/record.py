"""One sentence with its results: what every view shows."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spacy.tokens import Doc

from ..japanese.sentences import all_sentences
from ..structure.coordination import doc_scopes
from ..structure.issue import Finding, doc_findings
from ..structure.scope import Scope


class Record(NamedTuple):
    text: str
    scopes: Sequence[Scope] = ()
    findings: Sequence[Finding] = ()
    source: str = ""
    location: str = ""
    heading: bool = False
    offset: int = 0  # In the Doc.
    fault: str | None = None  # Why it was skipped.


def records(doc: Doc) -> Iterator[Record]:
    sentences = all_sentences(doc)
    offsets = [sentence.offset for sentence in sentences]
    scopes: list[list[Scope]] = [[] for _ in sentences]
    findings: list[list[Finding]] = [[] for _ in sentences]
    for scope in doc_scopes(doc):
        i = bisect_right(offsets, scope.start) - 1
        if i >= 0 and scope.end <= offsets[i] + len(sentences[i].text):
            scopes[i].append(scope.shifted(-offsets[i]))
    for finding in doc_findings(doc):
        i = bisect_right(offsets, finding.start) - 1
        findings[i].append(
            finding._replace(start=finding.start - offsets[i], end=finding.end - offsets[i])
        )
    for sentence, own_scopes, own_findings in zip(sentences, scopes, findings, strict=True):
        yield Record(
            sentence.text, own_scopes, own_findings, offset=sentence.offset, fault=sentence.fault
        )
