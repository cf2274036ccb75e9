"""The `coord_noun_phrases` factory."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model

from ..japanese.sentences import Sentence, sentences_of
from ..neural.model import Gradients
from ..neural.pipe import ShippedPipe
from ..neural.windows import Scores, partial_loss
from ..structure import dependency, noun_phrase, scope, storage
from ..structure.dependency import Parse
from ..structure.labels import Labelled
from ..structure.storage import Entry
from ..training.corpus import read_labelled
from .analysis import ScopeEdges, agreeing, analyze, parser_logps
from .chains import Chain, chains
from .examples import ExampleBase
from .strengths import REACH, Question, questions

PARSER_WEIGHTS = {"combined": 3.0, "paper": 0.0}  # Of the parser's log-probability, by method.


@Language.factory(
    "coord_noun_phrases",
    assigns=["doc._.noun_phrases", "span._.noun_phrases"],
    default_config={
        "method": "combined",
        "model": {"@architectures": "spacy_coord.ConnectionStrengths.v1"},
        "scorer": {"@scorers": "spacy_coord.noun_phrase_scorer.v1"},
    },
    default_score_weights={"noun_phrase_acc": 1.0, "noun_phrase_per_type": None},
)
def make_noun_phrases(
    nlp: Language, name: str, method: str, model: Model, scorer: Callable | None
) -> "NounPhraseAnalyzer":
    """Find what each noun modifies, and which nouns each と joins."""
    if method not in PARSER_WEIGHTS:
        raise ValueError(
            f"{name}: unknown method {method!r}. Choose {' or '.join(PARSER_WEIGHTS)}."
        )
    return NounPhraseAnalyzer(nlp.vocab, model, name, scorer, PARSER_WEIGHTS[method])


class _Context(NamedTuple):
    """A sentence, and what earlier components found in it."""

    sentence: Sentence
    conjuncts: ScopeEdges | None
    parse: Parse | None
    chains: list[tuple[Chain, list[Question]]]


class NounPhraseAnalyzer(ShippedPipe):
    factory = "coord_noun_phrases"

    def __init__(
        self, vocab: Vocab, model: Model, name: str, scorer: Callable | None, parser_weight: float
    ) -> None:
        super().__init__(vocab, model, name, scorer)
        self.parser_weight = parser_weight

    @property
    def example_base(self) -> ExampleBase:
        return ExampleBase(*(self.model.get_param(name) for name in ExampleBase._fields))  # type: ignore[arg-type]

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        start: str = "shipped",
        texts: str | None = None,
    ) -> None:
        """With new weights, count an example base in the examples and the corpus file `texts`."""
        super().initialize(get_examples, nlp=nlp, start=start)
        if start != "shipped" or "keys" not in self.model.param_names:
            more = [labelled.text for labelled in read_labelled(Path(texts))] if texts else []
            base = ExampleBase.from_texts([*(example.text for example in get_examples()), *more])
            for name, value in base._asdict().items():
                self.model.set_param(name, value)

    def predict(self, docs: Iterable[Doc]) -> list[list[Entry]]:
        self.require_weights()
        texts = [list(_contexts(doc)) for doc in docs]
        asked = [
            q for text in texts for context in text for _, some in context.chains for q in some
        ]
        rows = (
            row
            for scores in self.model.predict((asked, self.example_base))
            for row in scores.tensors[0].tolist()
        )
        return [
            [self._entry(context, rows) for context in text if context.chains] for text in texts
        ]

    def _entry(self, context: _Context, rows: Iterator[list[float]]) -> Entry:
        found = []
        for chain, asked in context.chains:
            answers = [(question, next(rows)) for question in asked]
            for question, scores in answers:
                if (
                    context.parse
                    and self.parser_weight
                    and len(question.heads) > 1
                    and not question.across
                ):
                    for i, logp in enumerate(parser_logps(context.parse, question)):
                        scores[i] += self.parser_weight * logp
            found.append(list(analyze(chain, answers, context.conjuncts)))
        return Entry(context.sentence.offset, context.sentence.text, found)

    def set_annotations(self, docs: Iterable[Doc], scores: list[list[Entry]]) -> None:
        for doc, entries in zip(docs, scores, strict=True):
            storage.write(doc, noun_phrase.NAME, entries)

    def get_targets(self, examples: Iterable[Example]) -> tuple[Any, list[int]]:
        asked, columns = [], []
        for example in examples:
            labelled = Labelled.from_doc(example.reference)
            for sentence in sentences_of(example.reference):
                for chain in (chain for segment in sentence.segments for chain in chains(segment)):
                    for question in questions(chain):
                        if (column := _answer(question, labelled, sentence.offset)) is not None:
                            asked.append(question)
                            columns.append(column)
        return (asked, self.example_base), columns

    def get_loss(self, targets: list[int], scores: list[Scores]) -> tuple[float, Gradients]:
        loss, gradient = partial_loss(
            scores[0].tensors[0], np.arange(REACH + 1) == np.array(targets)[:, None]
        )
        return loss, [[gradient]]


def _contexts(doc: Doc) -> Iterator[_Context]:
    detected = {entry.offset: entry for entry in storage.read(doc, scope.NAME)}
    parses = {entry.offset: Parse(**entry.data) for entry in storage.read(doc, dependency.NAME)}
    for sentence in sentences_of(doc):
        conjuncts = None
        if entry := detected.get(sentence.offset):
            conjuncts = {
                key: (found.start, found.conjuncts[i + 1][1])
                for found in scope.scopes_in(entry)
                for i, (key, _) in enumerate(found.keys)
            }
        whole = (chain for segment in sentence.segments for chain in chains(segment, conjuncts))
        found_chains = [
            (part, list(questions(part))) for chain in whole for part in agreeing(chain, conjuncts)
        ]
        yield _Context(sentence, conjuncts, parses.get(sentence.offset), found_chains)


def _answer(question: Question, labelled: Labelled, offset: int) -> int | None:
    """The column of the treebank's head, REACH for none, or None where the treebank cannot say."""
    ends = [end for end, _, _ in labelled.bunsetsu]
    noun = question.chain[question.noun]
    if (own := bisect_right(ends, offset + noun.end - 1)) == len(ends):
        return None
    _, head, relation = labelled.bunsetsu[own]
    if noun.joined != (relation == "P"):
        return None
    if noun.joined:  # It modifies whatever its twin modifies.
        head = labelled.bunsetsu[head][1] if labelled.bunsetsu[head][2] == "D" else -1
    places = [bisect_right(ends, offset + question.chain[j].end - 1) for j in question.heads]
    return places.index(head) if head in places else REACH if question.across else None
