"""Results survive everything that spaCy does to a Doc or a pipeline."""

import gc
import pickle
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

import spacy_coord
from spacy_coord import to_marked
from spacy_coord.pipeline import PIPES
from spacy_coord.structure.storage import FormatError

FIRST = "会社の役員の住所及び氏名を記載する。"
SECOND = "組合の土地若しくは建物を貸す。"
TEXT = FIRST + SECOND


def results(doc):
    return (
        to_marked(doc),
        [(c.kind, c.score, c.depth, repr(c.alternatives)) for c in doc._.coordinations],
        [(issue.span.text, issue.code) for issue in doc._.drafting_issues],
        [
            (t.text, t._.word_head and t._.word_head.text, t._.word_head_score)
            for t in doc
            if not t.is_space
        ],
        [(a.text, b.text) for a, b in doc._.bunsetsu_arcs],
        repr(doc._.noun_phrases),
    )


@pytest.fixture(scope="module")
def expected(nlp):
    found = results(nlp(TEXT))
    assert all(found)
    return found


def through_docbin(doc):
    stored = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    return next(DocBin().from_bytes(stored).get_docs(Vocab()))


def in_sentences(doc):
    return [sentence.as_doc(copy_user_data=True) for sentence in doc.sents]


@pytest.mark.parametrize(
    "change",
    [
        lambda doc: Doc(Vocab()).from_bytes(doc.to_bytes()),
        through_docbin,
        lambda doc: pickle.loads(pickle.dumps(doc)),
        lambda doc: doc.copy(),
        lambda doc: doc[:].as_doc(copy_user_data=True),
        lambda doc: Doc.from_docs(in_sentences(doc), ensure_whitespace=False),
    ],
)
def test_copies_keep_the_results(nlp, expected, change):
    assert results(change(nlp(TEXT))) == expected


def test_from_docs_moves_the_results(nlp):
    for docs in ([nlp(FIRST), nlp(SECOND)], in_sentences(nlp(TEXT))):
        joined = Doc.from_docs(docs)
        assert to_marked(joined) == " ".join(map(to_marked, docs))
        assert len(joined._.coordinations) == 2
        assert results(joined)[3] == results(docs[0])[3] + results(docs[1])[3]


def test_as_doc_keeps_only_what_is_inside(nlp):
    doc = nlp(TEXT)
    first, second = map(results, in_sentences(doc))
    assert tuple(a + b for a, b in zip(first[:5], second[:5], strict=True)) == results(doc)[:5]
    part = doc.char_span(6, 12).as_doc(copy_user_data=True)
    assert to_marked(part) == "{[住所]及び[氏名]}"
    assert (part[-1]._.word_head, part._.noun_phrases) == (None, [])
    assert doc.char_span(6, 10).as_doc(copy_user_data=True)._.coordinations == []


def test_a_retokenizer_changes_no_result(nlp, expected):
    doc = nlp(TEXT)
    assert results(doc) == expected
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[-3:-1])
        retokenizer.split(doc[0], ["会", "社"], [(doc[0], 1), doc[1]])
    found = results(doc)
    assert (found[:3], found[5]) == (expected[:3], expected[5])
    assert [token._.word_head.text for token in doc[:2]] == ["社", "の"]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc.char_span(5, 10))
    assert to_marked(doc) == expected[0]


def test_a_memory_zone():
    nlp = spacy_coord.load()
    for _ in range(2):
        with nlp.memory_zone():
            assert nlp("駱駝を曳いた")[2].lemma_ == "曳く"


def test_running_twice_changes_nothing(nlp, expected):
    doc = nlp(TEXT)
    assert results(nlp(doc)) == expected


def test_processes(nlp, expected):
    assert [results(doc)[0::2] for doc in nlp.pipe([TEXT] * 4, n_process=2, batch_size=1)] == [
        expected[0::2]
    ] * 4


def saved(nlp, path):
    nlp.to_disk(path)
    return spacy.load(path)


@pytest.mark.parametrize(
    "reopen",
    [
        lambda nlp, path: spacy.load("spacy_coord"),
        saved,
        lambda nlp, path: pickle.loads(pickle.dumps(nlp)),
        lambda nlp, path: spacy_coord.load().from_bytes(nlp.to_bytes()),
    ],
)
def test_a_reopened_pipeline_serves_eight_threads_and_long_text(nlp, expected, reopen, tmp_path):
    again = reopen(nlp, tmp_path)
    with ThreadPoolExecutor(8) as pool:
        assert all(results(doc) == expected for doc in pool.map(again, [TEXT] * 32))
    assert again.max_length > 10**7
    assert again.make_doc(TEXT * 600).text == TEXT * 600


@pytest.mark.parametrize("make", [lambda: spacy.blank("ja"), lambda: spacy.load("ja_ginza")])
def test_other_pipelines_give_the_same_results_and_keep_their_own(expected, make):
    other = make()
    before = other(TEXT).to_array(["HEAD", "SENT_START"]).tolist()
    for name in PIPES:
        other.add_pipe(name)
    doc = other(TEXT)
    assert results(doc)[:3] == expected[:3]
    assert doc.to_array(["HEAD", "SENT_START"]).tolist() == before
    assert to_marked(Doc(other.vocab).from_bytes(doc.to_bytes())) == expected[0]


def test_load_takes_the_arguments_of_spacy_load():
    vocab = spacy.blank("ja").vocab
    loaded = spacy_coord.load(
        vocab=vocab, disable=[PIPES[2]], exclude=[PIPES[3]], config={"nlp.batch_size": 7}
    )
    assert (loaded.pipe_names, loaded.disabled, loaded.batch_size) == (
        list(PIPES[:2]),
        [PIPES[2]],
        7,
    )
    assert loaded.vocab is vocab


def test_format_1_still_opens():
    doc = spacy.blank("ja")("甲及び乙")
    scope = [[[0, 1], [3, 4]], [[1, 3]], "及び", "and", "nominal", 0.5, []]
    data = {"scopes": [scope], "junctions": []}
    doc.user_data["._.", "coord_scopes", 0, 4] = {"format": 1, "text": "甲及び乙", "data": data}
    assert to_marked(doc) == "{[甲]及び[乙]}"


def test_a_later_format_is_named(nlp):
    doc = nlp(TEXT).copy()
    for value in doc.user_data.values():
        value["format"] = 99
    with pytest.raises(FormatError, match="format 99"):
        to_marked(doc)


def test_a_doc_is_freed_after_use(nlp):
    doc = nlp(TEXT)
    results(doc)
    reference = weakref.ref(doc)
    del doc
    gc.collect()
    assert reference() is None
