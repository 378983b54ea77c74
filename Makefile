# Every target first sets up what it needs: gfortran, a virtual environment and the package.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
SOURCES := pyproject.toml meson.build \
	$(shell find fortran pyscatter legacy_inputs -type f -not -path '*/__pycache__/*')
TABLES := legacy_inputs/flap_backscatter/tables_1_2

.PHONY: demo setup test lint bench validation gallery

# The print of 1968 is right to 1 % (docs/validation.md says why not to every digit).
demo: setup
	$(BIN)/pyscatter run $(TABLES).deck
	@echo; echo "Tables I and II of Tsai and Rudduck (1968), beside today's values:"; echo
	$(BIN)/pyscatter check $(TABLES).deck $(TABLES).csv --side-by-side --rtol 0.01

setup: $(VENV)/.installed

test: setup
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict pyscatter
	$(BIN)/fortitude check fortran

bench: setup $(VENV)/.bench
	$(BIN)/python tests/benchmarks/run.py $(OPTIONS)

validation: setup
	$(BIN)/python tests/validation/summary.py

gallery: setup
	$(BIN)/pyscatter figures -o docs/gallery

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(SOURCES) | $(BIN)/python
	@sh .ci/ensure-gfortran
	@echo "Building pyscatter into $(VENV); this takes a minute or two."
	$(INSTALL) '.[test]'
	@touch $@

# The package is in place by now, so naming it adds the extra's tools without a second build.
$(VENV)/.lint $(VENV)/.bench: $(VENV)/.%: pyproject.toml | $(VENV)/.installed
	$(INSTALL) 'pyscatter[$*]'
	@touch $@
