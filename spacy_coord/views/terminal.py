"""The tree, marked and JSON formats. Nothing that they print can steer a terminal."""

import json
import re
from typing import Any

from ..japanese.spelling import unwrap
from ..structure.notation import mark
from ..structure.scope import parents
from .record import Record

FORMAT = 1  # Of the JSON lines.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_MAX_INDENT = 200


def printable(text: str) -> str:
    """One line, with control characters spelled out."""
    return _CONTROL.sub(lambda m: " " if m[0] == "\t" else ascii(m[0])[1:-1], unwrap(text))


def record_line(record: Record, **more: Any) -> str:
    fields = {"source": record.source, "location": record.location, "text": record.text}
    line = json.dumps({"format": FORMAT, **fields, **more}, ensure_ascii=False)
    return _CONTROL.sub(lambda m: f"\\u{ord(m[0]):04x}", line) + "\n"


def where(record: Record) -> str:
    return printable(f"{record.source}:{record.location}")


def as_marked(record: Record) -> str:
    return (
        f"{where(record)}\t{printable(mark(record.text, [s.conjuncts for s in record.scopes]))}\n"
    )


def as_json(record: Record) -> str:
    coordinations: list[dict[str, Any]] = []
    for scope, parent in zip(
        record.scopes, parents([(s.start, s.end) for s in record.scopes]), strict=True
    ):
        coordinations.append(
            {
                "conjuncts": scope.conjuncts,
                "keys": scope.keys,
                "kind": scope.kind,
                "category": scope.category,
                "score": scope.score,
                "parent": parent,
                "depth": 0 if parent is None else coordinations[parent]["depth"] + 1,
                "alternatives": [
                    {"conjuncts": c, "score": score} for c, score in scope.alternatives
                ],
            }
        )
    return record_line(record, coordinations=coordinations)


def as_tree(record: Record) -> str:
    """Nothing for a sentence with no coordination."""
    if not record.scopes:
        return ""
    nodes = []
    for scope in record.scopes:
        start, end = scope.keys[-1]
        nodes.append(
            (scope.start, scope.end, f"{record.text[start:end]} ({scope.kind}, {scope.score:.2f})")
        )
        nodes += [(start, end, record.text[start:end]) for start, end in scope.conjuncts]
    # The sort is stable, so a conjunct stays above a coordination that fills it.
    nodes.sort(key=lambda node: (node[0], -node[1]))
    above = parents([node[:2] for node in nodes])
    youngest = {parent: i for i, parent in enumerate(above)}
    lines = [where(record), printable(record.text)]
    indents: dict[int | None, str] = {None: ""}
    for i, (parent, (_, _, label)) in enumerate(zip(above, nodes, strict=True)):
        branch, trunk = ("└─ ", "   ") if youngest[parent] == i else ("├─ ", "│  ")
        lines.append(indents[parent] + branch + printable(label))
        indents[i] = (indents[parent] + trunk)[:_MAX_INDENT]
    return "\n".join(lines) + "\n\n"
