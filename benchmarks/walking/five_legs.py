"""Walking without a leg: on a floor, over blocks, and when a servo dies in mid-stride."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import degrees, remainder, tau

import numpy as np

from benchmarks.helpers.batches import completed, in_parallel, table
from benchmarks.walking.worn import BOTH, COURSE_PATIENCE, IMU, UNSEEN
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.collision import segment_distance
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import Mode
from hexapod_control.sim.trial import Trial, TrialResult, TrialSpec

DISTANCE = 3.0  # m on the floor
HEAVY_LOAD = 0.8  # of a servo's stall current
FIRST_CUT, LAST_CUT, AFTER_THE_CUT = 2.0, 3.5, 7.0  # s of walking; the span is over a stride
UNDER_WAY = 0.04  # m gained, which show that it walks again


@dataclass(frozen=True)
class Case:
    """`limp` is a leg that loses all its cables; `cut` is a servo that loses its own, under way.

    A limp leg that the settings leave out has no cables from the start. Any other loses them as
    the robot first stands, so that its foot is on the floor and drags.
    """

    spec: TrialSpec
    limp: str = ""
    cut: str = ""


@dataclass(frozen=True)
class Outcome:
    """A trial's own figures, and those that need every tick."""

    result: TrialResult
    veer_deg: float
    longest_overload: float  # s for which any servo stayed above `HEAVY_LOAD`
    heating: float  # the mean square of the hottest servo's current, as a share of stall
    clearance: float  # m: the least from a limp leg's centre line to any foot as it lands
    recovery: float  # s from the cut until it is under way again


def run_case(case: Case) -> Outcome:
    """One trial."""
    trial, spec = Trial(case.spec), case.spec
    world, chain = trial.world, trial.rig.bench.lines["servos"].emulator.chain
    body = BodyKinematics(spec.robot)

    def cut_the_leg() -> None:
        for joint in spec.robot.leg.joints:
            chain.cut_off(f"{case.limp}_{joint}")

    if case.limp and spec.settings.without_leg:
        cut_the_leg()
    cut_at = round(np.random.default_rng(spec.seed).uniform(FIRST_CUT, LAST_CUT) / TICK)
    currents, poses, clearances, resumed = [], [], [], []
    stance = np.ones(6, bool)

    def watch(tick) -> None:
        if case.limp and tick.reading.mode == Mode.STANDING:
            cut_the_leg()
        if tick.reading.mode != Mode.WALKING and not poses:
            return
        truth = world.truth()
        currents.append(world.motors.currents)
        poses.append((truth.position[0], truth.rpy[2]))
        if case.cut and len(poses) == cut_at:
            chain.cut_off(case.cut)
        if tick.plan.tuck.any() and not resumed:
            resumed.append(len(poses))
        landed, stance[:] = tick.plan.stance & ~stance, tick.plan.stance
        if case.limp and landed.any():
            clearances.append(clearance(body, world.joint_positions, case.limp, landed))

    result = trial.run(watch)
    (xs, yaws), loads = np.array(poses).T, np.array(currents)
    ahead = np.flatnonzero(xs > xs[: (resumed or [len(xs)])[0]].max() + UNDER_WAY)
    return Outcome(
        result,
        abs(degrees(remainder(yaws[-1] - yaws[0], tau))),
        longest_run(loads > HEAVY_LOAD) * TICK,
        float((loads**2).mean(axis=0).max()),
        min(clearances, default=np.nan),
        (ahead[0] - cut_at) * TICK if len(ahead) else np.inf,
    )


def clearance(body: BodyKinematics, joints: np.ndarray, name: str, feet: np.ndarray) -> float:
    """From one leg to the nearest of the marked feet."""
    leg = LEG_NAMES.index(name)
    line = [body.to_body(leg, p) for p in body.legs[leg].skeleton(joints.reshape(6, -1)[leg])]
    tips = body.forward(joints)[feet].tolist()
    return min(segment_distance(*rod, tip, tip) for rod in pairwise(line) for tip in tips)


