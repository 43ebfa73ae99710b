PYTHON ?= python3
WORKERS ?= 3
RUN := .venv/bin
DEV := .venv-dev/bin

.PHONY: demo test lint bench mutants windows python

demo: .venv/ready
	mkdir -p build
	$(RUN)/tickets generate -n 1500 -m 1500 -k 750 -o build/demo.in
	$(RUN)/tickets solve build/demo.in --verify -o build/demo.out
	$(RUN)/tickets check build/demo.in build/demo.out
	$(RUN)/tickets crosscheck --cases 500 --solvers greedy,flow,ilp
	@echo "To get the tickets command in this shell, run: . $(RUN)/activate"

# The tests start many processes. Each would compile us where Python may not cache that, and
# numpy would start threads in each that spin for a tenth of a second. Many tests wait for a
# time limit, so three workers are quicker than two even on two cores.
test: export OPENBLAS_NUM_THREADS = 1
test: .venv-dev/ready
	$(DEV)/python -m compileall -q tickets greedy flowmodel crosscheck tickets_cli
	$(DEV)/pytest -q -rs -n $(WORKERS) --dist worksteal

lint: .venv-dev/ready
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/mypy
	$(DEV)/lint-imports

bench: .venv-dev/ready
	$(DEV)/python benchmarks/speed.py
	$(DEV)/python benchmarks/waits.py
	$(DEV)/python benchmarks/flow.py
	$(DEV)/python benchmarks/ilp.py
	$(DEV)/python benchmarks/sharpness.py
	$(DEV)/python benchmarks/mutants.py
	$(DEV)/python benchmarks/program_bugs.py
	$(DEV)/python benchmarks/function_bugs.py
	$(DEV)/python benchmarks/model_bugs.py
	$(DEV)/python benchmarks/exact.py
	$(DEV)/python benchmarks/drawn_values.py
	$(DEV)/python benchmarks/classes.py
	$(DEV)/python benchmarks/walks.py
	$(DEV)/python benchmarks/conjectures.py

mutants: .venv-dev/ready
	$(DEV)/python -m pip install --quiet --editable ".[mutants]"
	$(DEV)/python tests/soundness/mutate.py

windows: .venv-dev/ready
	$(DEV)/python tests/windows.py

# An environment is made only once, since making it again with another Python would break it.
.venv/ready: pyproject.toml | python
	test -x $(RUN)/pip || $(PYTHON) -m venv .venv
	$(RUN)/python -m pip install --quiet --editable .
	touch $@

.venv-dev/ready: pyproject.toml | python
	test -x $(DEV)/pip || $(PYTHON) -m venv .venv-dev
	$(DEV)/python -m pip install --quiet --editable ".[test,lint]"
	touch $@

python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "This needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12"; exit 2; }
	@$(PYTHON) -c 'import ensurepip, venv' 2>/dev/null || { \
		echo "$(PYTHON) cannot make a virtual environment, because its venv module is not complete."; \
		echo "On Debian or Ubuntu, install it with: sudo apt install python3-venv"; exit 2; }
