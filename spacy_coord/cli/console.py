"""Standard output and standard error, whatever they are connected to."""

import codecs
import io
import os
import sys
from collections.abc import Callable

from ..views.terminal import printable

FINDINGS, ERROR = 1, 2


def _json_escapes(error: UnicodeError) -> tuple[str, int]:
    """What a console cannot show is escaped as JSON would, so a JSON line stays valid."""
    assert isinstance(error, UnicodeEncodeError)
    units = error.object[error.start : error.end].encode("utf-16-be", "surrogatepass").hex(" ", 2)
    return "".join(f"\\u{unit}" for unit in units.split()), error.end


def run(app: Callable[[], object]) -> None:
    codecs.register_error("spacy_coord.escape", _json_escapes)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spacy_coord.escape")
    app()


def write(text: str | bytes) -> None:
    """Print at once. If the reader has gone, as `head` does, stop quietly."""
    try:
        if isinstance(text, bytes):
            sys.stdout.buffer.write(text)
        else:
            sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            report(f"standard output: {error.strerror}")
        raise SystemExit(0 if isinstance(error, BrokenPipeError) else ERROR) from None


def report(message: str) -> None:
    print(f"spacy-coord: {printable(message)}", file=sys.stderr, flush=True)
