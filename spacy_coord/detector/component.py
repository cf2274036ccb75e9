"""The `coord_detector` factory."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model

from ..japanese.segments import Segment
from ..japanese.sentences import Sentence, sentences_of
from ..neural import arcs
from ..neural.model import Gradients
from ..neural.pipe import ShippedPipe
from ..neural.windows import Request, Scores
from ..structure import scope, storage
from ..structure.candidates import Junction
from ..structure.decoder import decode
from ..structure.labels import Labelled
from . import alignment, bunsetsu
from .trained import network, readings
from .trained.loss import link_loss
from .trained.targets import Targets, link_targets

Method = Callable[[Segment], list[Junction]]
Found = list[tuple[Sentence, list[Junction]]]

RULE_METHODS: dict[str, Method] = {"alignment": alignment.junctions, "bunsetsu": bunsetsu.junctions}
ARC_WEIGHT = 0.5  # Of the second task's loss.


@Language.factory(
    "coord_detector",
    assigns=["doc._.coordinations", "span._.coordinations", "token._.conjuncts"],
    default_config={
        "method": "trained",
        "model": {
            "@architectures": "spacy_coord.LinkScorer.v1",
            "width": 128,
            "depth": 3,
            "rank": 96,
        },
        "scorer": {"@scorers": "spacy_coord.coordination_scorer.v1"},
    },
    default_score_weights={"coord_f": 1.0, "coord_p": 0.0, "coord_r": 0.0},
)
def make_detector(
    nlp: Language, name: str, method: str, model: Model, scorer: Callable | None
) -> Pipe:
    """Find the keys and the scope of each conjunct. Only the trained method uses `model`."""
    if method == "trained":
        return TrainedDetector(nlp.vocab, model, name, scorer)
    if method not in RULE_METHODS:
        raise ValueError(
            f"{name}: unknown method {method!r}. Choose trained, {' or '.join(RULE_METHODS)}."
        )
    return RuleDetector(RULE_METHODS[method], name, scorer)


def annotate(doc: Doc, found: Found) -> None:
    entries = (
        scope.to_entry(
            s.offset, s.text, scope.scopes_from(decode(junctions).chains, junctions), junctions
        )
        for s, junctions in found
    )
    storage.write(doc, scope.NAME, entries)


class RuleDetector(Pipe):
    def __init__(self, method: Method, name: str, scorer: Callable | None) -> None:
        self.method = method
        self.name = name
        self.scorer = scorer

    def __call__(self, doc: Doc) -> Doc:
        found = [
            (s, [j for part in s.segments for j in self.method(part)]) for s in sentences_of(doc)
        ]
        annotate(doc, found)
        return doc


class TrainedDetector(ShippedPipe):
    factory = "coord_detector"

    def predict(self, docs: Iterable[Doc]) -> list[Found]:
        self.require_weights()
        texts = [sentences_of(doc) for doc in docs]
        request = {
            part: () for text in texts for s in text for part in s.segments if part.may_coordinate
        }
        found = defaultdict(list)
        for scores in self.model.predict(request):
            for segment, junction in readings.junctions(scores, self.cfg["temperature"]):
                found[segment].append(junction)
        return [
            [(s, [j for part in s.segments for j in found[part]]) for s in text] for text in texts
        ]

    def set_annotations(self, docs: Iterable[Doc], scores: list[Found]) -> None:
        for doc, found in zip(docs, scores, strict=True):
            annotate(doc, found)

    def get_targets(self, examples: Iterable[Example]) -> tuple[Request, Any]:
        links: Targets = {}
        heads: arcs.Targets = {}
        for example in examples:
            labelled, sentences = (
                Labelled.from_doc(example.reference),
                sentences_of(example.reference),
            )
            links |= link_targets(sentences, labelled)
            for sentence in sentences if labelled.arcs else ():
                heads |= arcs.arc_targets(sentence, sentence.segments, labelled.arcs)
        return arcs.request_for((segment for segment, _ in links), heads), (links, heads)

    def get_loss(self, targets: Any, scores: list[Scores]) -> tuple[float, Gradients]:
        links, heads = targets
        total, gradients = 0.0, []
        for block in scores:
            is_link = block.task == network.TASK
            loss, d_block = link_loss(block, links) if is_link else arcs.arc_loss(block, heads)
            weight = 1.0 if is_link else ARC_WEIGHT
            total += weight * loss
            gradients.append([weight * d for d in d_block])
        return total, gradients
