"""Coordinations as users see them: Spans in a tree."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from functools import cached_property

from spacy.tokens import Doc, Span, Token

from ..japanese.keys import Kind
from . import storage
from .notation import Conjuncts, mark
from .scope import NAME, Category, Scope, parents, scopes_in


@dataclass(frozen=True)
class _Forest:
    """A Doc's scopes, with offsets into the Doc."""

    scopes: list[Scope]
    parents: list[int | None]
    children: list[list[int]]
    by_key: list[tuple[int, int]]  # The start of each scope's last key, and its index.
    by_conjunct: list[tuple[int, int]]  # Each conjunct's last character, and its scope's index.


@dataclass(frozen=True, repr=False)
class Coordination:
    """Two or more conjuncts, and the keys between them."""

    doc: Doc
    _scope: Scope = field(hash=False)
    _index: int | None  # Alternatives have no place in the tree.

    @cached_property
    def span(self) -> Span:
        return storage.span_at(self.doc, self._scope.start, self._scope.end)

    @cached_property
    def conjuncts(self) -> list[Span]:
        return [storage.span_at(self.doc, *offsets) for offsets in self.offsets]

    @cached_property
    def keys(self) -> list[Span]:
        """The key between each two conjuncts: a word, or else the comma."""
        return [storage.span_at(self.doc, *offsets) for offsets in self.key_offsets]

    @property
    def offsets(self) -> Conjuncts:
        """The conjuncts in characters. They are exact even where an edge falls inside a token."""
        return self._scope.conjuncts

    @property
    def key_offsets(self) -> Conjuncts:
        return self._scope.keys

    @property
    def kind(self) -> Kind:
        return self._scope.kind

    @property
    def category(self) -> Category:
        return self._scope.category

    @property
    def score(self) -> float:
        return self._scope.score

    @property
    def alternatives(self) -> list["Coordination"]:
        """The next best readings of the same key, best first."""
        return [Coordination(self.doc, rival, None) for rival in self._scope.rivals()]

    @property
    def parent(self) -> "Coordination | None":
        index = None if self._index is None else _forest(self.doc).parents[self._index]
        return None if index is None else _at(self.doc, index)

    @property
    def children(self) -> list["Coordination"]:
        indexes = [] if self._index is None else _forest(self.doc).children[self._index]
        return [_at(self.doc, index) for index in indexes]

    @property
    def depth(self) -> int:
        """How many coordinations lie around this one."""
        depth, parent = 0, self.parent
        while parent:
            depth, parent = depth + 1, parent.parent
        return depth

    def __repr__(self) -> str:
        start, end = self._scope.start, self._scope.end
        return mark(storage.text_of(self.doc)[start:end], [self._scope.shifted(-start).conjuncts])


def doc_coordinations(doc: Doc) -> list[Coordination]:
    return [_at(doc, index) for index in range(len(_forest(doc).scopes))]


def span_coordinations(span: Span) -> list[Coordination]:
    by_key = _forest(span.doc).by_key
    found = by_key[bisect_left(by_key, (span.start_char,)) : bisect_left(by_key, (span.end_char,))]
    return [_at(span.doc, index) for index in sorted(index for _, index in found)]


def token_conjuncts(token: Token) -> list[Span]:
    """The other conjuncts of the innermost coordination that has the token in a conjunct."""
    forest = _forest(token.doc)
    at = bisect_left(forest.by_conjunct, (token.idx,))
    index = forest.by_conjunct[at][1] if at < len(forest.by_conjunct) else None
    while index is not None:
        conjuncts = forest.scopes[index].conjuncts
        place = bisect_right(conjuncts, (token.idx + len(token),)) - 1
        if place >= 0 and token.idx < conjuncts[place][1]:
            others = conjuncts[:place] + conjuncts[place + 1 :]
            return [storage.span_at(token.doc, *offsets) for offsets in others]
        index = forest.parents[index]
    return []


def to_marked(doclike: Doc | Span) -> str:
    """Return the text in the marked notation. A Span shows the coordinations wholly inside it."""
    span = doclike[:] if isinstance(doclike, Doc) else doclike
    text = storage.text_of(doclike) if isinstance(doclike, Doc) else span.text
    return mark(text, [scope.conjuncts for scope in span_scopes(span)])


def doc_scopes(doc: Doc) -> list[Scope]:
    return _forest(doc).scopes


def span_scopes(span: Span) -> list[Scope]:
    """The scopes wholly inside the span, with offsets from its start."""
    scopes = (c._scope for c in span_coordinations(span))
    return [
        s.shifted(-span.start_char)
        for s in scopes
        if span.start_char <= s.start and s.end <= span.end_char
    ]


def _at(doc: Doc, index: int) -> Coordination:
    return Coordination(doc, _forest(doc).scopes[index], index)


def _forest(doc: Doc) -> _Forest:
    return storage.derived(doc, _build_forest)


def _build_forest(doc: Doc) -> _Forest:
    unique = {}
    for entry in storage.read(doc, NAME):
        for scope in scopes_in(entry):
            if storage.holds(doc, entry, scope.start, scope.end):
                others = [
                    (c, p)
                    for c, p in scope.alternatives
                    if storage.holds(doc, entry, c[0][0], c[-1][1])
                ]
                placed = scope._replace(alternatives=others).shifted(entry.offset)
                unique[placed.conjuncts] = placed
    scopes = sorted(unique.values(), key=lambda scope: (scope.start, -scope.end))
    above = parents([(scope.start, scope.end) for scope in scopes])
    children: list[list[int]] = [[] for _ in scopes]
    for index, parent in enumerate(above):
        if parent is not None:
            children[parent].append(index)
    # Where conjuncts end together, the innermost comes first.
    ends = [(end - 1, i) for i, s in enumerate(scopes) for _, end in s.conjuncts]
    return _Forest(
        scopes,
        above,
        children,
        sorted((scope.keys[-1][0], i) for i, scope in enumerate(scopes)),
        sorted(ends, key=lambda end: (end[0], -end[1])),
    )
