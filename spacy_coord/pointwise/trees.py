"""From each word's distribution over heads to a sentence's word and bunsetsu arcs."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..japanese import bunsetsu
from ..japanese.segments import Segment
from ..japanese.sentences import Sentence
from ..neural.windows import MASKED, Scores, log_softmax
from ..structure.dependency import ROOT, Parse
from ..structure.notation import Conjuncts

MIN_RIVAL = 0.01

# For each word of a segment but the last: its likely heads, best first, with probabilities.
Choices = dict[tuple[Segment, int], list[tuple[int, float]]]


class Bounds(NamedTuple):
    """What the conjuncts allow, by word of a segment."""

    first: np.ndarray  # The word's head is no earlier than this,
    last: np.ndarray  # and no later than this.
    hidden_before: np.ndarray  # No word before this one may depend on the word.

    @classmethod
    def of(cls, segment: Segment, coordinations: Iterable[Conjuncts]) -> "Bounds":
        """`coordinations` come outer first, so that inner ones narrow their bounds."""
        n = len(segment)
        bounds = cls(np.arange(1, n + 1), np.full(n, n - 1), np.zeros(n, int))
        for conjuncts in coordinations:
            spans = [
                (bisect_left(segment.starts, a), bisect_right(segment.ends, b))
                for a, b in conjuncts
            ]
            if any(start >= end for start, end in spans) or conjuncts[0][0] < segment.starts[0]:
                continue  # It is in another segment.
            heads = [max(segment.cores[end - 1], start) for start, end in spans]
            bounds.hidden_before[spans[0][0] : heads[-1]] = spans[0][0]
            for start, end in spans:
                bounds.last[start : end - 1] = end - 1
            # A conjunct leads through its key to the head of the next one.
            for ((_, end), (start, _)), head in zip(pairwise(spans), heads[1:], strict=True):
                bounds.last[end - 1 : start] = bounds.first[end - 1 : start]
                bounds.first[start - 1] = bounds.last[start - 1] = head
        return bounds

    def allowed(self, i: int) -> np.ndarray:
        words = np.arange(len(self.first))
        within = (words >= self.first[i]) & (words <= self.last[i])
        return within if self.first[i] == self.last[i] else within & (self.hidden_before <= i)


def without_asides(segment: Segment) -> Segment:
    """The words around round brackets, as the treebanks have them."""
    kept = [i for i, word in enumerate(segment.words) if word.pos != "括弧"]
    if len(kept) == len(segment):
        return segment
    return Segment(
        segment.depth,
        [segment.words[i] for i in kept],
        [segment.starts[i] for i in kept],
        [segment.ends[i] for i in kept],
        [segment.indexes[i] for i in kept],
        [segment.rooms[i] for i in [*kept, -1]],
    )


def choose(scores: Scores, bounds: Mapping[Segment, Bounds]) -> Choices:
    """Heads lie to the right, so each word's best head gives the maximum spanning tree (2.2)."""
    logits = scores.tensors[0][:, 1:]
    for row, (segment, i) in enumerate(scores.places if bounds else ()):
        logits[row, : len(segment)] += MASKED / 2 * ~bounds[segment].allowed(i)
    p = np.exp(log_softmax(logits))
    found: Choices = {place: [] for place in scores.places}
    rows, heads = np.nonzero(p >= np.minimum(p.max(axis=1, keepdims=True), MIN_RIVAL))
    likely = p[rows, heads].astype(float).round(4)
    order = np.argsort(-likely, kind="stable")
    for row, head, probability in zip(
        *(x[order].tolist() for x in (rows, heads, likely)), strict=True
    ):
        found[scores.places[row]].append((head, probability))
    return found


def parse(sentence: Sentence, segments: Iterable[Segment], choices: Choices) -> Parse:
    n = len(sentence.words)
    heads, scores, rivals = [ROOT] * n, [1.0] * n, []
    for segment in segments:
        indexes = segment.indexes
        for i, word in enumerate(indexes[:-1]):
            (best, scores[word]), *others = choices[segment, i]
            heads[word] = indexes[best]
            rivals += [[word, indexes[head], p] for head, p in others]
    closers = {pair.closer for pair in sentence.pairs if pair.round}
    for segment in sentence.segments:
        # Brackets go with the word before them. Whatever is left over leads to the next word.
        for before, word in pairwise(segment.indexes):
            if word in closers and heads[before] > word:
                heads[word], scores[word] = heads[before], scores[before]
            elif heads[before] == ROOT:
                heads[before] = word
        if segment.depth:
            heads[segment.indexes[-1]] = segment.indexes[-1] + 1
    for opener, closer, _ in sentence.pairs:  # Footnote 3.
        heads[opener], scores[opener] = closer, 1.0
    return Parse(
        sentence.starts, sentence.ends, heads, scores, rivals, list(_bunsetsu_arcs(sentence, heads))
    )


def _bunsetsu_arcs(sentence: Sentence, heads: list[int]) -> Iterator[list[int]]:
    """Section 4.4: the first arc that leaves a bunsetsu is its arc, an opening bracket's aside."""
    openers = {pair.opener for pair in sentence.pairs}
    chunks = [
        (segment.indexes[first:last], [segment.starts[first], segment.ends[last - 1]])
        for segment in sentence.segments
        for first, last in bunsetsu.split(segment.words)
    ]
    spans = {word: span for words, span in chunks for word in words}
    for words, span in chunks:
        for word in words:
            if word not in openers and spans.get(heads[word], span) is not span:
                yield span + spans[heads[word]]
                break
