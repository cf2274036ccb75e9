"""A folder with one result for each document, which a killed run can pick up again."""

import hashlib
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from ..readers.sources import Source

JOURNAL = ".spacy-coord"


class OutputFolder:
    """Its journal says which content and settings each file was made from."""

    def __init__(self, path: Path, suffix: str, settings: object) -> None:
        self.path, self.suffix = path, suffix
        self.recipe = f"{version('spacy-coord')} {settings!r}"
        path.mkdir(parents=True, exist_ok=True)
        journal = path / JOURNAL
        lines = journal.read_text("ascii", "replace").splitlines() if journal.exists() else []
        self.done = {name: stamp for name, _, stamp in (line.partition(" ") for line in lines)}

    def target(self, source: Source) -> Path:
        return self.path / f"{source.relative}{self.suffix}"

    def has(self, source: Source) -> bool:
        name = _digest(f"{source.relative}{self.suffix}")
        return (
            name in self.done
            and self.target(source).exists()
            and self.done[name] == self._stamp(source)
        )

    def write(self, source: Source, chunks: Iterable[str]) -> None:
        target = self.target(source)
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".{target.name}.partial")
        with partial.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(chunks)
        partial.replace(target)
        with (self.path / JOURNAL).open("a", encoding="ascii") as journal:
            # The break comes first, so that a line cut short by a kill spoils no other.
            journal.write(f"\n{_digest(f'{source.relative}{self.suffix}')} {self._stamp(source)}")

    def _stamp(self, source: Source) -> str:
        return _digest(f"{self.recipe} {source.name}", source.loaded().data or b"")


def _digest(text: str, data: bytes = b"") -> str:
    return hashlib.sha256(text.encode("utf-8", "backslashreplace") + data).hexdigest()[:24]
