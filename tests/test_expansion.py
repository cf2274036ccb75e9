import pytest

from spacy_coord import expand, from_marked


@pytest.mark.parametrize(
    ("marked", "readings"),
    [
        (
            "柵を{[運び]、[解き]、[壊し]、又は[捨て]}てはならない。",
            "柵を運んではならない。 柵を解いてはならない。"
            " 柵を壊してはならない。 柵を捨ててはならない。",
        ),
        ("{[提出し]、又は[読ん]}でもよい", "提出してもよい 読んでもよい"),
        ("{[届出をせず]、又は[虚偽の届出をした]}者", "届出をしなかった者 虚偽の届出をした者"),
        (
            "検査を{[拒み]、[妨げ]、又は[忌避した]}者",
            "検査を拒んだ者 検査を妨げた者 検査を忌避した者",
        ),
        (
            "{[説明を求め]、又は[職員に調べさせる]}ことができる",
            "説明を求めることができる 職員に調べさせることができる",
        ),
        ("{[成年であり]、かつ、[資格を有する]}者", "成年である者 資格を有する者"),
        (
            "{[受け]、[読み]、又は[廃止し]}ようとする",
            "受けようとする 読もうとする 廃止しようとする",
        ),
        ("{[書き]、[訂正し]、又は[記録す]}べき事項", "書くべき事項 訂正すべき事項 記録すべき事項"),
        ("{[行い]、又は[委託し]}なければならない", "行わなければならない 委託しなければならない"),
        ("{[任命され]、又は[選ばれた]}者", "任命された者 選ばれた者"),
        ("{[高く]、かつ、[広い]}建物", "高い建物 広い建物"),
        ("{[変更し]、または[取り消します]}。", "変更します。 取り消します。"),
        (
            "{[{[書かず]、若しくは[偽りを書き]}]、又は[隠した]}とき",
            "書かなかったとき 偽りを書いたとき 隠したとき",
        ),
        ("{[公正]かつ[迅速]}に行う", "公正に行う 迅速に行う"),
        ("{[貸したり]、[売ったりし]}てはならない", "貸したりしてはならない 売ったりしてはならない"),
        ("理事とする。", "理事とする。"),
    ],
)
def test_each_reading_is_grammatical(marked, readings):
    assert list(expand(from_marked(marked))) == readings.split()


def test_from_raw_text(nlp):
    readings = expand(nlp("船舶若しくは航空機の修理又は部品の交換を行う"))
    assert list(readings) == ["船舶の修理を行う", "航空機の修理を行う", "部品の交換を行う"]
    assert (readings.count, readings.logic) == (3, "(1 or 2) or 3")


def test_how_readings_combine():
    assert (
        expand(from_marked("{[国]及び[県]}は{[貸し]、又は[売る]}")).logic == "(1 or 2) and (3 or 4)"
    )


def test_it_stops_at_the_limit_and_counts_the_rest():
    readings = expand(from_marked("{[甲]又は[乙]}の" * 70), limit=3)
    assert (len(list(readings)), readings.count) == (3, 2**70)
    assert "3 …" in readings.logic


def test_square_brackets_stay_whole(nlp):
    readings = expand(nlp("[利用規約]及び[指針]に従う。"))
    assert list(readings) == ["[利用規約]に従う。", "[指針]に従う。"]
