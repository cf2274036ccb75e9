"""Accuracy on every set, for every method, as Markdown."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.scorer import PRFScore
from spacy.training import Example

from ..detector.trained.targets import find_separator
from ..japanese.keys import CONJUNCTION, MATAWA, MOSHIKUWA, NARABINI, OYOBI, conjunction_key
from ..japanese.sentences import Sentence
from ..japanese.spelling import normalize
from ..pipeline import PIPES, load
from ..structure.labels import Labelled
from ..structure.notation import Conjuncts
from ..structure.scope import parents
from .corpus import read_labelled
from .metric import comparable, joins_predicates, last_gap
from .scorers import score_arcs, score_noun_phrases

LEGAL_SETS = ("statutes-dev", "pension-dev", "statutes-heldout", "contracts-dev")
TREEBANK_SETS = ("wac-dev", "kwdlc-dev", "wac-test", "kwdlc-test")
SURE = 0.9
LINTED = 3_000
DETECTOR, HIERARCHY, PARSER, NOUN_PHRASES = PIPES


def pipeline(
    weights: Path | None, pipes: Sequence[str] = PIPES, **settings: dict[str, Any]
) -> Language:
    """`load()`, with the weights files in a folder in place of the shipped ones."""
    if weights and not any((weights / f"{name}.npz").exists() for name in PIPES):
        raise FileNotFoundError(f"{weights}: no weights file, such as {DETECTOR}.npz, is there")
    nlp = load(
        exclude=[name for name in PIPES if name not in pipes], config={"components": settings}
    )
    for name, pipe in nlp.pipeline:
        if weights and hasattr(pipe, "import_weights") and (weights / f"{name}.npz").exists():
            pipe.import_weights(weights / f"{name}.npz")
    return nlp


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return (
            "| " + " | ".join(f"{c:.3f}" if isinstance(c, float) else str(c) for c in cells) + " |"
        )

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)]) + "\n"


def report(corpus: Path, weights: Path | None) -> Iterator[str]:
    sets = {
        name: found
        for name in LEGAL_SETS + TREEBANK_SETS
        if (found := read_labelled(corpus / f"{name}.jsonl"))
    }
    summary = []
    details: list[str] = []
    for method in ("trained", "alignment", "bunsetsu"):
        for pipes in ([DETECTOR, HIERARCHY], [DETECTOR]):
            nlp = pipeline(weights, pipes, coord_detector={"method": method})
            label = method + " + hierarchy" * (HIERARCHY in pipes)
            scores = {name: breakdown(nlp, found) for name, found in sets.items()}
            summary.append([label, *(own["all"].fscore for own in scores.values())])
            rows = [
                [name, part, s.precision, s.recall, s.fscore, s.tp + s.fn]
                for name, own in scores.items()
                for part, s in own.items()
            ]
            details += f"## {label}\n", table(["Set", "Part", "P", "R", "F", "Gold"], rows)
    yield from ("# Coordinations\n", table(["F", *sets], summary))
    yield from (
        "# Links that have a separator\n",
        table(list(sets), [[_reach(found) for found in sets.values()]]),
    )
    enacted = read_labelled(corpus / "statutes-unlabelled.jsonl")[:LINTED]
    yield from _lint(
        pipeline(weights, [DETECTOR, HIERARCHY]), [labelled.text for labelled in enacted]
    )
    yield from _dependencies(
        {name: found for name, found in sets.items() if name in TREEBANK_SETS}, weights
    )
    yield from ("# Coordinations in detail\n", *details)


def breakdown(nlp: Language, sentences: list[Labelled]) -> dict[str, PRFScore]:
    """Scores in all, by key, category and depth, and for those predicted with a high score."""
    scores: dict[str, PRFScore] = defaultdict(PRFScore)
    sure = PRFScore()
    for labelled, doc in zip(
        sentences, nlp.pipe(labelled.text for labelled in sentences), strict=True
    ):
        confidence = {c.offsets: c.score for c in doc._.coordinations}
        gold, found = (
            comparable(labelled, labelled.coordinations or ()),
            comparable(labelled, confidence),
        )
        for core, parts in _parts(labelled.text, gold):
            for part in parts:
                scores[part].score_set({core} & found.keys(), {core})
        for core, parts in _parts(labelled.text, found):
            for part in parts if core not in gold else ():
                scores[part].fp += 1
        sure.score_set({core for core, c in found.items() if confidence[c] >= SURE}, set(gold))
    return {"all": scores["all"], f"scored {SURE} or more": sure, **dict(sorted(scores.items()))}


def _parts(
    text: str, coordinations: dict[Conjuncts, Conjuncts]
) -> Iterator[tuple[Conjuncts, list[str]]]:
    ordered = sorted(coordinations, key=lambda c: (c[0][0], -c[-1][1]))
    depths: list[int] = []
    for core, parent in zip(ordered, parents([(c[0][0], c[-1][1]) for c in ordered]), strict=True):
        depths.append(0 if parent is None else depths[parent] + 1)
        gap = normalize(last_gap(text, core)).text
        match = CONJUNCTION.search(gap)
        key = (
            conjunction_key(match[0])
            if match
            else next((k for k in "やと・、" if k in gap[-2:]), "other")
        )
        category = "predicate" if joins_predicates(text, core) else "nominal"
        yield core, ["all", f"key {key}", f"category {category}", f"depth {min(depths[-1], 3)}"]


def _reach(sentences: list[Labelled]) -> float:
    """The share of gold links at which the detector looks at all."""
    found = []
    for labelled in sentences:
        segments = Sentence.from_text(labelled.text).segments
        places = [(segment, i) for segment in segments for i in range(len(segment.separators))]
        links = (link for c in labelled.coordinations or () for link in pairwise(c))
        found += [bool(find_separator(places, a[1], b[0])) for a, b in links]
    return sum(found) / max(len(found), 1)


def _lint(nlp: Language, texts: list[str]) -> Iterator[str]:
    """How often enacted sentences are flagged, and how often a key made wrong is."""

    def row(name: str, found: list[bool]) -> list[object]:
        return [name, sum(found) / max(len(found), 1), len(found)]

    docs = [doc for doc in nlp.pipe(texts) if any(c.kind != "list" for c in doc._.coordinations)]
    rows = [row("enacted, with a key", [bool(doc._.drafting_issues) for doc in docs])]
    for right, wrong in ((MATAWA, MOSHIKUWA), (OYOBI, NARABINI)):
        lone = [doc.text for doc in docs if doc.text.count(right) == 1 and wrong not in doc.text]
        spoiled = nlp.pipe(text.replace(right, wrong) for text in lone)
        rows.append(
            row(f"a lone {right} made {wrong}", [bool(doc._.drafting_issues) for doc in spoiled])
        )
    yield from ("# Lint\n", table(["Sentences", "Flagged", "Count"], rows))


def _dependencies(sets: dict[str, list[Labelled]], weights: Path | None) -> Iterator[str]:
    def examples(nlp: Language, sentences: list[Labelled]) -> list[Example]:
        docs = nlp.pipe(labelled.text for labelled in sentences)
        return [
            Example(doc, labelled.to_example(nlp).reference)
            for labelled, doc in zip(sentences, docs, strict=True)
        ]

    def chains(label: str, found: dict[str, list[Example]]) -> Iterator[list[object]]:
        for split, names in (
            ("test", [n for n in found if "test" in n]),
            ("dev and test", list(found)),
        ):
            scores = score_noun_phrases(example for name in names for example in found[name])
            yield from (
                [label, split, pattern, s["acc"], s["n"]]
                for pattern, s in sorted(scores["noun_phrase_per_type"].items())
            )

    systems = {
        "default": pipeline(weights),
        "follow_conjuncts": pipeline(weights, coord_pointwise_parser={"follow_conjuncts": True}),
        "paper": pipeline(weights, [NOUN_PHRASES], coord_noun_phrases={"method": "paper"}),
    }
    arcs = []
    nouns: list[list[object]] = []
    for label, nlp in systems.items():
        found = {name: examples(nlp, sentences) for name, sentences in sets.items()}
        nouns += chains(label, found)
        if PARSER in nlp.pipe_names:
            arcs.append([label, *(score_arcs(own)["bunsetsu_acc"] for own in found.values())])
    yield from ("# Bunsetsu arcs\n", table(["Accuracy", *sets], arcs))
    yield from (
        "# Noun phrases\n",
        table(["System", "Splits", "Pattern", "Accuracy", "Cases"], nouns),
    )
