import base64
import io
import json
import zipfile
from xml.etree import ElementTree

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfgen.canvas import Canvas

from spacy_coord.readers import sources
from spacy_coord.readers.encodings import EncodingInDoubt, decode
from spacy_coord.readers.passage import ReadError

TEXT = "土地又は建物を貸し付ける。\r\n住所及び氏名を届け出る。\r\n"


@pytest.fixture
def read(tmp_path):
    def passages(data, name="file"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        found = [p for source in sources.find([str(tmp_path / name)]) for p in source.passages()]
        return [(p.location(), p.text) for p in found if not p.heading]

    return passages


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932", "euc_jp", "iso2022_jp"],
)
@pytest.mark.filterwarnings("error")
def test_encodings(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


def test_an_encoding_in_doubt_is_reported():
    data = "売買契約".encode("euc_jp")
    with pytest.warns(EncodingInDoubt, match="--encoding"):
        decode(data)
    assert decode(data, "euc-jp") == "売買契約"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary"),
        (TEXT.encode()[:-4], "cut short"),
        (TEXT.encode() + TEXT.encode("cp932"), "not all UTF-8"),
        ("<Law><LawBody><Sentence>甲", "cut short"),
        ('<?xml version="1.0"?><html/>', "not an e-Gov Act"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><Law>&b;</Law>', "entities"),
        ("<Law>" + "<a>" * 5_000 + "<Sentence/>" + "</a>" * 5_000 + "</Law>", "nest more than"),
        ('{"law_full_text": {"tag": "Law"', "cut short"),
        ('{"name": 1}', "not an Act"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"%PDF-1.4 and no more", "damaged"),
        (rb"{\rtf1\ansi \'8d\'62}", "RTF is not read"),
        ("<!doctype html><p>甲<br>", "HTML is not read"),
    ],
    ids=range(13),
)
def test_bad_files_name_their_cause(read, data, cause):
    with pytest.raises(ReadError, match=cause):
        read(data)


def test_a_named_encoding_spares_an_act_in_utf8(act):
    (source,) = sources.find([str(act)])
    assert list(source.passages("cp932")) == list(source.passages())


def test_a_json_file_is_never_read_as_prose(read):
    with pytest.raises(ReadError, match="not valid JSON"):
        read('// saved today\n{"tag": "Law"}', "act.JSON")


def test_an_empty_file_gets_a_warning(read):
    with pytest.warns(UserWarning, match="no text"):
        assert read("") == []
    with pytest.raises(ReadError, match="no bytes"):
        read("", "a.docx")


def test_sizes_are_limited(read, monkeypatch):
    monkeypatch.setattr(sources, "MAX_FILE_BYTES", 10)
    with pytest.raises(ReadError, match="refused"):
        read(TEXT)
    monkeypatch.setattr(sources, "MAX_ZIP_BYTES", 10)
    with pytest.raises(ReadError, match="unpacks to more"):
        read(zipped({"a.txt": TEXT}), "big.zip")


def test_text_is_located_by_line_until_it_has_articles(read):
    text = "前書き。\n\n第１章　総則\n（目的）\n第１条　甲は貸す。\n"
    text += "２　乙は借りる。\n一　住所\nイ　番地\n二　氏名\n"
    text += "附　則\n第１条（施行）\n本日から行う。"
    assert read(text) == [
        ("1", "前書き。"),
        ("第一条", "甲は貸す。"),
        ("第一条第二項", "乙は借りる。"),
        ("第一条第二項第一号", "住所"),
        ("第一条第二項第一号イ", "番地"),
        ("第一条第二項第二号", "氏名"),
        ("附則第一条", "本日から行う。"),
    ]


@pytest.mark.parametrize(
    "heading",
    [
        "【第２条】解除",
        "第２条：解除",
        "第2条.解除",
        "## 第2条（解除）",
        "**第2条（解除）**",
        "# 第2条 解除の方法及び",
    ],
)
def test_the_ways_to_head_an_article(read, heading):
    text = f"第１条（目的）\n甲は貸す。\n{heading}\n乙は解除できる。"
    assert read(text) == [("第一条", "甲は貸す。"), ("第二条", "乙は解除できる。")]


