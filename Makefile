PYTHON ?= python3
BIN = .venv/bin
WINDOWS_CACHE ?= .venv/windows
WINDOWS_TESTS ?= tests/end_to_end/windows
WINDOWS_JOBS ?= -n 2 --dist loadgroup
TESTS ?= tests
INSTALL = $(BIN)/python -m pip install --quiet
# The lock holds the build backend too, so pip fetches nothing for Claustro itself.
INSTALL_CLAUSTRO = $(INSTALL) --no-deps --no-build-isolation --editable .
LOCK = .venv/locking/bin/uv pip compile --quiet --universal --python-version 3.11 \
	--generate-hashes --no-annotate --custom-compile-command "make lock"

.PHONY: demo test test-slow test-windows test-installer test-all lint generate benchmark
.PHONY: coverage lock installer installer-trial installer-pins

demo: .venv/installed
	mkdir -p demo
	test -e demo/cargos.xlsx || $(BIN)/claustro nuevo cargos --ejemplo --salida demo/cargos.xlsx
	$(BIN)/claustro asignar demo/cargos.xlsx

test: .venv/installed-dev
	$(BIN)/pytest -n auto -m "not slow"

test-slow: .venv/installed-dev
	$(BIN)/pytest -n auto -m slow

test-all: test test-slow test-windows

coverage: .venv/installed-dev
	$(BIN)/pytest -n auto -m "not slow" --cov --cov-report term --cov-report html $(TESTS)

# Needs x86-64 Debian 12 or later, with mmdebstrap, patchelf, nsis and binutils.
# Each job has a Windows of its own.
test-windows: .venv/installed-dev
	$(BIN)/python -m scripts.windows "$(WINDOWS_CACHE)"
	CLAUSTRO_WINDOWS="$(WINDOWS_CACHE)" $(BIN)/pytest $(WINDOWS_JOBS) --durations 15 $(WINDOWS_TESTS)

# Alone, these are worth spreading over both jobs, though each then builds its own installer.
test-installer:
	$(MAKE) test-windows WINDOWS_TESTS=tests/end_to_end/windows/installer WINDOWS_JOBS="-n 2 --dist load"

# Needs nsis. PYTHON_ZIP is a copy of python.org's zip; SIGN is a command that signs a file in place.
installer: .venv/installed-dev
	$(BIN)/python -m scripts.installer "$(WINDOWS_CACHE)" dist \
		$(if $(PYTHON_ZIP),--python-zip "$(PYTHON_ZIP)") $(if $(SIGN),--sign "$(SIGN)")

installer-trial: .venv/installed-dev
	$(BIN)/python -m scripts.installer "$(WINDOWS_CACHE)" dist --trial

installer-pins: .venv/installed-dev
	$(BIN)/python -m scripts.installer.pins

# radon's rank D starts at complexity 21. It lists such functions, but never fails by itself.
lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	found=$$($(BIN)/radon cc --min D --show-complexity --show-closures src scripts benchmarks) \
		&& test -z "$$found" || { echo "Above complexity 20:"; echo "$$found"; exit 1; }
	$(BIN)/mypy
	$(BIN)/lint-imports

generate: .venv/installed-dev
	$(BIN)/python -m scripts.generate

.venv/locking/installed: | $(BIN)/python
	$(BIN)/python -m venv .venv/locking
	.venv/locking/bin/python -m pip install --quiet "uv>=0.13,<0.14"
	touch $@

# Keeps each version that pyproject.toml still allows. UPGRADE is "all", or names of packages.
lock: .venv/locking/installed
	$(LOCK) pyproject.toml --extra dev --group build -c lock/limits.in -o lock/dev.txt \
		$(patsubst -Pall,--upgrade,$(addprefix -P,$(UPGRADE)))
	$(LOCK) pyproject.toml -c lock/dev.txt -o lock/runtime.txt
	$(LOCK) --group build -c lock/dev.txt -o lock/build.txt
	$(MAKE) installer-pins

# pyfuzzylite is GPL and wants an older numpy, so it gets an environment of its own.
.venv/peer/installed: | $(BIN)/python
	$(BIN)/python -m venv .venv/peer
	.venv/peer/bin/python -m pip install --quiet "pyfuzzylite>=8,<9"
	touch $@

benchmark: .venv/installed-dev .venv/peer/installed
	$(BIN)/python -m benchmarks.inference .venv/peer/bin/python
	$(BIN)/python -m benchmarks.whole_command
	$(BIN)/python -m benchmarks.calc_click
	$(BIN)/python -m benchmarks.university_size
	$(BIN)/python -m benchmarks.turns
	$(BIN)/python -m benchmarks.priority_formula
	$(BIN)/python -m benchmarks.verification
	$(BIN)/python -m benchmarks.goal_programme
	$(BIN)/python -m benchmarks.goal_decomposition
	$(BIN)/python -m benchmarks.teaching
	$(BIN)/python -m benchmarks.projection
	$(BIN)/python -m benchmarks.live_workbook
	$(BIN)/python -m benchmarks.conflict_search $(MODELS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml lock/runtime.txt lock/build.txt | $(BIN)/python
	$(INSTALL) -r lock/runtime.txt -r lock/build.txt
	$(INSTALL_CLAUSTRO)
	touch $@

.venv/installed-dev: pyproject.toml lock/dev.txt | $(BIN)/python
	$(INSTALL) -r lock/dev.txt
	$(INSTALL_CLAUSTRO)
	touch $@ .venv/installed
