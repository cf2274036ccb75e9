"""From scored questions to a chain's arcs and parallel nouns (sections 3 and 4)."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping

from ..structure.dependency import Parse
from ..structure.noun_phrase import Analysis
from .chains import Chain, Noun
from .strengths import Question

_UNLISTED = 0.004  # The probability of a head that the parser did not keep.

# By the offset of a と: the outer edges of its two sides.
ScopeEdges = Mapping[int, tuple[int, int]]


def agreeing(chain: Chain, conjuncts: ScopeEdges | None) -> list[Chain]:
    """Cut a chain at each と whose second conjunct, by the detector, runs past the chain's end."""
    if conjuncts is None:
        return [chain]
    parts: list[Chain] = []
    for noun in reversed(chain):
        if not parts or (
            noun.joined and _noun_at(parts[-1][::-1], conjuncts[noun.particle][1]) is None
        ):
            parts.append([noun._replace(joined=False)])
        else:
            parts[-1].append(noun)
    return [part[::-1] for part in reversed(parts) if len(part) > 1]


def parser_logps(parse: Parse, question: Question) -> list[float]:
    """How likely the parser finds it that the noun's particle depends on each candidate."""
    word = bisect_right(parse.starts, question.chain[question.noun].particle) - 1
    heads = [
        (parse.heads[word], parse.scores[word]),
        *((h, p) for w, h, p in parse.rivals if w == word),
    ]
    nouns = (question.chain[j] for j in question.heads)
    return [
        math.log(
            _UNLISTED
            + sum(p for head, p in heads if noun.start <= parse.starts[int(head)] < noun.end)
        )
        for noun in nouns
    ]


def analyze(
    chain: Chain, answers: Iterable[tuple[Question, list[float]]], conjuncts: ScopeEdges | None
) -> Analysis:
    """Each answer scores a question's heads, and last of all no head."""
    heads: dict[int, int] = {}
    across: dict[int, list[int]] = {}
    for question, scores in reversed(list(answers)):
        score = dict(zip(question.heads, scores, strict=False))
        if not question.across:
            # Arcs may not cross, which leaves the next noun and what that depends on in turn.
            open_to = [question.noun + 1]
            while heads.get(open_to[-1]) in score:
                open_to.append(heads[open_to[-1]])
            heads[question.noun] = max(open_to, key=score.__getitem__)
        elif score[best := max(score, key=score.__getitem__)] > scores[-1]:
            across.setdefault(question.noun, []).insert(0, best)
    if conjuncts is None:
        parallels = [
            (i, _parallel(chain, i, across.get(i, [])))
            for i, noun in enumerate(chain)
            if noun.joined
        ]
    else:
        parallels = _follow(chain, conjuncts, heads, across)
    arcs = sorted({*heads.items(), *((i, j) for i, found in across.items() for j in found)})
    return Analysis([noun[:2] for noun in chain], arcs, parallels)


def _parallel(chain: Chain, i: int, heads: list[int]) -> int:
    """Section 4: the noun before its head in the next part, or else that part's last noun."""
    last = next((j for j in range(i + 1, len(chain)) if chain[j].joined), len(chain) - 1)
    return heads[0] - 1 if heads and heads[0] <= last else last


def _follow(
    chain: Chain, conjuncts: ScopeEdges, heads: dict[int, int], across: dict[int, list[int]]
) -> list[tuple[int, int]]:
    """Take the parallel nouns from the detector, and with them the arcs across each と."""
    across.clear()
    parallels = []
    for i, noun in reversed(list(enumerate(chain))):
        if not noun.joined:
            continue
        start, end = conjuncts[noun.particle]
        twin = max(_noun_at(chain, end) or 0, i + 1)
        parallels.append((i, twin))
        first = bisect_right(chain, start, key=_end)
        for j in range(max(first - 1, 0), twin):
            if j in heads and j >= first:  # A conjunct's nouns stay inside it.
                heads[j] = min(heads[j], i if j < i else twin)
            elif j in heads:  # A modifier just outside is shared.
                heads[j] = i
                across.setdefault(j, []).append(twin)
        across[i] = [heads[twin]] if twin in heads else across.get(twin, [])
    return parallels[::-1]


def _end(noun: Noun) -> int:
    return noun.end


def _noun_at(chain: Chain, end: int) -> int | None:
    """The noun in which a conjunct ends."""
    at = bisect_left(chain, end, key=_end)
    return at if at < len(chain) else None
