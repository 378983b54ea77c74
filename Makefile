# Every target first sets up what it needs: gfortran, a virtual environment and the package.
PYTHON ?= python3
VENV ?= .venv
ESCAPED_VENV := $(subst $() ,\ ,$(VENV))
BIN := $(ESCAPED_VENV)/bin
PREPARE := $(PYTHON) .ci/prepare.py $(ESCAPED_VENV)
PYTEST := -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile
OLDEST := .venv-oldest
TABLES := legacy_inputs/flap_backscatter/tables_1_2

.PHONY: demo setup test lint test-oldest portability wheel bench validation gallery
.NOTPARALLEL:

# The print of 1968 is right to 1 % (docs/validation.md says why not to every digit).
demo:
	@$(PREPARE) plot
	$(BIN)/pyscatter run $(TABLES).deck
	@echo; echo "Tables I and II of Tsai and Rudduck (1968), beside today's values:"; echo
	$(BIN)/pyscatter check $(TABLES).deck $(TABLES).csv --side-by-side --rtol 0.01

setup:
	@$(PREPARE) test

test: setup
	$(BIN)/python $(PYTEST)

lint:
	@$(PREPARE) test lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict pyscatter
	$(BIN)/fortitude check fortran

test-oldest:
	@$(PYTHON) .ci/prepare.py $(OLDEST) test --oldest
	$(OLDEST)/bin/python $(PYTEST) $(OPTIONS)

portability: setup
	@sh .ci/ensure-other-compilers
	$(BIN)/python tests/other_builds.py

wheel:
	@$(PREPARE) wheel
	sh .ci/make-wheel $(ESCAPED_VENV)

bench:
	@$(PREPARE) test bench
	$(BIN)/python tests/benchmarks/run.py $(OPTIONS)

validation: setup
	$(BIN)/python tests/validation/summary.py

gallery: setup
	$(BIN)/pyscatter figures -o docs/gallery
