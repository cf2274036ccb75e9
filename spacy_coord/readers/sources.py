"""From the files, folders and zips that the user names to documents, and their passages."""

import io
import os
import re
import sys
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from . import egov, text
from .encodings import decode
from .passage import Passage, ReadError

MAX_FILE_BYTES = 100 * 2**20  # Far above any Act.
MAX_ZIP_BYTES = 8 * 2**30  # Unpacked.
SUFFIXES = (".txt", ".md", ".xml", ".json", ".docx", ".pdf")  # Read from folders and zips.

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError)
_XML = re.compile(
    r"(?s)\s*(<!--((?!-->).)*-->\s*)*(<\?xml|<!DOCTYPE|<(Law|DataRoot|law_data_response)\b)"
)
_HTML = re.compile(r"\s*<!DOCTYPE html", re.IGNORECASE)
_JSON = re.compile(r'\s*\{\s*"')


class Source(NamedTuple):
    """One document. It holds no open file, so another process can read it."""

    name: str  # As messages and results show it.
    relative: PurePosixPath  # Its place in an output folder.
    path: Path | None = None
    member: str | None = None  # Its name in the zip at `path`.
    data: bytes | None = None  # Its content, where that has been read already.
    fault: str | None = None  # Why it cannot be read, where that is known already.

    @property
    def size(self) -> int:
        """In bytes, without reading it. 0 if it cannot be told."""
        with suppress(OSError, *_ZIP_ERRORS):
            if self.path and self.member:
                archive = _open_zip(self.path, self.path.stat().st_mtime_ns)
                return archive.getinfo(self.member).file_size
            if self.path:
                return self.path.stat().st_size
        return len(self.data or b"")

    def content(self) -> bytes:
        if self.fault:
            raise ReadError(self.fault)
        if self.data is not None or self.path is None:
            return self.data or b""
        try:
            if self.member:
                with _open_zip(self.path, self.path.stat().st_mtime_ns).open(self.member) as member:
                    return _read_limited(member)
            _check_size(self.path.stat().st_size)
            with self.path.open("rb") as file:
                return _read_limited(file)
        except OSError as error:
            raise ReadError(error.strerror or str(error)) from None
        except _ZIP_ERRORS as error:
            raise ReadError(f"damaged or locked in its zip: {error}") from None

    def loaded(self) -> "Source":
        """A copy that carries its content, or else why it has none."""
        try:
            return self._replace(data=self.content())
        except ReadError as error:
            return self._replace(fault=str(error))

    def passages(self, encoding: str | None = None) -> Iterator[Passage]:
        """Choose the reader by content, since names mislead."""
        data = self.content()
        # These two are slow to import, and most runs need neither.
        if data.startswith(b"%PDF"):
            from . import pdf

            return pdf.read(data)
        if data.startswith(b"PK\x03\x04"):
            from . import word

            _check_word_file(data)
            return word.read(data)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise ReadError("an old or password-protected Office file. Save it as a plain .docx.")
        if data.startswith(b"{\\rtf"):
            raise ReadError("RTF is not read. Save it as .docx or as text.")
        suffix = self.relative.suffix.lower()
        if not data and suffix in (".docx", ".pdf"):
            raise ReadError("damaged: it has no bytes")
        content = decode(data, None if _is_utf8_act(data) else encoding).removeprefix("\ufeff")
        if _HTML.match(content):
            raise ReadError("HTML is not read. Save the page as text or as PDF.")
        if not content.strip():
            warnings.warn("it has no text", stacklevel=2)
        elif _XML.match(content) or (suffix == ".xml" and content.lstrip()[0] == "<"):
            return egov.read_xml(content)
        elif _JSON.match(content) or suffix == ".json":
            return egov.read_json(content)
        return text.read(content)


def _is_utf8_act(data: bytes) -> bool:
    """The encoding that the user names is for the text files that lie beside it."""
    opening = data[:1_000].decode("latin-1")
    structured = _XML.match(opening) or _JSON.match(opening)
    return bool(structured) and data.decode(errors="ignore").encode() == data


