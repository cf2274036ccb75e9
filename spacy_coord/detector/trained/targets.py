"""From labelled coordinations to what each separator should be read as."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...japanese.keys import COMMA, CONJUNCTIONS, ENDINGS, LEGAL_KEYS
from ...japanese.segments import Segment, Separator
from ...japanese.sentences import Sentence
from ...structure.labels import Labelled, Opinion, Scheme

NOTHING, LEADING, FREE = range(3)


class Target(NamedTuple):
    """Any of the values is right. None at all means that the label does not say."""

    roles: Sequence[int]
    starts: Sequence[int] = ()
    ends: Sequence[int] = ()
    opinion: Opinion | None = None  # A teacher's, with its links in words.


Place = tuple[Segment, int]  # A separator, by its index.
Targets = dict[Place, Target]


def link_targets(sentences: Iterable[Sentence], labelled: Labelled) -> Targets:
    targets: Targets = {}
    if labelled.coordinations is None:
        return targets
    for sentence in sentences:
        places = [(s, i) for s in sentence.segments for i in range(len(s.separators))]
        for segment, i in places:
            targets[segment, i] = _unmarked(segment, segment.separators[i], labelled.scheme)
        for conjuncts in labelled.coordinations:
            spans = [(start - sentence.offset, end - sentence.offset) for start, end in conjuncts]
            found = [find_separator(places, a[1], b[0]) for a, b in pairwise(spans)]
            targets |= _chain(spans, found, labelled.scheme)
        for place, opinion in _opinions(sentence, places, labelled):
            targets[place] = targets[place]._replace(opinion=opinion)
    return targets


def find_separator(places: Iterable[Place], start: int, end: int) -> Place | None:
    """The separator in this gap. The Kyoto corpora leave no gap, so theirs only touches it."""
    for segment, i in places:
        separator = segment.separators[i]
        if start == end:
            if segment.starts[separator.start] <= start <= segment.ends[separator.end - 1]:
                return segment, i
        elif start <= segment.starts[separator.at] < end:
            return segment, i
    return None


def _unmarked(segment: Segment, separator: Separator, scheme: Scheme) -> Target:
    if scheme == "treebank" or separator.key in LEGAL_KEYS:
        return Target([NOTHING])
    if separator.key in ENDINGS:  # They chain clauses in prose, but hardly ever in statutes.
        return Target([NOTHING] if scheme == "keys" else [NOTHING, FREE])
    chains_clauses = separator.key == COMMA and segment.ends_in_predicate(separator.start)
    return Target([NOTHING, FREE] if scheme == "keys" or chains_clauses else [NOTHING])


def _opinions(
    sentence: Sentence, places: list[Place], labelled: Labelled
) -> Iterator[tuple[Place, Opinion]]:
    by_key = {opinion.key - sentence.offset: opinion for opinion in labelled.opinions}
    for segment, i in places if by_key else ():
        if opinion := by_key.get(segment.starts[segment.separators[i].at]):
            links = [
                (
                    bisect_right(segment.ends, start - sentence.offset),
                    bisect_left(segment.ends, end - sentence.offset),
                    p,
                )
                for start, end, p in opinion.links
            ]
            yield (segment, i), opinion._replace(links=links)


def _chain(spans: list[tuple[int, int]], places: list[Place | None], scheme: Scheme) -> Targets:
    separators = [place and place[0].separators[place[1]] for place in places]
    closed = bool(separators[-1] and separators[-1].key in CONJUNCTIONS)
    targets = {}
    for n, (place, separator) in enumerate(zip(places, separators, strict=True)):
        if not place or not separator:
            continue
        segment = place[0]
        previous = separators[n - 1] if n else None
        following = separators[n + 1] if n + 1 < len(separators) else None
        start, end = spans[n][0], spans[n + 1][1]
        targets[place] = Target(
            [LEADING if closed and separator.key not in CONJUNCTIONS else FREE],
            [previous.end] if previous else _starts(segment, start),
            [following.start - 1] if following else _ends(segment, separator, end, scheme),
        )
    return targets


def _starts(segment: Segment, start: int) -> list[int]:
    i = bisect_right(segment.ends, start)
    # A treebank's phrase may open with the key before it, or with a quotation that outlasts it.
    while i < len(segment) - 1 and segment.words[i].key in CONJUNCTIONS.keys() - {"その他"}:
        i += 1
    if i < len(segment) and segment.words[i].tag == "補助記号-括弧開":
        return [i, i + 1]
    return [i]


def _ends(segment: Segment, separator: Separator, end: int, scheme: Scheme) -> list[int]:
    last = min(bisect_left(segment.ends, end), len(segment) - 1)
    if scheme != "treebank":
        return [last]
    # A treebank's phrase runs on through the particles, which the guide leaves outside.
    core = max(segment.cores[last], separator.end)
    return [
        i
        for i, word in enumerate(segment.words[core : last + 1], core)
        if i == core or word.pos in ("動詞", "助動詞", "形容詞") or word.tag == "補助記号-括弧閉"
    ]
