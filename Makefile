# Every target first sets up what it needs: gfortran, a virtual environment and the package.
PYTHON ?= python3
VENV ?= .venv
ESCAPED_VENV := $(subst $() ,\ ,$(VENV))
BIN := $(ESCAPED_VENV)/bin
PREPARE := $(PYTHON) .ci/prepare.py $(ESCAPED_VENV)
PYTEST := -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile
OLDEST := .venv-oldest

.PHONY: demo setup test lint test-oldest portability wheel bench validation gallery reference
.NOTPARALLEL:

demo:
	@$(PREPARE) plot
	@$(BIN)/python docs/demo.py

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

portability:
	@$(PREPARE) test portability
	@sh .ci/ensure-programs aarch64-linux-gnu-gfortran=gfortran-aarch64-linux-gnu \
		qemu-aarch64=qemu-user flang-new-19=flang-19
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
	$(BIN)/python docs/make_geometries.py
	$(BIN)/python docs/make_marked_page.py
	$(BIN)/pyscatter run legacy_inputs/flap_backscatter/tables_1_2.deck \
		--method listing --method exact --plot docs/tutorial.png >/dev/null

reference: setup
	$(BIN)/python docs/make_reference.py
