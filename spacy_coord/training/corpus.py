"""Files of labelled sentences, and the reader that `spacy train` takes them through."""

import json
import random
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry

from ..japanese.keys import CONJUNCTION, MARKS, PARTICLES
from ..japanese.spelling import normalize
from ..readers.encodings import read_text
from ..structure.labels import Labelled, Scheme
from ..structure.notation import NotationError, parse_marked
from ..structure.storage import check_format
from .treebanks import LabelError, from_conllu, from_knp

FORMAT = 1
_SETTING = re.compile(r"#\s*(format|commas):\s*(\S+)\s*$")
_SCHEMES: dict[str, Scheme] = {"unknown": "keys", "labelled": "lists"}
_GAP = re.compile(rf"\s*(?:(?:{'|'.join([CONJUNCTION.pattern, *MARKS, *PARTICLES])})\s*){{1,5}}")


@registry.readers("spacy_coord.Corpus.v1")
def create_reader(path: str | None, limit: int = 0) -> Callable[[Language], Iterator[Example]]:
    """`path` names one file or several, with commas between. `limit` samples each file."""

    def read(nlp: Language) -> Iterator[Example]:
        if not path:
            raise ValueError("A corpus has no path: set --paths.train and --paths.dev.")
        for name in path.split(","):
            found = read_labelled(Path(name))
            for labelled in (
                random.Random(0).sample(found, limit) if 0 < limit < len(found) else found
            ):
                yield labelled.to_example(nlp)

    return read


def read_labelled(path: Path) -> list[Labelled]:
    """Read .knp, .conllu, the workflow's .jsonl, or else marked sentences."""
    readers = {".knp": from_knp, ".conllu": from_conllu, ".jsonl": _from_jsonl}
    content = read_text(path).replace("\r\n", "\n").replace("\r", "\n")
    return list(readers.get(path.suffix.lower(), from_marked_lines)(content, path))


def write_labelled(path: Path, sentences: Iterable[Labelled]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = [{"format": FORMAT}, *(labelled.to_dict() for labelled in sentences)]
    path.write_text("".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows), "utf-8")


def json_rows(content: str, source: object) -> Iterator[tuple[int, dict]]:
    """Yield numbered rows. A first row may give the format; without one it is format 1."""
    for number, line in enumerate(content.split("\n"), 1):
        if not line.strip():
            continue
        try:
            row = json.loads(line)
        except ValueError as error:
            raise LabelError(f"{source}:{number}: not JSON: {error}") from None
        if not isinstance(row, dict):
            raise LabelError(f"{source}:{number}: not a JSON object")
        if "format" in row:
            check_format(row["format"], source, FORMAT)
        else:
            yield number, row


def _from_jsonl(content: str, source: object) -> Iterator[Labelled]:
    for number, row in json_rows(content, source):
        try:
            yield Labelled.from_dict(row)
        except (TypeError, ValueError) as error:
            raise LabelError(f"{source}:{number}: not a converted sentence: {error}") from None


def from_marked_lines(content: str, source: object) -> list[Labelled]:
    """Read one marked sentence a line, as the guide has them. Name every malformed line."""
    found, faults = [], []
    scheme: Scheme = "keys"
    for number, line in enumerate(content.split("\n"), 1):
        try:
            if setting := _SETTING.match(line):
                name, value = setting.groups()
                if name == "format":
                    check_format(int(value) if value.isdecimal() else value, source, FORMAT)
                elif value in _SCHEMES:
                    scheme = _SCHEMES[value]
                else:
                    raise NotationError(f"commas is {value!r}, not unknown or labelled")
            elif line.strip().count("\t") > 1 and not line.startswith("#"):
                raise NotationError("more than one tab. CoNLL-U needs the suffix .conllu.")
            elif line.strip() and not line.startswith("#"):
                found.append(_marked_sentence(line.strip().rpartition("\t")[2], scheme))
        except NotationError as error:
            faults.append(f"{source}:{number}: {error}")
    if faults:
        raise LabelError("\n".join(faults))
    return found


def _marked_sentence(marked: str, scheme: Scheme) -> Labelled:
    text, coordinations = parse_marked(marked)
    for conjuncts in coordinations:
        for before, after in pairwise(conjuncts):
            gap = text[before[1] : after[0]]
            if not _GAP.fullmatch(normalize(gap).text):
                raise NotationError(f"between conjuncts stands {gap!r}, which is no key or comma")
    return Labelled(text, coordinations, scheme)
