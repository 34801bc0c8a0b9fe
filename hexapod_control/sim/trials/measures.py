"""The figures of one trial, all from the simulator's truth."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees, remainder, tau
from typing import Any

import numpy as np

from hexapod_control.kinematics.support import stability_margin
from hexapod_control.kinematics.walk_figures import rms, tilt_figures, tilts, travel_figures
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import Flags, Floats
from hexapod_control.sim.physics.truth import Truth

LOADED = 0.3  # N on a foot that counts as carrying the robot
_START_UP = 2.0  # s left out of the steady figures, but from a quarter to half of the run
_DIAGRAM_WIDTH = 72
_DIAGRAM_CYCLES = 3


@dataclass(frozen=True)
class TrialResult:
    """The keys of `hexapod trial --json`; docs/simulator.md defines each."""

    completed: bool
    distance_m: float
    speed_mps: float
    max_roll_deg: float
    max_pitch_deg: float
    outcome: str
    fell: bool
    notice: str
    seed: int
    duration_s: float
    vx_mps: float
    vy_mps: float
    wz_radps: float
    sideways_m: float
    rms_tilt_deg: float
    final_tilt_deg: float
    rms_tilt_rate_degps: float
    under_three_feet: float
    mean_feet_loaded: float
    other_contact: float
    min_stability_margin_m: float
    foot_slip_m: float
    duty_factor: float
    odometry_error_m: float
    odometry_error_deg: float
    gait_diagram: dict[str, str]
    gait_diagram_s: float
    steps_over_known_edge: int = 0

    @property
    def max_tilt_deg(self) -> float:
        """The worse of the roll and the pitch."""
        return max(self.max_roll_deg, self.max_pitch_deg)


@dataclass(frozen=True)
class Verdict:
    """How a trial ended."""

    outcome: str
    completed: bool = False
    fell: bool = False


def measure(
    truths: Sequence[Truth],
    odometry: tuple[Floats, Floats],
    verdict: Verdict,
    notice: str,
    seed: int,
) -> TrialResult:
    """Judge two or more ticks. `odometry` is the estimated pose at the first and at the last."""
    first, last = truths[0], truths[-1]
    travel = travel_figures(
        np.array([first.time, last.time]), np.array([first.position, last.position])
    )
    duration = travel["duration_s"]
    rpy, rates = np.array([t.rpy for t in truths]), np.array([t.rate for t in truths])
    loaded = np.array([t.foot_loads for t in truths]) > LOADED
    roll, pitch, _ = rpy.T
    steady = min(max(round(_START_UP / TICK), len(truths) // 4), (len(truths) - 1) // 2)
    vx, vy, wz = _mean_velocity(truths[steady:])
    moved, turned = _motion(*(np.concatenate((t.position, t.rpy)) for t in (first, last)))
    reckoned, reckoned_turn = _motion(*odometry)
    diagram, diagram_ticks = _gait_diagram(loaded[steady:])
    shared: dict[str, Any] = travel | tilt_figures(roll, pitch)
    return TrialResult(
        completed=verdict.completed,
        **shared,
        outcome=verdict.outcome,
        fell=verdict.fell,
        notice=notice,
        seed=seed,
        vx_mps=vx,
        vy_mps=vy,
        wz_radps=wz,
        sideways_m=float(last.position[1] - first.position[1]),
        final_tilt_deg=degrees(tilts(roll, pitch)[-round(1 / TICK) :].mean()),
        rms_tilt_rate_degps=degrees(rms(np.hypot(rates[:, 0], rates[:, 1]))),
        under_three_feet=float((loaded.sum(axis=1) < 3).mean()),
        mean_feet_loaded=float(loaded.sum(axis=1).mean()),
        other_contact=sum(bool(t.other_contacts) for t in truths) / len(truths),
        min_stability_margin_m=min(map(true_margin, truths)),
        foot_slip_m=float((np.array([t.foot_slip for t in truths]) * loaded).mean()) * duration,
        duty_factor=float(loaded[steady:].mean()),
        odometry_error_m=abs(reckoned - moved),
        odometry_error_deg=abs(degrees(remainder(reckoned_turn - turned, tau))),
        gait_diagram=diagram,
        gait_diagram_s=diagram_ticks * TICK,
    )


def steps_over(edge: float | None, truths: Sequence[Truth]) -> int:
    """How many times a foot went beyond the x of an edge."""
    if edge is None or not truths:
        return 0
    beyond = np.array([truth.feet[:, 0] for truth in truths]) > edge
    return int(beyond[0].sum() + (beyond[1:] & ~beyond[:-1]).sum())


def true_margin(truth: Truth) -> float:
    """Metres from the centre of mass to the edge of the touching feet's polygon."""
    return stability_margin(truth.feet[truth.foot_loads > 0, :2], truth.centre_of_mass)


def _mean_velocity(truths: Sequence[Truth]) -> tuple[float, float, float]:
    """In the body's frame, from whole motions, because a sampled velocity aliases with the tick."""
    moves = np.diff([t.position for t in truths], axis=0)
    rotations = np.array([t.rotation for t in truths])
    x, y, _ = np.einsum("ni,nij->j", moves, rotations[1:] + rotations[:-1]) / 2
    yaws = np.unwrap([t.rpy[2] for t in truths])
    duration = truths[-1].time - truths[0].time
    return float(x / duration), float(y / duration), float((yaws[-1] - yaws[0]) / duration)


def _motion(start: Floats, end: Floats) -> tuple[complex, float]:
    """From one pose (x, y, z, roll, pitch, yaw) to another, as seen from the first."""
    shift = complex(*(end[:2] - start[:2])) * complex(np.cos(start[5]), -np.sin(start[5]))
    return shift, float(end[5] - start[5])


def _gait_diagram(loaded: Flags) -> tuple[dict[str, str], int]:
    """The last few cycles, `#` where a foot is loaded; and how many ticks that is."""
    # A step, unlike a bounce, keeps a foot up for three ticks.
    steps = (loaded[:-3] & ~loaded[1:-2] & ~loaded[2:-1] & ~loaded[3:]).sum() / 6
    ticks = round(len(loaded) * _DIAGRAM_CYCLES / max(steps, _DIAGRAM_CYCLES))
    rows = np.linspace(len(loaded) - ticks, len(loaded) - 1, _DIAGRAM_WIDTH).round().astype(int)
    marks = np.where(loaded[rows], "#", ".")
    return {name: "".join(marks[:, leg]) for leg, name in enumerate(LEG_NAMES)}, ticks
