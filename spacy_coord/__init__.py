"""spaCy components that tell what each key or comma in a Japanese sentence joins."""

# These modules register factories, architectures, scorers and readers with spaCy.
from .detector import component as _detector  # noqa: F401
from .grammar import components as _grammar  # noqa: F401
from .grammar.incremental import Costs, IncrementalParser
from .grammar.rules import Grammar, GrammarError
from .grammar.skipping import SkipParser
from .hierarchy import component as _hierarchy  # noqa: F401
from .japanese import tokenizer as _tokenizer  # noqa: F401
from .japanese.sentences import SentenceSkipped
from .noun_phrases import component as _noun_phrases  # noqa: F401
from .pipeline import from_marked, load
from .pointwise import component as _parser  # noqa: F401
from .pointwise import networks as _networks  # noqa: F401
from .structure import extensions as _extensions
from .structure.coordination import Coordination, to_marked
from .structure.issue import DraftingIssue
from .structure.notation import NotationError, unmark
from .structure.noun_phrase import NounPhrase
from .structure.storage import FormatError
from .training import corpus as _corpus  # noqa: F401
from .training import scorers as _scorers  # noqa: F401
from .views.expansion import Expansion, expand
from .views.html import render

_extensions.register()

__all__ = [
    "Coordination",
    "Costs",
    "DraftingIssue",
    "Expansion",
    "FormatError",
    "Grammar",
    "GrammarError",
    "IncrementalParser",
    "NotationError",
    "NounPhrase",
    "SentenceSkipped",
    "SkipParser",
    "expand",
    "from_marked",
    "load",
    "render",
    "to_marked",
    "unmark",
]
