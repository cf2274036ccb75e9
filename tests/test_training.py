import io
import tarfile

import numpy as np
import pytest
import spacy
from conftest import ROOT
from spacy.cli.train import train
from spacy.training import Example
from spacy.util import fix_random_seed
from thinc.api import Adam

import spacy_coord
from spacy_coord import from_marked, to_marked, unmark
from spacy_coord.detector.trained.loss import OPINION_WEIGHT
from spacy_coord.detector.trained.network import LinkScorer
from spacy_coord.detector.trained.targets import FREE, NOTHING, link_targets
from spacy_coord.japanese.sentences import Sentence
from spacy_coord.neural import pipe
from spacy_coord.neural.backend import Backend
from spacy_coord.neural.batch import Batch
from spacy_coord.neural.encoder import Encoder, adopt, widened
from spacy_coord.neural.model import params_of
from spacy_coord.neural.weights import write_weights
from spacy_coord.structure.labels import Labelled, Opinion
from spacy_coord.structure.storage import FormatError
from spacy_coord.training import doubts, evaluation, teaching
from spacy_coord.training.archives import Archive, ArchiveError
from spacy_coord.training.averaging import average_into
from spacy_coord.training.corpus import read_labelled, write_labelled
from spacy_coord.training.metric import comparable
from spacy_coord.training.statutes import Statutes
from spacy_coord.training.treebanks import LabelError

pytest.importorskip("torch")

SMALL = {"width": 16, "depth": 2, "rank": 8}
KNP = """# S-ID:1
* 1P
+ 1P
犬 いぬ 犬 名詞 6 普通名詞 1 * 0 * 0
と と と 助詞 9 格助詞 1 * 0 * 0
* 2D
+ 2D
猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0
が が が 助詞 9 格助詞 1 * 0 * 0
* -1D
+ -1D
走る はしる 走る 動詞 2 * 0 子音動詞ラ行 10 基本形 2
EOS
"""


def conllu(*rows):
    return "".join(
        f"{i}\t{word}\t_\t_\t_\t_\t{head}\t_\t_\t_\n" for i, (word, head) in enumerate(rows, 1)
    )


@pytest.fixture
def labels(tmp_path):
    def read(name, content):
        (tmp_path / name).write_text(content, "utf-8")
        return read_labelled(tmp_path / name)

    return read


def test_knp(labels):
    (found,) = labels("a.knp", KNP)
    assert (found.text, found.coordinations) == ("犬と猫が走る", [((0, 2), (2, 4))])
    assert found.arcs == [(0, 1), (1, 2), (2, 3), (3, 4)]


@pytest.mark.parametrize(
    ("name", "content", "fault"),
    [
        (
            "a.txt",
            "甲\n{[甲]及び[乙}\n{[甲]の[乙]}",
            r"a.txt:2: misplaced }.*\n.*a.txt:3: between conjuncts stands 'の'",
        ),
        ("a.txt", "# commas: some", "a.txt:1: commas is 'some'"),
        ("a.txt", "# format: 2", "a.txt: format 2"),
        ("a.conllu", conllu(("甲", "_"), ("が", 1)), "a.conllu:2: the head '1'"),
        ("a.tsv", conllu(("甲", "_")), "a.tsv:1: more than one tab"),
        ("a.CONLLU", "1 甲", "a.CONLLU:1: 1 columns"),
        ("a.knp", KNP + "* 1X\nEOS\n", "a.knp:14: not in the KNP format"),
        ("a.jsonl", '{"format": 1}\n{"text"', "a.jsonl:2: not JSON"),
    ],
    ids=range(8),
)
def test_a_malformed_line_is_named(labels, name, content, fault):
    with pytest.raises((LabelError, FormatError), match=fault):
        labels(name, content)


def test_the_metric_ignores_edges_and_unlabelled_lists():
    labelled = Labelled("甲、乙は、書面及び図面等を送る。")
    assert list(comparable(labelled, [((0, 1), (2, 3)), ((5, 7), (9, 13))])) == [((5, 7), (9, 11))]
    assert len(comparable(labelled._replace(scheme="lists"), [((0, 1), (2, 3))])) == 1


def test_numpy_and_pytorch_agree_and_the_gradient_is_right():
    from spacy_coord.neural.autograd import TorchBackend

    fix_random_seed(0)
    network = LinkScorer(Encoder(**SMALL))
    params = network.initial()
    request = {
        segment: [0]
        for segment in Sentence.from_text("甲の住所（国又は県）及び乙の氏名、年齢を書く").segments
    }
    net = TorchBackend(params, rate=0.0, exact=True)
    tensors = [tensor for scores in network(net, request) for tensor in scores.tensors]
    weights = [np.random.randn(*t.shape).astype("f") * (net.array(t) > -1e3) for t in tensors]
    gradients = net.gradients(tensors, weights)

    def predict(params):
        return [tensor for scores in network(Backend(params), request) for tensor in scores.tensors]

    for array, tensor in zip(predict(params), tensors, strict=True):
        np.testing.assert_allclose(array, net.array(tensor), atol=2e-3)
    for name in (
        "encoder.table",
        "encoder.backward0.U",
        "encoder.narrow1",
        "links.queries.W",
        "arcs.head.W",
    ):
        step = 2e-4 * gradients[name] / np.linalg.norm(gradients[name])
        up, down = (
            sum(
                (a * w).sum()
                for a, w in zip(predict(params | {name: params[name] + s}), weights, strict=True)
            )
            for s in (step, -step)
        )
        assert (up - down) / 2 == pytest.approx((gradients[name] * step).sum(), rel=0.1)


