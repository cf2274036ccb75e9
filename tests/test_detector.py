import pytest
import spacy

import spacy_coord
from spacy_coord import to_marked, unmark
from spacy_coord.detector.alignment.score import phrase_similarity
from spacy_coord.japanese.words import Word


def with_method(method):
    return spacy_coord.load(
        enable=["coord_detector"], config={"components.coord_detector.method": method}
    )


@pytest.mark.parametrize(
    "marked",
    [
        "{[住所]、[氏名]及び[生年月日]}を記載する。",
        "{[{[土地]若しくは[建物]}の貸付け]又は[資金の融通]}を行う。",
        "{[役員（{[理事]及び[監事]}をいう。）]及び[職員]}は、秘密を守る。",
        "{[大雪]、[強風]その他の[災害]}により運休する。",
        "何人も、柵を{[移動し]、又は[損壊し]}てはならない。",
        "{[売主]と[買主]}との間で定める。",
        "{[公正]かつ[迅速]}に処理する。",
        "当社は、本サービスの{[全部]または[一部]}を{[変更し]、または[終了する]}ことがあります。",
        "{[りんご]や[みかん]}を買った。",
        "{[氏名]、[住所]、[電話番号]}などを取得します。",
        "{[国]と[国]}との間の条約",
        "会長は、理事とする。",
    ],
)
def test_the_trained_method(nlp, marked):
    assert to_marked(nlp(unmark(marked))) == marked


def test_a_doubtful_scope_has_alternatives(nlp):
    doc = nlp("組合の倉庫及び事務所の鍵並びに古い帳簿又は書類の写しを保管する。")
    doubtful = min(doc._.coordinations, key=lambda c: c.score)
    scores = [other.score for other in doubtful.alternatives]
    assert scores and scores == sorted(scores, reverse=True)
    assert all(
        other.keys[-1] == doubtful.keys[-1] and other.offsets != doubtful.offsets
        for other in doubtful.alternatives
    )
    assert doubtful.score + sum(scores) <= 1.01


@pytest.mark.parametrize(
    "marked",
    [
        "{[普通預金口座]、[定期預金口座]及び[当座預金口座]}を開く。",
        "第八条{[第一項]および[第四項]}の規定による。",
        "{[第六条第一項第二号]又は[同項第三号]}に掲げる者",
        "{[第十二条]若しくは[第十二条の二]}の規定",
        "{[{[土地]若しくは[建物]}の売買]又は[株式の売買]}を行う。",
        "{[売主]と[買主]}との間",
        "{[現金]あるいは[小切手]}で払う。",
        "{[「甲」]及び[「乙」]}は、{[役員（{[理事]又は[監事]}をいう。）]及び[職員]}を置く。",
        "その他の者は、会員とする。",
    ],
)
def test_the_alignment_method(marked):
    assert to_marked(with_method("alignment")(unmark(marked))) == marked


def words(text):
    return [Word(w, w, w, "名詞-数詞" if w in "一二三七" else "名詞", "名詞") for w in text.split()]


@pytest.mark.parametrize(
    ("other", "score"),
    [
        ("保険 料 四分の一 免除 期間", 0.8800),
        ("保険 料 四分の一 免除 期間 を 合算 した 期間", 0.5549),
    ],
)
def test_alignment_gives_the_scores_of_matsuyamas_figures(other, score):
    def word_score(a, b):
        return (
            1.0
            if a.text == b.text
            else 0.44 * ((a.text, b.text) in [("半額", "期間"), ("免除", "合算")])
        )

    assert phrase_similarity(
        words("保険 料 半額 免除 期間"), words(other), word_score
    ) == pytest.approx(score, abs=1e-4)


def test_an_anaphor_aligns_with_a_whole_citation():
    citation, short = words("第 七 条 第 一 項 第 二 号"), words("同 項 第 三 号")
    assert (
        phrase_similarity(citation, short)
        == phrase_similarity(short, citation)
        == pytest.approx((8 + 0.94) / 9)
    )
    assert phrase_similarity(short, short) == 0


@pytest.mark.parametrize(
    "marked",
    [
        "{[赤い花]と[白い花]}を植えた。",
        "{[兄が本を読み]、[弟が絵を描いた]}。",
        "{[犬]も[猫]}も飼っている。",
        "{[歌っ]たり[踊ったりした]}。",
        "{[本を読むこと]や[絵を描くこと]}が好きだ。",
        "私は{[りんご]そして[みかん]}を買った。",
        "今後、天才と思う。",
    ],
)
def test_the_bunsetsu_method(marked):
    assert to_marked(with_method("bunsetsu")(unmark(marked))) == marked


def test_an_unknown_method_is_named():
    with pytest.raises(ValueError, match="unknown method 'guess'"):
        spacy.blank("ja").add_pipe("coord_detector", config={"method": "guess"})
