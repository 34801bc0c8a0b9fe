"""How far the body tilted, and what else was so at that moment."""

from collections.abc import Collection, Iterator, Mapping
from math import atan, degrees, radians

import numpy as np

from hexapod_control.analysis.decoding.rotations import to_world
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.spells import spells
from hexapod_control.analysis.recording.attitude import BY_THE_IMU, TRUE, best_attitude, tilt
from hexapod_control.analysis.recording.finding import Finding, level_of, peak_of
from hexapod_control.analysis.recording.summary import slips
from hexapod_control.analysis.recording.timing import late_ticks
from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.signals import Floats

_STEEP = radians(10)
_CONTEXT = 1.0  # s before the worst tilt in which a slip or a late tick may be its cause
_EXPLAINS = 0.6  # of the tilt, by which the ground must slope to be its cause
_LONGEST_LURCH = 3.0  # s; a body that has leant for longer is on a slope


def tilt_findings(
    found: Mapping[str, Series], max_tilt: float, unmeasured: Collection[str]
) -> Iterator[Finding]:
    """The worst tilt. Beyond `max_tilt`, in radians, the robot has tipped over."""
    attitude, basis = best_attitude(found, unmeasured)
    if attitude is None or not (peak := peak_of(angles := tilt(attitude))):
        return
    time, _, angle = peak
    moment = np.array([time])
    roll, pitch = attitude.at(moment)[0]
    what = {TRUE: "true tilt", BY_THE_IMU: "tilt"}.get(basis, f"tilt, as {_basis(basis)},")
    text = (
        f"The worst {what} was {degrees(angle):.1f}° at {time:.2f} s"
        f" (roll {degrees(roll):+.1f}°, pitch {degrees(pitch):+.1f}°)."
    )
    why = _just_before(found, time)
    sensed = None if "contact" in unmeasured else found.get("contact")
    if contact := found.get("true_contact", sensed):
        down = contact.at(moment)[0] > 0
        legs = [leg for leg, is_down in zip(contact.columns, down, strict=True) if is_down]
        text += f" Feet on the ground: {'all' if down.all() else ', '.join(legs) or 'none'}."
    text += why
    if (slope := _slope(found, attitude, time)) > _EXPLAINS * angle and angle <= max_tilt:
        why = f"The ground under its feet sloped by about {degrees(slope):.0f}°, and it leant too."
    leaning = spells(angles.time, angles.values > _STEEP)
    began = max((spell.start for spell in leaning if spell.start <= time), default=time)
    yield Finding(
        "tilt",
        level_of(angle > _STEEP, angle > max_tilt),
        text,
        (time,),
        spans=((max(began, time - _LONGEST_LURCH), time),),
        brief=f"the body tilted by {degrees(angle):.0f}°",
        why=why.strip(),
    )


def _basis(words: str) -> str:
    return f"measured {words}" if words.startswith(BY_THE_IMU) else words


def _just_before(found: Mapping[str, Series], time: float) -> str:
    text = ""
    if "slipping" in found:
        began, legs = slips(found)
        if before := [leg for t, leg in zip(began, legs, strict=True) if 0 <= time - t < _CONTEXT]:
            text += f" Slipped just before: {', '.join(dict.fromkeys(before))}."
    if timing := found.get("timing"):
        ago = time - late_ticks(timing)[0]
        text += " A tick was late just before." if ((ago >= 0) & (ago < _CONTEXT)).any() else ""
    return text


def _slope(found: Mapping[str, Series], attitude: Series, time: float) -> float:
    """Radians, of the plane through the feet, if each has just been on the ground; or else 0."""
    contact = found.get("true_contact") or found.get("contact")
    if contact is None or "feet" not in found:
        return 0.0
    if not (contact.between(time - 2 * _CONTEXT, time + 2 * _CONTEXT).values > 0).any(axis=0).all():
        return 0.0
    moment: Floats = np.array([time])
    pose = np.array([[0.0, 0.0, 0.0, *attitude.at(moment)[0], 0.0]])
    feet = to_world(pose, found["feet"].at(moment).reshape(1, 6, 3))[0].tolist()
    return atan(abs(fit_plane([complex(x, y) for x, y, _ in feet], [z for *_, z in feet]).slope))