def find(names: Sequence[str]) -> list[Source]:
    """Each document once. `relative` starts at the folder that holds all that was named."""
    paths = {name: Path(os.path.abspath(name)) for name in names if name != "-"}
    folders = [
        path if os.path.isdir(path) and len(paths) == 1 else path.parent for path in paths.values()
    ]
    shared = len(os.path.commonprefix([folder.parts for folder in folders]))
    found: dict[PurePosixPath, Source] = {}
    for name in dict.fromkeys(names):
        sources = (
            [_standard_input()]
            if name == "-"
            else _in_path(Path(name), PurePosixPath(*_safe(paths[name].parts[shared:])))
        )
        found |= {source.relative: source for source in sources}
    return list(found.values())


def _standard_input() -> Source:
    source = Source("<stdin>", PurePosixPath("stdin"))
    try:
        return source._replace(data=_read_limited(sys.stdin.buffer))
    except ReadError as error:
        return source._replace(fault=str(error))


def _in_path(path: Path, relative: PurePosixPath) -> list[Source]:
    if not os.path.isdir(path):
        return _in_file(path, relative)
    files = [
        file
        for file in sorted(path.rglob("*"))
        if _is_wanted(file.relative_to(path), ".zip") and not file.is_dir()
    ]
    found = [
        source
        for file in files
        for source in _in_file(file, relative.joinpath(*file.relative_to(path).parts))
    ]
    return found or [
        Source(str(path), relative, fault=f"the folder has no {', '.join(SUFFIXES)} or .zip file")
    ]


def _safe(parts: Iterable[str]) -> list[str]:
    """A name, a zip member's above all, must not lead out of the output folder."""
    return [
        piece
        for part in parts
        for piece in re.split(r"[/\\:]", part)
        if piece not in ("", ".", "..")
    ]


def _in_file(path: Path, relative: PurePosixPath) -> list[Source]:
    whole = Source(str(path), relative, path)
    with suppress(OSError):
        if path.is_fifo():  # A pipe can be read only once.
            return [whole.loaded()]
    if path.suffix.lower() != ".zip" or not os.path.isfile(path):
        return [whole]
    try:
        members = _open_zip(path, path.stat().st_mtime_ns).infolist()
    except (*_ZIP_ERRORS, OSError) as error:
        return [whole._replace(fault=f"cut short, or not a zip: {error}")]
    if sum(member.file_size for member in members) > MAX_ZIP_BYTES:
        return [whole._replace(fault=f"refused: it unpacks to more than {MAX_ZIP_BYTES >> 30} GiB")]
    found = []
    for member in members:
        parts = _safe([_member_name(member)])
        if not member.is_dir() and _is_wanted(PurePosixPath(*parts)):
            found.append(
                Source(
                    "/".join([str(path), *parts]), relative.joinpath(*parts), path, member.filename
                )
            )
    return found or [whole._replace(fault=f"the zip has no {', '.join(SUFFIXES)} file")]


def _member_name(member: zipfile.ZipInfo) -> str:
    """zipfile takes an unflagged name for CP437. macOS means UTF-8, and Windows CP932."""
    if not member.flag_bits & 0x800:
        for encoding in ("utf-8", "cp932"):
            with suppress(UnicodeError):
                return member.filename.encode("cp437").decode(encoding)
    return member.filename


def _is_wanted(path: Path | PurePosixPath, *more: str) -> bool:
    hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
    return path.suffix.lower() in (*SUFFIXES, *more) and not hidden


@lru_cache(maxsize=1)
def _open_zip(path: Path, modified: int) -> zipfile.ZipFile:
    """Reading the index anew for each of thousands of Acts would outlast analysing them."""
    return zipfile.ZipFile(path)


def _check_word_file(data: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except _ZIP_ERRORS:
        raise ReadError("a Word file or zip that is damaged or cut short") from None
    if not any(member.filename.startswith("word/") for member in members):
        raise ReadError(
            "a zip, but no Word file. A zip of documents needs a name that ends in .zip."
        )
    _check_size(sum(member.file_size for member in members))


def _read_limited(file: IO[bytes]) -> bytes:
    data = file.read(MAX_FILE_BYTES + 1)
    _check_size(len(data))
    return data


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise ReadError(f"refused: it holds more than {MAX_FILE_BYTES >> 20} MiB")
