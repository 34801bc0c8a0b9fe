"""Johnson's (2014) Table 4: how soon the free gait becomes a tripod, from seven starting states."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.helpers.batches import table
from benchmarks.helpers.thesis_command import main
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.robot.model import LEG_NAMES, TICK, Robot
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

HIS_ORDER = tuple(map(LEG_NAMES.index, ("rf", "lf", "lm", "lr", "rr", "rm")))
PUBLISHED = (367, 213, 115, 177, 101, 147, 181)  # ticks of his loop, by the legs that start lifted
HALF_CYCLES = 8  # his test: the pattern four times running
SPEED = 0.8  # of the gait's top speed
LONGEST = 30.0  # s


def converge(robot: Robot, swinging: int, seed: int) -> tuple[float, np.ndarray]:
    """Seconds to pass his test (NaN if never), and which feet truly carried load in each tick.

    The first `swinging` legs begin with a swing, as soon as their neighbours stand.
    """
    rig = Rig(World(robot, seed=seed), Settings("free", "off"), seed=seed)
    rig.stand()
    gait, stepper = rig.controller.gait.gait, rig.controller.gait.stepper
    tripods = set(stepper.ring[::2]), set(stepper.ring[1::2])
    pending, loaded, last, count = list(HIS_ORDER[:swinging]), [], None, 0
    while count < HALF_CYCLES:
        if len(loaded) * TICK > LONGEST:
            return np.nan, np.array(loaded)
        for leg in pending.copy():
            if stepper.can_lift(leg):
                gait.lift(stepper.feet[leg])
                pending.remove(leg)
        rig.step((SPEED * gait.top_speed, 0.0, 0.0))
        loaded.append(rig.world.truth().foot_loads > 0)
        lifted = set(np.flatnonzero(~loaded[-1]).tolist())
        if not any(lifted <= tripod for tripod in tripods):
            last, count = None, 0
        elif lifted in tripods and lifted != last:
            last, count = lifted, count + 1
    return len(loaded) * TICK, np.array(loaded)


def run(runs: int, plots: Path) -> str:
    """The ticks that it took. Starts on the flat hardly differ, so two are enough."""
    robots = [load_robot("tigerbug"), load_robot("phantomx")]
    figure = Figure(figsize=(6, 8), layout="tight")
    rows = figure.subplots(len(PUBLISHED), sharex=True)
    lines = []
    for swinging, cycles in enumerate(PUBLISHED):
        found = [[converge(r, swinging, seed) for seed in range(min(runs, 2))] for r in robots]
        times = [np.mean([time for time, _ in results]) for results in found]
        cells = ["never" if np.isnan(time) else f"{time / TICK:.0f}" for time in times]
        lines.append((str(swinging), str(cycles), *cells))
        time, loaded = found[0][0]
        extent = (0, time if np.isfinite(time) else LONGEST, 5.5, -0.5)
        rows[swinging].imshow(loaded.T, "Greys", aspect="auto", extent=extent)
        rows[swinging].set(yticks=range(6), yticklabels=LEG_NAMES, ylabel=f"{swinging} in swing")
    rows[0].set_title("TigerBug's feet on the ground (black), simulated")
    longest = max(row.images[0].get_extent()[1] for row in rows)
    rows[-1].set(xlabel="time (s)", xlim=(0, longest))
    figure.savefig(plots / "johnson_convergence.png")
    return table(("Legs that start lifted", "Published", "`tigerbug`", "`phantomx`"), lines)


if __name__ == "__main__":
    main(run, __doc__)
