import pytest
from spacy import displacy

import spacy_coord
from spacy_coord import from_marked


def heads(doc):
    return {token.text: token._.word_head and token._.word_head.text for token in doc}


def test_the_papers_example(nlp):
    doc = nlp("小遣いを全部使ってしまった。")
    assert heads(doc) == {
        "小遣い": "を",
        "を": "使っ",
        "全部": "使っ",
        "使っ": "て",
        "て": "しまっ",
        "しまっ": "た",
        "た": "。",
        "。": None,
    }
    assert [(a.text, b.text) for a, b in doc._.bunsetsu_arcs] == [
        ("小遣いを", "使ってしまった。"),
        ("全部", "使ってしまった。"),
    ]
    assert all(0 < token._.word_head_score <= 1 for token in doc)
    assert not doc.has_annotation("DEP")


def test_an_opening_bracket_depends_on_its_closing_one(nlp):
    doc = nlp("役員（監事（「甲」）を除く。）が来る。")
    assert [(t.i, t._.word_head.i) for t in doc if t.text in "（「"] == [(1, 11), (3, 7), (4, 6)]
    assert [doc[i]._.word_head.text for i in (0, 2, 7, 10, 11)] == ["が", "を", "を", "）", "が"]


def test_set_heads_lets_displacy_draw():
    nlp = spacy_coord.load(config={"components.coord_pointwise_parser.set_heads": True})
    doc = nlp("\n猫が魚を食べた。\n犬も来た。")
    assert all(token.head == (token._.word_head or token) for token in doc if not token.is_space)
    assert [sentence.root.dep_ for sentence in doc.sents] == ["ROOT", "ROOT"]
    assert displacy.render(doc, jupyter=False).count('displacy-arrow"') > 5


@pytest.mark.parametrize(
    ("marked", "head"),
    [("国の{[職員]及び[県]}の議員が来る。", "県"), ("{[国の職員]及び[県の議員]}が来る。", "議員")],
)
def test_arcs_can_follow_the_conjuncts(marked, head):
    nlp = spacy_coord.load(config={"components.coord_pointwise_parser.follow_conjuncts": True})
    doc = nlp.get_pipe("coord_pointwise_parser")(from_marked(marked))
    assert heads(doc)["及び"] == head
    assert (doc[1]._.word_head.text == "職員") == (head == "議員")
