"""The ready-made pipeline."""

from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from typing import Any

from spacy import util
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab
from thinc.api import Config

from .japanese.sentences import all_sentences
from .structure import scope, storage
from .structure.notation import parse_marked

PIPES = ("coord_detector", "coord_legal_hierarchy", "coord_pointwise_parser", "coord_noun_phrases")

Names = str | Iterable[str]


def load(
    *,
    vocab: Vocab | bool = True,
    disable: Names = (),
    enable: Names = (),
    exclude: Names = (),
    config: dict[str, Any] | Config | None = None,
) -> Language:
    """Return Sudachi and the four main components. The arguments are those of `spacy.load`."""
    base = {
        "nlp": {
            "lang": "ja",
            "pipeline": list(PIPES),
            "batch_size": 1000,
            "tokenizer": {"@tokenizers": "spacy_coord.Tokenizer.v1"},
        },
        "components": {name: {"factory": name} for name in PIPES},
    }
    overrides = util.dot_to_dict(util.dict_to_dot(config or {}, for_overrides=True))
    chosen: dict[str, Any] = {"disable": disable, "enable": enable, "exclude": exclude}
    return util.get_lang_class("ja").from_config(
        Config(base).merge(overrides),
        vocab=vocab,
        meta={"name": "coord", "version": version("spacy-coord"), "license": "MIT"},
        **{name: names for name, names in chosen.items() if names},
    )


def from_marked(marked: str, nlp: Language | None = None) -> Doc:
    """Return a Doc with the coordinations that the text marks. `nlp` only tokenizes."""
    text, coordinations = parse_marked(marked)
    doc = nlp.make_doc(text) if nlp else _tokenizer_only().make_doc(text)
    scopes = [scope.from_conjuncts(text, conjuncts) for conjuncts in coordinations]
    # One entry a sentence, as the detector writes them, unless the marks run across sentences.
    parts = [(s.offset, s.text) for s in all_sentences(doc)]
    if sum(len(_inside(scopes, *part)) for part in parts) < len(scopes):
        parts = [(0, text)]
    entries = (scope.to_entry(*part, _inside(scopes, *part)) for part in parts)
    storage.write(doc, scope.NAME, entries)
    return doc


def _inside(scopes: list[scope.Scope], offset: int, text: str) -> list[scope.Scope]:
    return [s.shifted(-offset) for s in scopes if offset <= s.start and s.end <= offset + len(text)]


@cache
def _tokenizer_only() -> Language:
    return load(exclude=PIPES)
