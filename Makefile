PYTHON ?= python3
VENV ?= .venv
BIN = $(abspath $(VENV))/bin
# A folder of the three archives. Without them, the tests that want them skip.
CORPORA ?= assets/corpora

.PHONY: demo test lint smoke

demo: $(VENV)/.run
	$(BIN)/spacy-coord analyze examples/sample_act.xml

test: $(VENV)/.develop
	SPACY_COORD_CORPORA="$(CORPORA)" $(BIN)/python -m pytest

lint: $(VENV)/.develop
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

smoke: $(VENV)/.develop
	PATH="$(BIN):$$PATH" python -m spacy project run smoke . --vars.corpora="$(CORPORA)"

$(VENV)/.run: setup.cfg
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.develop: $(VENV)/.run requirements-dev.txt
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	touch $@
