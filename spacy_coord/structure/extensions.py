"""The extension attributes. Each is a getter over what `storage` keeps."""

from collections.abc import Callable
from typing import Any

from spacy.tokens import Doc, Span, Token

from . import coordination, dependency, issue, noun_phrase, parses


def register() -> None:
    extensions: tuple[tuple[Any, str, Callable], ...] = (
        (Doc, "coordinations", coordination.doc_coordinations),
        (Span, "coordinations", coordination.span_coordinations),
        (Token, "conjuncts", coordination.token_conjuncts),
        (Doc, "drafting_issues", issue.drafting_issues),
        (Token, "word_head", dependency.word_head),
        (Token, "word_head_score", dependency.word_head_score),
        (Doc, "bunsetsu_arcs", dependency.bunsetsu_arcs),
        (Doc, "noun_phrases", noun_phrase.doc_noun_phrases),
        (Span, "noun_phrases", noun_phrase.span_noun_phrases),
        (Span, "skip_parses", parses.skip_parses),
        (Span, "repaired_parses", parses.repaired_parses),
    )
    for owner, name, getter in extensions:
        owner.set_extension(name, getter=getter, force=True)
