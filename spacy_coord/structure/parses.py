"""Parses under a context-free grammar, as stored and as users see them."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from spacy.tokens import Doc, Span

from . import storage

SKIP_NAME, REPAIR_NAME = "coord_skip_parses", "coord_repaired_parses"


@dataclass(frozen=True, repr=False)
class Tree:
    """A constituent. It prints as NLTK's `Tree.fromstring` reads it."""

    label: str
    children: tuple["Tree | str", ...]

    @classmethod
    def from_preorder(cls, nodes: Sequence[Any]) -> "Tree":
        built: list[Any] = []
        for node in reversed(nodes):
            built.append(
                node
                if isinstance(node, str)
                else cls(node[0], tuple(built.pop() for _ in range(node[1])))
            )
        return built[0]

    def to_preorder(self) -> list[Any]:
        """Words, and labels with their numbers of children. Serialisers refuse deep nesting."""
        nodes: list[Any] = []
        pending: list[Tree | str] = [self]
        while pending:
            node = pending.pop()
            nodes.append(node if isinstance(node, str) else [node.label, len(node.children)])
            pending += () if isinstance(node, str) else reversed(node.children)
        return nodes

    def leaves(self) -> list[str]:
        return [node for node in self.to_preorder() if isinstance(node, str)]

    def __repr__(self) -> str:
        built: list[str] = []
        for node in reversed(self.to_preorder()):
            inner = () if isinstance(node, str) else [built.pop() for _ in range(node[1])]
            built.append(node if isinstance(node, str) else f"({' '.join([node[0], *inner])})")
        return built[0]


class Repair(NamedTuple):
    kind: Literal["extra", "missing", "wrong"]
    position: int  # Of the word, in the sentence's words. A missing word belongs before this one.
    word: str | None  # As written.
    symbol: str | None  # The category or terminal that should be there.


class RepairedParse(NamedTuple):
    cost: float
    tree: Tree
    repairs: list[Repair]


class SkipParse(NamedTuple):
    tree: Tree
    skipped: list[int]  # Positions in the sentence's words.
    readings: list[str]  # One conjunct at a time, with the words that they share.


def skip_parses(span: Span) -> list[SkipParse]:
    return [
        SkipParse(Tree.from_preorder(tree), list(skipped), list(readings))
        for tree, skipped, readings in _stored(span, SKIP_NAME)
    ]


def repaired_parses(span: Span) -> list[RepairedParse]:
    return [
        RepairedParse(cost, Tree.from_preorder(tree), [Repair(*repair) for repair in repairs])
        for cost, tree, repairs in _stored(span, REPAIR_NAME)
    ]


def _stored(span: Span, name: str) -> Iterator[Any]:
    """The parses of each sentence that begins in the span."""
    entries = storage.derived(span.doc, _entries)[name]
    first, last = (
        bisect_left(entries, edge, key=lambda entry: entry.offset)
        for edge in (span.start_char, span.end_char)
    )
    return (parse for entry in entries[first:last] for parse in entry.data)


def _entries(doc: Doc) -> dict[str, list[storage.Entry]]:
    return {
        name: [entry for entry in storage.read(doc, name) if storage.holds(doc, entry)]
        for name in (SKIP_NAME, REPAIR_NAME)
    }
