"""A folder with one result for each document, which a killed run can pick up again."""

import hashlib
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from ..neural.weights import SHIPPED
from ..readers.sources import Source

JOURNAL = ".spacy-coord"


class OutputFolder:
    """Its journal says which content, settings and weights each file was made from."""

    def __init__(self, path: Path, suffix: str, settings: object) -> None:
        self.path, self.suffix = path, suffix
        weights = (SHIPPED / "coord_detector.npz").read_bytes()
        self.recipe = _digest(f"{version('spacy-coord')} {settings!r}", weights)
        self.stamps: dict[str, str] = {}
        path.mkdir(parents=True, exist_ok=True)
        journal = path / JOURNAL
        lines = journal.read_text("ascii", "replace").splitlines() if journal.exists() else []
        self.done = {name: stamp for name, _, stamp in (line.partition(" ") for line in lines)}

    def target(self, source: Source) -> Path:
        return self.path / f"{source.relative}{self.suffix}"

    def has(self, source: Source) -> bool:
        stamp = self._stamp(source)
        return self.target(source).exists() and self.done.get(self._name(source)) == stamp

    def write(self, source: Source, chunks: Iterable[str]) -> None:
        target = self.target(source)
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".{target.name}.partial")
        with partial.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(chunks)
        partial.replace(target)
        with (self.path / JOURNAL).open("a", encoding="ascii") as journal:
            # The break comes first, so that a line cut short by a kill spoils no other.
            journal.write(f"\n{self._name(source)} {self._stamp(source)}")

    def _name(self, source: Source) -> str:
        return _digest(f"{source.relative}{self.suffix}")

    def _stamp(self, source: Source) -> str:
        """Taken once, before the analysis, so that a file edited meanwhile is analysed again."""
        name = self._name(source)
        if name not in self.stamps:
            self.stamps[name] = _digest(f"{self.recipe} {source.name}", source.loaded().data or b"")
        return self.stamps[name]


def _digest(text: str, data: bytes = b"") -> str:
    return hashlib.sha256(text.encode("utf-8", "backslashreplace") + data).hexdigest()[:24]
