"""The `coord_legal_hierarchy` factory."""

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..structure import issue, scope, storage
from ..structure.storage import Entry
from . import findings
from .rule import breaches
from .search import BREACH_COST, best_scopes


@Language.factory(
    "coord_legal_hierarchy",
    requires=["doc._.coordinations"],
    assigns=[
        "doc._.coordinations",
        "span._.coordinations",
        "token._.conjuncts",
        "doc._.drafting_issues",
    ],
    default_config={"breach_cost": BREACH_COST, "two_readings": False},
)
def make_hierarchy(
    nlp: Language, name: str, breach_cost: float, two_readings: bool
) -> "LegalHierarchy":
    """Choose among the detector's scopes under the drafting rule, and report its breaches."""
    return LegalHierarchy(name, breach_cost, two_readings)


class LegalHierarchy(Pipe):
    def __init__(self, name: str, breach_cost: float, two_readings: bool) -> None:
        self.name = name
        self.breach_cost = breach_cost
        self.two_readings = two_readings

    def __call__(self, doc: Doc) -> Doc:
        entries = scope.require_entries(doc, self.name)
        trees = [scope.scopes_in(entry) for entry in entries]
        found = []
        for i, entry in enumerate(entries):
            broken = breaches(entry.text, trees[i])
            if broken and (junctions := scope.junctions_in(entry)):
                trees[i] = best_scopes(entry.text, junctions, self.breach_cost)
                entries[i] = scope.to_entry(entry.offset, entry.text, trees[i], junctions)
                broken = breaches(entry.text, trees[i])
            found.append([findings.from_breach(entry.text, breach) for breach in broken])
            if self.two_readings:
                found[i] += (f for s in trees[i] for f in findings.two_readings(entry.text, s))

        spellings = findings.mixed_spellings(
            [(e.text, tree) for e, tree in zip(entries, trees, strict=True)]
        )
        found = [own + mixed for own, mixed in zip(found, spellings, strict=True)]
        storage.write(doc, scope.NAME, entries)
        issues = zip(entries, found, strict=True)
        storage.write(
            doc,
            issue.NAME,
            (Entry(e.offset, e.text, [list(f) for f in fs]) for e, fs in issues if fs),
        )
        return doc
