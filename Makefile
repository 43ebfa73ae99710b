PYTHON ?= python3
RUN := .venv/bin
DEV := .venv-dev/bin

.PHONY: demo test lint bench

demo: .venv/ready
	mkdir -p build
	$(RUN)/tickets generate -n 1500 -m 1500 -k 750 -o build/demo.in
	$(RUN)/tickets solve build/demo.in -o build/demo.out
	$(RUN)/tickets check build/demo.in build/demo.out
	$(RUN)/tickets crosscheck

test: .venv-dev/ready
	$(DEV)/pytest -q -rs -n auto --maxprocesses 4

lint: .venv-dev/ready
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/mypy
	$(DEV)/lint-imports

bench: .venv/ready
	$(RUN)/python benchmarks/speed.py
	$(RUN)/python benchmarks/waits.py
	$(RUN)/python benchmarks/sharpness.py
	$(RUN)/python benchmarks/mutants.py
	$(RUN)/python benchmarks/slipped.py

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(RUN)/python -m pip install --quiet --editable .
	touch $@

.venv-dev/ready: pyproject.toml
	$(PYTHON) -m venv .venv-dev
	$(DEV)/python -m pip install --quiet --editable ".[test,lint]"
	touch $@
