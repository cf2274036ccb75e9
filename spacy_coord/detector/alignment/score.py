"""The similarity of two phrases, by their best alignment (Matsuyama 3.3.5)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...japanese.citations import ANAPHORS, UNITS
from ...japanese.similarity import similarity
from ...japanese.words import Word

GAMMA = 0.6  # Equation 3.6.
NUMERAL = "名詞-数詞"

WordScore = Callable[[Word, Word], float]


class _Path(NamedTuple):
    margin: float  # The total, less the mean to beat for each element.
    total: float
    size: int


def word_score(a: Word, b: Word) -> float:
    """s-word, equation 3.7."""
    if a.text == b.text:
        return 1.0
    if a.text in UNITS or b.text in UNITS:
        return 0.0
    if a.tag == b.tag == NUMERAL:
        return 0.9
    if (alike := similarity(a, b)) is not None:
        return 0.6 * alike + 0.2
    return 0.1 if a.pos == b.pos else 0.0


def phrase_similarity(a: Sequence[Word], b: Sequence[Word], score: WordScore = word_score) -> float:
    """The highest mean score of any alignment (equations 3.4 and 3.5)."""
    if [word.text for word in a] == [word.text for word in b]:
        return 0.0  # Equation 3.11: nothing is joined to itself.
    matches = [[GAMMA * score(x, y) + 1 - GAMMA for y in b] for x in a]
    # A mean does not decompose, but "is there an alignment above this mean?" does (Dinkelbach).
    mean = 0.4
    for attempt in range(len(a) + len(b) + 1):
        path = _best_path(a, b, matches, mean)
        if attempt and path.margin < 1e-9:
            break
        mean = path.total / path.size
    return mean


def _best_path(
    a: Sequence[Word], b: Sequence[Word], matches: list[list[float]], mean: float
) -> _Path:
    skips_a, skips_b = _skips(a), _skips(b)
    runs_a, runs_b = _citation_runs(a), _citation_runs(b)
    anaphors_a, anaphors_b = _anaphors(a), _anaphors(b)
    table = [[(0.0, 0.0, 0)] * (len(b) + 1) for _ in range(len(a) + 1)]
    for i, row in enumerate(table):
        for j in range(not i, len(row)):
            moves = []  # Where from, the score added, and the number of elements added.
            if i:
                moves.append((table[i - 1][j], skips_a[i - 1], 1))
            if j:
                moves.append((row[j - 1], skips_b[j - 1], 1))
            if i and j:
                moves.append((table[i - 1][j - 1], matches[i - 1][j - 1], 1))
                # 同 in 同項 aligns with all of 第七条第一, and scores 1 for each word.
                if j - 1 in anaphors_b:
                    moves += [(table[i - n][j - 1], n, n) for n in range(1, runs_a[i - 1] + 1)]
                if i - 1 in anaphors_a:
                    moves += [(table[i - 1][j - n], n, n) for n in range(1, runs_b[j - 1] + 1)]
            row[j] = max(
                [(m + added - n * mean, t + added, s + n) for (m, t, s), added, n in moves]
            )
    return _Path(*table[-1][-1])


def _skips(words: Sequence[Word]) -> list[float]:
    """Equation 3.10: leaving out a word costs more the nearer it is to the head."""
    return [(1 - GAMMA) * (1 - i / len(words)) for i in range(1, len(words) + 1)]


def _citation_runs(words: Sequence[Word]) -> list[int]:
    runs = [0]
    for word in words:
        runs.append(runs[-1] + 1 if word.text in UNITS or word.tag == NUMERAL else 0)
    return runs[1:]


def _anaphors(words: Sequence[Word]) -> set[int]:
    return {
        i
        for i, word in enumerate(words[:-1])
        if word.text in ANAPHORS and words[i + 1].text in UNITS
    }
