"""Sentences and their words. Every component reads a Doc through this module.

Working from the text, and not from the Doc's tokens, gives the same result on any pipeline.
"""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

from spacy.tokens import Doc

from ..structure.storage import text_of
from . import brackets
from .lines import paragraphs
from .segments import Segment, segments
from .spelling import normalize
from .words import Word, tokenize

MAX_LENGTH = 5_000
MAX_BRACKET_DEPTH = 50

# ． ends a sentence only after Japanese text: not in ３．５, and not in １．総則.
_END = re.compile(
    r"(?:[。｡！？]|(?<=[ぁ-んァ-ヶー一-龥\u3099ｦ-ﾟ）)」])(?:．|[.!?](?![\dA-Za-z])))[。｡！？!?]*"
)
_TEXT = re.compile(r"\S")
_read: WeakKeyDictionary[Doc, list["Sentence"]] = WeakKeyDictionary()


class SentenceSkipped(UserWarning):
    """A sentence is past a stated limit, and gets no analysis."""


@dataclass
class Sentence:
    """A sentence as written. `starts` and `ends` place its words in `text`."""

    offset: int
    text: str
    words: list[Word]
    starts: list[int]
    ends: list[int]
    pairs: list[brackets.Pair]  # By word index.

    @classmethod
    def from_text(cls, text: str, offset: int = 0) -> "Sentence":
        spelling = normalize(text)
        words, ends = tokenize(spelling.text)
        starts = [0, *ends][:-1]
        # One character a word, so that the pairs come out by word index.
        outline = "".join([word.text if len(word.text) == 1 else "_" for word in words])
        return cls(
            offset,
            text,
            words,
            [spelling.starts[start] for start in starts],
            [spelling.ends[end - 1] for end in ends],
            brackets.pairs(outline),
        )

    @cached_property
    def fault(self) -> str | None:
        """Why the sentence cannot be analysed, if it cannot."""
        if len(self.text) > MAX_LENGTH:
            return f"it has {len(self.text):,} characters, and the limit is {MAX_LENGTH:,}"
        if len(self.pairs) > MAX_BRACKET_DEPTH and brackets.depth(self.pairs) > MAX_BRACKET_DEPTH:
            return f"its brackets nest more than {MAX_BRACKET_DEPTH} deep"
        return None

    @cached_property
    def segments(self) -> list[Segment]:
        return segments(self.words, self.starts, self.ends, self.pairs)


def split(text: str) -> Iterator[tuple[int, int]]:
    """Yield the span of each sentence. A 。 inside brackets or a quotation ends none."""
    for start, end in paragraphs(text):
        pairs = brackets.pairs(text, start, end)[::-1]
        closed = -1
        for stop in _END.finditer(text, start, end):
            while pairs and pairs[-1].opener < stop.start():
                closed = max(closed, pairs.pop().closer)
            if closed < stop.start():
                yield start, stop.end()
                following = _TEXT.search(text, stop.end(), end)
                start = following.start() if following else end
        if start < end:
            yield start, end


def read(text: str) -> list[Sentence]:
    return [Sentence.from_text(text[start:end], start) for start, end in split(text)]


def remember(doc: Doc, sentences: list[Sentence]) -> None:
    """Spare the components from reading again what the tokenizer has read."""
    _read[doc] = sentences


def all_sentences(doc: Doc) -> list[Sentence]:
    if doc not in _read:
        remember(doc, read(text_of(doc)))
    return _read[doc]


def sentences_of(doc: Doc) -> list[Sentence]:
    """Return the sentences within the limits, and warn of the others."""
    for sentence in all_sentences(doc):
        if sentence.fault:
            warn_skipped(sentence.text, sentence.fault)
    return [sentence for sentence in _read[doc] if sentence.words and not sentence.fault]


def warn_skipped(text: str, fault: str) -> None:
    message = f"Skipped the sentence that begins {text[:20]!r}: {fault}."
    warnings.warn(message, SentenceSkipped, stacklevel=2)
