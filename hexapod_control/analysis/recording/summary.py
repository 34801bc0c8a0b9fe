"""The few figures by which runs are compared, each from the best account that the bag has."""

from collections.abc import Collection, Mapping, Sequence
from math import inf

import numpy as np

from hexapod_control.analysis.decoding.diagnostics_log import Event
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording.attitude import best_attitude, tilt
from hexapod_control.analysis.recording.finding import Span
from hexapod_control.analysis.recording.timing import late_ticks
from hexapod_control.kinematics.walk_figures import tilt_figures, travel_figures
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Floats, Mode
from hexapod_control.status import Level

_ROUNDING = 1e-6  # s
_JITTER = TICK / 4  # by which a tick may begin before the last one's truth


def while_up(series: Series, found: Mapping[str, Series]) -> Series:
    """NaN except while the robot stood or walked. Without a mode, it did throughout."""
    if "mode" not in found:
        return series
    # A recorder gets the latched `mode` a little after its first other messages.
    mode = found["mode"].at(np.maximum(series.time, found["mode"].time[0]))
    up = (mode == Mode.STANDING) | (mode == Mode.WALKING)
    return Series(series.time, series.columns, np.where(up, series.values, np.nan), series.unit)


def slips(found: Mapping[str, Series]) -> tuple[Floats, list[str]]:
    """When a slip began, and of which foot. Feet slide by design as the robot gets up."""
    slipping = while_up(found["slipping"], found)
    rows, legs = np.nonzero(np.diff(slipping.values > 0, axis=0, prepend=0) > 0)
    return slipping.time[rows], [slipping.columns[leg] for leg in legs]


def walk_of(found: Mapping[str, Series]) -> Span | None:
    """From the first command to the end of the last, while it was up. None if it never was."""
    if (clock := found.get("true_pose") or found.get("pose") or found.get("attitude")) is None:
        return None
    time = clock.time
    up = while_up(Series(time, ("up",), np.ones((len(time), 1)), ""), found)["up"] > 0
    if not up.any():
        return None
    first, last = np.flatnonzero(up)[[0, -1]]
    # The truth of a fall goes on after the last tick.
    after_ticks = np.searchsorted(time, found.get("pose", clock).time[-1] + _JITTER)
    ends = [last + 1, len(time) - 1, after_ticks]
    if command := found.get("velocity_command"):
        moves = np.nan_to_num(command.values).any(axis=1)
        if len(sent := np.flatnonzero(moves & (command.time <= time[min(ends)]))):
            moments = np.append(command.time, inf)[[sent[0], sent[-1] + 1]]
            set_off, stopped = np.searchsorted(time, moments + _JITTER) - 1
            first, ends = max(first, set_off), [*ends, stopped]
    return float(time[first]), float(time[max(min(ends), first)])


def bases(found: Mapping[str, Series], unmeasured: Collection[str]) -> dict[str, str]:
    """Where the figures of `travel`, `tilt` and the `margin` come from, in words."""
    return {
        "travel": "true" if "true_pose" in found else "by odometry",
        "tilt": best_attitude(found, unmeasured)[1],
        "margin": "true" if "true_margin" in found else "estimated",
    }


def summarise(
    found: Mapping[str, Series],
    events: Sequence[Event],
    unmeasured: Collection[str],
    walk: Span | None,
) -> dict[str, float]:
    """Each key ends in its unit. A figure that the bag does not allow is absent."""
    figures: dict[str, float] = {"faults": sum(event.level == Level.ERROR for event in events)}
    start, end = walk or (inf, inf)

    def add(key: str, reduce: "np.ufunc", values: Floats, scale: float = 1.0) -> None:
        figures[key] = float(reduce.reduce(values, axis=None, initial=np.nan)) * scale

    def walked(series: Series) -> Series:
        return series.between(start - _ROUNDING, end + _ROUNDING)

    degrees = 180 / np.pi
    if pose := found.get("true_pose") or found.get("pose"):
        way, figures["distance_m"] = walked(pose), 0.0
        known = np.isfinite(way.values[:, :3]).all(axis=1)
        if len(time := way.time[known]) and time[-1] > time[0]:
            figures |= travel_figures(time, way.values[known, :3])
        figures["path_m"] = _path_length(while_up(pose, found))
    if attitude := best_attitude(found, unmeasured)[0]:
        part = own if len((own := walked(attitude)).time) else attitude
        figures |= tilt_figures(part["roll"], part["pitch"])
        add("max_tilt_deg", np.fmax, tilt(attitude).values, degrees)
    if truth := found.get("true_pose"):
        add("max_true_tilt_deg", np.fmax, tilt(truth).values, degrees)
    if margin := found.get("true_margin"):
        add("min_margin_m", np.fmin, walked(margin).values)
    elif margin := found.get("margin"):
        add("min_margin_m", np.fmin, while_up(margin, found).values)
    if error := found.get("joint_error"):
        add("max_joint_error_deg", np.fmax, np.abs(while_up(error, found).values), degrees)
    if "slipping" in found:
        figures["slips"] = len(slips(found)[0])
    if timing := found.get("timing"):
        figures["late_ticks"] = len(late_ticks(timing)[0])
        add("max_period_s", np.fmax, timing["period"])
    if temperature := found.get("temperature"):
        add("max_temperature_c", np.fmax, temperature.values)
    if voltage := found.get("voltage"):
        add("min_voltage_v", np.fmin, voltage.values)
    return {key: value for key, value in figures.items() if np.isfinite(value)}


def _path_length(pose: Series) -> float:
    """Sampled twice a second, so that the sway of each step does not count."""
    samples = np.linspace(pose.time[0], pose.time[-1], 2 + int(2 * np.ptp(pose.time)))
    return float(np.nansum(np.linalg.norm(np.diff(pose.at(samples)[:, :3], axis=0), axis=1)))
