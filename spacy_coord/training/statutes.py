"""The sentences of the Acts, and the stand-off labels that point into them."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from defusedxml import ElementTree

from ..readers.egov import text_in
from ..readers.encodings import read_text
from ..structure.labels import Labelled
from .archives import ACTS
from .corpus import FORMAT, json_rows
from .treebanks import LabelError

PENSION_ACT = "334AC0000000141"


def sentence_id(text: str) -> str:
    return hashlib.sha1(text.encode()).hexdigest()[:10]


def is_held_out(law: str) -> bool:
    """These Acts are for measuring only. Nothing is labelled, trained or pretrained on them."""
    return law == PENSION_ACT or law[-1] in "37"


@dataclass
class Statutes:
    texts: dict[str, str] = field(default_factory=dict)  # Every sentence, by its id.
    held_out: set[str] = field(default_factory=set)  # Ids that occur in a held-out Act.
    laws: dict[str, str] = field(default_factory=dict)  # The Act of each main provision's sentence.

    @classmethod
    def from_archive(cls, folder: Path) -> "Statutes":
        statutes = cls()
        for name, data in ACTS.files(folder):
            law, root = Path(name).parent.name, ElementTree.fromstring(data)
            main = {
                s for provision in root.iter("MainProvision") for s in provision.iter("Sentence")
            }
            for sentence in root.iter("Sentence"):
                text = text_in(sentence).strip()
                key = sentence_id(text)
                statutes.texts[key] = text
                if is_held_out(law):
                    statutes.held_out.add(key)
                elif sentence in main:
                    statutes.laws[key] = min(law, statutes.laws.get(key, law))
        return statutes

    def permitted(self) -> list[str]:
        """The ids of the sentences that may be trained on. Being hashes, they sort at random."""
        return sorted(self.laws.keys() - self.held_out)

    def join(self, path: Path) -> dict[str, Labelled]:
        """Give a file of stand-off labels its text."""
        found = {}
        for number, row in json_rows(read_text(path), path):
            if row.get("sentence") not in self.texts or "coordinations" not in row:
                raise LabelError(
                    f"{path}:{number}: no coordinations, or no such sentence in the Acts"
                )
            fields = {"text": self.texts[row["sentence"]], "coordinations": row["coordinations"]}
            found[row["sentence"]] = Labelled.from_dict(fields)
        return found


def write_stand_off(path: Path, sentences: Iterable[tuple[str, Labelled]]) -> None:
    """Write labels without their text. Each comes with the id of its Act."""
    rows = [
        {
            "law": law,
            "sentence": sentence_id(labelled.text),
            "coordinations": labelled.coordinations,
        }
        for law, labelled in sentences
    ]
    lines = (
        json.dumps(row, separators=(",", ":"))
        for row in [{"format": FORMAT, "commas": "unknown"}, *rows]
    )
    path.write_text("\n".join(lines) + "\n", "utf-8")
