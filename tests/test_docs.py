"""The examples in the docs are run, and the package is tried as it is installed."""

import doctest
import shutil

import pytest
from conftest import ROOT

PAGES = [
    path
    for path in [*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")]
    if ">>>" in path.read_text("utf-8")
]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_examples(path, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = path.read_text("utf-8").replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, path.name, str(path), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


def test_the_wheel_works_with_no_import_no_pytorch_and_no_checkout(python, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT / "spacy_coord", source / "spacy_coord")
    for name in ("setup.cfg", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    assert (
        python(
            "-m", "pip", "install", "--no-deps", "--target", tmp_path / "site", source
        ).returncode
        == 0
    )
    script = """
import sys
sys.modules["torch"] = None
import spacy
nlp = spacy.blank("ja")
for name in ("coord_skip_parser", "coord_detector", "coord_pointwise_parser", "coord_noun_phrases"):
    nlp.add_pipe(name)
doc = nlp("住所及び氏名を書く。")
package = sys.modules["spacy_coord"]
print(doc._.coordinations, "<html" in package.render(doc), package.__file__)
"""
    result = python(
        "-c", script, cwd=tmp_path, env={"PYTHONPATH": str(tmp_path / "site")}, encoding="utf-8"
    )
    assert result.stdout.startswith(f"[{{[住所]及び[氏名]}}] True {tmp_path / 'site'}"), (
        result.stderr
    )
