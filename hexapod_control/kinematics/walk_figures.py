"""The figures of a walk that a trial and a report both give, under the keys that both use."""

from math import degrees

import numpy as np

from hexapod_control.signals import Floats


def tilts(roll: Floats, pitch: Floats) -> Floats:
    """The angle between the body's z and the vertical, in radians like its arguments."""
    angles: Floats = np.arccos(np.cos(roll) * np.cos(pitch))
    return angles


def travel_figures(time: Floats, positions: Floats) -> dict[str, float]:
    """The straight line from the first of two or more positions to the last."""
    distance = float(np.linalg.norm(positions[-1] - positions[0]))
    duration = float(time[-1] - time[0])
    return {"distance_m": distance, "duration_s": duration, "speed_mps": distance / duration}


def tilt_figures(roll: Floats, pitch: Floats) -> dict[str, float]:
    """Of one or more attitudes in radians, evenly spread in time."""
    return {
        "max_roll_deg": degrees(np.abs(roll).max()),
        "max_pitch_deg": degrees(np.abs(pitch).max()),
        "rms_tilt_deg": degrees(rms(tilts(roll, pitch))),
    }


def rms(values: Floats) -> float:
    """The root of the mean square."""
    return float(np.sqrt(np.mean(values * values)))
