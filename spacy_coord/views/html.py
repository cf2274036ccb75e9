"""One self-contained web page."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from itertools import groupby

from jinja2 import Environment, Template
from markupsafe import Markup, escape
from spacy.tokens import Doc

from ..japanese import brackets
from ..structure.scope import Scope, parents
from .record import Record, records
from .terminal import printable

DOUBTFUL = 0.6  # A scope scored below this is flagged.
LEVELS = 5  # Styles, after which they repeat.
_MAX_ASIDES = 500  # Browsers flatten elements that nest deeper.

Tag = tuple[int, int, str]  # A start, an end, and what opens the element.


class Page(str):
    """HTML that a notebook shows in a frame, so that the styles of the two stay apart."""

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 32em; border: 0; resize: vertical"
        frame = f'title="Coordinations" sandbox="allow-scripts" style="{style}"'
        return f'<iframe {frame} srcdoc="{escape(str(self))}"></iframe>'


@dataclass
class _Provision:
    anchor: str
    label: str
    heading: str | None
    sentences: list[Record] = field(default_factory=list)


def render(doc: Doc, title: str = "spacy-coord") -> Page:
    """Return a page that shows the Doc's coordinations."""
    return page((r._replace(location=str(n)) for n, r in enumerate(records(doc), 1)), title)


def page(found: Iterable[Record], title: str) -> Page:
    provisions = list(_provisions(found))
    contents = [p for p in provisions if p.heading] or provisions
    return Page(
        _template().render(title=printable(title), provisions=provisions, contents=contents)
    )


def _provisions(found: Iterable[Record]) -> Iterator[_Provision]:
    used: dict[str, int] = {}

    def provision(name: str, heading: str | None, sentences: list[Record]) -> _Provision:
        anchor = re.sub(r"\W+", "-", name)
        used[anchor] = used.get(anchor, 0) + 1
        suffix = f"_{used[anchor]}" if used[anchor] > 1 else ""
        return _Provision(
            f"p-{anchor}{suffix}", printable(name), heading and printable(heading), sentences
        )

    sources = [(source, list(own)) for source, own in groupby(found, lambda record: record.source)]
    for source, own in sources:
        if len(sources) > 1:
            yield provision(source, source, [])
        for (location, heading), group in groupby(
            own, lambda record: (record.location, record.heading)
        ):
            if heading:
                yield from (provision(location or record.text, record.text, []) for record in group)
            else:
                yield provision(location, None, list(group))


def marked_up(text: str, scopes: Sequence[Scope], start: int = 0, end: int | None = None) -> Markup:
    """The text with an element around each coordination, conjunct, key and round bracket."""
    end = len(text) if end is None else end
    tags = [*_scope_tags(scopes)]
    tags += [
        (p.opener, p.closer + 1, '<span class="aside">')
        for p in brackets.pairs(text, start, end)[:_MAX_ASIDES]
        if p.round
    ]
    parts: list[str] = []
    done = start
    ends: list[int] = []
    for first, last, opening in [*sorted(tags, key=lambda tag: (tag[0], -tag[1])), (end, end, "")]:
        while ends and ends[-1] <= first:
            parts += escape(printable(text[done : ends[-1]])), "</span>"
            done = ends.pop()
        if not ends or last <= ends[-1]:
            parts += escape(printable(text[done:first])), opening
            ends.append(last)
            done = first
    return Markup("".join(parts))


def _scope_tags(scopes: Sequence[Scope]) -> Iterator[Tag]:
    above = parents([(scope.start, scope.end) for scope in scopes])
    depths: list[int] = []
    for parent in above:
        depths.append(0 if parent is None else depths[parent] + 1)
    heights = [0] * len(scopes)
    for i, parent in reversed(list(enumerate(above))):
        if parent is not None:
            heights[parent] = max(heights[parent], heights[i] + 1)
    for scope, depth, height in zip(scopes, depths, heights, strict=True):
        classes = f"coordination level{depth % LEVELS} height{min(height, LEVELS - 1)}"
        yield scope.start, scope.end, f'<span class="{classes}">'
        yield from ((*conjunct, '<span class="conjunct">') for conjunct in scope.conjuncts)
        for before, after, key in zip(
            scope.conjuncts, scope.conjuncts[1:], scope.keys, strict=False
        ):
            last = key == scope.keys[-1]
            yield before[1], after[0], '<span class="gap">'
            label = f' data-level="{depth + 1}{"?" * (scope.score < DOUBTFUL)}"' if last else ""
            doubtful = " doubtful" * (last and scope.score < DOUBTFUL)
            yield *key, f'<span class="key{doubtful}"{label} title="{scope.kind}">'


def doubts(record: Record) -> list[list[tuple[Markup, float]]]:
    """For each doubtful scope, its readings with their scores, the chosen one first."""
    found = []
    for scope in record.scopes:
        if scope.score < DOUBTFUL:
            readings = [scope, *scope.rivals()]
            start, end = min(r.start for r in readings), max(r.end for r in readings)
            found.append(
                [
                    (marked_up(record.text, [r._replace(score=1.0)], start, end), r.score)
                    for r in readings
                ]
            )
    return found


@cache
def _template() -> Template:
    folder = files(__package__) / "page"
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    assets = {name: Markup((folder / f"page.{name}").read_text("utf-8")) for name in ("css", "js")}
    source = (folder / "page.html").read_text("utf-8")
    return environment.from_string(source, {"marked_up": marked_up, "doubts": doubts, **assets})
