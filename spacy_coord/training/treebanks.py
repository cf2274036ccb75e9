"""Labels from treebanks: the KNP format, and CoNLL-U."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from ..japanese.sentences import Sentence
from ..structure.labels import Labelled
from ..structure.notation import Conjuncts
from .metric import CONJUNCTIONS


class LabelError(ValueError):
    """A file of labels is malformed. The message names the file, the line and the cause."""


class _Phrase(NamedTuple):
    start: int
    end: int
    head: int
    relation: str


def from_knp(content: str, source: object) -> Iterator[Labelled]:
    """Yield each sentence, less the contents of brackets, which the Kyoto corpora store apart."""
    from rhoknp import Sentence as KnpSentence

    line = 1
    for block in re.split(r"(?m)(?<=^EOS\n)", content):
        if block.strip() and "括弧始" not in block.lstrip().partition("\n")[0]:
            try:
                sentence = KnpSentence.from_knp(block, post_init=False)
                bunsetsu, phrases = _phrases(sentence.phrases), _phrases(sentence.base_phrases)
            except (ValueError, AttributeError, AssertionError) as error:
                raise LabelError(f"{source}:{line}: not in the KNP format: {error}") from None
            text = "".join(morpheme.text for morpheme in sentence.morphemes)
            arcs = _word_arcs(text, bunsetsu, phrases)
            heads = [(p.end, p.head, p.relation) for p in bunsetsu]
            yield Labelled(text, _coordinations(text, phrases), "treebank", arcs, heads)
        line += block.count("\n")


def _phrases(units: list) -> list[_Phrase]:
    found, start = [], 0
    for unit in units:
        end = start + sum(len(morpheme.text) for morpheme in unit.morphemes)
        # A few arcs in the Kyoto corpora point past the end of their sentence.
        head = unit.parent_index if unit.parent_index in range(len(units)) else -1
        found.append(_Phrase(start, end, head, unit.dep_type.value if unit.dep_type else "D"))
        start = end
    return found


def _coordinations(text: str, phrases: list[_Phrase]) -> list[Conjuncts]:
    """Follow the P arcs. A list ends at a conjunction; its first conjunct is a whole subtree."""
    found: list[Conjuncts] = []
    subtree_starts = [phrase.start for phrase in phrases]
    awaiting: dict[int, Conjuncts] = {}
    for i, (_, end, head, relation) in enumerate(phrases):
        if head > i:
            subtree_starts[head] = min(subtree_starts[head], subtree_starts[i])
        goes_on = relation == "P" and head > i
        conjuncts: Conjuncts = ((subtree_starts[i], end),)
        if earlier := awaiting.pop(i, None):
            start, joint = earlier[-1]
            longer = (*earlier, (joint, end))
            if goes_on and not re.search(CONJUNCTIONS, text[max(joint - 5, start) : joint + 4]):
                conjuncts = longer
            else:
                found.append(longer)
        if goes_on and head in awaiting:  # Of two lists that end together, the nearer is inside.
            found.append((*conjuncts, (end, phrases[head].end)))
        elif goes_on:
            awaiting[head] = conjuncts
    return found


def _word_arcs(text: str, bunsetsu: list[_Phrase], phrases: list[_Phrase]) -> list[tuple[int, int]]:
    """Flannery's figures 1 and 3, in reverse.

    In a bunsetsu each word depends on the next. Its last word depends on the content word that
    heads the governing bunsetsu, or on an earlier one if the base phrases say so.
    """
    sentence = Sentence.from_text(text)
    cores = {
        i: s.indexes[core]
        for s in sentence.segments
        for i, core in zip(s.indexes, s.cores, strict=True)
    }
    by_end = {phrase.end: phrase for phrase in phrases}
    arcs = []
    for i, (start, end, head, _) in enumerate(bunsetsu):
        first, last = bisect_right(sentence.ends, start), bisect_right(sentence.ends, end - 1)
        arcs += [(sentence.starts[word], sentence.starts[word + 1]) for word in range(first, last)]
        if head > i and last < len(sentence.ends) and sentence.ends[last] == end:
            target, finer = bunsetsu[head], phrases[by_end[end].head]
            target = finer if target.start < finer.end <= target.end else target
            word = bisect_right(sentence.ends, target.end - 1)
            arcs.append((end - 1, max(sentence.starts[cores.get(word, word)], target.start)))
    return arcs


def from_conllu(content: str, source: object) -> Iterator[Labelled]:
    """Yield each sentence with the arcs that it has. `_` in the HEAD column is an unknown head."""
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate([*content.split("\n"), ""], 1):
        if not line.strip():
            if rows:
                yield _conllu_sentence(rows, source)
            rows = []
        elif not line.startswith("#"):
            fields = line.split("\t")
            if len(fields) != 10:
                raise LabelError(f"{source}:{number}: {len(fields)} columns, where CoNLL-U has 10")
            if not re.fullmatch(r"\d+[-.]\d+", fields[0]):
                rows.append((number, fields))


def _conllu_sentence(rows: list[tuple[int, list[str]]], source: object) -> Labelled:
    text, lasts, arcs = "", [], []
    for _, fields in rows:
        # Japanese has no spaces, so only a file that says so gets one.
        lasts.append(len(text + fields[1]) - 1)
        text += fields[1] + " " * ("SpaceAfter=Yes" in fields[9])
    for i, (number, fields) in enumerate(rows):
        head = fields[6].strip()
        if head in ("_", "0"):
            continue
        if not head.isdecimal() or not i + 1 < int(head) <= len(rows):
            raise LabelError(
                f"{source}:{number}: the head {head!r} is not _, 0 or a word to the right"
            )
        arcs.append((lasts[i], lasts[int(head) - 1]))
    return Labelled(text, arcs=arcs)
