# Each target sets up all that it needs: the virtual environment, the locked dependencies and Pango.
PYTHON ?= python3
UV_VERSION := 0.13.15
UV := .tools/bin/uv
BIN := .venv/bin
SYNC := $(UV) sync --locked --inexact --compile-bytecode --quiet --python $(PYTHON)
# An installed package comes compiled; a checkout where Python may write no bytecode would be compiled at every start.
COMPILE := $(BIN)/python -m compileall -q stdcalc

.PHONY: report workbench test lowest lint benchmarks docs development

report: $(UV)
	@sh scripts/system-packages.sh pango
	$(SYNC) --no-dev
	$(COMPILE)
	$(BIN)/stdcalc report cases/valve-residual-life.yaml

# `make workbench FOLDER=…` serves another folder.
FOLDER ?= my-cases
workbench: $(UV)
	@sh scripts/system-packages.sh pango
	$(SYNC) --no-dev --extra workbench
	$(COMPILE)
	@mkdir -p "$(FOLDER)"
	$(BIN)/stdcalc serve "$(FOLDER)"

test: development
	@sh scripts/system-packages.sh pango browser tools
	PATH="$(CURDIR)/.tools/bin:$$PATH" $(BIN)/pytest -q -n auto --dist loadfile

lowest: development
	@sh scripts/system-packages.sh pango browser tools
	PATH="$(CURDIR)/.tools/bin:$$PATH" $(BIN)/python -m scripts.lowest_versions -q -n auto --dist loadfile

lint: development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

benchmarks: development
	@sh scripts/system-packages.sh pango
	$(SYNC) --all-extras --group peers
	$(BIN)/python -m benchmarks

docs: development
	$(BIN)/python -m scripts.generate_docs

development: $(UV)
	$(SYNC) --all-extras
	$(COMPILE)

$(UV):
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "stdcalc needs Python 3.11 or later; run make PYTHON=python3.11")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || sh scripts/system-packages.sh venv
	$(PYTHON) -m venv .tools
	.tools/bin/python -m pip install --quiet --disable-pip-version-check uv==$(UV_VERSION)
