"""The time of the two grammar parsers beside NLTK's, and what the tests and the pruning save."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import nltk

from ..grammar.incremental import IncrementalParser
from ..grammar.rules import Grammar
from ..grammar.skipping import SkipParser
from .evaluation import table

# Every prepositional phrase can attach to any phrase before it, so trees multiply fast.
AMBIGUOUS = """
S -> NP VP
NP -> 'she' | D N | NP PP
VP -> V NP | VP PP
PP -> P NP
D -> 'a' | 'the'
N -> 'boat' | 'lake' | 'sail'
V -> 'saw'
P -> 'on' | 'with'
"""


def report(lengths: Sequence[int]) -> Iterator[str]:
    grammar, peer = Grammar(AMBIGUOUS), nltk.ChartParser(nltk.CFG.fromstring(AMBIGUOUS))

    def skip(words: list[str]) -> None:
        next(SkipParser(grammar).parse(words))

    def repair(words: list[str], **settings: bool) -> int:
        parser = IncrementalParser(grammar, None, **settings)
        for word in words:
            parser.feed(word)
        next(parser.finish())
        return parser.size

    def timed(parse: Callable[[list[str]], object], errors: int) -> Iterator[str]:
        for length in lengths:
            words = ["she", "saw", "a", "boat", *["on", "the", "lake"] * ((length - 4) // 3)]
            for i in range(errors):
                words.insert(len(words) * (i + 1) // (errors + 1), "saw")
            start = time.perf_counter()
            size = parse(words)
            yield f"{1000 * (time.perf_counter() - start):,.0f} ms" + (
                f", {size:,} arcs" if isinstance(size, int) else ""
            )

    systems: list[tuple[str, Callable[[list[str]], object], int]] = [
        ("NLTK's chart parser, chart only", peer.chart_parse, 0),
        ("skipping", skip, 0),
        ("incremental", repair, 0),
        ("skipping", skip, 2),
        ("incremental", repair, 2),
        ("incremental, no reachability", partial(repair, reachability=False), 2),
        ("incremental, no connectability", partial(repair, connectability=False), 2),
        ("incremental, neither test", partial(repair, reachability=False, connectability=False), 2),
        ("incremental, no pruning", partial(repair, pruning=False), 2),
    ]
    rows = [[name, errors, *timed(parse, errors)] for name, parse, errors in systems]
    yield table(["Parser", "Extra words", *(f"{length} words" for length in lengths)], rows)
