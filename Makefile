PYTHON := .venv/bin/python
DEMO_FOLDER ?= build/demo
PYTEST_ARGS ?=

.PHONY: demo test lint docs bench setup

# Build the example structure in FreeCAD, check it, and leave the document, the IFC file and the report.
demo: setup
	$(PYTHON) examples/demo.py "$(DEMO_FOLDER)"

# The tests of one file stay in one process, where they share their slow fixtures.
test: setup
	$(PYTHON) -m pytest --numprocesses auto --dist loadfile --max-worker-restart 0 \
	  -o faulthandler_exit_on_timeout=true $(PYTEST_ARGS)

lint: setup
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy

docs: setup
	$(PYTHON) tools/field_reference.py docs/fields.md
	$(PYTHON) -m tools.validation docs/validation.md

# About 13 minutes, most of it for 10,000 members. The raft needs CalculiX (calculix-ccx), and IFC needs ../shared.
bench: setup
	@failed=0; for name in members batch start_up tendon_preview tendon_editor raft_collapse ifc_exchange; do \
	  OMP_NUM_THREADS=1 $(PYTHON) -m benchmarks.$$name || failed=1; \
	done; exit $$failed

setup:
	@bash tools/setup.sh
