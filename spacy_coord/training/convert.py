"""From the archives and the project's labels to the files that the other steps read."""

import random
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..japanese.keys import MATAWA, MOSHIKUWA, NARABINI, OYOBI
from ..japanese.sentences import Sentence
from ..pointwise.trees import Bounds, without_asides
from ..structure.labels import Labelled
from ..structure.notation import mark, parse_marked
from .archives import TREEBANKS
from .corpus import read_labelled, write_labelled
from .statutes import Statutes
from .treebanks import from_knp

HELD_OUT = 500
WITH_ARCS = 1_000
RESPELLED = 0.3  # Of the sentences with 若しくは or 並びに.
# Labels drawn at random, of which some are held out; then those chosen for being hard.
RANDOM_LABELS = ("statutes-train", "statutes-random")
CHOSEN_LABELS = ("statutes-long", "statutes-doubtful")
CORRECTIONS = "statutes-relabelled"
# What the detector trains on, and how often: statutes are long, and would crowd out the rest.
MIXTURE = {
    "statutes-train": 1,
    "statutes-respelled": 1,
    "contracts-train": 2,
    "prose-train": 2,
    "wac-train": 2,
    "kwdlc-train": 2,
}


def convert(
    corpora: Path, labels: Path, output: Path, kwdlc: bool = True, limit: int = 0
) -> Iterator[str]:
    """Write every set to `output`, at most `limit` sentences of each, and report as it goes."""
    sets = dict(_statute_sets(Statutes.from_archive(corpora), labels))
    for name in ("contracts-train", "contracts-dev"):
        sets[name] = read_labelled(labels / f"{name}.txt")
    prose = labels / "prose-train.txt"  # A user's own folder of labels may lack it.
    sets["prose-train"] = read_labelled(prose) if prose.exists() else []
    for name in TREEBANKS:
        files = dict(TREEBANKS[name].files(corpora)) if kwdlc or name != "kwdlc" else {}
        for split in ("train", "dev", "test"):
            sets[f"{name}-{split}"] = _treebank_split(files, split, limit)
    sets = {name: sentences[: limit or None] for name, sentences in sets.items()}
    sets["mixture"] = [labelled for name, n in MIXTURE.items() for labelled in sets[name] * n]
    for name, sentences in sets.items():
        write_labelled(output / f"{name}.jsonl", sentences)
        yield f"{name}: {len(sentences):,} sentences"


def _statute_sets(statutes: Statutes, labels: Path) -> Iterator[tuple[str, list[Labelled]]]:
    def joined(*names: str) -> dict[str, Labelled]:
        return {k: v for name in names for k, v in statutes.join(labels / f"{name}.jsonl").items()}

    for name in ("statutes-dev", "pension-dev"):
        yield name, list(joined(name).values())
    drawn = {k: v for k, v in joined(*RANDOM_LABELS).items() if k not in statutes.held_out}
    held_out = sorted(drawn)[:HELD_OUT]
    yield "statutes-heldout", [drawn[key] for key in held_out]
    known = drawn | joined(*CHOSEN_LABELS, CORRECTIONS)
    train = [known[key] for key in sorted(known.keys() - statutes.held_out - set(held_out))]
    yield "statutes-train", train
    # Its two halves, so that a model trained on one can check the labels of the other.
    yield "statutes-drawn", [known[key] for key in sorted(drawn)[HELD_OUT:]]
    yield (
        "statutes-chosen",
        [known[key] for key in sorted(known.keys() - drawn.keys() - statutes.held_out)],
    )
    yield "statutes-arcs", [_with_arcs(labelled) for labelled in train[:WITH_ARCS]]
    yield "statutes-respelled", _respelled(train)
    yield (
        "statutes-unlabelled",
        [Labelled(statutes.texts[k]) for k in statutes.permitted() if k not in known],
    )


def _with_arcs(labelled: Labelled) -> Labelled:
    """Partial labels for the parser: the arcs that lead from each conjunct to the next."""
    sentence, arcs = Sentence.from_text(labelled.text), []
    for segment in filter(None, map(without_asides, sentence.segments)):
        bounds = Bounds.of(segment, labelled.coordinations or ())
        settled = np.flatnonzero(bounds.first == bounds.last)
        arcs += [(segment.starts[i], segment.starts[bounds.first[i]]) for i in settled]
    return Labelled(labelled.text, arcs=arcs)


def _respelled(sentences: list[Labelled]) -> list[Labelled]:
    """Copies whose keys ignore the drafting rule, as those of contracts often do.

    Hiragana spellings need no copies: the components read them as the kanji ones.
    """
    choice = random.Random(0)
    copies = []
    for labelled in sentences:
        marked = mark(labelled.text, labelled.coordinations or ())
        if (MOSHIKUWA in marked or NARABINI in marked) and choice.random() < RESPELLED:
            ors = choice.choice([[MATAWA], [MATAWA], [MATAWA, MOSHIKUWA], [MATAWA, "あるいは"]])
            ands = choice.choice([[OYOBI], [OYOBI], [OYOBI, NARABINI], [OYOBI, "や"]])
            for old, new in ((MATAWA, ors), (MOSHIKUWA, ors), (NARABINI, ands), (OYOBI, ands)):
                for before in "]、":  # The NUL keeps a new key from being replaced in turn.
                    marked = marked.replace(f"{before}{old}[", f"{before}\0{choice.choice(new)}[")
            text, coordinations = parse_marked(marked.replace("\0", ""))
            copies.append(Labelled(text, coordinations))
    return copies


def _treebank_split(files: dict[str, bytes], split: str, limit: int) -> list[Labelled]:
    ids = {
        word
        for name, data in files.items()
        if name.endswith(f"/{split}.id")
        for word in data.decode().split()
    }
    names = sorted(name for name in files if name.endswith(".knp") and Path(name).stem in ids)
    return [
        labelled
        for name in names[: limit or None]
        for labelled in from_knp(files[name].decode(), name)
    ]
