# `make table` and `make test` install all that they need into .venv. They need Python 3.11 or later and a C compiler.

PYTHON ?= python3
TYPE ?= A
N ?= 10
FORMAT ?= text

VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
KERNEL_SOURCES := setup.py pyproject.toml $(shell find sage_qkz/engines -name '*.pyx' -o -name '*.pxi' -o -name '*.h')
DOCTESTED := sage_qkz doctests $(wildcard docs/*.rst) README.rst
# Sage, its notebook kernel and the tests start programs of the environment by name.
IN_VENV := PATH="$(BIN):$$PATH"

.PHONY: table test lint pytest doctest docs bench test-debian test-installs clean

table: $(VENV)/package-installed
	@"$(BIN)/sage-qkz" table $(TYPE) $(N) --format $(FORMAT)

test: lint pytest doctest docs

lint: $(VENV)/tools-installed
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-cache

pytest: $(VENV)/tools-installed
	$(IN_VENV) python -m pytest -q

doctest: $(VENV)/tools-installed
	$(IN_VENV) sage -t -p 2 --random-seed=0 $(DOCTESTED)

docs: $(VENV)/tools-installed
	$(IN_VENV) sphinx-build -q -W --keep-going -b html docs docs/_build/html

bench: $(VENV)/tools-installed
	$(IN_VENV) python -m benchmarks $(ONLY)

# The same tests on the Sage that Debian installs with `apt-get install sagemath python3-venv python3-dev`.
# Its `sage` ignores a virtual environment, so the doctests are started through Python.
test-debian:
	/usr/bin/python3 -m venv --system-site-packages .venv-debian
	.venv-debian/bin/pip install -q -e ".[dask,test]"
	PATH="$(CURDIR)/.venv-debian/bin:$$PATH" python -m pytest -q
	PATH="$(CURDIR)/.venv-debian/bin:$$PATH" python /usr/bin/sage-runtests -p 2 --random-seed=0 $(DOCTESTED)

test-installs: $(VENV)/tools-installed
	$(IN_VENV) tests/installs.sh

clean:
	rm -rf .venv .venv-debian build dist docs/_build sage_qkz.egg-info $(shell find sage_qkz -name '*.so')

# Set-up talks on standard error, so that `make table FORMAT=json > file` gives a clean file.
$(VENV)/package-installed: $(KERNEL_SOURCES)
	@echo "Installing sage_qkz into $(VENV)" >&2
	@$(PYTHON) -m venv $(VENV) >&2
	@"$(BIN)/pip" install -q --disable-pip-version-check -e . >&2
	@touch $@

$(VENV)/tools-installed: pyproject.toml | $(VENV)/package-installed
	@echo "Installing passagemath and the test tools into $(VENV), which takes a few minutes" >&2
	"$(BIN)/pip" install -q --disable-pip-version-check --prefer-binary -e ".[passagemath,dask,test,dev]"
	@touch $@
