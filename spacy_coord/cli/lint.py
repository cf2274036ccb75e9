"""`spacy-coord lint`"""

from collections.abc import Iterator
from typing import Annotated

import typer

from ..hierarchy.findings import CODES, mixed_spellings
from ..readers.sources import find
from ..structure.issue import Finding
from ..views.record import Record
from ..views.terminal import printable, record_line, where
from .console import ERROR, FINDINGS, write
from .jobs import Run
from .options import Encoding, Files, Jobs, Scheduler, TextOrJson
from .work import Settings


def lint(
    files: Files,
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE", help=f"Leave out a code: {', '.join(CODES)}."),
    ] = None,
    two_readings: Annotated[
        bool, typer.Option("--two-readings", help="Also list scopes with two likely readings.")
    ] = False,
    format: Annotated[TextOrJson, typer.Option(help="How to show the findings.")] = TextOrJson.text,
    encoding: Encoding = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Check the keys against the drafting rule. Exits 1 on findings and 2 on errors."""
    ignored = {code for codes in ignore or () for code in codes.split(",")}
    if unknown := ignored - set(CODES):
        raise typer.BadParameter(
            f"{min(unknown)!r} is not one of {', '.join(CODES)}", param_hint="--ignore"
        )
    run, status = Run(Settings(encoding=encoding, two_readings=two_readings), jobs, scheduler), 0
    for _, records in run.documents(find(files)):
        for record, finding in _findings(list(records)):
            if finding.code in ignored:
                continue
            status = FINDINGS
            if format is TextOrJson.text:
                write(f"{where(record)}: {finding.code} {printable(finding.message)}\n")
            else:
                write(record_line(record, **finding._asdict()))
    raise typer.Exit(ERROR if run.failures else status)


def _findings(records: list[Record]) -> Iterator[tuple[Record, Finding]]:
    """Each paragraph was a Doc of its own, so spellings are compared here, over the document."""
    spellings = mixed_spellings([(record.text, record.scopes) for record in records])
    for record, mixed in zip(records, spellings, strict=True):
        others = [finding for finding in record.findings if finding.code != "mixed-spelling"]
        yield from ((record, finding) for finding in sorted(others + mixed, key=lambda f: f[:3]))
