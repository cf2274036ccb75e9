"""The tokenizer of `spacy_coord.load()`: Sudachi's short words, with sentence boundaries."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from spacy.lang.ja import resolve_pos
from spacy.language import Language
from spacy.symbols import POS
from spacy.tokens import Doc
from spacy.util import DummyTokenizer, registry
from spacy.vocab import Vocab

from ..structure.storage import remember_text
from .sentences import Sentence, read, remember
from .words import CACHED_WORDS, Word

_ATTRIBUTES = ["TAG", "LEMMA", "NORM", "MORPH", POS, "SENT_START"]
_SPACE = Word(" ", " ", " ", "空白", "空白")
_NOT_FIRST = 2**64 - 1  # spaCy's -1, in an unsigned array.


@registry.tokenizers("spacy_coord.Tokenizer.v1")
def create_tokenizer() -> Callable[[Language], "Tokenizer"]:
    def create(nlp: Language) -> Tokenizer:
        nlp.max_length = 2**30  # spaCy's limit guards its parser's memory, which is not used here.
        return Tokenizer(nlp.vocab)

    return create


class Tokenizer(DummyTokenizer):
    """Unlike spaCy's Japanese tokenizer, it takes text of any length from any thread."""

    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab
        self._ids: dict[Word, tuple[int, ...]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Tokenizer, (self.vocab,)

    def __call__(self, text: str) -> Doc:
        sentences = read(text)
        texts: list[str] = []
        spaces: list[bool] = []
        words: list[Word] = []
        firsts = []
        for piece, word, first in _pieces(text, sentences):
            if piece == " " and spaces and not spaces[-1]:
                spaces[-1] = True
                continue
            if first:
                firsts.append(len(texts))
            texts.append(piece)
            spaces.append(False)
            words.append(word)
        doc = Doc(self.vocab, words=texts, spaces=spaces)
        if words:
            values: Any = np.empty((len(words), len(_ATTRIBUTES)), np.uint64)
            values[:, :4] = [self._ids.get(word) or self._learn(word) for word in words]
            values[:, 4] = _parts_of_speech(words)
            values[:, 5] = _NOT_FIRST
            values[[0, *firsts[1:]], 5] = 1
            doc.from_array(_ATTRIBUTES, values)
        remember_text(doc, text)
        remember(doc, sentences)
        return doc

    def _learn(self, word: Word) -> tuple[int, ...]:
        if len(self._ids) > CACHED_WORDS:
            self._ids.clear()
        features = {
            "Inflection": ";".join(filter(None, [word.conjugation, word.form])),
            "Reading": word.reading.replace("=", "_").replace("|", "_"),
        }
        morph = self.vocab.morphology.add({k: v for k, v in features.items() if v})
        ids = (*map(self.vocab.strings.add, (word.tag, word.lemma, word.norm)), morph)
        # In a memory zone, the strings will soon be freed.
        if not self.vocab.in_memory_zone:  # type: ignore[attr-defined]
            self._ids[word] = ids
        return ids


def _pieces(text: str, sentences: list[Sentence]) -> Iterator[tuple[str, Word, bool]]:
    """Cover the text with words and what lies between them. Mark each sentence's first word."""
    done = 0
    for sentence in sentences:
        offset, first = sentence.offset, True
        for word, start, end in zip(sentence.words, sentence.starts, sentence.ends, strict=True):
            if offset + start > done:
                yield text[done : offset + start], _SPACE, False
                done = offset + start
            if offset + end > done:  # One character as written can hold two words.
                yield text[done : offset + end], word, first
                done, first = offset + end, False
    if done < len(text):
        yield text[done:], _SPACE, False


def _parts_of_speech(words: list[Word]) -> list[int]:
    found, settled = [], None
    for word, following in zip(words, [*words[1:], _SPACE], strict=True):
        pos, settled = (settled, None) if settled else _resolve_pos(word, following.tag)
        found.append(pos)
    return found


@lru_cache(maxsize=2 * CACHED_WORDS)
def _resolve_pos(word: Word, next_tag: str) -> tuple[int, int | None]:
    return resolve_pos(word.text, word.tag, next_tag)
