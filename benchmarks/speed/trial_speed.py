"""`hexapod trial` beside MuJoCo alone, which steps the same model through the same motion."""

import argparse
from time import process_time

import mujoco
import numpy as np

from hexapod_control.control.controller import Controller
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.sim.physics.mjcf import STEP
from hexapod_control.sim.trial import Trial, TrialSpec

STATE = mujoco.mjtState.mjSTATE_INTEGRATION
CASES = {
    "tripod, servos only": (Settings("tripod", "off"), "flat", ()),
    "tripod with vmc, all sensors (the default)": (Settings(), "flat", None),
    "adaptive with vmc on the block field": (Settings("adaptive", "vmc", "rough"), "blocks", None),
}


class Recording:
    """One trial, kept so that its physics and its controller can each be timed alone."""

    def __init__(self, spec: TrialSpec) -> None:
        trial = Trial(spec)
        self._spec, self._model, self._data = spec, trial.world.model, trial.world.data
        self._ticks, self._states, self._times = [], [], [self._data.time]
        trial.run(self._store)
        self.duration = self._times[-1] - self._times[0]

    def _store(self, tick) -> None:
        state = np.empty(mujoco.mj_stateSize(self._model, STATE))
        mujoco.mj_getState(self._model, self._data, state, STATE)
        self._ticks.append(tick)
        self._states.append(state)
        self._times.append(self._data.time)

    def physics_seconds(self) -> float:
        """Each tick is stepped from its stored state, so the contacts are the trial's."""
        steps = (np.diff(self._times) / STEP).round().astype(int).tolist()
        began = process_time()
        for state, count in zip(self._states, steps, strict=True):
            mujoco.mj_setState(self._model, self._data, state, STATE)
            mujoco.mj_step(self._model, self._data, count)
        return process_time() - began

    def controller_seconds(self) -> float:
        """The four stages on the recorded inputs."""
        controller = Controller(self._spec.robot, self._spec.settings)
        began = process_time()
        for tick in self._ticks:
            controller.step(tick.reading, tick.sensors, tick.command)
        return process_time() - began


def trial_seconds(spec: TrialSpec) -> float:
    """CPU time of a whole run: standing up, walking and working out the figures."""
    trial = Trial(spec)
    began = process_time()
    trial.run()
    return process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs, robot = parser.parse_args().runs, load_robot("phantomx")
    print("| Trial | Times real time | Beside MuJoCo alone | Of which the controller |")
    print("|---|---|---|---|")
    for name, (settings, terrain, sensors) in CASES.items():
        spec = TrialSpec(robot, settings, terrain, sensors)
        recording = Recording(spec)
        whole, physics, controller = np.transpose(
            [
                (trial_seconds(spec), recording.physics_seconds(), recording.controller_seconds())
                for _ in range(runs)
            ]
        )
        print(
            f"| {name} | {recording.duration / np.median(whole):.0f} |"
            f" {np.median(whole / physics):.1f} | {np.median(controller / physics):.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
