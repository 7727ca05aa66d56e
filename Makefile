PYTHON ?= python3
BIN := .venv/bin

.PHONY: build run test test-checked test-install fuzz fuzz-parsers fuzz-drivers lint clean

# Installs without compiling, because `build` compiles in place and only what changed.
.venv/installed: pyproject.toml setup.py
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	CC=false $(BIN)/pip install --quiet --editable ".[dev]"
	touch $@

build: .venv/installed
	@$(BIN)/python setup.py --quiet build_ext --inplace
	@$(BIN)/python -m compileall -q hwasp  # or PYTHONDONTWRITEBYTECODE would slow every start

# Exit code 10 means that an answer was found.
run: build
	$(BIN)/hwasp --heuristic pred.py encodings/pup-e2.lp instances/figure1-station.lp; test $$? = 10

# Copies the sources without what was compiled from them, to run them another way.
copy_sources = mkdir -p $(1) && tar -cf - --exclude='*.so' --exclude=__pycache__ \
	setup.py pyproject.toml README.md compilation hwasp drivers encodings tests | tar -xf - -C $(1)
IN_PARALLEL := -n auto --maxprocesses 4
SOLVER_TESTS := ../../$(BIN)/python -m pytest -q $(IN_PARALLEL) \
	tests/core tests/translate tests/propagators \
	tests/reasoning/test_modes.py tests/property tests/driving/test_responses.py

test: build
	$(BIN)/pytest -q $(IN_PARALLEL)
	rm -rf build/interpreted && $(call copy_sources,build/interpreted)
	cd build/interpreted && ../../$(BIN)/python -m hwasp --version | grep "Core: interpreted"
	cd build/interpreted && $(SOLVER_TESTS)

test-checked: .venv/installed
	$(call copy_sources,build/checked)
	cd build/checked && HWASP_CHECKED=1 ../../$(BIN)/python setup.py --quiet build_ext --inplace
	cd build/checked && HWASP_CHECKED=1 $(SOLVER_TESTS) \
		tests/formats/test_parser_fuzzing.py tests/driving/test_unruly.py

# The wheel is built from the sdist, so this checks both.
test-install: .venv/installed
	rm -rf dist && $(BIN)/pyproject-build > .venv/build.log
	.ci/check-install $(PYTHON) dist/*.whl

# For example: make fuzz FUZZ="--programs 100000", or FUZZ="--seconds 600 --seed 1000000"
fuzz: build
	PYTHONPATH=tests $(BIN)/python -m support.fuzzing.campaign $(FUZZ)

SANITISED_BUILD = HWASP_CHECKED=1 HWASP_CFLAGS=-fsanitize=address \
	../../$(BIN)/python setup.py --quiet build_ext --inplace
SANITISED_RUN = PYTHONPATH=../../tests PYTHONMALLOC=malloc \
	ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:quarantine_size_mb=2:hard_rss_limit_mb=2000 \
	LD_PRELOAD=$$($(CC) -print-file-name=libasan.so) ../../$(BIN)/python -m

# A million damaged ground files, on a copy of the parsers that has bounds checks and the address
# sanitiser. For example: make fuzz-parsers FUZZ="--inputs 50000 --seed 1000000"
fuzz-parsers: .venv/installed
	mkdir -p build/parsers/hwasp
	cp -pR setup.py pyproject.toml README.md compilation build/parsers
	cp -p hwasp/*.py hwasp/*.pxd build/parsers/hwasp
	tar -cf - --exclude='*.so' --exclude=__pycache__ hwasp/formats hwasp/grounding hwasp/process \
		hwasp/joins hwasp/program hwasp/text | tar -xf - -C build/parsers
	cd build/parsers && $(SANITISED_BUILD)
	cd build/parsers && $(SANITISED_RUN) support.parser_fuzzing $(FUZZ)

# A million responses and queries of unruly drivers, on such a copy of the whole solver.
# For example, 50,000 of them from seed 1000 on: make fuzz-drivers FUZZ="50000 1000"
fuzz-drivers: .venv/installed
	$(call copy_sources,build/drivers)
	cd build/drivers && $(SANITISED_BUILD)
	cd build/drivers && $(SANITISED_RUN) support.unruly.campaign $(FUZZ)

# `make bench-NAME` runs benchmarks/NAME.toml. The suites share one results file, so a run that
# one has made is not repeated. For example: make bench-paper BENCH="--time-limit 20 --run-for 600"
SHARED ?= ../shared
RESULTS ?= results
SUITES := $(patsubst benchmarks/%.toml,bench-%,$(filter-out %/common.toml,$(wildcard benchmarks/*.toml)))
.PHONY: bench bench-overheads bench-extremes bench-lazy-overhead bench-multi-shot generated lazy-instances steered-instances $(SUITES)

bench: bench-pup-peer

$(SUITES): bench-%: build
	$(BIN)/hwasp-bench benchmarks/$*.toml --set shared="$(SHARED)" --jobs 1 \
		--results "$(RESULTS)/results.jsonl" --output "$(RESULTS)/$*" $(BENCH)

bench-no-driver bench-quantities: generated

bench-lazy-joins bench-lazy-large: lazy-instances

lazy-instances: .venv/installed
	$(BIN)/python -m benchmarks.huge_joins build/generated/lazy

bench-steered-optimisation: steered-instances

steered-instances: .venv/installed
	mkdir -p build/generated/steered
	for seed in 1 2 3 4 5; do \
		$(BIN)/python instances/generate_tour.py 150 --seed $$seed \
			> build/generated/steered/tour-$$seed.lp && \
		$(BIN)/python instances/generate_job_shop.py 30 8 --seed $$seed \
			> build/generated/steered/job-shop-$$seed.lp || exit; \
	done

generated: .venv/installed
	$(BIN)/python -m benchmarks.generate build/generated

bench-lazy-overhead: build
	$(BIN)/python -m benchmarks.lazy_overhead "$(SHARED)/real" $(BENCH)

bench-multi-shot: build
	HOUSE="$(SHARED)/faults/house.lp" SCRIPTS="$(SHARED)/faults/sessions" \
		$(BIN)/python -m benchmarks.multi_shot $(BENCH)

bench-overheads bench-extremes: bench-%: build
	$(BIN)/python -m benchmarks.$* $(BENCH)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	MYPYPATH=drivers $(BIN)/mypy drivers instances

clean:
	rm -rf build dist
	find hwasp -name '*.so' -delete
