"""The steps of the workflow in `project.yml`."""

import heapq
import random
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, cast

import spacy
import typer
from spacy.cli.package import package as build_package
from spacy.util import fix_random_seed

from ..cli.console import ERROR, report, run
from ..japanese.keys import CONJUNCTION
from ..neural.encoder import Encoder
from ..neural.pipe import ShippedPipe
from ..readers.encodings import read_text
from ..readers.passage import ReadError
from ..structure.labels import Labelled
from ..structure.notation import mark
from ..structure.storage import FormatError
from . import archives, doubts, evaluation, teaching
from . import benchmark as speed
from .averaging import average_into
from .convert import convert as convert_corpora
from .corpus import read_labelled, write_labelled
from .statutes import Statutes, sentence_id, write_stand_off
from .treebanks import LabelError

app = typer.Typer(
    help=__doc__, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


def _read(*paths: Path) -> list[Labelled]:
    return [labelled for path in paths for labelled in read_labelled(path)]


def _texts(path: Path, count: int, seed: int = 0, keyed: bool = False) -> list[str]:
    """A sample of a converted corpus, or of a file with one plain sentence a line."""
    lines = (
        [text for text, *_ in _read(path)]
        if path.suffix == ".jsonl"
        else read_text(path).splitlines()
    )
    texts = [
        text for text in map(str.strip, lines) if text and (not keyed or CONJUNCTION.search(text))
    ]
    return random.Random(seed).sample(texts, min(count, len(texts)))


def _write(path: Path, lines: Iterable[str]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", "utf-8")
    print(f"Wrote {path}")


@app.command()
def verify(corpora: Path, kwdlc: int = 1) -> None:
    """Check that the archives hold the pinned data."""
    for name, archive in {"acts": archives.ACTS, **archives.TREEBANKS}.items():
        if kwdlc or name != "kwdlc":
            archive.verify(corpora)
            print(f"{archive.name}: as pinned")


@app.command()
def convert(corpora: Path, labels: Path, output: Path, kwdlc: int = 1, limit: int = 0) -> None:
    """Join the labels with their text, and convert the treebanks."""
    for line in convert_corpora(corpora, labels, output, bool(kwdlc), limit):
        print(line)


@app.command()
def check(files: list[Path]) -> None:
    """Name each malformed line in files of labels."""
    for path in files:
        print(f"{path}: {len(_read(path)):,} sound sentences")


@app.command()
def pretrain(output: Path, files: list[Path], words: int = 24_000_000) -> None:
    """Pretrain an encoder on the text of these files."""
    from .pretraining import pretrain

    fix_random_seed(0)
    texts = [text for text, *_ in _read(*files) if len(text) >= 15]
    pretrain(texts, output, Encoder(width=128, depth=3), words, print)


@app.command()
def teach(texts: Path, output: Path, teachers: list[Path], count: int = 30_000) -> None:
    """Label sentences with an ensemble of trained detectors."""
    chosen = [text for text in _texts(texts, count, keyed=True) if len(text) < 500]
    write_labelled(output, teaching.teach([spacy.load(path) for path in teachers], chosen))


@app.command()
def export(
    output: Path,
    pipelines: list[Path],
    calibrate_on: Path | None = None,
    average_with: Annotated[
        list[Path] | None, typer.Option(help="Weights that the detector was trained on from.")
    ] = None,
) -> None:
    """Write trained components' weights as the package ships them."""
    for nlp in map(spacy.load, pipelines):
        if average_with and "coord_detector" in nlp.pipe_names:
            average_into(cast(ShippedPipe, nlp.get_pipe("coord_detector")), average_with)
        if calibrate_on and "coord_detector" in nlp.pipe_names:
            print(f"Temperature {teaching.calibrate(nlp, _read(calibrate_on))}")
        for _, pipe in nlp.pipeline:
            if isinstance(pipe, ShippedPipe):
                pipe.export_weights(output / f"{pipe.factory}.npz")


@app.command()
def evaluate(corpus: Path, output: Path, weights: Path | None = None) -> None:
    """Score every method on every set."""
    _write(output, evaluation.report(corpus, weights))


@app.command()
def benchmark(texts: Path, output: Path, weights: Path | None = None, count: int = 4_000) -> None:
    """Measure speed and memory beside ja_ginza."""
    _write(output, speed.report(_texts(texts, count), weights))
    print(output.read_text("utf-8"))


@app.command()
def package(output: Path, weights: Path | None = None) -> None:
    """Build a wheel of the pipeline with these weights."""
    output.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as saved:
        evaluation.pipeline(weights).to_disk(saved)
        build_package(
            Path(saved), output, create_sdist=False, create_wheel=True, force=True, silent=False
        )


@app.command()
def benchmark_grammars(output: Path, longest: int = 160) -> None:
    """Time the two grammar parsers beside NLTK's."""
    from .grammar_benchmark import report

    _write(output, report([length for length in (10, 40, 160) if length <= longest]))


@app.command()
def adapt(model: Path, corpus: Path, output: Path, most: int = 2_000) -> None:
    """Compare ways to choose arcs in a new field."""
    from .adaptation import report

    source, pool, test = (
        _read(corpus / f"{name}.jsonl") for name in ("kwdlc-train", "wac-train", "wac-test")
    )
    _write(
        output,
        report(model, source, pool, test, [most // 4, most // 2, most], output.with_suffix(".png")),
    )


@app.command()
def ask(
    texts: Path,
    output: Path,
    weights: Path | None = None,
    count: int = 400,
    pool: int = 20_000,
    seed: int = 0,
) -> None:
    """List what the models are least sure of: arcs for a .conllu output, or else keys."""
    for_arcs = output.suffix == ".conllu"
    nlp = evaluation.pipeline(weights, [evaluation.PARSER if for_arcs else evaluation.DETECTOR])
    docs = nlp.pipe(_texts(texts, pool, seed))
    _write(output, (doubts.doubtful_arcs if for_arcs else doubts.doubtful_keys)(docs, count))


@app.command()
def dispute(model: Path, labels: Path, output: Path, count: int = 400) -> None:
    """List the labels that a model, trained on other sentences, most surely disagrees with."""
    sentences = _read(labels)
    docs = spacy.load(model).pipe(text for text, *_ in sentences)
    scored = [
        (doubts.dispute(labelled, doc), labelled)
        for labelled, doc in zip(sentences, docs, strict=True)
    ]
    surest = heapq.nlargest(count, scored, key=lambda pair: pair[0])
    lines = (
        mark(labelled.text, labelled.coordinations or ())
        for score, labelled in surest
        if score >= evaluation.SURE
    )
    _write(output, ["# format: 1", "# commas: unknown", *lines])


@app.command()
def stand_off(corpora: Path, marked: Path, output: Path) -> None:
    """Turn marked statute sentences into labels without text."""
    statutes, sentences = Statutes.from_archive(corpora), _read(marked)
    permitted = set(statutes.permitted())
    if stray := next((text for text, *_ in sentences if sentence_id(text) not in permitted), None):
        raise LabelError(f"{marked}: {stray[:20]}… is altered, or in no Act that may be labelled")
    write_stand_off(
        output, [(statutes.laws[sentence_id(labelled.text)], labelled) for labelled in sentences]
    )


if __name__ == "__main__":
    try:
        run(app)
    except (LabelError, ReadError, FormatError, archives.ArchiveError, OSError) as error:
        for line in str(error).splitlines():
            report(line)
        raise SystemExit(ERROR) from None
