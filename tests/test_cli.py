import json
import os
import signal
import subprocess
import sys
import threading
import time
import zipfile
from importlib.metadata import version

import pytest
from conftest import ROOT

from spacy_coord.cli.outputs import JOURNAL

CONTRACT = ROOT / "examples/contract.txt"


def test_the_tree(cli):
    lines = cli(
        "analyze", "-", stdin="\n土地若しくは建物の貸付け又は資金の融通を行う。"
    ).stdout.splitlines()
    assert [line.partition(" (")[0] for line in lines] == [
        "<stdin>:2",
        "土地若しくは建物の貸付け又は資金の融通を行う。",
        "└─ 又は",
        "   ├─ 土地若しくは建物の貸付け",
        "   │  └─ 若しくは",
        "   │     ├─ 土地",
        "   │     └─ 建物",
        "   └─ 資金の融通",
        "",
    ]


def test_json_has_offsets_into_the_text_as_written(cli):
    (line,) = cli(
        "analyze", "-", "--format", "jsonl", stdin="住所およ\r\nび氏名を書く。".encode("cp932")
    ).stdout.splitlines()
    row = json.loads(line)
    (found,) = row["coordinations"]
    assert (row["source"], row["location"], row["text"]) == (
        "<stdin>",
        "1",
        "住所およ\r\nび氏名を書く。",
    )
    assert (found["conjuncts"], found["keys"], found["kind"], found["parent"]) == (
        [[0, 2], [7, 9]],
        [[2, 7]],
        "and",
        None,
    )


def test_bad_files_get_a_line_each_and_the_rest_go_on(cli, act, tmp_path):
    (tmp_path / "cut.xml").write_text(act.read_text("utf-8")[:500], "utf-8")
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    names = [tmp_path / name for name in ("missing.txt", "cut.xml", "binary")]
    result = cli("analyze", *names, act, "--format", "marked")
    assert result.exit_code == 2
    assert [line.split(": ")[1] for line in result.stderr.splitlines()] == list(map(str, names))
    assert "第二条第一項\t灯台の{[所有者]又は[管理者]}は" in result.stdout


def test_a_skipped_sentence_is_named(cli):
    result = cli(
        "analyze", "-", "--format", "marked", stdin="甲及び" * 2_000 + "乙。\n住所及び氏名"
    )
    assert "<stdin>:1: warning: skipped 甲及び" in result.stderr
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (
        0,
        "<stdin>:2\t{[住所]及び[氏名]}",
    )


@pytest.mark.parametrize(
    "command",
    [
        "analyze",
        "analyze --format marked",
        "analyze --format jsonl",
        "expand",
        "grammar",
        "lint --format jsonl",
    ],
)
def test_control_characters_never_reach_the_terminal(cli, command, tmp_path):
    path = tmp_path / "a\x1b[2J.txt"
    path.write_text("\x1b[31m赤\x9b\u202e、住所若しくは氏名を書く。", "utf-8")
    output = cli(*command.split(), path).stdout
    assert "住所" in output and not set(output) & set("\x1b\x9b\u202e")


def test_a_cp932_console(python):
    result = python(
        "-m",
        "spacy_coord",
        "analyze",
        "-",
        "--format",
        "jsonl",
        input="𠮷田及び山田".encode(),
        env={"PYTHONIOENCODING": "cp932"},
    )
    assert json.loads(result.stdout.decode("cp932"))["text"] == "𠮷田及び山田"


def test_a_closed_pipe_ends_it_quietly(act):
    process = subprocess.Popen(
        [sys.executable, "-m", "spacy_coord", "analyze", act],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_lint(cli, act):
    result = cli("lint", CONTRACT)
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        f"{CONTRACT}:第一条: mixed-spelling および is 及び elsewhere: write 及び",
        f"{CONTRACT}:第一条第二項: lone-moshikuwa 若しくは has no 又は over it: write 又は",
    ]
    row = json.loads(
        cli("lint", CONTRACT, "--ignore", "mixed-spelling", "--format", "jsonl").stdout
    )
    assert (row["text"][row["start"] : row["end"]], row["expected"]) == ("若しくは", "又は")
    assert [
        cli("lint", *more).exit_code
        for more in ([act], [CONTRACT, "missing"], [act, "--ignore", "x"])
    ] == [0, 2, 2]


def test_a_chapter_is_not_the_title_of_the_page(cli):
    page = cli("analyze", "-", "--format", "html", stdin="第１章　総則\n甲は払う。").stdout
    assert "<title>&lt;stdin&gt;</title>" in page and "総則" in page


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_once(cli, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=("甲及び乙", "utf-8"), daemon=True).start()
    cli("analyze", pipe, "--format", "jsonl", "--output", tmp_path / "out")
    assert "甲及び乙" in outputs(tmp_path / "out")["pipe.jsonl"]


