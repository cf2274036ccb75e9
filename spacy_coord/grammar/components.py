"""The `coord_skip_parser` and `coord_incremental_parser` factories."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

import srsly
from spacy.language import Language
from spacy.pipeline import Pipe, Sentencizer
from spacy.tokens import Doc, Span, Token
from spacy.util import ensure_path

from ..japanese.keys import KINDS, Kind
from ..japanese.sentences import warn_skipped
from ..japanese.spelling import normalize
from ..structure import parses, scope, storage
from ..structure.storage import Entry
from .forest import TooHard
from .glr import COMMAS
from .incremental import Costs, IncrementalParser
from .rules import Grammar, GrammarError
from .skipping import Listing, SkipParser

FORMAT = 1
COORDINATORS = {
    "en": ["and", "or", "but", "nor", ","],
    "ja": [
        "と",
        "や",
        "、",
        "及び",
        "および",
        "並びに",
        "ならびに",
        "又は",
        "または",
        "若しくは",
        "もしくは",
        "あるいは",
        "かつ",
    ],
}
_LIMITS = {"grammar": None, "max_words": 200, "max_parses": 10}


@Language.factory(
    "coord_skip_parser",
    assigns=["span._.skip_parses", "doc._.coordinations"],
    default_config={**_LIMITS, "coordinators": None},
)
def make_skip_parser(
    nlp: Language,
    name: str,
    grammar: str | None,
    max_words: int,
    max_parses: int,
    coordinators: list[str] | None,
) -> "SkipComponent":
    """Parse with the user's grammar, skipping noise and finding coordinations."""
    words = (
        COORDINATORS["ja" if nlp.lang == "ja" else "en"] if coordinators is None else coordinators
    )
    return SkipComponent(name, _path(nlp, grammar), max_words, max_parses, words)


@Language.factory(
    "coord_incremental_parser",
    assigns=["span._.repaired_parses"],
    default_config={**_LIMITS, "costs": Costs()._asdict(), "slack": 0.0},
)
def make_incremental_parser(
    nlp: Language,
    name: str,
    grammar: str | None,
    max_words: int,
    max_parses: int,
    costs: dict[str, float],
    slack: float,
) -> "IncrementalComponent":
    """Parse with the user's grammar, repairing extra, missing and wrong words."""
    return IncrementalComponent(
        name, _path(nlp, grammar), max_words, max_parses, Costs(**costs), slack
    )


def _path(nlp: Language, grammar: str | None) -> Path:
    return Path(
        grammar or Path(__file__).with_name("japanese.cfg" if nlp.lang == "ja" else "english.cfg")
    )


class GrammarComponent(Pipe):
    def __init__(self, name: str, path: Path, max_words: int, max_parses: int) -> None:
        self.name, self.path = name, path
        self.max_words, self.max_parses = max_words, max_parses
        # A saved pipeline brings its grammar with it, so the file may be gone.
        self._grammar = Grammar.from_file(path) if path.is_file() else None

    @property
    def grammar(self) -> Grammar:
        if self._grammar is None:
            raise GrammarError(f"{self.path}: there is no such grammar file")
        return self._grammar

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return srsly.json_dumps({"format": FORMAT, "grammar": self.grammar.text}).encode()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "GrammarComponent":
        stored = srsly.json_loads(data)
        storage.check_format(stored.get("format"), self.name, FORMAT)
        self._grammar = Grammar(stored["grammar"], self.path)
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        ensure_path(path).mkdir(exist_ok=True)
        (ensure_path(path) / "grammar.json").write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "GrammarComponent":
        return self.from_bytes((ensure_path(path) / "grammar.json").read_bytes())

    def _each(
        self, doc: Doc, parse: Callable[[list[Token]], Iterator[Any]]
    ) -> Iterator[tuple[Entry, list[Token]]]:
        """Yield each sentence's best parses, and its words."""
        for sentence in _sentences(doc):
            words = [token for token in sentence if not token.is_space]
            if (
                words
                and words[-1].text in Sentencizer.default_punct_chars
                and not self.grammar.matches(words[-1])
            ):
                words.pop()
            try:
                if len(words) > self.max_words:
                    raise TooHard(f"it has {len(words):,} words, and max_words is {self.max_words}")
                found = list(islice(parse(words), self.max_parses)) if words else []
            except TooHard as error:
                warn_skipped(sentence.text, str(error))
                found = []
            yield Entry(sentence.start_char, sentence.text, found), words


