"""Speed and memory beside `ja_ginza`, each system in a fresh process on one thread."""

import multiprocessing
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import spacy
from threadpoolctl import threadpool_limits

from ..pipeline import PIPES
from .evaluation import pipeline, table

SYSTEMS = {
    "detector and hierarchy": (PIPES[:2], "trained"),
    "all four components": (PIPES, "trained"),
    "alignment and hierarchy": (PIPES[:2], "alignment"),
    "bunsetsu and hierarchy": (PIPES[:2], "bunsetsu"),
}
_WARM_UP = 20


class Measure(NamedTuple):
    speed: float  # Characters a second.
    load: float  # Seconds to the first result.
    memory: float  # The peak, in MB.


def report(texts: list[str], weights: Path | None) -> Iterator[str]:
    measures = {}
    for name in ("ja_ginza", *SYSTEMS):
        # The slow systems get a part of the text, so that each takes about as long.
        share = (
            texts
            if name in SYSTEMS and SYSTEMS[name][1] == "trained"
            else texts[: len(texts) // 10 + _WARM_UP]
        )
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            measures[name] = process.submit(_measure, name, share, weights).result()
    base = measures["ja_ginza"]
    rows = [
        [
            name,
            f"{m.speed:,.0f}",
            f"{m.speed / base.speed:.1f}",
            f"{m.load:.1f}",
            f"{m.memory:,.0f}",
            f"{m.memory / base.memory:.2f}",
        ]
        for name, m in measures.items()
    ]
    yield table(["System", "Characters/s", "× ja_ginza", "Load, s", "Peak MB", "× ja_ginza"], rows)


def _measure(name: str, texts: list[str], weights: Path | None) -> Measure:
    threadpool_limits(1)
    start = time.perf_counter()
    nlp = (
        pipeline(weights, SYSTEMS[name][0], coord_detector={"method": SYSTEMS[name][1]})
        if name in SYSTEMS
        else spacy.load(name)
    )
    nlp("甲及び乙の住所")
    load = time.perf_counter() - start
    list(nlp.pipe(texts[:_WARM_UP]))
    start = time.perf_counter()
    characters = sum(
        len(text) for text, _ in zip(texts[_WARM_UP:], nlp.pipe(texts[_WARM_UP:]), strict=True)
    )
    return Measure(characters / (time.perf_counter() - start), load, _peak_memory())


def _peak_memory() -> float:
    if sys.platform == "win32":
        return float("nan")
    if sys.platform == "linux":  # There `ru_maxrss` starts from the parent's peak.
        status = Path("/proc/self/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 2**10
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
