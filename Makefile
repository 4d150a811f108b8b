PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
# As a target, the program needs its file's whole name.
VENV_PYTHON := $(BIN)/python$(if $(filter Windows_NT,$(OS)),.exe)
COMPILED := $(shell find spmp_cli -name '*.[ch]' -o -name '*.pyx' -o -name '*.pxd')
PIP := $(BIN)/python -m pip install -q --no-compile --disable-pip-version-check
JS := .ci/js
CLIP := sample_clips/plucked.wav
DIST ?= dist
WINDOWS_PYTHONS ?= 3.10 3.11 3.12 3.13 3.14
IS_NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 10))'
# Names a phony target if the environment's Python is absent, broken or too old, so all is made anew.
UNUSABLE := $(shell $(VENV_PYTHON) $(IS_NEW_ENOUGH) 2>/dev/null || echo unusable)

.PHONY: unusable demo test test-slow test-browsers test-arm test-windows check-macos lint fuzz wheel wheel-windows bench clean
.NOTPARALLEL:
# The tests start the command hundreds of times, and each start would compile its libraries again.
unexport PYTHONDONTWRITEBYTECODE

demo: .venv/with-plot
	@mkdir -p demo
	$(BIN)/spmp encode $(CLIP) -o demo/clip.spmp -f
	$(BIN)/spmp decode demo/clip.spmp -o demo/clip.wav -f
	$(BIN)/spmp report demo/clip.spmp --original $(CLIP) --plot demo/clip.png --html demo/clip.html -f
	$(BIN)/spmp encode $(CLIP) -o demo/paper.spmp -f --method spmp --block-size 2048
	$(BIN)/spmp report demo/paper.spmp --original $(CLIP)
	@echo "$(CURDIR)/demo/clip.html"

test: .venv/with-test
	$(BIN)/python -m pytest -q -n auto -rs -m 'not slow'

# The page's finer points take minutes, and are left to test-browsers.
test-slow: .venv/with-test
	$(BIN)/python -m pytest -q -n auto -rs -m slow --ignore-glob 'tests/web/test_page_*'

# On Debian: apt-get install chromium firefox-esr xvfb python3-gi gir1.2-webkit2-4.1
test-browsers: .venv/with-test
	SPMP_ALL_BROWSERS=1 $(BIN)/python -m pytest -q -rs tests/web/test_engines.py tests/web/test_page*.py

test-arm: .venv/with-test
	.ci/test-arm

test-windows: .venv/with-test
	.ci/test-windows

check-macos: | $(VENV_PYTHON)
	.ci/check-macos

lint: .venv/with-test .venv/with-lint $(JS)/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32 spmp_cli
	$(JS)/node_modules/.bin/eslint --config $(JS)/eslint.config.js .
	$(JS)/node_modules/.bin/tsc --checkJs -p $(JS)/jsconfig.json

# Another seed: SPMP_FUZZ_SEED=7 make fuzz
fuzz: .venv/with-test
	SPMP_FUZZ_CASES=40000 $(BIN)/python -m pytest -q tests/test_fuzz.py tests/archive/test_listing.py \
		tests/archive/test_histories.py tests/codec/test_guarantee.py::test_the_guarantee_holds

# The tag is the oldest manylinux that this machine's C library allows.
wheel: | $(VENV_PYTHON)
	$(BIN)/python -m pip install -q 'auditwheel>=6' patchelf
	rm -rf build/wheel build/lib.*
	$(BIN)/python -m pip wheel -q --no-deps -w build/wheel .
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --strip -w $(DIST) build/wheel/*.whl

wheel-windows: | $(VENV_PYTHON)
	.ci/wheel-windows $(DIST) $(WINDOWS_PYTHONS)

# docs/benchmarks.md says what the two folders hold, and which programs this needs.
bench: .venv/with-bench
	@test -d "$(PIECES)" -a -d "$(CLIPS)" || { echo "usage: make bench PIECES=FOLDER CLIPS=FOLDER"; exit 2; }
	@$(BIN)/python -m benchmarks "$(PIECES)" "$(CLIPS)" $(ONLY:%=--only %)

$(VENV_PYTHON): $(UNUSABLE)
	@$(PYTHON) $(IS_NEW_ENOUGH) 2>/dev/null || { \
		echo "spmp needs Python 3.10 or newer, and $(PYTHON) is $$($(PYTHON) --version 2>/dev/null || echo missing)."; \
		echo "Install one, from python.org or with Homebrew, and name it: make $(MAKECMDGOALS) PYTHON=python3.13"; \
		exit 1; } >&2
	@echo "Making a virtual environment in .venv"
	@$(PYTHON) -m venv --clear .venv || { rm -rf .venv; exit 1; }

# Installs the project in place, and again whenever compiled code changes.
.venv/compiled: pyproject.toml setup.py $(COMPILED) $(UNUSABLE) | $(VENV_PYTHON)
	@echo "Installing spmp and compiling its modules, which takes about half a minute"
	@$(PIP) -e .
	@$(BIN)/python -m compileall -q spmp_cli
	@touch $@

# Only the extra's own packages are asked for. On PyPI the name spmp is someone else's.
.venv/with-%: pyproject.toml $(UNUSABLE) | .venv/compiled
	@echo "Installing the extra '$*'"
	@$(BIN)/python .ci/extra.py $* > .venv/$*.txt
	@$(PIP) -r .venv/$*.txt
	@# PyAV has no wheel for some systems, and its source needs FFmpeg's headers.
	@test $* != test || $(PIP) --only-binary av $$($(BIN)/python .ci/extra.py formats) 2>/dev/null \
		|| echo "PyAV has no wheel for this system, so the tests that need it will skip"
	@touch $@

$(JS)/node_modules: $(JS)/package.json
	npm install --prefix $(JS) --silent --no-package-lock --no-audit --no-fund
	@touch $@

clean:
	rm -rf .venv $(JS)/node_modules build demo *.egg-info
	find spmp_cli -name '*.so' -delete -o -name '*.pyd' -delete
