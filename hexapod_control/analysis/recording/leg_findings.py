"""Findings about the legs: slips, the stability margin and how the joints followed their goals.

Every sound walk has small slips, ticks of rocking and servos that lag. Each limit here lies beyond
what sound robots show on a flat floor in the simulator, in any gait.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import degrees, radians

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.spells import Spell, spells
from hexapod_control.analysis.recording.finding import Finding, first_times, peak_of
from hexapod_control.analysis.recording.summary import slips, while_up
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.status import Level

_LONG_SLIP = 0.020  # m
_LANDING = 0.1  # s into a planned stance for which a lagging foot is still on its way
_UNSUPPORTED = 0.2  # s; for less, the body has only rocked from one set of feet to the next
_FAR = radians(35)
_HELD, _HELD_TIME = radians(15), 0.5  # a joint that only lags has caught up by then


def slip_findings(found: Mapping[str, Series]) -> Iterator[Finding]:
    """Feet that slid far while they were meant to stand."""
    if "slipping" not in found or "feet" not in found:
        return
    if long := [(spell, length) for spell, length in _slides(found) if length >= _LONG_SLIP]:
        long.sort(key=lambda slide: -slide[1])
        worst, length = long[0]
        brief = f"foot {LEG_NAMES[worst.column]} slipped {1e3 * length:.0f} mm"
        text = f"{brief.capitalize()} at {worst.start:.2f} s."
        if len(long) > 1:
            legs = Counter(LEG_NAMES[spell.column] for spell, _ in long).most_common()
            counts = ", ".join(f"{leg} {count}" for leg, count in legs)
            text += f" There were {len(long)} slips of {1e3 * _LONG_SLIP:.0f} mm or more: {counts}."
        times = first_times([spell.start for spell, _ in long])
        why = "The foot had too little grip, or it slid off a corner."
        yield Finding("slips", Level.WARN, text, times, brief=brief, why=why)
    elif len(slips(found)[0]):
        text = f"No standing foot slipped as far as {1e3 * _LONG_SLIP:.0f} mm."
        yield Finding("slips", Level.OK, text)
    else:
        yield Finding("slips", Level.OK, "No foot slipped.")


def _slides(found: Mapping[str, Series]) -> Iterator[tuple[Spell, float]]:
    """Each slip, with the most that it changed the foot's distance from another standing foot.

    Odometry cannot measure a slip, since a slip is just what misleads it.
    """
    slipping = while_up(found["slipping"], found)
    time = slipping.time
    if (down := found.get("stance") or found.get("contact")) is None:
        return
    standing = (down.at(time) > 0) & (down.at(time - _LANDING) > 0)
    feet = found["feet"].at(time).reshape(-1, 6, 3)
    for spell in spells(time, (slipping.values > 0) & standing):
        before = max(spell.first - 1, 0)
        ends = feet[[before, spell.last]]
        apart = np.linalg.norm(ends - ends[:, spell.column, None], axis=2)
        others = standing[before : spell.last + 1].all(axis=0)
        yield spell, float(np.fmax.reduce(np.abs(apart[1] - apart[0])[others], initial=0.0))


def margin_findings(found: Mapping[str, Series]) -> Iterator[Finding]:
    """Stretches in which the feet did not hold the robot up."""
    if "margin" not in found:
        return
    margin = while_up(found["margin"], found)
    if not (peak := peak_of(margin, lowest=True)):
        return
    time, _, least = peak
    outside = sorted(spells(margin.time, margin.values < 0), key=lambda spell: -spell.duration)
    if long := [spell for spell in outside if spell.duration >= _UNSUPPORTED]:
        text = (
            f"The feet in contact did not surround the centre of mass for {long[0].duration:.2f} s"
            f" from {long[0].start:.2f} s.{_again(len(long))}"
        )
        yield Finding(
            "margin",
            Level.WARN,
            text,
            first_times([spell.start for spell in long]),
            spans=tuple((spell.start, spell.end) for spell in long),
            brief="the feet ceased to hold the body up",
            why="Those on the ground did not surround its centre of mass.",
        )
    elif outside:
        text = (
            f"The stability margin was never below zero for more than {outside[0].duration:.2f} s,"
            f" at {outside[0].start:.2f} s."
        )
        yield Finding("margin", Level.OK, text, (outside[0].start,))
    else:
        text = f"The least stability margin was {1e3 * least:.0f} mm at {time:.2f} s."
        yield Finding("margin", Level.OK, text, (time,))


def tracking_findings(found: Mapping[str, Series]) -> Iterator[Finding]:
    """A joint that was far from its goal, or that stayed away from it."""
    if (error := found.get("joint_error")) is None:
        return
    size = while_up(replace(error, values=np.abs(error.values)), found)
    if not (peak := peak_of(size)):
        return
    time, joint, value = peak
    away = size.values > _HELD
    if soft := found.get("soft"):  # such servos are meant to give way
        away &= soft.at(size.time) != 1
    held = [spell for spell in spells(size.time, away) if spell.duration >= _HELD_TIME]
    held.sort(key=lambda spell: -spell.duration)
    sentences, joints = [], {}
    if value >= _FAR:
        sentences.append(f"Joint {joint} was {degrees(value):.1f}° from its goal at {time:.2f} s.")
        joints[time] = joint
    if held:
        sentences.append(
            f"Joint {size.columns[held[0].column]} stayed over {degrees(_HELD):.0f}° from its goal"
            f" for {held[0].duration:.2f} s from {held[0].start:.2f} s."
        )
        for spell in held:
            joints.setdefault(spell.start, size.columns[spell.column])
    if sentences:
        why = "It may have been blocked, overloaded or driven too fast."
        text, times = " ".join([*sentences, why]), first_times(list(joints))
        named = tuple(joints[time] for time in times)
        brief = f"joint {named[0]} was far from its goal"
        yield Finding("tracking", Level.WARN, text, times, named, brief=brief, why=why)
    else:
        text = f"The joints kept up; {joint} lagged most, by {degrees(value):.1f}° at {time:.2f} s."
        yield Finding("tracking", Level.OK, text, (time,), (joint,))


def _again(count: int) -> str:
    return f" It happened {count} times." if count > 1 else ""
