"""Labels for unlabelled text from an ensemble of detectors, and the calibration of a detector."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from spacy.language import Language
from spacy.util import minibatch

from ..hierarchy.search import BREACH_COST, best_scopes
from ..japanese.keys import LEGAL_KEYS
from ..structure.candidates import NEVER, Junction, Link
from ..structure.labels import Labelled, Opinion
from .metric import comparable

TEMPERATURES = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.7, 2.0)
_LEAST = 0.005  # Rarer links are not taught.


def teach(teachers: Sequence[Language], texts: Sequence[str]) -> Iterator[Labelled]:
    """Yield each text with the teachers' averaged probabilities, and the tree that they give."""
    for batch in minibatch(texts, 1_000):
        docs = [teachers[0].make_doc(text) for text in batch]
        predicted = [teacher.get_pipe("coord_detector").predict(docs) for teacher in teachers]  # type: ignore[attr-defined]
        for text, *found in zip(batch, *predicted, strict=True):
            coordinations, opinions = [], []
            for views in zip(*found, strict=True):
                sentence = views[0][0]
                junctions = _average([junctions for _, junctions in views])
                scopes = best_scopes(sentence.text, junctions, BREACH_COST)
                coordinations += [
                    s.shifted(sentence.offset).conjuncts for s in scopes if s.key in LEGAL_KEYS
                ]
                opinions += [_opinion(junction, sentence.offset) for junction in junctions]
            yield Labelled(text, coordinations, opinions=opinions)


def _opinion(junction: Junction, offset: int) -> Opinion:
    def p(logp: float) -> float:
        return round(math.exp(logp), 3)

    links = [(offset + x.start, offset + x.end, p(x.logp)) for x in junction.links]
    return Opinion(
        offset + junction.key_start,
        [p(junction.nothing), p(junction.leading), p(junction.free)],
        [link for link in links if link[2] >= _LEAST],
    )


def _average(opinions: list[list[Junction]]) -> list[Junction]:
    """A teacher that says nothing of a separator is sure that it joins nothing."""

    def log_mean(logps: list[float], missing: float = NEVER) -> float:
        return max(
            math.log(
                sum(map(math.exp, logps + [missing] * (len(opinions) - len(logps)))) / len(opinions)
            ),
            NEVER,
        )

    by_place = defaultdict(list)
    for junction in (junction for junctions in opinions for junction in junctions):
        by_place[junction.start].append(junction)
    averaged = []
    for found in by_place.values():
        links = defaultdict(list)
        for link in (link for junction in found for link in junction.links if not link.variant):
            links[link.start, link.end].append(link.logp)
        averaged.append(
            found[0]._replace(
                nothing=log_mean([j.nothing for j in found], missing=0.0),
                leading=log_mean([j.leading for j in found]) if found[0].leading > NEVER else NEVER,
                free=log_mean([j.free for j in found]),
                links=[Link(*edges, log_mean(logps)) for edges, logps in links.items()],
            )
        )
    return averaged


def calibrate(nlp: Language, sentences: list[Labelled]) -> float:
    """Set the temperature at which the scores best predict which coordinations are right."""
    settings = nlp.get_pipe("coord_detector").cfg  # type: ignore[attr-defined]

    def loss(temperature: float) -> float:
        settings["temperature"] = temperature
        losses = []
        for labelled, doc in zip(
            sentences, nlp.pipe(labelled.text for labelled in sentences), strict=True
        ):
            scores = {c.offsets: c.score for c in doc._.coordinations}
            gold = comparable(labelled, labelled.coordinations or ())
            likelihoods = (
                scores[c] if core in gold else 1 - scores[c]
                for core, c in comparable(labelled, scores).items()
            )
            losses += [-math.log(max(p, 1e-4)) for p in likelihoods]
        return sum(losses) / max(len(losses), 1)

    settings["temperature"] = min(TEMPERATURES, key=loss)
    return settings["temperature"]
