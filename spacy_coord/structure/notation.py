"""The marked notation: `{[住所]及び[氏名]}を記載する。`"""

import re
from collections import defaultdict
from collections.abc import Iterable

Conjuncts = tuple[tuple[int, int], ...]

_PIECE = re.compile(r"\\([{}\[\]\\])|([{}\[\]])|([^{}\[\]\\]+|\\)")
_SPECIAL = re.compile(r"[{}\[\]\\]")


class NotationError(ValueError):
    """Marked text is malformed."""


def parse_marked(marked: str) -> tuple[str, list[Conjuncts]]:
    """Return the plain text, and the offsets of each coordination's conjuncts, outer first."""
    text = ""
    found: list[list[tuple[int, int]]] = []
    unclosed: list[list[tuple[int, int]]] = []
    starts: list[int] = []
    for escaped, sign, plain in _PIECE.findall(marked):
        between = len(unclosed) > len(starts)  # In a coordination, but in none of its conjuncts.
        fault = None
        if not sign:
            if between and not unclosed[-1]:
                fault = "text stands before the first conjunct"
            text += escaped + plain
        elif (sign in "[}") != between or (sign == "]" and not starts):
            fault = f"misplaced {sign}"
        elif sign == "{":
            unclosed.append([])
            found.append(unclosed[-1])
        elif sign == "[":
            starts.append(len(text))
        elif sign == "]":
            fault = "a conjunct is empty" if starts[-1] == len(text) else None
            unclosed[-1].append((starts.pop(), len(text)))
        elif len(conjuncts := unclosed.pop()) < 2:
            fault = "a coordination has fewer than two conjuncts"
        elif conjuncts[-1][1] != len(text):
            fault = "text stands after the last conjunct"
        if fault:
            raise NotationError(f"{fault}, after {text[-12:]!r}")
    if unclosed:
        raise NotationError("a { or [ is left open")
    return text, [tuple(conjuncts) for conjuncts in found]


def unmark(marked: str) -> str:
    """Return the text without its marks."""
    return parse_marked(marked)[0]


def mark(text: str, coordinations: Iterable[Conjuncts]) -> str:
    """The reverse of `parse_marked`."""
    opening: dict[int, str] = defaultdict(str)
    closing: dict[int, str] = defaultdict(str)
    for conjuncts in sorted(coordinations, key=lambda c: c[0][0] - c[-1][1]):
        for i, (start, end) in enumerate(conjuncts):
            opening[start] += "[" if i else "{["
            closing[end] = ("]" if i < len(conjuncts) - 1 else "]}") + closing[end]
    parts, done = [], 0
    for at in sorted({*opening, *closing, len(text)}):
        parts += [_SPECIAL.sub(r"\\\g<0>", text[done:at]), closing[at], opening[at]]
        done = at
    return "".join(parts)
