"""The arithmetic of one tick, all four stages, as a share of the 33 ms tick."""

from time import thread_time

import numpy as np

from benchmarks.helpers.batches import table
from hexapod_control.control.controller import Controller
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import TICK
from hexapod_control.signals import GAIT_NAMES, Mode
from hexapod_control.sim.trial import TrialSpec, run_trial

PASSES = 5


def shares(gait: str) -> np.ndarray:
    """Per cent of the tick, for every walking tick of a recorded curve over the block field."""
    robot, settings, ticks = load_robot("phantomx"), Settings(gait, "vmc", "rough"), []
    run_trial(TrialSpec(robot, settings, "blocks", turn=0.05, duration=12.0), ticks.append)
    seconds = []
    for _ in range(PASSES):
        controller = Controller(robot, settings)
        for tick in ticks:
            began = thread_time()
            controller.step(tick.reading, tick.sensors, tick.command)
            if tick.reading.mode == Mode.WALKING:
                seconds.append(thread_time() - began)
    return 100 * np.array(seconds) / TICK


if __name__ == "__main__":
    found = {gait: np.percentile(shares(gait), (50, 99)) for gait in GAIT_NAMES}
    rows = [(f"`{gait}`", f"{median:.1f}%", f"{p99:.1f}%") for gait, (median, p99) in found.items()]
    print(table(("Gait, with vmc", "Median", "p99"), rows))
