"""The `spacy-coord` command."""

from importlib.metadata import version
from typing import Annotated

import typer

from .analyze import analyze
from .console import run
from .expand import expand
from .grammar import grammar
from .lint import lint

app = typer.Typer(
    help="Tell what each 及び, 又は, と or comma in Japanese text joins.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (analyze, expand, lint, grammar):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"spacy-coord {version('spacy-coord')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    run(app)
