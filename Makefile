PYTHON ?= python3
BIN := .venv/bin
BIOME := .venv/node_modules/.bin/biome
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --only-binary numba,llvmlite,ortools
NPM := npm install --silent --no-audit --no-fund --no-package-lock --no-save

.PHONY: install run test test-quick coverage lint benchmark

install: .venv/.installed
	@$(BIN)/linebalance warm

run: .venv/.installed
	@exec $(BIN)/linebalance serve $(ARGS)

# The tests start many processes, which need the bytecode even where Python is told not to write it.
PYTEST := env -u PYTHONDONTWRITEBYTECODE $(BIN)/pytest --dist loadgroup --no-loadscope-reorder

# Many tests wait for a server, so it takes four processes to keep two cores busy.
test: install .venv/.installed-dev .venv/.installed-generators
	$(PYTEST) --numprocesses 4 $(ARGS)

test-quick: install .venv/.installed-dev
	EXAMPLES=10 $(PYTEST) --numprocesses 2 -m "not slow" --ignore tests/system $(ARGS)

# Kernels count too: the tests also run them as plain Python.
coverage:
	$(MAKE) test ARGS="--cov $(ARGS)"

lint: .venv/.installed-dev .venv/.installed-biome
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIOME) ci --error-on-warnings

benchmark: install .venv/.installed-dev .venv/.installed-benchmarks
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 15) else "Linebalance needs Python 3.11 to 3.14: make PYTHON=...")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable .
	@touch $@

# They have an environment of their own, since they need other versions than the product does.
.venv/.installed-generators: Makefile | $(BIN)/python
	$(PYTHON) -m venv .venv/generators
	.venv/generators/bin/python -m pip install --quiet --disable-pip-version-check openapi-python-client==0.29.1
	! command -v npm > /dev/null || $(NPM) --prefix .venv/generators openapi-typescript@7.13.0 typescript@5.9.3
	@touch $@

.venv/.installed-biome: Makefile | $(BIN)/python
	$(NPM) --prefix .venv @biomejs/biome@2.6.11
	@touch $@

.venv/.installed-%: .venv/.installed
	$(PIP) --editable '.[$*]'
	@touch $@
