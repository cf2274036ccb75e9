import unicodedata
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spacy_coord
from spacy_coord import SentenceSkipped, to_marked
from spacy_coord.japanese.citations import cite
from spacy_coord.japanese.words import tokenize
from spacy_coord.views import terminal
from spacy_coord.views.record import records


@pytest.mark.parametrize(
    "sentences",
    [
        ["役員（監事を除く。以下同じ。）を置く。", "「やむを得ない。」と答える。"],
        ["（閉じない。", "次の文。"],
        ["第一章　総則\n", "甲は支払う。\n\n", "乙は受け取る。"],
        ["土地又\nは建物を貸す。"],
        ["「甲は売る。\n乙は買う。」と定める。"],
        ["甲は払う．", "３日以内とする．"],
        ["率は３．５とする．", "以上とする．"],
        ["「（以下」を「（次条」に改める。", "終わり。"],
    ],
)
def test_sentences(nlp, sentences):
    assert [sentence.text for sentence in nlp("".join(sentences)).sents] == sentences


@pytest.mark.parametrize(
    "text",
    ["", " ", "\n", "\u3000", "  甲  及び\u3000乙 \r\n", "…", "及び", "（）", "\ufeff\u200b"],
)
def test_odd_text_is_kept_whole(nlp, text):
    assert nlp(text).text == text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("国又は県", ["国", "又は", "県"]),
        ("貨物その他船内の物", ["貨物", "その他", "船内", "の", "物"]),
        ("同意しようとする", ["同意", "し", "よう", "と", "する"]),
        ("甲))((乙", ["甲", ")", ")", "(", "(", "乙"]),
        ("第三項中", ["第", "三", "項", "中"]),
    ],
)
def test_words_end_where_conjuncts_can(text, words):
    assert [word.text for word in tokenize(text)[0]] == words


CLEAN = "データ及びプログラムを複製し、又は第３条の書類を配布してはならない。"


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("及び", "および").replace("又は", "または"),
        lambda text: unicodedata.normalize("NFD", text),
        lambda text: (
            text.replace("データ", "ﾃﾞｰﾀ")
            .replace("プログラム", "ﾌﾟﾛｸﾞﾗﾑ")
            .replace("、", "､")
            .replace("３", "3")
        ),
        lambda text: text.replace("、", "，").replace("。", "．"),
        lambda text: text.replace("又は", "又\r\n　は"),
    ],
)
def test_spelling_changes_no_scope(nlp, respell):
    clean = to_marked(nlp(CLEAN))
    assert clean.count("{") == 2
    assert to_marked(nlp(respell(CLEAN))) == respell(clean)


@pytest.mark.parametrize(
    "text", ["彼はまたはじめた。", "被害は全国に及び、人が減った。", "国内ニュース"]
)
def test_look_alikes_are_left_as_they_are(nlp, text):
    doc = nlp(text)
    assert not any(token.tag_ == "接続詞" and token.text != "また" for token in doc)
    assert "にゅ" not in "".join(token.lemma_ for token in doc)


def test_katakana_acts_are_analysed(nlp):
    assert to_marked(nlp("船長ハ氏名及住所ヲ記載スベシ")) == "船長ハ{[氏名]及[住所]}ヲ記載スベシ"
    assert to_marked(nlp("罰金又ハ科料ニ処ス")) == "{[罰金]又ハ[科料]}ニ処ス"


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        ("甲及び" * 40_000 + "乙。", "limit is 5,000"),
        ("（" * 3_000 + "甲" + "）" * 3_000 + "。", "limit is 5,000"),
        ("（" * 51 + "甲及び乙" + "）" * 51 + "。", "more than 50 deep"),
    ],
    ids=["keys", "brackets", "depth"],
)
def test_a_sentence_past_the_limits_is_skipped(nlp, sentence, cause):
    with pytest.warns(SentenceSkipped, match=cause):
        doc = nlp(sentence + "住所及び氏名")
    assert doc.text == sentence + "住所及び氏名"
    assert list(map(repr, doc._.coordinations)) == ["{[住所]及び[氏名]}"]


def test_text_that_sudachi_expands_past_its_limit(nlp):
    text = "㍿ﷺ" * 2_400 + "。"
    assert nlp.make_doc(text).text == text


def test_a_sentence_of_5000_characters_is_analysed_to_its_end(nlp):
    items = "、".join(
        f"第{n}条の規定による届出（変更又は廃止の届出を含む。）" for n in range(1, 171)
    )
    doc = nlp(f"{items}及び報告は、書面又は口頭で行う。")
    assert 4_500 < len(doc.text) <= 5_000
    assert repr(doc._.coordinations[-1]) == "{[書面]又は[口頭]}"
    assert sum(repr(c) == "{[変更]又は[廃止]}" for c in doc._.coordinations) == 170
    assert sum(token._.word_head is None for token in doc) == 1


def test_a_list_of_2400_items():
    nlp = spacy_coord.load(
        enable=["coord_detector"], config={"components.coord_detector.method": "alignment"}
    )
    (found,) = nlp("犬、猫、" * 1_199 + "牛及び馬")._.coordinations
    assert len(found.conjuncts) == 2_400


@pytest.mark.parametrize(
    ("number", "cited"),
    [("3", "第三条"), ("215_2", "第二百十五条の二"), ("１０の３", "第十条の三")],
)
def test_citations(number, cited):
    assert cite(number, "条") == cited


PIECES = [
    *"甲乙、。（）「」とやのをは・ \n{[",
    "及び",
    "並びに",
    "又は",
    "若しくは",
    "その他",
    "かつ",
    "し",
    "する",
    "土地",
    "ｶﾞ",
    "か\u3099",
]
TEXTS = st.lists(
    st.sampled_from(PIECES) | st.characters(exclude_categories=["Cs"]), max_size=40
).map("".join)


@pytest.fixture(scope="module", params=["trained", "alignment", "bunsetsu"])
def any_method(request):
    parser = {"set_heads": True, "follow_conjuncts": True}
    return spacy_coord.load(
        config={
            "components": {
                "coord_detector": {"method": request.param},
                "coord_pointwise_parser": parser,
            }
        }
    )


@settings(max_examples=150)
@given(TEXTS)
def test_any_text_gives_a_sound_tree(any_method, text):
    doc = any_method(text)
    assert doc.text == spacy_coord.unmark(to_marked(doc)) == text
    found = [c.offsets for c in doc._.coordinations]
    for conjuncts in found:
        edges = [edge for conjunct in conjuncts for edge in conjunct]
        assert edges == sorted(edges) and edges[0] >= 0 and edges[-1] <= len(text)
    for outer, later in combinations(found, 2):
        assert outer[-1][1] <= later[0][0] or any(
            a <= later[0][0] and later[-1][1] <= b for a, b in outer
        )
    assert all(token._.word_head is None or token._.word_head.i > token.i for token in doc)
    assert all(a < b < len(p.nouns) for p in doc._.noun_phrases for a, b in p.arcs + p.parallels)
    assert len(list(spacy_coord.expand(doc, limit=3))) == min(spacy_coord.expand(doc).count, 3)
    assert "\x1b" not in spacy_coord.render(doc) + "".join(map(terminal.as_tree, records(doc)))
