"""Analysing one document. This is the part that runs in workers."""

import warnings
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, groupby
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab
from threadpoolctl import threadpool_limits

from ..japanese.sentences import SentenceSkipped
from ..japanese.spelling import hide_wraps
from ..japanese.tokenizer import Tokenizer
from ..pipeline import PIPES, load
from ..readers.passage import Passage, ReadError
from ..readers.sources import Source
from ..views.record import Record, records

BATCH = 80_000  # Characters analysed together.
_DOC_COST = 40  # An empty Doc takes as much memory as this many characters.


class Settings(NamedTuple):
    method: str = "trained"
    encoding: str | None = None
    two_readings: bool = False


class Message(NamedTuple):
    text: str
    fatal: bool = False  # The document could not be read, and has no records.


Event = Record | Message


@cache
def _pipeline(method: str, two_readings: bool) -> Language:
    # The matrices are small: more threads would only fight the other jobs for the cores.
    threadpool_limits(1)
    detector, hierarchy, *others = PIPES
    config = {
        "components": {detector: {"method": method}, hierarchy: {"two_readings": two_readings}}
    }
    return load(exclude=others, config=config)


def _analysed(texts: list[str], settings: Settings) -> Iterator[Doc]:
    nlp = _pipeline(settings.method, settings.two_readings)
    tokenizer = Tokenizer(Vocab())  # A Vocab never forgets a word, so each document has its own.
    ends = accumulate(len(text) + _DOC_COST for text in texts)
    for _, batch in groupby(zip(ends, texts, strict=True), key=lambda pair: pair[0] // BATCH):
        yield from nlp.pipe(tokenizer(text) for _, text in batch)


def read(source: Source, encoding: str | None) -> tuple[list[Passage], list[Message]]:
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            passages = list(source.passages(encoding))
    except ReadError as error:
        return [], [Message(f"{source.name}: {error}", fatal=True)]
    return passages, [Message(f"{source.name}: warning: {w.message}") for w in caught]


def events(source: Source, settings: Settings) -> Iterator[Event]:
    """Yield each sentence as it is analysed, and whatever the user should be told."""
    passages, messages = read(source, settings.encoding)
    yield from messages
    if not passages:
        return
    warnings.simplefilter("ignore", SentenceSkipped)  # Told below, with its location.
    texts = ["" if passage.heading else hide_wraps(passage.text) for passage in passages]
    for passage, doc in zip(passages, _analysed(texts, settings), strict=True):
        if passage.heading:
            yield Record(passage.text, source=source.name, location=passage.citation, heading=True)
        for record in records(doc):
            text = passage.text[record.offset : record.offset + len(record.text)]
            location = passage.location(record.offset)
            if record.fault:
                yield Message(
                    f"{source.name}:{location}: warning: skipped {text[:20]}…: {record.fault}"
                )
            yield record._replace(text=text, source=source.name, location=location)


def all_events(source: Source, settings: Settings) -> list[Event]:
    return list(events(source, settings))
