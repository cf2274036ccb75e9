import pytest
import spacy

import spacy_coord
from spacy_coord import from_marked, to_marked
from spacy_coord.hierarchy.search import best_scopes
from spacy_coord.structure.candidates import NEVER, Junction, Link
from spacy_coord.structure.notation import mark


@pytest.mark.parametrize(
    ("marked", "issues"),
    [
        ("{[{[{[甲]及び[乙]}]並びに[丙]}]並びに[丁]}", []),
        ("{[{[{[甲]若しくは[乙]}]若しくは[丙]}]又は[丁]}", []),
        ("{[{[{[甲]又は[乙]}]及び[丙]}]並びに[丁]}", []),
        ("{[甲（{[子]又は[孫]}を除く。）]又は[乙]}", []),
        ("「{[甲]若しくは[乙]}」を加える。", []),
        ("{[甲]並びに[乙]}", [("並びに", "lone-narabini", "及び")]),
        ("{[甲]もしくは[乙]}", [("もしくは", "lone-moshikuwa", "または")]),
        ("{[{[甲]及び[乙]}]及び[丙]}", [("及び", "wrong-level", "並びに")]),
        (
            "{[{[甲]又は[乙]}]若しくは[丙]}",
            [("又は", "wrong-level", "若しくは"), ("若しくは", "lone-moshikuwa", "又は")],
        ),
        (
            "{[甲]及び[乙]}。{[丙]および[丁]}。{[戊]及び[己]}。",
            [("および", "mixed-spelling", "及び")],
        ),
    ],
)
def test_drafting_issues(nlp, marked, issues):
    doc = nlp.get_pipe("coord_legal_hierarchy")(from_marked(marked))
    assert [
        (issue.span.text, issue.code, issue.expected) for issue in doc._.drafting_issues
    ] == issues


@pytest.mark.parametrize(
    ("logp", "best"),
    [(-2.0, "{[{[甲]若しくは[乙]}の丙]又は[丁]}"), (-6.0, "{[甲]若しくは[乙]}の{[丙]又は[丁]}")],
)
def test_the_rule_decides_unless_its_reading_is_far_less_likely(logp, best):
    text = "甲若しくは乙の丙又は丁"
    junctions = [
        Junction(1, 5, 1, 5, "若しくは", False, -20, NEVER, 0, [Link(0, 6, 0)]),
        Junction(
            8, 10, 8, 10, "又は", False, -20, NEVER, 0, [Link(7, 11, -0.1), Link(0, 11, logp)]
        ),
    ]
    assert mark(text, [scope.conjuncts for scope in best_scopes(text, junctions, 4.0)]) == best


def test_a_sentence_that_breaks_the_rule_still_gets_its_tree(nlp):
    doc = nlp("乙は、代金の全部若しくは一部を支払う。")
    assert to_marked(doc) == "乙は、代金の{[全部]若しくは[一部]}を支払う。"
    assert [issue.message for issue in doc._.drafting_issues] == [
        "若しくは has no 又は over it: write 又は"
    ]


def test_two_readings_are_listed_on_request(nlp):
    asked = spacy_coord.load(config={"components.coord_legal_hierarchy.two_readings": True})
    texts = [
        f"{a}の{b}及び{c}の写しを送る。"
        for a in ("会社", "船")
        for b in ("図面", "株主", "倉庫")
        for c in ("契約書", "名簿")
    ]
    codes = [
        {issue.code for doc in pipeline.pipe(texts) for issue in doc._.drafting_issues}
        for pipeline in (nlp, asked)
    ]
    assert codes == [set(), {"two-readings"}]


def test_it_says_that_it_needs_the_detector():
    nlp = spacy.blank("ja")
    nlp.add_pipe("coord_legal_hierarchy")
    with pytest.raises(ValueError, match="Add the detector first"):
        nlp("甲及び乙")
