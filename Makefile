# Each target installs what it needs into a local venv first. Pass flags on with ARGS="…".

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint

run: $(VENV)/installed
	$(BIN)/stratviz app $(ARGS)

test: $(VENV)/compiled
	$(BIN)/python -m pytest -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Fills numba's cache. Otherwise every test worker and test server would compile the same kernels at once.
$(VENV)/compiled: $(wildcard stratviz/kernels/*.py) | $(VENV)/installed-test
	$(BIN)/stratviz run karate --phi auto --train 8 --test 8 >/dev/null
	touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "StratViz needs Python 3.11 or newer. Name one: make PYTHON=python3.13")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed-test: EXTRAS := [test,cluster]
$(VENV)/installed-dev: EXTRAS := [test,cluster,dev]
$(VENV)/installed $(VENV)/installed-test $(VENV)/installed-dev: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install --no-compile -e ".$(EXTRAS)"
	touch $(VENV)/installed $(if $(EXTRAS),$(VENV)/installed-test) $@
