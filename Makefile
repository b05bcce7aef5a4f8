# `make demo` and `make test` need only Python 3.10 or later and make.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable
NLSPROOF := $(BIN)/nlsproof
TRAP := $(NLSPROOF) prove trap
CONDENSATES := certificates/condensates

.PHONY: demo test lint verify recheck archive archive-paper archive-condensates archive-ranges archive-two-axes checksums benchmark

demo: .venv/installed
	$(NLSPROOF) prove
	$(NLSPROOF) check cert.msgpack --require controllable

# Tests start the commands hundreds of times, so those are compiled even where Python keeps no bytecode.
test: .venv/installed-for-tests
	$(BIN)/python -m compileall -q checker prover
	$(MAKE) -j2 lint verify
	$(BIN)/pytest --numprocesses 2 --dist worksteal

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The tests verify the rest of the archive; its dearest files need `pytest -m slow`, or `make recheck`.
verify: .venv/installed-for-tests
	$(NLSPROOF) check certificates/*.msgpack --require simple --summary

# Both checkers, on two cores, with a line for each file. xargs fails if any file does.
recheck: .venv/installed-for-tests
	$(NLSPROOF) check certificates --summary --jobs 2
	find certificates -name '*.msgpack' -print0 \
		| xargs -0 -n 1 -P 2 $(BIN)/python certificates/recheck.py --summary
	@echo "Both checkers accept the whole archive."

archive: archive-paper archive-condensates archive-ranges archive-two-axes

archive-paper: .venv/installed
	rm -f certificates/*.msgpack
	$(NLSPROOF) prove --cases certificates/cases.csv -o certificates --jobs 2
	$(NLSPROOF) prove --focusing --mu-range -9.8 100 -o certificates/focusing_range.msgpack --jobs 2
	$(NLSPROOF) prove --defocusing --mu-range 9.9 300 -o certificates/defocusing_range.msgpack --jobs 2
	$(MAKE) checksums

archive-condensates: .venv/installed
	rm -f $(CONDENSATES)/*.msgpack $(CONDENSATES)/diagram/*.msgpack
	$(NLSPROOF) prove trap --cases $(CONDENSATES)/traps.csv --digits 15 -o $(CONDENSATES) --jobs 2
	$(NLSPROOF) prove potential --cases $(CONDENSATES)/potentials.csv --digits 15 -o $(CONDENSATES) --jobs 2
	$(NLSPROOF) prove trap --cases $(CONDENSATES)/diagram.csv --dim 2 --g 1 --charge 2 \
		--eigenvalues 12 --digits 6 -o $(CONDENSATES)/diagram --jobs 2
	$(MAKE) checksums

archive-ranges: .venv/installed
	$(TRAP) --dim 2 --g 1 --charge 2 --mu-range 3.1 20 -o $(CONDENSATES)/ranges/vortex.msgpack
	$(TRAP) --g 1 --nodes 2 --mu-range 2.6 10 -o $(CONDENSATES)/ranges/two-nodes.msgpack
	$(TRAP) --g 1 --nodes 3 --mu-range 3.6 12 -o $(CONDENSATES)/ranges/three-nodes.msgpack
	$(TRAP) --g -1 --barrier 4 0.5 --mu-range 1.2 1.55 -o $(CONDENSATES)/ranges/double-well.msgpack
	$(TRAP) --dim 3 --g -1 --mu-range 0 1.4 -o $(CONDENSATES)/ranges/collapse.msgpack
	$(TRAP) --dim 3 --aspect 0.392 --g -1 --mu-range 0.33 0.36 -o $(CONDENSATES)/ranges/collapse-cigar.msgpack
	$(MAKE) checksums

archive-two-axes: .venv/installed
	$(TRAP) --dim 3 --aspect 2.8284 --g 1088 -o $(CONDENSATES)/two-axes/pancake.msgpack
	$(TRAP) --dim 3 --aspect 0.25 --g 200 -o $(CONDENSATES)/two-axes/cigar.msgpack
	$(TRAP) --dim 3 --aspect 1.5 --g 100 --charge 1 -o $(CONDENSATES)/two-axes/vortex-line.msgpack
	$(TRAP) --dim 3 --aspect 0.5 --g 20 --odd -o $(CONDENSATES)/two-axes/soliton-stable.msgpack
	$(TRAP) --dim 3 --aspect 0.5 --g 60 --odd -o $(CONDENSATES)/two-axes/soliton-unstable.msgpack
	$(MAKE) checksums

checksums:
	cd certificates && files="*.msgpack condensates/*.msgpack condensates/*/*.msgpack" \
		&& (sha256sum $$files || shasum -a 256 $$files) > SHA256SUMS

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
