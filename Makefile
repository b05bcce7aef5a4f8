# `make demo` and `make test` need only Python 3.10 or later and make.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: demo test recheck archive benchmark

demo: .venv/installed
	$(BIN)/prove
	$(BIN)/check cert.msgpack --require controllable

test: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/check certificates/ --require simple --jobs 2 --json > /dev/null
	$(BIN)/pytest --numprocesses 2 --dist worksteal

# The files are named because subfolders may hold newer formats, which recheck.py does not read.
recheck: .venv/installed-for-tests
	$(BIN)/check certificates/*.msgpack --require simple --jobs 2
	$(BIN)/python certificates/recheck.py certificates/*.msgpack

archive: .venv/installed
	rm -f certificates/*.msgpack
	$(BIN)/prove --cases certificates/cases.csv -o certificates --jobs 2
	$(BIN)/prove --focusing --mu-range -9.8 100 -o certificates/focusing_range.msgpack --jobs 2
	$(BIN)/prove --defocusing --mu-range 9.9 300 -o certificates/defocusing_range.msgpack --jobs 2
	cd certificates && (sha256sum *.msgpack || shasum -a 256 *.msgpack) > SHA256SUMS

benchmark: .venv/installed
	$(BIN)/python -m tests.benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/installed-for-tests: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[test]"
	touch $@ .venv/installed