@pytest.mark.parametrize(
    ("numbers", "cited"),
    [
        ("(1) (2) ① ② (3)", "第一号 第二号 第二号① 第二号② 第三号"),
        ("(1) イ ロ (2)", "第一号 第一号イ 第一号ロ 第二号"),
        ("一 イ (1) (2) 二", "第一号 第一号イ 第一号イ（1） 第一号イ（2） 第二号"),
    ],
)
def test_lists_within_lists(read, numbers, cited):
    text = "第１条（目的）\n" + "".join(f"{number} 住所\n" for number in numbers.split())
    assert [location for location, _ in read(text)] == [f"第一条{c}" for c in cited.split()]


@pytest.mark.parametrize("closing", ["本契約の成立を証するため、二通を作る。", "以　上"])
def test_closing_words_belong_to_no_article(read, closing):
    text = f"第１条（通知）\n甲は、契約の締結を証する書面を送る。\n\n{closing}\n\n令和七年四月一日"
    assert [location for location, _ in read(text)] == ["第一条", "4", "6"]


@pytest.mark.parametrize("width", range(10, 32))
def test_wrapped_lines_are_joined(read, width):
    sentence = (
        "組合は、土地若しくは建物の貸付け又は資金の融通（短期のものに限る。）を行うことができる。"
    )
    wrapped = "\n".join(sentence[i : i + width] for i in range(0, len(sentence), width))
    assert [text for _, text in read(f"総則\n{wrapped}\n(1) 住所\n(2) 氏名")] == [
        "総則",
        wrapped,
        "住所",
        "氏名",
    ]


@pytest.mark.parametrize(
    ("text", "passages"),
    [
        (
            "第9条（存続）\n第5条（秘密）及び第6条は残る。",
            [("第九条", "第5条（秘密）及び第6条は残る。")],
        ),
        (
            "第3条　甲は、受領の後、\n30 日以内に払う。",
            [("第三条", "甲は、受領の後、\n30 日以内に払う。")],
        ),
        (
            "第5条　権利、義務の譲渡\n甲及び乙は、その権利を他人に譲らない。",
            [("第五条", "甲及び乙は、その権利を他人に譲らない。")],
        ),
        ("第2条　甲は払う。\n別紙1\n1. 設計", [("第二条", "甲は払う。"), ("別紙1第一項", "設計")]),
        ("第3条（料金）\n10 万円を払う。", [("第三条", "10 万円を払う。")]),
        (
            "第3条　甲は払う。\n2 乙も払う。",
            [("第三条", "甲は払う。"), ("第三条第二項", "乙も払う。")],
        ),
        ("第3条（媒体）\nイ　SNS", [("第三条イ", "SNS")]),
        (
            "第3条（手付）\n契約締結の証として手付を払う。",
            [("第三条", "契約締結の証として手付を払う。")],
        ),
        ("a dog slept", [("1", "a dog slept")]),
        ("<!-- 案 -->\n\n甲は払う。", [("1", "<!-- 案 -->"), ("3", "甲は払う。")]),
        ("（税及び送料を含む）", [("1", "（税及び送料を含む）")]),
        ("住所及び氏名並びに生年月日\n土地", [("1", "住所及び氏名並びに生年月日"), ("2", "土地")]),
    ],
    ids=range(12),
)
def test_what_only_looks_like_a_heading_or_a_wrap(read, text, passages):
    assert read(text) == passages


def test_an_act_is_cited(read, act):
    found = read(act.read_bytes())
    assert [location for location, _ in found] == [
        "第一条", "第二条第一項", "第二条第二項", "第二条第二項第一号",
        "第二条第二項第二号", "第二条の二", "第三条", "附則第一条",
    ]  # fmt: skip
    assert "又は毀損して" in found[5][1]