class SkipComponent(GrammarComponent):
    def __init__(
        self, name: str, path: Path, max_words: int, max_parses: int, coordinators: list[str]
    ) -> None:
        super().__init__(name, path, max_words, max_parses)
        self.coordinators = coordinators
        self._parser: SkipParser | None = None

    def __call__(self, doc: Doc) -> Doc:
        if self._parser is None or self._parser.grammar is not self.grammar:
            self._parser = SkipParser(self.grammar, self.coordinators)
        entries, scopes = [], []
        for entry, words in self._each(doc, self._parser.parse):
            stored = [
                [a.tree.to_preorder(), a.skipped, [_joined(words, r) for r in a.readings]]
                for a in entry.data
            ]
            entries.append(entry._replace(data=stored))
            found = [
                _scope(listing, words, entry)
                for best in entry.data[:1]
                for listing in best.listings
            ]
            scopes.append(scope.to_entry(entry.offset, entry.text, found))
        storage.write(doc, parses.SKIP_NAME, entries)
        storage.write(doc, scope.NAME, scopes)
        return doc


class IncrementalComponent(GrammarComponent):
    def __init__(
        self, name: str, path: Path, max_words: int, max_parses: int, costs: Costs, slack: float
    ) -> None:
        super().__init__(name, path, max_words, max_parses)
        self.costs, self.slack = costs, slack

    def __call__(self, doc: Doc) -> Doc:
        entries = [entry for entry, _ in self._each(doc, self._parse)]
        storage.write(doc, parses.REPAIR_NAME, entries)
        return doc

    def _parse(self, words: list[Token]) -> Iterator[Any]:
        parser = IncrementalParser(self.grammar, self.costs, slack=self.slack)
        for word in words:
            parser.feed(word)
        return (
            [cost, tree.to_preorder(), [list(r) for r in repairs]]
            for cost, tree, repairs in parser.finish()
        )


def _sentences(doc: Doc) -> list[Span]:
    """The pipeline's sentences, or if it has none, those that punctuation gives."""
    if doc.has_annotation("SENT_START"):
        return list(doc.sents)
    starts = [i for i, is_start in enumerate(Sentencizer().predict([doc])[0]) if is_start]
    return [doc[start:end] for start, end in pairwise([*starts, len(doc)])]


def _joined(words: list[Token], positions: list[int]) -> str:
    """Two words that were apart get a space if either of them had one on that side."""
    text = words[positions[0]].text
    for a, b in pairwise(words[i] for i in positions):
        text += (a.whitespace_ or b.nbor(-1).whitespace_) + b.text
    return text


def _scope(listing: Listing, words: list[Token], entry: Entry) -> scope.Scope:
    conjuncts, keys = (
        tuple(
            (words[a].idx - entry.offset, words[b - 1].idx + len(words[b - 1]) - entry.offset)
            for a, b in ranges
        )
        for ranges in (listing.conjuncts, listing.keys)
    )
    names = [normalize(entry.text[start:end]).text.lower() for start, end in keys]
    key = next((name for name in reversed(names) if name not in COMMAS), "、")
    kind: Kind = KINDS.get(key, "or" if key in ("or", "nor") else "and")
    verbal = any(
        word.pos_ in ("VERB", "AUX")
        for a, b in listing.conjuncts
        for word in (words[a], words[b - 1])
    )
    return scope.Scope(
        conjuncts, keys, key, kind, "predicate" if verbal else "nominal", round(listing.score, 4)
    )
