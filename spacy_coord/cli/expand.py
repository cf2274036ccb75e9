"""`spacy-coord expand`"""

from typing import Annotated

import typer

from ..readers.sources import find
from ..views.expansion import DEFAULT_LIMIT, Expansion
from ..views.record import Record
from ..views.terminal import printable, record_line, where
from .console import ERROR, write
from .jobs import Run
from .options import Encoding, Files, Jobs, TextOrJson
from .work import Settings


def expand(
    files: Files,
    limit: Annotated[
        int, typer.Option(min=1, help="Readings to show of each sentence.")
    ] = DEFAULT_LIMIT,
    format: Annotated[TextOrJson, typer.Option(help="How to show the results.")] = TextOrJson.text,
    encoding: Encoding = None,
    jobs: Jobs = 1,
) -> None:
    """Spell out the readings of each sentence, one conjunct at a time."""
    run = Run(Settings(encoding=encoding), jobs)
    show = _as_text if format is TextOrJson.text else _as_json
    for _, records in run.documents(find(files)):
        for record in records:
            if record.scopes:
                write(show(record, Expansion(record.text, record.scopes, limit)))
    raise typer.Exit(ERROR if run.failures else 0)


def _as_text(record: Record, expansion: Expansion) -> str:
    readings = [f"{number:>4}. {printable(reading)}" for number, reading in enumerate(expansion, 1)]
    shown = f"the first {len(readings)} of " if len(readings) < expansion.count else ""
    summary = f"      {shown}{expansion.count:,} readings: {expansion.logic}"
    return "\n".join([where(record), printable(record.text), *readings, summary]) + "\n\n"


def _as_json(record: Record, expansion: Expansion) -> str:
    return record_line(
        record, count=expansion.count, readings=list(expansion), logic=expansion.logic
    )
