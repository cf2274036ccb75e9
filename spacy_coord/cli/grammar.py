"""`spacy-coord grammar`"""

import warnings
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Annotated

import spacy
import typer
from spacy.language import Language
from spacy.tokens import Span

from ..grammar.rules import GrammarError
from ..japanese.spelling import unwrap
from ..pipeline import PIPES, load
from ..readers.passage import ReadError
from ..readers.sources import find
from ..views.terminal import printable
from .console import ERROR, report, write
from .options import Encoding, Files
from .work import read


class Parser(str, Enum):
    skip = "skip"
    incremental = "incremental"


def grammar(
    files: Files,
    parser: Annotated[
        Parser, typer.Option(help="Skip noise and find coordinations, or repair errors.")
    ] = Parser.skip,
    grammar: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A grammar in NLTK's notation. A small one is built in."),
    ] = None,
    lang: Annotated[
        str, typer.Option(help="The language code, for the tokenizer and the built-in grammar.")
    ] = "ja",
    max_parses: Annotated[int, typer.Option(min=1, help="Parses to show of each sentence.")] = 3,
    encoding: Encoding = None,
) -> None:
    """Parse with a context-free grammar, and print the trees."""
    try:
        nlp = _pipeline(lang, parser, grammar, max_parses)
    except (GrammarError, ReadError, ImportError, OSError) as error:
        report(str(error))
        raise typer.Exit(ERROR) from None
    status = 0
    for source in find(files):
        passages, messages = read(source, encoding)
        for message in messages:
            report(message.text)
            status = ERROR if message.fatal else status
        for passage in (passage for passage in passages if not passage.heading):
            # Outside Japanese, a line break is no sign of a wrapped word.
            text = unwrap(passage.text) if lang == "ja" else " ".join(passage.text.split())
            where = f"{source.name}:{passage.location()}"
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                doc = nlp(text)
            for warning in caught:
                report(f"{where}: warning: {warning.message}")
            for sentence in doc.sents:
                lines = list(_describe(sentence)) or ["  no parse"]
                write("\n".join(map(printable, [where, sentence.text, *lines])) + "\n\n")
    raise typer.Exit(status)


def _pipeline(lang: str, parser: Parser, grammar: Path | None, max_parses: int) -> Language:
    if grammar and not grammar.is_file():
        raise GrammarError(f"{grammar}: there is no such grammar file")
    nlp = load(exclude=PIPES) if lang == "ja" else spacy.blank(lang)
    if lang != "ja":
        nlp.add_pipe("sentencizer")
        nlp.max_length = 2**30
    nlp.add_pipe(
        f"coord_{parser.value}_parser",
        config={"grammar": grammar and str(grammar), "max_parses": max_parses},
    )
    return nlp


def _describe(sentence: Span) -> Iterator[str]:
    words = [token.text for token in sentence if not token.is_space]
    for tree, skipped, readings in sentence._.skip_parses:
        yield f"  {tree}"
        yield from (f"    skipped: {words[position]}" for position in skipped)
        yield from (f"    reading: {reading}" for reading in readings if len(readings) > 1)
    for cost, tree, repairs in sentence._.repaired_parses:
        yield f"  {tree}  cost {cost:g}"
        for kind, position, word, symbol in repairs:
            yield f"    {kind} at word {position + 1}: {' → '.join(filter(None, [word, symbol]))}"
