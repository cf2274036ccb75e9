import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

import spacy_coord
from spacy_coord.cli import app

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def nlp():
    return spacy_coord.load()


@pytest.fixture(scope="session")
def act():
    return ROOT / "examples/sample_act.xml"


@pytest.fixture(scope="session")
def corpora():
    folder = Path(os.environ.get("SPACY_COORD_CORPORA", ROOT / "assets/corpora"))
    if not list(folder.glob("gitlaw-jp.tar*")):
        pytest.skip("the corpora are not here")
    return folder


@pytest.fixture
def cli():
    """Runs the command in this process, which is quick."""

    def invoke(*arguments, stdin=None):
        return CliRunner().invoke(
            app, [str(a) for a in arguments], input=stdin, catch_exceptions=False
        )

    return invoke


@pytest.fixture
def python():
    """Runs Python in a process of its own."""

    def start(*arguments, env=None, **options):
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(
            command, capture_output=True, env={**os.environ, **(env or {})}, timeout=600, **options
        )

    return start