def as_json(element):
    children = [element.text, *(part for child in element for part in (as_json(child), child.tail))]
    return {"tag": element.tag, "attr": element.attrib, "children": list(filter(None, children))}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_every_form_of_an_act(read, act):
    root = ElementTree.parse(act).getroot()
    xml, tree = ElementTree.tostring(root, "unicode"), as_json(root)
    xml64, json64 = (base64.b64encode(text.encode()).decode() for text in (xml, json.dumps(tree)))
    forms = [
        f"<DataRoot><ApplData><LawFullText>{xml}</LawFullText></ApplData></DataRoot>",
        f"<law_data_response><law_full_text>{xml}</law_full_text></law_data_response>",
        f"<law_data_response><law_full_text>{json64}</law_full_text></law_data_response>",
        json.dumps({"law_info": {}, "law_full_text": tree}),
        json.dumps({"law_full_text": xml64}),
        json.dumps(tree),
        f'<?xml version="1.0" encoding="Shift_JIS"?>{xml}'.encode("cp932"),
        f'<?xml version="1.0" encoding="Shift_JIS"?>{xml}',
        f'<?xml version="1.0" encoding="GB18030"?>{xml}'.encode("gb18030"),
    ]
    expected = read(xml)
    assert [read(form) for form in forms] == [expected] * len(forms)
    assert read(zipped({"list.csv": "a,b", "1_2/1_2.xml": xml}), "acts.zip") == expected


def test_word_files(read):
    document = docx.Document()
    document.add_paragraph("前文")
    document.add_paragraph("第１条（目的）")
    changed = document.add_paragraph("甲")
    for change in (
        "<w:del {}><w:r><w:delText>又は丙</w:delText></w:r></w:del>",
        "<w:ins {}><w:r><w:t>及び乙</w:t></w:r></w:ins>",
    ):
        changed._p.append(parse_xml(change.format(nsdecls("w"))))
    changed._p.get_or_add_pPr().append(parse_xml(f"<w:rPr {nsdecls('w')}><w:del/></w:rPr>"))
    document.add_paragraph("は協力する。")
    document.add_paragraph("費用は折半する。", style="List Number")
    derived = document.styles.add_style("項", WD_STYLE_TYPE.PARAGRAPH)
    derived.base_style = document.styles["List Number"]
    document.add_paragraph("期間は一年とする。", style=derived)
    row = document.add_table(1, 2).rows[0]
    row.cells[0].merge(row.cells[1]).text = "住所又は居所"
    document.save(buffer := io.BytesIO())
    assert read(buffer.getvalue()) == [
        ("¶1", "前文"),
        ("第一条", "甲及び乙は協力する。"),
        ("第一条第一項", "費用は折半する。"),
        ("第一条第二項", "期間は一年とする。"),
        ("第一条第二項", "住所又は居所"),
    ]


def test_a_word_list_restarts_at_the_number_that_it_names(read):
    document = docx.Document()
    document.add_paragraph("第１条（目的）")
    numbering = document.part.numbering_part.element
    (used,) = document.styles["List Number"].element.xpath(".//w:numId/@w:val")
    shared = numbering.num_having_numId(int(used)).abstractNumId.val
    (start,) = numbering.xpath(f"w:abstractNum[@w:abstractNumId={shared}]/w:lvl[1]/w:start")
    start.set(qn("w:val"), "3")
    restarted = numbering.add_num(shared)
    restarted.add_lvlOverride(0).add_startOverride(1)
    document.add_paragraph("甲", style="List Number")
    properties = document.add_paragraph("乙")._p.get_or_add_pPr()
    properties.get_or_add_numPr().get_or_add_numId().val = restarted.numId
    document.save(buffer := io.BytesIO())
    assert read(buffer.getvalue()) == [("第一条第三項", "甲"), ("第一条第一項", "乙")]


def pdf(*pages):
    pdfmetrics.registerFont(UnicodeCIDFont("HeiseiMin-W3"))
    canvas = Canvas(buffer := io.BytesIO())
    for lines in pages:
        canvas.setFont("HeiseiMin-W3", 11)
        canvas.rect(10, 10, 20, 20)
        for i, line in enumerate(lines):
            canvas.drawString(50, 700 - 18 * i, line)
        canvas.showPage()
    canvas.save()
    return buffer.getvalue()


def test_a_sentence_in_a_pdf_runs_over_the_page(read):
    found = read(
        pdf(
            ["組合は、その所有する土地又", "- 1 -"],
            ["は建物を貸す。", "以上とする。", "Page 2 of 2"],
        )
    )
    assert found == [("p.1", "組合は、その所有する土地又\nは建物を貸す。"), ("p.2", "以上とする。")]


def test_a_scanned_pdf_gets_a_message(read):
    with pytest.raises(ReadError, match="scan"):
        read(pdf([]))
