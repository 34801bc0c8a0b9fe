PYTHON ?= python3
BIN := .venv/bin
PARALLEL_PYTEST := $(BIN)/python -m pytest --quiet -m 'not live' --numprocesses auto \
  --maxprocesses 4 --dist worksteal

.PHONY: demo services test test-live test-lockstep quick lint style types imports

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

# The live tests keep real time, one by one. The others use only the time that those leave.
test: .venv/test.stamp
	@$(MAKE) --no-print-directory --jobs 2 --keep-going test-live test-lockstep

test-live: .venv/test.stamp
	$(BIN)/python -m pytest --quiet -m live

test-lockstep: .venv/test.stamp
	chrt --idle 0 $(PARALLEL_PYTEST)

# About a minute: the robot file, the kinematics, the drivers, the safety checks and one gait.
QUICK := kinematics robot teleop sensors servos control/test_controller.py gaits/test_tripod.py
NOT_QUICK := legs_out x_and_sts doctor calibrate lying_imu
quick: .venv/test.stamp
	$(PARALLEL_PYTEST) $(QUICK:%=test/%) $(NOT_QUICK:%=--ignore-glob '*/test_%.py')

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
