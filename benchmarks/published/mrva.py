"""Mrva's (2014) experiments with the blind-tread gait, on his robot without sensors."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.helpers.batches import completed, in_parallel, mean, seeded, starts, table
from benchmarks.helpers.thesis_command import main
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import Trial, TrialResult, TrialSpec
from hexapod_control.sim.trials.measures import LOADED
from hexapod_control.sim.world import World

ROBOT = load_robot("phantomx_mrva")
BLIND = Settings("blind_tread", "off")
FLAT_OUT = 0.04  # m/s, more than the gait can give
LOPSIDED = 0.2  # N m, as of a weight 1 cm off centre; a perfect robot has no side to fall to


def on_the_spot(step: int) -> float:
    """The slowest command that steps, turned round after each cycle."""
    return 0.001 * (-1) ** (step // 6)


def step_along(
    speed: Callable[[int], float], cycles: int, fits_plane: bool = True, lopsided: float = 0.0
) -> tuple[np.ndarray, list]:
    """Each step's length and its reach past the foot's home (his S0), and the tilt in degrees."""
    world = World(ROBOT)
    world.data.body("base_link").xfrc_applied[3] = lopsided
    rig = Rig(world, BLIND)
    rig.stand()
    stepper = rig.controller.gait.stepper
    rig.controller.gait.gait.fits_plane = fits_plane
    strokes, tilts, swing = [], [], None
    while len(tilts) < 6 * cycles and not rig.step((speed(len(tilts)), 0.0, 0.0)).progress.notice:
        if swing and not swing.foot.swing and swing.has_left:
            landed = swing.foot.xy
            strokes.append(((landed - swing.origin).real, (landed - swing.foot.home).real))
            tilts.append(np.degrees(np.hypot(*rig.world.truth().rpy[:2])))
        swing = next((foot.swing for foot in stepper.feet if foot.swing), None)
    return np.array(strokes), tilts


def climb(spec: TrialSpec) -> tuple[TrialResult, float]:
    """The trial, and the share of levelling steps that left five or more feet loaded."""
    trial, loaded, levelling = Trial(spec), [], [False, False]

    def watch(_tick) -> None:
        levelling.append(getattr(trial.rig.controller.gait.gait, "levelling", None))
        if levelling[-3] and not levelling[-2]:
            loaded.append((trial.world.truth().foot_loads > LOADED).sum() >= 5)

    return trial.run(watch), float(np.mean(loaded))


def on_the_flat(runs: int, plot: Path) -> str:
    """The stroke, the drift on the spot, and the top speed."""
    steps, _ = step_along(lambda _: 0.012, 8)
    strokes = steps[:, 0] / steps[-24:, 1].mean()
    (_, fitted), (_, unfitted) = (
        step_along(on_the_spot, 10, fits, LOPSIDED) for fits in (True, False)
    )
    flat = starts(TrialSpec(ROBOT, BLIND, speed=FLAT_OUT, duration=60.0), min(runs, 4))
    figure = Figure(figsize=(9, 3.2), layout="tight")
    left, right = figure.subplots(1, 2)
    left.plot(strokes, ".-")
    left.axhline(12 / 7, color="grey", linestyle=":", label="12/7")
    left.set(xlabel="step", ylabel="length over reach past home", title="Blind-tread, simulated")
    right.plot(fitted, label="with the plane fit")
    right.plot(unfitted, label="without")
    right.set(xlabel="step on the spot", ylabel="tilt (°)")
    left.legend()
    right.legend()
    figure.savefig(plot)
    rows = [
        (
            "A step's length over its reach past the foot's home",
            "1.714",
            f"{np.mean(strokes[-24:]):.3f}",
        ),
        ("Tilt after ten cycles on the spot", "level", f"{np.mean(fitted[-6:]):.1f}°"),
        ("The same without the plane fit", "drifts", f"{np.mean(unfitted[-6:]):.1f}°"),
        ("Speed on the flat", "6.9 mm/s", f"{1000 * mean(flat, 'speed_mps'):.1f} mm/s"),
    ]
    return table(("Blind-tread", "Published", "Simulated"), rows)


def on_the_courses(runs: int) -> str:
    """He crossed each. The open-loop tripod has the high lift of the rough stance."""
    rows = []
    for terrain in ("slope:10", "slope:20", "stairs:5"):
        spec = TrialSpec(ROBOT, BLIND, terrain, speed=FLAT_OUT)
        results, shares = zip(*in_parallel(climb, seeded(spec, runs), terrain), strict=True)
        tripod = starts(replace(spec, settings=Settings("tripod", "off", "rough")), min(runs, 4))
        levelled = f"{np.mean(shares):.0%}"
        for gait, found, five in (("blind_tread", results, levelled), ("tripod", tripod, "")):
            speed, feet = 1000 * mean(found, "speed_mps"), mean(found, "mean_feet_loaded")
            figures = completed(found), f"{speed:.0f}", f"{feet:.1f}", five
            rows.append((f"`{terrain}`", f"`{gait}`", *figures))
    header = ("Course", "Gait", "Crossed", "Speed, mm/s", "Mean feet loaded")
    return table((*header, "Steps that end on five feet or more"), rows)


def run(runs: int, plots: Path) -> str:
    """Markdown, published beside simulated."""
    return f"{on_the_flat(runs, plots / 'mrva.png')}\n\n{on_the_courses(runs)}"


if __name__ == "__main__":
    main(run, __doc__, runs=20)
