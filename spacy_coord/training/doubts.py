"""Choosing what to label next: what the model is least sure of."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from spacy.tokens import Doc

from ..structure.coordination import to_marked
from ..structure.labels import Labelled
from .metric import comparable


def doubtful_keys(docs: Iterable[Doc], count: int) -> Iterator[str]:
    """Yield a file of marked sentences, each with the model's reading, for a person to correct."""
    yield "# format: 1"
    yield "# commas: unknown"
    for _, keys, marked in heapq.nlargest(count, map(_doubt, docs)):
        yield f"# Least sure of: {keys}"
        yield marked


def _doubt(doc: Doc) -> tuple[float, str, str]:
    keyed = [c for c in doc._.coordinations if c.kind != "list"]
    unsure = sorted(keyed, key=lambda c: c.score)[:3]
    keys = ", ".join(f"{c.keys[-1]}{c.conjuncts[-1].text[:8]} ({c.score:.2f})" for c in unsure)
    # Expected errors, discounted for length: a long sentence takes longer to label.
    return sum(1 - c.score for c in keyed) / (len(doc) + 20) ** 0.7, keys, to_marked(doc)


def doubtful_arcs(docs: Iterable[Doc], count: int) -> Iterator[str]:
    """Yield CoNLL-U with every head unknown. `Ask=Yes` marks the words whose heads to fill in."""
    scored = (
        (token._.word_head_score, token.i, _words(doc))
        for doc in docs
        for token in doc
        if token._.word_head
    )
    asked = defaultdict(set)
    for _, i, words in heapq.nsmallest(count, scored):
        asked[words].add(i)
    yield "# format: 1"
    for words, places in asked.items():
        yield f"# text = {''.join(text + space for text, space, _ in words)}"
        for i, (text, space, guess) in enumerate(words):
            notes = [f"Ask=Yes|Guess={guess + 1}"] if i in places else []
            notes += ["SpaceAfter=Yes"] if space else []
            yield "\t".join([str(i + 1), text, *"_" * 7, "|".join(notes) or "_"])
        yield ""


@lru_cache(maxsize=1)
def _words(doc: Doc) -> tuple[tuple[str, str, int], ...]:
    return tuple((token.text, token.whitespace_, (token._.word_head or token).i) for token in doc)


def dispute(labelled: Labelled, doc: Doc) -> float:
    """The score of the surest coordination that a model finds and the labels do not have."""
    scores = {c.offsets: c.score for c in doc._.coordinations}
    gold = comparable(labelled, labelled.coordinations or ())
    found = comparable(labelled, scores)
    return max((scores[c] for core, c in found.items() if core not in gold), default=0.0)
