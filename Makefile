# `make` builds the classic edition, and `make test` runs the tests. Both set up .venv first.

PYTHON ?= $(shell python3.11 -c 'print("python3.11")' 2>/dev/null || echo python3)
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt
export PATH := $(CURDIR)/$(BIN):$(PATH)
# Modules are byte-compiled when they are first imported, and the many later processes must find that work.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: all atlas recompute serve test test-all test-lowest lint docs benchmark calculator-check calculator-times figures pins

all: .venv/pipeline
	$(BIN)/dvc repro publish
	@printf '\nSite:   site/public/index.html\nBook:   site/public/crittables.pdf\nTables: tables/classic/\n'

atlas: .venv/pipeline
	cp dvc.yaml atlas/dvc.yaml
	$(BIN)/dvc repro atlas/dvc.yaml
	@printf '\nSite:   site/atlas/index.html\nBook:   site/atlas/crittables.pdf\nTables: tables/atlas/\n'

recompute: .venv/pipeline
	rm -f tables/classic-verification.json
	$(BIN)/crittables build tables/classic.toml --out tables/classic --fresh
	$(BIN)/dvc repro --force publish

serve: all
	$(BIN)/python -m http.server --bind 127.0.0.1 --directory site/public $(PORT)

# pytest's processes fill the cores, and OpenBLAS's threads would only spin.
test test-all: .venv/dev
	.ci/browser
	.ci/r
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile -q $(CASES)

test: CASES = --some-cases

test-lowest: .venv/dev
	.ci/browser
	.ci/lowest

lint: .venv/dev node_modules/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

docs: .venv/dev
	$(BIN)/python docs/generate.py

benchmark: .venv/dev
	$(BIN)/python -m benchmarks

# Holds the site's calculator, in Chromium, against every cell of the classic edition of its families.
calculator-check: .venv/dev
	.ci/browser
	PYTHONPATH=tests $(BIN)/python -m publish.calculator_check tables/classic

calculator-times: .venv/dev
	.ci/browser
	PYTHONPATH=tests $(BIN)/python -m benchmarks.calculator

# The figures that the site sets beside other printed tables.
figures: .venv/pipeline
	$(BIN)/python -m crittables.publish.figures

# Needs uv. The file names no package index.
pins:
	uv pip compile --universal --python-version 3.11 --all-extras --no-header --no-annotate --upgrade \
		--output-file constraints.txt pyproject.toml

node_modules/installed: package.json
	@command -v npm >/dev/null || { echo "make lint needs Node.js 20.19 or later, with npm."; exit 1; }
	npm install --silent
	@touch $@

# A new pip installs in half the time of the one that comes with Python 3.11.
$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "crittables needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv --upgrade-deps .venv >/dev/null

.venv/pipeline .venv/dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[$(@F)]'
	@touch $@ .venv/pipeline
