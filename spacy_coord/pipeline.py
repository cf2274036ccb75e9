"""The ready-made pipeline."""

from collections.abc import Iterable
from importlib.metadata import version
from typing import Any

from spacy import util
from spacy.language import Language
from spacy.vocab import Vocab
from thinc.api import Config

PIPES = ("coord_detector", "coord_legal_hierarchy")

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
            "batch_size": 256,
            "tokenizer": {"@tokenizers": "spacy_coord.Tokenizer.v1"},
        },
        "components": {name: {"factory": name} for name in PIPES},
    }
    overrides = util.dot_to_dict(util.dict_to_dot(config or {}, for_overrides=True))
    chosen = {"disable": disable, "enable": enable, "exclude": exclude}
    nlp = util.get_lang_class("ja").from_config(
        Config(base).merge(overrides),
        vocab=vocab,
        meta={"name": "coord", "version": version("spacy-coord"), "license": "MIT"},
        **{name: names for name, names in chosen.items() if names},
    )
    return nlp
