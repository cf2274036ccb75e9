"""`spacy-coord analyze`"""

from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import chain, islice
from pathlib import Path
from typing import Annotated

import typer

from ..japanese.citations import CAPTION, HEADING
from ..readers.sources import Source, find
from ..views import html, terminal
from ..views.record import Record
from .console import ERROR, report, write
from .jobs import Run
from .options import Encoding, Files, Jobs, Method, Scheduler
from .outputs import OutputFolder
from .work import Settings


class Format(str, Enum):
    tree = "tree"
    marked = "marked"
    jsonl = "jsonl"
    html = "html"


_LINES = {
    Format.tree: terminal.as_tree,
    Format.marked: terminal.as_marked,
    Format.jsonl: terminal.as_json,
}
_SUFFIXES = {
    Format.tree: ".tree",
    Format.marked: ".marked",
    Format.jsonl: ".jsonl",
    Format.html: ".html",
}


def analyze(
    files: Files,
    format: Annotated[Format, typer.Option(help="How to show the results.")] = Format.tree,
    output: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write one file for each document. Run again to resume."),
    ] = None,
    method: Annotated[Method, typer.Option(help="The detector's method.")] = Method.trained,
    encoding: Encoding = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Show the tree of each sentence's coordinations."""
    run, sources = Run(Settings(method.value, encoding), jobs, scheduler), find(files)
    if output:
        _write_files(run, sources, output, format)
    else:
        found = (record for _, records in run.documents(sources) for record in records)
        for chunk in _formatted(
            found, format, sources[0].name if len(sources) == 1 else "spacy-coord"
        ):
            # The page says that it is UTF-8, whatever the console's encoding.
            write(chunk.encode() if format is Format.html else chunk)
    raise typer.Exit(ERROR if run.failures else 0)


def _formatted(records: Iterable[Record], format: Format, name: str) -> Iterator[str]:
    if format is not Format.html:
        yield from (_LINES[format](record) for record in records if not record.heading)
    elif found := list(records):
        titled = _is_title(found[0]) and found[0].source == name
        yield html.page(found[titled:], found[0].text if titled else name)


def _is_title(record: Record) -> bool:
    of_a_part = HEADING.match(record.text) or CAPTION.match(record.text)
    return record.heading and not record.location and not of_a_part


def _write_files(run: Run, sources: list[Source], output: Path, format: Format) -> None:
    try:
        folder = OutputFolder(output, _SUFFIXES[format], run.settings)
    except OSError as error:
        return run.fail(f"{output}: cannot be the output folder: {error.strerror}")
    wanted = [source for source in sources if not folder.has(source)]
    if len(wanted) < len(sources):
        report(
            f"{len(sources) - len(wanted):,} of {len(sources):,} documents are in {output} already"
        )
    for source, records in run.documents(wanted, printing=False):
        # A document fails before its first record or not at all, so the rest need not be held.
        failures, first = run.failures, list(islice(records, 1))
        try:
            if run.failures == failures:
                folder.write(source, _formatted(chain(first, records), format, source.name))
        except OSError as error:
            run.fail(f"{folder.target(source)}: {error.strerror}")
