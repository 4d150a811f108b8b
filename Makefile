PYTHON ?= python3
BIN := .venv/bin
COMPILED := $(shell find spmp_cli -name '*.h' -o -name '*.pyx' -o -name '*.pxd')
CLIP := sample_clips/plucked.wav
DIST ?= dist

.PHONY: demo test lint fuzz wheel bench-setup clean
.NOTPARALLEL:

demo: .venv/with-plot
	mkdir -p demo
	$(BIN)/spmp encode $(CLIP) -o demo/clip.spmp -f
	$(BIN)/spmp decode demo/clip.spmp -o demo/clip.wav -f
	$(BIN)/spmp report demo/clip.spmp --original $(CLIP) --plot demo/clip.png --html demo/clip.html -f
	$(BIN)/spmp encode $(CLIP) -o demo/paper.spmp -f --method spmp --block-size 2048
	$(BIN)/spmp report demo/paper.spmp --original $(CLIP)
	@echo "$(CURDIR)/demo/clip.html"

test: .venv/with-test
	$(BIN)/python -m pytest -q

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Another seed: SPMP_FUZZ_SEED=7 make fuzz
fuzz: .venv/with-test
	SPMP_FUZZ_CASES=40000 $(BIN)/python -m pytest -q tests/test_fuzz.py \
		tests/codec/test_guarantee.py::test_the_guarantee_holds

# The tag is the oldest manylinux that this machine's C library allows.
wheel: | $(BIN)/python
	$(BIN)/python -m pip install -q 'auditwheel>=6' patchelf
	rm -rf build/wheel build/lib.*
	$(BIN)/python -m pip wheel -q --no-deps -w build/wheel .
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --strip -w $(DIST) build/wheel/*.whl

bench-setup: .venv/with-bench

$(BIN)/python:
	$(PYTHON) -m venv .venv

# Installs the project in place with one extra, and again whenever compiled code changes.
.venv/with-%: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[$*]'
	$(BIN)/python -m compileall -q spmp_cli
	touch $@

# One install serves lint, test and demo, since each would otherwise compile again.
.venv/with-dev: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[test,lint]'
	$(BIN)/python -m compileall -q spmp_cli
	touch $@ .venv/with-test .venv/with-plot

clean:
	rm -rf .venv build demo *.egg-info
	find spmp_cli -name '*.so' -delete