def longest_run(flags: np.ndarray) -> int:
    """The most rows on end for which any one column is true."""
    run, longest = np.zeros(flags.shape[1]), 0
    for row in flags:
        run = (run + 1) * row
        longest = max(longest, int(run.max()))
    return longest


def cases(test: str, leg: str, seed: int) -> Case:
    """One start of a test. Without a `leg` it is the baseline, on six."""
    robot = load_robot("phantomx")
    goes_on = replace(robot, safety=replace(robot.safety, limp_home=True))
    if test in ("tucked", "limp"):
        speed, drags = (0.14, False) if test == "tucked" else (0.07, seed % 2)
        settings = Settings("ripple", "level", "normal", "" if drags else leg)
        spec = TrialSpec(goes_on if drags else robot, settings, "flat", IMU, speed, seed=seed)
        return Case(replace(spec, duration=DISTANCE / speed), limp=leg * (test == "limp"))
    if test == "blocks":
        settings = Settings("adaptive", "vmc", "rough", leg)
        spec = TrialSpec(robot, settings, f"blocks:{seed}", BOTH, 0.125, seed=seed)
        return Case(replace(spec, halt_time=COURSE_PATIENCE))
    gait, sensors = (("tripod", ()), ("tripod", BOTH), ("adaptive", IMU), ("adaptive", BOTH))[
        seed % 4
    ]
    duration = LAST_CUT + AFTER_THE_CUT
    spec = TrialSpec(goes_on, Settings(gait), "flat", sensors, 0.1, duration=duration, seed=seed)
    return Case(spec, cut=leg and f"{leg}_{list(robot.leg.joints)[seed % 3]}")


HEADER = (
    *("Test", "Leg", "Completed", "Speed, median", "Worst tilt, median", "Worst tilt of all"),
    *("Worst veer", "Longest overload", "Heating", "Least clearance", "Slowest recovery"),
)


def cells(outcomes: Sequence[Outcome], cut: bool) -> list[str]:
    """The columns of `HEADER` after the first two."""
    results = [outcome.result for outcome in outcomes]
    tilts, least = [r.max_tilt_deg for r in results], np.min([o.clearance for o in outcomes])
    return [
        completed(results),
        f"{np.median([r.speed_mps for r in results]):.3f} m/s",
        f"{np.median(tilts):.1f}°",
        f"{max(tilts):.1f}°",
        f"{max(o.veer_deg for o in outcomes):.1f}°",
        f"{max(o.longest_overload for o in outcomes):.2f} s",
        f"{np.median([o.heating for o in outcomes]):.1%}",
        "" if np.isnan(least) else f"{1e3 * least:.0f} mm",
        f"{max(o.recovery for o in outcomes):.1f} s" if cut else "",
    ]


def main() -> None:
    """Print the table, a row at a time."""
    tests = ("tucked", "limp", "blocks", "cut")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", nargs="*", default=tests, help=f"some of {', '.join(tests)}")
    parser.add_argument("--legs", nargs="+", default=("none", *LEG_NAMES))
    parser.add_argument("--runs", type=int, default=20, help="starts for each row")
    parser.add_argument("--first-seed", type=int, default=UNSEEN)
    options = parser.parse_args()
    print(table(HEADER, ()))
    for test in options.tests:
        for row, leg in enumerate(options.legs):
            first = options.first_seed + row * options.runs
            name = "" if leg == "none" else leg
            starts = [cases(test, name, seed) for seed in range(first, first + options.runs)]
            outcomes = in_parallel(run_case, starts, f"{test} {leg}")
            row_cells = test, leg, *cells(outcomes, cut=bool(starts[0].cut))
            print(f"| {' | '.join(row_cells)} |", flush=True)


if __name__ == "__main__":
    main()
