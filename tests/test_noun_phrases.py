import pytest

import spacy_coord
from spacy_coord import from_marked
from spacy_coord.japanese.sentences import Sentence
from spacy_coord.noun_phrases.analysis import analyze
from spacy_coord.noun_phrases.chains import chains
from spacy_coord.noun_phrases.examples import ExampleBase
from spacy_coord.noun_phrases.strengths import questions


@pytest.fixture(scope="module")
def paper():
    return spacy_coord.load(
        enable=["coord_noun_phrases"], config={"components.coord_noun_phrases.method": "paper"}
    )


@pytest.mark.parametrize(
    ("text", "nouns"),
    [
        ("地方公共団体の職員の給与を定める。", [["地方公共団体", "職員", "給与"]]),
        ("隣の町の図書館の本の表紙と目次", [["隣", "町", "図書館", "本", "表紙", "目次"]]),
        ("友人と相談した。", []),
        ("兄と一緒に駅の前へ行く。", [["駅", "前"]]),
        ("「海の色」と言った。", [["海", "色"]]),
    ],
)
def test_chains(nlp, paper, text, nouns):
    for pipeline in (nlp, paper):
        assert [
            [noun.text for noun in phrase.nouns] for phrase in pipeline(text)._.noun_phrases
        ] == nouns


def test_arcs(nlp):
    doc = nlp("雨だ。私の父の会社が移った。")
    (phrase,) = doc._.noun_phrases
    assert (phrase.span.text, phrase.arcs, phrase.parallels) == (
        "私の父の会社",
        [(0, 1), (1, 2)],
        [],
    )
    assert [sentence._.noun_phrases for sentence in doc.sents] == [[], [phrase]]


@pytest.mark.parametrize(
    ("text", "across", "arcs", "parallel"),
    [
        ("本と新聞の社説", False, [(1, 2)], (0, 2)),
        ("テレビとビデオの電源", True, [(0, 2), (1, 2)], (0, 1)),
    ],
)
def test_section_4(nlp, text, across, arcs, parallel):
    (chain,) = chains(Sentence.from_text(text).segments[0])
    found = analyze(
        chain, [(question, [float(across), 0.5]) for question in questions(chain)], None
    )
    assert (found.arcs, found.parallels) == (arcs, [parallel])


@pytest.mark.parametrize(
    ("marked", "arcs", "parallels"),
    [
        ("{[本]と[新聞の社説]}", [(1, 2)], [(0, 2)]),
        ("{[テレビ]と[ビデオ]}の電源", [(0, 2), (1, 2)], [(0, 1)]),
        ("歌手の{[声]と[顔]}", [(0, 1), (0, 2)], [(1, 2)]),
        ("{[歌手の声]と[客の顔]}", [(0, 1), (2, 3)], [(1, 3)]),
        ("私の{[兄]と[弟]と[妹]}", [(0, 1), (0, 2), (0, 3)], [(1, 2), (2, 3)]),
        ("{[犬]と[猫]と[鳥]}の餌", [(0, 3), (1, 3), (2, 3)], [(0, 1), (1, 2)]),
    ],
)
def test_it_agrees_with_the_coordinations(nlp, marked, arcs, parallels):
    (phrase,) = nlp.get_pipe("coord_noun_phrases")(from_marked(marked))._.noun_phrases
    assert (phrase.arcs, phrase.parallels) == (arcs, parallels)


def test_examples_match_at_three_levels():
    base = ExampleBase.from_texts(["学校の先生"])
    texts = ["学校の先生", "高校の先生", "学校の生徒", "病院の先生", "学校の机", "鉛筆の机"]
    pairs = [(words[0], words[2]) for words in (Sentence.from_text(text).words for text in texts)]
    assert base.similarities(pairs) == pytest.approx([6, 5.8, 5.6, 0.4, 0.2, 0])


def test_marks_bind_every_sentence(nlp):
    doc = from_marked("雨だ。{[弟]と[妹の写真]}を飾る。", nlp)
    assert nlp.get_pipe("coord_noun_phrases")(doc)._.noun_phrases[0].parallels == [(0, 2)]