def test_a_narrow_encoder_of_full_rank_equals_the_one_it_adopts():
    full = Encoder(8, 2).initial()
    narrow = adopt(Encoder(8, 2, 16).initial(), full)
    np.testing.assert_allclose(
        narrow["encoder.narrow1"] @ narrow["encoder.forward1.W"],
        full["encoder.forward1.W"],
        atol=1e-5,
    )


def test_a_full_encoder_equals_the_narrow_one_it_adopts():
    (segment,) = Sentence.from_text("甲の住所及び氏名").segments
    narrow = Encoder(8, 2, 4).initial()
    full = adopt(Encoder(8, 2).initial(), narrow)
    np.testing.assert_allclose(
        Encoder(8, 2)(Backend(full), Batch([segment])),
        Encoder(8, 2, 4)(Backend(narrow), Batch([segment])),
        atol=1e-5,
    )


@pytest.mark.parametrize(("scheme", "roles"), [("keys", [NOTHING]), ("lists", [NOTHING, FREE])])
def test_an_unmarked_chain_of_clauses_is_unknown_in_prose(scheme, roles):
    labelled = Labelled("駅に着いて本を買う", [], scheme)
    (target,) = link_targets([Sentence.from_text(labelled.text)], labelled).values()
    assert target.roles == roles


def fit(factory, model, examples, steps=60):
    fix_random_seed(0)
    nlp = spacy.blank("ja")
    nlp.add_pipe(factory, config={"model": model})
    examples = examples(nlp)
    nlp.initialize(lambda: examples)
    optimizer = Adam(0.01, use_averages=False)
    for _ in range(steps):
        nlp.update(examples, sgd=optimizer)
    return nlp


def test_a_new_detector_overfits_and_is_saved(tmp_path):
    marked = ["甲の{[住所]、[氏名]及び[乙]}の年齢", "{[国の職員]又は[県]}と争う"]
    model = {"@architectures": "spacy_coord.LinkScorer.v1", **SMALL}
    nlp = fit(
        "coord_detector",
        model,
        lambda nlp: [Example(nlp.make_doc(unmark(m)), from_marked(m, nlp)) for m in marked],
    )
    nlp.to_disk(tmp_path)
    assert [to_marked(doc) for doc in spacy.load(tmp_path).pipe(map(unmark, marked))] == marked


@pytest.mark.parametrize(
    "model",
    [
        {"@architectures": "spacy_coord.HeadScorer.v1", **SMALL},
        {"@architectures": "spacy_coord.LogLinear.v1", "bits": 12},
    ],
)
def test_the_parser_learns_from_single_arcs_that_cross(labels, model):
    words = ["本", "を", "友人", "に", "借り", "て", "読む"]
    arcs = {1: 5, 3: 7}
    found = labels(
        "a.conllu",
        "\n".join(
            conllu(*((w, head if n == i else "_") for n, w in enumerate(words)))
            for i, head in arcs.items()
        ),
    )
    doc = fit(
        "coord_pointwise_parser",
        model,
        lambda nlp: [labelled.to_example(nlp) for labelled in found],
        30,
    )("".join(words))
    assert {i: doc[i]._.word_head.i + 1 for i in arcs} == arcs


def test_another_architecture_gets_no_shipped_weights():
    nlp = spacy.blank("ja")
    nlp.add_pipe("coord_detector", config={"model": {"width": 16}})
    with pytest.raises(ValueError, match="has no weights"):
        nlp("甲及び乙")


def test_a_saved_pipeline_needs_no_shipped_weights(tmp_path, monkeypatch):
    spacy_coord.load().to_disk(tmp_path / "saved")
    monkeypatch.setattr(pipe, "SHIPPED", tmp_path)
    assert to_marked(spacy.load(tmp_path / "saved")("住所及び氏名")) == "{[住所]及び[氏名]}"


def test_initialize_keeps_the_weights(nlp):
    fresh = spacy_coord.load()
    fresh.initialize()
    nlp("甲")
    for name in ("coord_detector", "coord_pointwise_parser", "coord_noun_phrases"):
        np.testing.assert_equal(
            params_of(fresh.get_pipe(name).model), params_of(nlp.get_pipe(name).model)
        )


