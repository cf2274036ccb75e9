"""What is known of a text, for training and scoring."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from . import storage
from .coordination import doc_coordinations
from .notation import Conjuncts
from .scope import NAME as SCOPES

NAME = "coord_labels"

# keys: only lists with a key are marked. lists: nouns listed with commas alone are too.
# treebank: every coordination is, and its conjuncts run to the edges of phrases.
Scheme = Literal["keys", "lists", "treebank"]


class Opinion(NamedTuple):
    """How likely a teacher holds each reading of the separator whose key starts at `key`."""

    key: int
    roles: Sequence[float]  # Nothing, leading and free, as in a Junction.
    links: Sequence[tuple[int, int, float]]  # A start, an end and their probability, if it joins.


class Labelled(NamedTuple):
    """A text with partial labels, all by character offset."""

    text: str
    coordinations: Sequence[Conjuncts] | None = None  # None where nobody looked for them.
    scheme: Scheme = "keys"
    arcs: Sequence[tuple[int, int]] = ()  # A character of a word, and one of its head.
    bunsetsu: Sequence[tuple[int, int, str]] = ()  # Each one's end, head and type of arc.
    opinions: Sequence[Opinion] = ()

    @classmethod
    def from_dict(cls, fields: dict[str, Any]) -> "Labelled":
        labelled = cls(**fields)
        labelled = labelled._replace(opinions=[Opinion(*each) for each in labelled.opinions])
        if labelled.coordinations is None:
            return labelled
        found = [tuple((start, end) for start, end in c) for c in labelled.coordinations]
        return labelled._replace(coordinations=found)

    @classmethod
    def from_doc(cls, doc: Doc) -> "Labelled":
        """The labels of a reference Doc: those it was given, or else its coordinations."""
        for entry in storage.read(doc, NAME):
            return cls.from_dict(entry.data)
        found = [c.offsets for c in doc_coordinations(doc)] if storage.read(doc, SCOPES) else None
        return cls(storage.text_of(doc), found)

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"opinions": [tuple(each) for each in self.opinions]}

    def to_example(self, nlp: Language) -> Example:
        reference = nlp.make_doc(self.text)
        predicted = reference.copy()
        storage.write(reference, NAME, [storage.Entry(0, self.text, self.to_dict())])
        return Example(predicted, reference)
