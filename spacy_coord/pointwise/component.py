"""The `coord_pointwise_parser` factory."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model

from ..japanese.segments import Segment
from ..japanese.sentences import sentences_of
from ..neural import arcs
from ..neural.model import Gradients
from ..neural.pipe import ShippedPipe
from ..neural.windows import Request, Scores
from ..structure import dependency, scope, storage
from ..structure.labels import Labelled
from ..structure.storage import Entry
from . import trees


@Language.factory(
    "coord_pointwise_parser",
    assigns=["token._.word_head", "token._.word_head_score", "doc._.bunsetsu_arcs"],
    default_config={
        "model": {
            "@architectures": "spacy_coord.HeadScorer.v1",
            "width": 128,
            "depth": 3,
            "rank": 96,
        },
        "set_heads": False,
        "follow_conjuncts": False,
        "scorer": {"@scorers": "spacy_coord.arc_scorer.v1"},
    },
    default_score_weights={"bunsetsu_acc": 0.5, "word_arc_acc": 0.5},
)
def make_parser(
    nlp: Language,
    name: str,
    model: Model,
    set_heads: bool,
    follow_conjuncts: bool,
    scorer: Callable | None,
) -> "PointwiseParser":
    """Give each word a head to its right."""
    return PointwiseParser(nlp.vocab, model, name, scorer, set_heads, follow_conjuncts)


class PointwiseParser(ShippedPipe):
    factory = "coord_pointwise_parser"

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str,
        scorer: Callable | None,
        set_heads: bool,
        follow_conjuncts: bool,
    ) -> None:
        super().__init__(vocab, model, name, scorer)
        self.set_heads = set_heads
        self.follow_conjuncts = follow_conjuncts

    def predict(self, docs: Iterable[Doc]) -> list[list[Entry]]:
        self.require_weights()
        texts = []
        bounds: dict[Segment, trees.Bounds] = {}
        for doc in docs:
            texts.append(
                [
                    (s, [trees.without_asides(part) for part in s.segments])
                    for s in sentences_of(doc)
                ]
            )
            if self.follow_conjuncts and texts[-1]:
                found = {
                    e.offset: scope.scopes_in(e) for e in scope.require_entries(doc, self.name)
                }
                for sentence, parts in texts[-1]:
                    conjuncts = [s.conjuncts for s in found.get(sentence.offset, ())]
                    bounds |= {part: trees.Bounds.of(part, conjuncts) for part in parts if part}
        request = {
            p: range(len(p) - 1) for text in texts for _, parts in text for p in parts if len(p) > 1
        }
        choices: trees.Choices = {}
        for scores in self.model.predict(request):
            choices |= trees.choose(scores, bounds)
        return [
            [trees.parse(s, parts, choices).to_entry(s.offset, s.text) for s, parts in text]
            for text in texts
        ]

    def set_annotations(self, docs: Iterable[Doc], scores: list[list[Entry]]) -> None:
        for doc, entries in zip(docs, scores, strict=True):
            storage.write(doc, dependency.NAME, entries)
            if self.set_heads and len(doc):
                _set_heads(doc)

    def get_targets(self, examples: Iterable[Example]) -> tuple[Request, arcs.Targets]:
        targets: arcs.Targets = {}
        for example in examples:
            labelled = Labelled.from_doc(example.reference)
            for sentence in sentences_of(example.reference):
                targets |= arcs.arc_targets(
                    sentence, map(trees.without_asides, sentence.segments), labelled.arcs
                )
        return arcs.request_for((), targets), targets

    def get_loss(self, targets: arcs.Targets, scores: list[Scores]) -> tuple[float, Gradients]:
        losses, gradients = zip(*(arcs.arc_loss(block, targets) for block in scores), strict=True)
        return sum(losses), list(gradients)


def _set_heads(doc: Doc) -> None:
    """The arcs have no labels, so `dep_` says only what a token is: ROOT, punct or dep."""
    values: Any = np.zeros((len(doc), 2), np.uint64)
    found = dependency.token_arcs(doc)
    for token, (head, score) in zip(doc, found, strict=True):
        # Space, or a skipped sentence, hangs on a neighbour.
        if score is None and token.i:
            head = token.i - 1
        elif score is None and len(doc) > 1 and found[1][1] is not None:
            head = 1
        label = "ROOT" if head == dependency.ROOT else "punct" if token.is_punct else "dep"
        step = 0 if head == dependency.ROOT else head - token.i
        values[token.i] = step % 2**64, doc.vocab.strings.add(label)
    doc.from_array(["HEAD", "DEP"], values)