def test_version(cli):
    assert cli("--version").stdout == f"spacy-coord {version('spacy-coord')}\n"


def test_expand(cli):
    lines = cli("expand", "-", "--limit", 2, stdin="住所、氏名及び年齢を書く。").stdout.splitlines()
    assert [line.strip() for line in lines[2:5]] == [
        "1. 住所を書く。",
        "2. 氏名を書く。",
        "the first 2 of 3 readings: 1 and 2 …",
    ]


def test_grammar(cli, tmp_path):
    options = "-", "--lang", "en", "--grammar", ROOT / "examples/toy.cfg"
    assert (
        "reading: she sold a flag"
        in cli("grammar", *options, stdin="she sold a boat and a flag").stdout
    )
    assert (
        "missing at word 3: D"
        in cli("grammar", *options, "--parser", "incremental", stdin="she sold boat").stdout
    )
    (tmp_path / "bad.cfg").write_text("S -> 'a'\nS => 'b'")
    result = cli("grammar", "-", "--grammar", tmp_path / "bad.cfg", stdin="")
    assert (result.exit_code, "bad.cfg:2:" in result.stderr) == (2, True)


@pytest.fixture
def folder(tmp_path):
    for n in range(12):
        (tmp_path / f"in/{n}").mkdir(parents=True)
        (tmp_path / f"in/{n}/current.txt").write_text(
            f"第{n}号の住所及び氏名を届け出なければならない。\n" * 300, "utf-8"
        )
    return tmp_path / "in"


def outputs(folder):
    return {
        str(path.relative_to(folder)): path.read_text("utf-8") for path in folder.rglob("*.jsonl")
    }


def test_jobs_print_in_order(cli, folder):
    assert (
        cli("analyze", folder, "--jobs", 2, "--format", "marked").stdout
        == cli("analyze", folder, "--format", "marked").stdout
    )


def test_batches_keep_each_result_with_its_passage(cli, tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_text("甲及び乙。\n" + "丙" * 300 + "。\n丁又は戊。\n", "utf-8")
    whole = cli("analyze", tmp_path / "a.txt", "--format", "marked").stdout
    monkeypatch.setattr("spacy_coord.cli.work.BATCH", 100)
    assert cli("analyze", tmp_path / "a.txt", "--format", "marked").stdout == whole
    assert whole.endswith(":3\t{[丁]又は[戊]}。\n")


def test_a_killed_run_resumes(cli, folder, tmp_path):
    arguments = ["analyze", str(folder), "--format", "jsonl", "--output", str(tmp_path / "out")]
    process = subprocess.Popen([sys.executable, "-m", "spacy_coord", *arguments, "--jobs", "2"])
    journal = tmp_path / "out" / JOURNAL
    while process.poll() is None and not (journal.exists() and journal.stat().st_size):
        time.sleep(0.01)
    process.kill()
    process.wait()
    assert all(text.count("\n") == 300 for text in outputs(tmp_path / "out").values())
    assert "documents are in" in cli(*arguments).stderr
    assert len(outputs(tmp_path / "out")) == 12
    (folder / "3/current.txt").write_text("甲又は乙", "utf-8")
    assert "11 of 12" in cli(*arguments).stderr
    assert "甲又は乙" in outputs(tmp_path / "out")["3/current.txt.jsonl"]


def test_a_zip_cannot_write_outside_the_output_folder(cli, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("../../b.txt", "甲及び乙")
    cli("analyze", tmp_path / "a.zip", "--format", "jsonl", "--output", tmp_path / "out")
    assert list(outputs(tmp_path)) == ["out/a.zip/b.txt.jsonl"]


def test_a_cluster_that_loses_a_worker(cli, folder, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**options) as cluster:
        victim, killed = cluster.workers[0].pid, []

        def kill():
            for _ in range(12_000):
                if (tmp_path / "out" / JOURNAL).exists():
                    os.kill(victim, signal.SIGKILL)
                    return killed.append(len(outputs(tmp_path / "out")))
                time.sleep(0.01)

        threading.Thread(target=kill, daemon=True).start()
        result = cli(
            "analyze",
            folder,
            "--format",
            "jsonl",
            "--output",
            tmp_path / "out",
            "--scheduler",
            cluster.scheduler_address,
        )
    assert (result.exit_code, killed[0] < 12) == (0, True)
    assert [text.count("\n") for text in outputs(tmp_path / "out").values()] == [300] * 12
