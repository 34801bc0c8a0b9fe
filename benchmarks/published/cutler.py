"""Cutler's (2006) experiments with the wave gait: duty factor, and Tables 4.3 to 4.7."""

from cmath import rect
from dataclasses import replace
from math import radians
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from benchmarks.helpers.batches import table
from benchmarks.helpers.thesis_command import main
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.gaits.kinds.wave import Wave
from hexapod_control.gaits.kinds.wave.phases import duty_factor
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.kinematics.support import stability_margin
from hexapod_control.robot.model import Robot
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import TrialSpec, run_trial
from hexapod_control.sim.world import World

HIS_SWING_SPEED = 0.05  # m/s
RULES = {
    "Yoneda's": {"wave_footholds": "yoneda", "wave_margin": "first_order"},
    "Cutler's": {"wave_footholds": "cutler", "wave_margin": "first_order"},
    "Cutler's, curved": {"wave_footholds": "cutler", "wave_margin": "curved"},
}
# His command (m/s towards leg 1 and across, rad/s), then for each rule his distance, rotation, and
# least margin. Turning is his Tables 4.3 and 4.6, straight is 4.5, and the curve is 4.4
# and 4.7. Table 4.7 prints 0.15 rad/s, but its results are those of 4.4, at 0.05.
TABLES = {
    "Turning": (
        (0j, 0.15),
        ((0, 2.26, 0.40), (0, 2.42, 0.33), (0, 3.52, 0.32)),
    ),
    "Straight": ((0.02 + 0j, 0.0), ((0.32, 0, 0.43), (0.33, 0, 0.30))),
    "On a curve": (
        (-0.01 - 0.01j, 0.05),
        ((0.26, 0.93, 0.40), (0.37, 1.32, 0.34), (0.38, 1.34, 0.40)),
    ),
}


class Travel(NamedTuple):
    """Five cycles. The margin is a share of the feet's distance from the body's centre."""

    distance: float
    rotation: float
    least_margin: float


def wave_of(robot: Robot) -> Wave:
    """The gait, for its swing speed and radius."""
    return Wave(Stepper(robot, robot.stances["normal"]))


def five_cycles(robot: Robot, linear: complex, angular: float, seed: int = 0) -> Travel:
    """Walk at the duty factor that Cutler's command gave his robot, and leave out one cycle."""
    wave = wave_of(robot)
    scale, first_leg = wave.swing_speed / HIS_SWING_SPEED, wave.stepper.homes[0]
    linear *= scale * first_leg / abs(first_leg)
    command = linear.real, linear.imag, angular * scale
    rig = Rig(World(robot, seed=seed), Settings("wave", "off"), seed=seed)
    rig.stand()
    truths, steps, stood = [], 0, True
    while steps < 7:
        stands = rig.step(command).plan.stance[0]
        steps, stood = steps + (stood and not stands), stands
        if steps >= 2:
            truths.append(rig.world.truth())
        if rig.world.time > 600:
            raise RuntimeError(f"{robot.name} stopped stepping")
    margins = [stability_margin(t.feet[t.foot_loads > 0, :2], t.centre_of_mass) for t in truths]
    yaws = np.unwrap([t.rpy[2] for t in truths])
    # In the body's frame, so that the body's sway adds nothing to the length of its path.
    moves = np.diff([complex(*t.position[:2]) for t in truths]) * np.exp(-1j * yaws[1:])
    margins = np.array(margins) / wave.radius
    return Travel(abs(moves.sum()), abs(yaws[-1] - yaws[0]), margins.min())


def with_rule(robot: Robot, rule: str) -> Robot:
    """The robot with one of `RULES`."""
    return replace(robot, gait=replace(robot.gait, **RULES[rule]))


def travel_tables(robots: list[Robot], runs: int) -> str:
    """One table of how far each rule gets in five cycles, and one of its least stability margin."""
    travels, margins = [], []
    for walk, (command, published) in TABLES.items():
        for rule, his in zip(RULES, published, strict=False):
            found = [Travel(*his)]
            for robot in robots:
                ours = [five_cycles(with_rule(robot, rule), *command, seed) for seed in range(runs)]
                found.append(Travel(*np.mean(ours, axis=0)))
            far = (f"{t.distance:.2f} m" if command[0] else f"{t.rotation:.2f} rad" for t in found)
            travels.append((walk, rule, *far))
            margins.append((walk, rule, *(f"{travel.least_margin:.2f}" for travel in found)))
    header = ("Rule", "Published", *(f"`{robot.name}`" for robot in robots))
    return f"{table(('Travel', *header), travels)}\n\n{table(('Least margin', *header), margins)}"


def duty_table(robot: Robot, plot: Path) -> str:
    """Over the speed range and in eight directions, with the feet's true loads and no posture."""
    wave, headings = wave_of(robot), range(0, 360, 45)
    speeds = wave.top_speed * np.array((0.15, 0.4, 0.6, 0.81, 1.0))
    wanted = [duty_factor(speed, 0.0, wave.radius, wave.swing_speed) for speed in speeds]
    figure = Figure(figsize=(5, 3.5), layout="tight")
    axes = figure.subplots()
    axes.plot(speeds, wanted, label="equation 3.12")
    rows = []
    for speed, duty in zip(speeds, wanted, strict=True):
        duties, shares = [], []
        for command in (rect(speed, radians(heading)) for heading in headings):
            duration = max(2 + 3 * robot.gait.stroke / speed, 6.0)
            settings = Settings("wave", "off")
            spec = TrialSpec(robot, settings, "flat", (), command.real, command.imag, 0, duration)
            result = run_trial(spec)
            duties.append(result.duty_factor)
            shares.append((complex(result.vx_mps, result.vy_mps) / command).real)
        dots = axes.plot([speed] * len(duties), duties, "k.")
        figures = (f"{figure:.2f}" for figure in (duty, min(duties), max(duties)))
        rows.append((f"{speed:.3f}", *figures, f"{min(shares):.0%}"))
    dots[0].set_label("simulated, eight directions")
    axes.set(xlabel="speed (m/s)", ylabel="duty factor", title=f"Wave gait on {robot.name}")
    axes.legend()
    figure.savefig(plot)
    duty_columns = ("Duty factor by his equation", "Least measured", "Most measured")
    return table(("Command, m/s", *duty_columns, "Least speed reached"), rows)


def run(runs: int, plots: Path) -> str:
    """Markdown, published beside simulated. Starts on the flat hardly differ, so two are enough."""
    phantomx, hexplorer = load_robot("phantomx"), load_robot("hexplorer")
    travel = travel_tables([hexplorer, phantomx], min(runs, 2))
    return f"{travel}\n\n{duty_table(phantomx, plots / 'cutler_duty_factor.png')}"


if __name__ == "__main__":
    main(run, __doc__)
