PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo services test lint style types imports

demo: .venv/sim.stamp
	@$(BIN)/hexapod sim --demo --web

# forward_kinematics and inverse_kinematics have types of their own, which need a C++ compiler.
services: export PATH := $(CURDIR)/$(BIN):$(PATH)
services: export AMENT_PREFIX_PATH := $(CURDIR)/.venv
services: .venv/sim.stamp
	interfaces/prepare-wheels .venv
	cmake -S interfaces -B .venv/services --log-level=WARNING -DBUILD_TESTING=OFF \
	  -DCMAKE_PREFIX_PATH="$(CURDIR)/.venv" -DCMAKE_INSTALL_PREFIX="$(CURDIR)/.venv" \
	  -DPython3_EXECUTABLE="$(CURDIR)/$(BIN)/python"
	cmake --build .venv/services --target install > /dev/null
	@$(BIN)/python -c 'import hexapod_interfaces.srv; print("The kinematics services are built.")'

# The live graphs keep real time, so they get the machine to themselves.
test: .venv/test.stamp
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal --ignore test/nodes; \
	  lockstep=$$?; $(BIN)/python -m pytest test/nodes && exit $$lockstep

lint: style types imports

style: .venv/lint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

types: .venv/lint.stamp
	$(BIN)/mypy

imports: .venv/lint.stamp
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# A stamp stands for an install of everything and the extra that it is named after.
.venv/%.stamp: setup.py | $(BIN)/pip
	@echo "Installing into .venv; the first time takes a few minutes."
	$(BIN)/pip install --quiet --editable ".[all,$*]"
	@touch $@
