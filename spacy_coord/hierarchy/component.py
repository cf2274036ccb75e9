"""The `coord_legal_hierarchy` factory."""

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..japanese.spelling import as_written
from ..structure import issue, scope, storage
from ..structure.storage import Entry
from . import findings
from .rule import breaches
from .search import best_scopes


@Language.factory(
    "coord_legal_hierarchy",
    requires=["doc._.coordinations"],
    assigns=["doc._.coordinations", "span._.coordinations", "token._.conjuncts", "doc._.drafting_issues"],
    default_config={"breach_cost": 4.0, "two_readings": False},
)
def make_hierarchy(nlp: Language, name: str, breach_cost: float, two_readings: bool) -> "LegalHierarchy":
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

        keys = [(i, *key) for i, tree in enumerate(trees) for s in tree for key in s.keys]
        written = [as_written(entries[i].text[start:end]) for i, start, end in keys]
        usual = findings.usual_spellings(written)
        for (i, start, end), spelling in zip(keys, written, strict=True):
            if spelling in usual:
                found[i].append(findings.mixed_spelling(start, end, spelling, usual[spelling]))

        storage.write(doc, scope.NAME, entries)
        issues = zip(entries, found, strict=True)
        storage.write(doc, issue.NAME, (Entry(e.offset, e.text, [list(f) for f in fs]) for e, fs in issues if fs))
        return doc
