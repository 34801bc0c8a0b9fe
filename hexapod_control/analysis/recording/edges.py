"""Feet that went over an edge, by the simulator's truth or by what they failed to bear."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hexapod_control.analysis.decoding.rotations import to_world
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.spells import Spell, spells
from hexapod_control.analysis.recording.attitude import tilt
from hexapod_control.analysis.recording.finding import Finding, first_times, level_of
from hexapod_control.analysis.recording.simulated_run import ground_heights
from hexapod_control.analysis.rosbag.simulation import Outcome, Terrain
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Mode
from hexapod_control.status import Level

CURE = "Near a drop, walk slowly with the gait adaptive, which feels for the ground at each step."
OWN_WORD = "the robot went to "
"""How an outcome begins if it was the robot that ended a trial."""
_DEEP = 1.2  # of the body's height: no step down, but a drop
_SUNK = 0.015  # m below its last foothold; a foot that only swings across a gap has not gone over
_TOGETHER = 1.5  # s within which feet go over as one
_SAME_VISIT = 3.0  # s
_LOW = 0.3  # of its height, by which a body that lies on the edge has sunk
_STEPS_IN_VAIN = 3
_PAIRS = {"lf, rf": "the front feet", "lr, rr": "the rear feet"}


def true_drop(found: Mapping[str, Series], terrain: Terrain, robot: Robot) -> Series | None:
    """From when a foot sinks beyond an edge, the depth of the drop. None if no foot ever did."""
    if not {"true_pose", "true_contact", "feet"} <= found.keys() or "board" in found:
        return None
    time, poses = found["true_pose"].time, found["true_pose"].values
    feet = to_world(poses, found["feet"].at(time).reshape(-1, 6, 3))
    stood = np.where(found["true_contact"].at(time) > 0, np.arange(len(time))[:, None], 0)
    level = np.take_along_axis(feet[..., 2], np.maximum.accumulate(stood), axis=0)
    depths = level - ground_heights(terrain, feet[..., 0], feet[..., 1])
    drops = np.zeros_like(depths)
    for leg, first, last, *_ in spells(time, depths > _DEEP * _body_height(robot)):
        below = level[first, leg] - feet[first : last + 1, leg, 2]
        if below.max() > _SUNK:
            drops[first + np.argmax(below > _SUNK / 3) : last + 1, leg] = depths[first, leg]
    return Series(time, LEG_NAMES, drops, "m") if drops.any() else None


def judged_by_the_truth(outcome: Outcome, found: Mapping[str, Series], robot: Robot) -> Outcome:
    """Why a robot stopped itself is its own guess. If it had fallen, that is the outcome."""
    if not outcome.text.startswith(OWN_WORD):
        return outcome
    if outcome.fell:
        return replace(outcome, text="fell")
    drop = found.get("true_drop")
    if drop is None or not drop.between(outcome.time - 2 * _SAME_VISIT, outcome.time).values.any():
        return outcome
    truth = found["true_pose"]
    sank = truth["z"][drop.values.any(axis=1).argmax()] - truth["z"][-1]
    hangs = sank > _LOW * _body_height(robot) or tilt(truth).values[-1, 0] > robot.safety.max_tilt
    return replace(outcome, text="hung on the edge", fell=True) if hangs else outcome


def edge_findings(drop: Series | None, fell: bool) -> Iterator[Finding]:
    """One for every visit to an edge. It names the last if the robot `fell`, or else the first."""
    visits: list[list[Spell]] = []
    for spell in spells(drop.time, drop.values > 0) if drop else ():
        if visits and spell.start < max(each.end for each in visits[-1]) + _SAME_VISIT:
            visits[-1].append(spell)
        else:
            visits.append([spell])
    if drop is None or not visits:
        return
    visits = [visits[-1], *visits[:-1]] if fell else visits
    first = visits[0][0]
    feet = _feet([spell for spell in visits[0] if spell.start < first.start + _TOGETHER])
    brief = f"{feet} {'went' if first.first else 'hung'} over an edge"
    why = f"The ground beyond it is {100 * drop.values[first.first, first.column]:.0f} cm lower."
    again = f" That happened {len(visits)} times." * (len(visits) > 1)
    yield Finding(
        "edge",
        level_of(True, fell),
        f"{brief.capitalize()} at {first.start:.2f} s. {why}{again}",
        first_times([visit[0].start for visit in visits]),
        spans=tuple((visit[0].start, max(each.end for each in visit)) for visit in visits),
        brief=brief,
        why=why,
        cure=CURE * fell,
    )


def footing_findings(found: Mapping[str, Series]) -> Iterator[Finding]:
    """Feet that were set down step after step, and bore nothing."""
    if not {"contact", "stance", "mode"} <= found.keys():
        return
    time = found["contact"].time
    idle = (found["contact"].values == 0) & (found["mode"].at(time) == Mode.WALKING)
    if out := found.get("legs_out"):
        idle &= out.at(time) != 1
    steps = np.cumsum(np.diff(found["stance"].at(time) > 0, axis=0, prepend=0) > 0, axis=0)
    in_vain = [
        spell
        for spell in spells(time, idle)
        if steps[spell.last, spell.column] - steps[spell.first, spell.column] >= _STEPS_IN_VAIN
    ]
    if not in_vain:
        return
    start = in_vain[0].start
    brief = f"{_feet([s for s in in_vain if s.start < start + _TOGETHER])} stopped bearing weight"
    why = "There was no ground within reach, as at an edge, or a leg has failed."
    yield Finding(
        "footing",
        Level.WARN,
        f"{brief.capitalize()} at {start:.2f} s, for {in_vain[0].duration:.1f} s. {why}",
        first_times([spell.start for spell in in_vain]),
        spans=tuple((spell.start - _TOGETHER, spell.end) for spell in in_vain),
        brief=brief,
        why=why,
        cure="Look at the ground there first. If it is sound, check the leg's horns.",
    )


def _body_height(robot: Robot) -> float:
    return -float(BodyKinematics(robot).stance_feet(robot.stances["normal"])[0, 2])


def _feet(of: Sequence[Spell]) -> str:
    legs = ", ".join(LEG_NAMES[leg] for leg in sorted({spell.column for spell in of}))
    return _PAIRS.get(legs, f"{'foot' if legs in LEG_NAMES else 'feet'} {legs}")
