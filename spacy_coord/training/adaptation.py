"""Flannery's adaptation experiment (4.3): which arcs of a new field are worth labelling?"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import spacy
from matplotlib.figure import Figure
from spacy.language import Language
from spacy.training import Example
from spacy.util import minibatch
from thinc.api import Adam

from ..structure.labels import Labelled
from ..structure.storage import token_at
from .evaluation import table
from .scorers import score_arcs

EVERY = 10  # The paper labels one in ten occurrences of a noun and particle.
EPOCHS, LEARN_RATE = 3, 0.005


def report(
    model: Path,
    source: list[Labelled],
    pool: list[Labelled],
    test: list[Labelled],
    sizes: Sequence[int],
    plot: Path,
) -> Iterator[str]:
    """`model` was trained on `source`. Each run goes on from it, with some of `source` mixed in."""
    nlp, choice = spacy.load(model), random.Random(0)
    parser = nlp.get_pipe("coord_pointwise_parser")
    weights = parser.model.to_bytes()  # type: ignore[attr-defined]
    references = [labelled.to_example(nlp).reference for labelled in test]
    replay = [
        labelled.to_example(nlp) for labelled in choice.sample(source, min(len(source), 1_000))
    ]

    def accuracy() -> float:
        docs = nlp.pipe(labelled.text for labelled in test)
        return score_arcs(map(Example, docs, references))["bunsetsu_acc"]

    base, curves = accuracy(), {}
    for name, order in _orders(nlp, choice.sample(pool, len(pool)), max(sizes)).items():
        curves[name] = [base]
        for size in sizes:
            arcs = defaultdict(list)
            for text, arc in order[:size]:
                arcs[text].append(arc)
            examples = [Labelled(text, arcs=own).to_example(nlp) for text, own in arcs.items()]
            parser.model.from_bytes(weights)  # type: ignore[attr-defined]
            optimizer = Adam(LEARN_RATE, use_averages=False)
            for _ in range(EPOCHS):
                mixed = examples + choice.sample(replay, min(len(replay), 100))
                for batch in minibatch(choice.sample(mixed, len(mixed)), len(mixed) // 10 + 1):
                    nlp.update(batch, sgd=optimizer, drop=0.2)
            curves[name].append(accuracy())
    _plot([0, *sizes], curves, plot)
    yield table(["Arcs added", 0, *sizes], [[name, *curve] for name, curve in curves.items()])


def _orders(
    nlp: Language, pool: list[Labelled], most: int
) -> dict[str, list[tuple[str, tuple[int, int]]]]:
    """The pool's arcs, in the order in which each strategy would have them labelled."""
    everything, particles, doubts = [], [], []
    seen: Counter[tuple[str, str]] = Counter()
    for labelled, doc in zip(pool, nlp.pipe(labelled.text for labelled in pool), strict=True):
        for arc in labelled.arcs:
            token = token_at(doc, arc[0])
            everything.append((labelled.text, arc))
            doubts.append(token._.word_head_score or 1.0)
            if token.i and token.tag_.startswith("助詞") and token.nbor(-1).tag_.startswith("名詞"):
                seen[pair := (token.nbor(-1).text, token.text)] += 1
                if seen[pair] % EVERY == 0:
                    particles.append(everything[-1])
    return {
        "particles after nouns": particles,
        "whole sentences": everything,
        "arcs at random": random.Random(0).sample(everything, min(most, len(everything))),
        "least certain arcs": [arc for _, arc in sorted(zip(doubts, everything, strict=True))],
    }


def _plot(sizes: list[int], curves: dict[str, list[float]], path: Path) -> None:
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    for (name, curve), marker in zip(curves.items(), "os^D", strict=True):
        axes.plot(sizes, curve, marker=marker, label=name)
    axes.set(xlabel="Word arcs labelled in the Wikipedia corpus", ylabel="Bunsetsu accuracy")
    axes.legend()
    figure.savefig(path, dpi=110)
