"""The corpora's archives, as GitHub serves them or repacked without the top folder."""

import hashlib
import lzma
import re
import tarfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class ArchiveError(ValueError):
    """An archive is missing, damaged or from another commit."""


class Archive(NamedTuple):
    name: str
    data: str  # A pattern for the paths of the files that are used.
    digest: str  # Of those files. An archive's own checksum changes with its packing.

    def path(self, folder: Path) -> Path:
        found = sorted(folder.glob(f"{self.name}.tar*"))
        if not found:
            raise ArchiveError(
                f"{folder} has no {self.name}.tar.gz or .tar.xz: run `spacy project assets`"
            )
        return found[0]

    def files(self, folder: Path) -> Iterator[tuple[str, bytes]]:
        """Yield each data file's path and content."""
        path, wanted = self.path(folder), re.compile(f"(?:[^/]+/)??({self.data})")
        try:
            with tarfile.open(path, "r|*") as archive:
                for member in archive:
                    if (match := wanted.fullmatch(member.name)) and (
                        file := archive.extractfile(member)
                    ):
                        yield match[1], file.read()
        except (tarfile.TarError, EOFError, lzma.LZMAError, zlib.error) as error:
            raise ArchiveError(f"{path}: damaged or cut short: {error}") from None

    def verify(self, folder: Path) -> None:
        lines = sorted(
            f"{name} {hashlib.sha256(data).hexdigest()}" for name, data in self.files(folder)
        )
        digest = hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]
        if digest != self.digest:
            raise ArchiveError(
                f"{self.path(folder)}: its {len(lines):,} data files are not those of the pinned "
                f"commit (digest {digest}, not {self.digest})"
            )


ACTS = Archive("gitlaw-jp", r"laws/\d+/\w+/current\.xml", "b53fe5d3c4fbec57")
TREEBANKS = {
    "wac": Archive(
        "WikipediaAnnotatedCorpus", r"knp/.+\.knp|id/(?:train|dev|test)\.id", "8d6187925e9cfe99"
    ),
    "kwdlc": Archive(
        "KWDLC", r"knp/.+\.knp|id/split_for_pas/(?:train|dev|test)\.id", "83405925095f4488"
    ),
}
