"""Arguments that several commands share."""

from enum import Enum
from typing import Annotated

import typer


class Method(str, Enum):
    trained = "trained"
    alignment = "alignment"
    bunsetsu = "bunsetsu"


class TextOrJson(str, Enum):
    text = "text"
    jsonl = "jsonl"


Files = Annotated[
    list[str],
    typer.Argument(
        metavar="FILE...",
        help="Text, e-Gov XML or JSON, Word or PDF files, zips, folders, or - for standard input.",
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(help="The encoding of text files, such as cp932. Detected if not given."),
]
Jobs = Annotated[int, typer.Option(min=1, help="Documents to analyse at once.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
]