@pytest.mark.parametrize("sourced", [False, True])
def test_fine_tuning_with_spacy_train(tmp_path, sourced):
    wanted = "{[会社の倉庫]及び[工場]}の鍵を保管する。"
    (tmp_path / "mine.txt").write_text(f"{wanted}\n" * 4, "utf-8")
    config = spacy.util.load_config(ROOT / "configs/detector.cfg", interpolate=False)
    if sourced:
        config["components"]["coord_detector"] = {"source": "spacy_coord"}
    config.to_disk(tmp_path / "config.cfg", interpolate=False)
    paths = dict.fromkeys(["paths.train", "paths.dev"], str(tmp_path / "mine.txt"))
    train(tmp_path / "config.cfg", tmp_path, overrides={**paths, "vars.steps": 40})
    tuned = spacy.load(tmp_path / "model-last")
    for marked in (wanted, "何人も、柵を{[移動し]、又は[損壊し]}てはならない。"):
        assert to_marked(tuned(unmark(marked))) == marked


def test_what_the_models_ask_can_be_trained_from(nlp, labels):
    texts = [
        "住所及び氏名を書く。",
        "組合の倉庫及び事務所の鍵並びに古い帳簿又は書類の写しを A 社に送る。",
    ]
    (keys,) = labels("keys.txt", "\n".join(doubts.doubtful_keys(nlp.pipe(texts), 1)))
    asked = "\n".join(doubts.doubtful_arcs(nlp.pipe(texts), 1))
    guess = asked.partition("Guess=")[2].split()[0].partition("|")[0]
    (arcs,) = labels("arcs.conllu", asked.replace("_\t_\t_\tAsk", f"{guess}\t_\t_\tAsk"))
    assert (keys.text, arcs.text, len(arcs.arcs)) == (texts[1], texts[1], 1)


def test_teachers_label_text(nlp, tmp_path):
    write_labelled(
        tmp_path / "taught.jsonl", teaching.teach([nlp, nlp], ["以上。住所及び氏名を書く。"])
    )
    (taught,) = read_labelled(tmp_path / "taught.jsonl")
    ((key, roles, links),) = taught.opinions
    assert taught.coordinations == [((3, 5), (7, 9))]
    assert (key, roles[2] > 0.9, max(links, key=lambda link: link[2])[:2]) == (5, True, [3, 9])


def test_a_student_learns_how_unsure_its_teachers_are():
    opinion = Opinion(7, [0, 0, 1], [(3, 11, 0.5), (5, 11, 0.5)])
    taught = Labelled("以上。甲の住所及び氏名", [((5, 7), (9, 11))], opinions=[opinion])
    model = {"@architectures": "spacy_coord.LinkScorer.v1", **SMALL}
    student = fit("coord_detector", model, lambda nlp: [taught.to_example(nlp)], 100)
    (found,) = student(taught.text)._.coordinations
    assert (found.offsets, found.alternatives[0].offsets[0]) == (((5, 7), (9, 11)), (3, 7))
    assert found.score == pytest.approx(1 - OPINION_WEIGHT / 2, abs=0.05)


def test_averaging_weights(tmp_path):
    detector = spacy_coord.load().get_pipe("coord_detector")
    detector.require_weights()
    own = widened(params_of(detector.model))
    write_weights(tmp_path / "a.npz", {name: 3 * value for name, value in own.items()})
    average_into(detector, [tmp_path / "a.npz"])
    for name, value in widened(params_of(detector.model)).items():
        np.testing.assert_allclose(value, 2 * own[name], atol=0.01)
    with pytest.raises(ValueError, match=r"parser\.npz: its layers are not"):
        average_into(detector, [pipe.SHIPPED / "coord_pointwise_parser.npz"])


def test_a_folder_without_weights_is_refused(tmp_path):
    with pytest.raises(FileNotFoundError, match="no weights file"):
        evaluation.pipeline(tmp_path)


@pytest.mark.parametrize("top", ["", "repository-abc/"])
def test_archives_are_verified_by_their_data(tmp_path, top):
    with tarfile.open(tmp_path / "data.tar.gz", "w:gz") as archive:
        for name in ("knp/a.knp", "README.md"):
            archive.addfile(tarfile.TarInfo(top + name), io.BytesIO())
    archive = Archive("data", r"knp/.+\.knp", "0")
    assert dict(archive.files(tmp_path)) == {"knp/a.knp": b""}
    with pytest.raises(ArchiveError, match="not those of the pinned commit"):
        archive.verify(tmp_path)
    (tmp_path / "data.tar.gz").write_bytes(b"404")
    with pytest.raises(ArchiveError, match="damaged"):
        archive.verify(tmp_path)


def test_the_labels_keep_clear_of_the_held_out_acts_and_the_model_keeps_its_accuracy(corpora, nlp):
    statutes, folder = Statutes.from_archive(corpora), ROOT / "assets/labels"
    for name in ("random", "long", "doubtful", "relabelled"):
        assert statutes.join(folder / f"statutes-{name}.jsonl").keys() <= set(statutes.permitted())
    dev = statutes.join(folder / "statutes-dev.jsonl").values()
    assert nlp.evaluate([labelled.to_example(nlp) for labelled in dev])["coord_f"] > 0.85
