"""Which plots the page has, and which columns each one draws."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import degrees

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording import Recording
from hexapod_control.analysis.recording.attitude import best_attitude, estimated_attitude, tilt
from hexapod_control.analysis.recording.legs_out import of_working_legs
from hexapod_control.analysis.recording.measures import sliding_joints
from hexapod_control.analysis.recording.summary import while_up
from hexapod_control.analysis.recording.timing import LATE
from hexapod_control.analysis.report.page.truth import true_ground, true_pose_in_odom
from hexapod_control.robot.hardware import SafetySpec
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.scene.figure import LEG_COLOURS

_COLOURS = ("#2563eb", "#d97706", "#059669", "#7c3aed", "#dc2626", "#0891b2", "#64748b")
_DEGREES, _MILLI = degrees(1.0), 1e3
_TIPPING = ((0.0, "tips below 0"),)
_TICKS = ((TICK * _MILLI, f"due: {TICK * _MILLI:.0f} ms"), (LATE * _MILLI, "late"))
_LIMITS = {"margin": _TIPPING, "timing": _TICKS}
_COMPARED = (
    ("Tilt", "°", _DEGREES, "tilt", "tilt", "line"),
    ("Stability margin", "mm", _MILLI, "margin", "margin", "line"),
    ("Forward speed", "m/s", 1.0, "velocity", "x", "line"),
    ("Hottest servo", "°C", 1.0, "hottest", "hottest", "held"),
    ("Tick period", "ms", _MILLI, "timing", "period", "line"),
)


@dataclass(frozen=True)
class Trace:
    """One column, times `scale`. Traces of one `group` share an entry in the legend."""

    series: Series
    column: str
    name: str
    colour: str
    scale: float = 1.0
    # Or "goal", "true", "held" or "dots"; in the gait diagram "stance", "contact", "slip" or "out".
    style: str = "line"
    group: str = ""
    choice: str = ""  # drawn only while this is chosen in the plot's menu


@dataclass(frozen=True)
class Plot:
    """`limits` are values to mark, with their labels. `basis` says where the values come from."""

    title: str
    unit: str
    traces: list[Trace]
    limits: tuple[tuple[float, str], ...] = ()
    basis: str = ""


def bag_colour(index: int) -> str:
    """The colour of a bag in a comparison."""
    return _COLOURS[index % len(_COLOURS)]


def plots_of(recording: Recording) -> list[Plot]:
    """The plots for which the bag has something."""
    return [plot for plot in _plots(recording) if plot.traces]


def comparison(recordings: Sequence[Recording], names: Sequence[str]) -> list[Plot]:
    """Plots with one line a bag."""
    bags = [_compared(recording) for recording in recordings]
    sources = [best_attitude(each.series, each.unmeasured)[1] for each in recordings]
    tilts = "; ".join(f"{name}: {source}" for name, source in zip(names, sources, strict=True))
    bases = {"tilt": tilts if len(set(sources)) > 1 else sources[0], "margin": "estimated"}
    plots = []
    for title, unit, scale, key, column, style in _COMPARED:
        traces = [
            Trace(found[key], column, name, bag_colour(index), scale, style)
            for index, (found, name) in enumerate(zip(bags, names, strict=True))
            if key in found
        ]
        plots.append(Plot(title, unit, traces, _LIMITS.get(key, ()), bases.get(key, "")))
    return [plot for plot in plots if plot.traces]


def _compared(recording: Recording) -> dict[str, Series]:
    found = dict(recording.series)
    if attitude := best_attitude(found, recording.unmeasured)[0]:
        found["tilt"] = tilt(attitude)
    if "margin" in found:
        found["margin"] = while_up(found["margin"], found)
    if heat := found.get("temperature"):
        hottest = np.fmax.reduce(heat.values, axis=1, keepdims=True)
        found["hottest"] = Series(heat.time, ("hottest",), hottest, heat.unit)
    return found


def _plots(recording: Recording) -> Iterator[Plot]:
    found = dict(recording.series)
    if "slipping" in found:
        found["slipping"] = of_working_legs(found)["slipping"]
    for name in found.keys() & {"margin", "setpoint", "slipping"}:
        found[name] = while_up(found[name], found)
    safety = recording.robot.safety if recording.robot else SafetySpec()
    guessed = "contact" in recording.unmeasured
    estimated = (
        "estimated from the joints' goals" if "joints" in recording.unmeasured else "estimated"
    )

    def by_leg(name: str, scale: float = 1.0, style: str = "line") -> list[Trace]:
        series = found.get(name)
        return [
            Trace(series, column, column, _leg_colour(column), scale, style, _leg_of(column))
            for column in (series.columns if series else ())
            if series
        ]

    bars = by_leg("legs_out", style="out") + by_leg("stance", style="stance")
    bars += by_leg("contact", style="contact") + by_leg("slipping", style="slip")
    basis = "contact guessed from the feet's heights" if guessed else "contact and slips estimated"
    yield Plot("Gait diagram", "", bars, basis=basis)
    yield _posture(found, recording.unmeasured)
    yield _ground(found, recording)
    height, speeds = ("height",), ("x", "y", "yaw")
    traces = _lines(found.get("height"), height, _MILLI)
    traces += _lines(found.get("setpoint"), height, _MILLI, "goal", "set-point")
    yield Plot("Body height", "mm above the feet", traces, basis=estimated)
    traces = _lines(found.get("velocity"), speeds, 1.0)
    traces += _lines(found.get("velocity_command"), speeds, 1.0, "goal", "command")
    yield Plot("Velocity", "m/s, rad/s", traces, basis="by odometry" * ("velocity" in found))
    if measured := by_leg("foot_forces"):
        yield Plot("Foot forces", "N", measured)
    else:
        yield Plot("Foot forces", "N", by_leg("loads"), basis=estimated)
    yield Plot("Support levels", "% of the weight", by_leg("support", 100.0), basis=estimated)
    margin = _lines(found.get("margin"), ("margin",), _MILLI)
    if "true_margin" in found:
        margin += _lines(while_up(found["true_margin"], found), ("margin",), _MILLI, "true", "true")
    basis = "from guessed contact" if guessed else estimated
    yield Plot("Stability margin", "mm", margin, _TIPPING, basis)
    yield Plot("Joint tracking", "° from the goal", by_leg("joint_error", _DEGREES))
    yield Plot("Slide tracking", "mm from the goal", by_leg("slide_error", _MILLI))
    sliding = sliding_joints(recording.robot)
    joints = list(_joints(found, sliding))
    basis = "as commanded, not measured" * ("joints" in recording.unmeasured)
    yield Plot("Joints of one leg", "°, mm" if sliding else "°", joints, basis=basis)
    heat = _limits(safety.warn_temperature, safety.sit_temperature, "°C")
    yield Plot("Servo temperature", "°C", by_leg("temperature", style="held"), heat)
    volts = _limits(safety.warn_voltage, safety.sit_voltage, "V")
    yield Plot("Servo voltage", "V", by_leg("voltage", style="held"), volts)
    timing = _lines(found.get("timing"), ("period", "read", "chain"), _MILLI)
    yield Plot("Loop timing", "ms", timing, _TICKS)


def _limits(warn: float, sit: float, unit: str) -> tuple[tuple[float, str], ...]:
    return (warn, f"warns at {warn:g} {unit}"), (sit, f"sits at {sit:g} {unit}")


def _lines(
    series: Series | None, columns: Sequence[str], scale: float, style: str = "line", word: str = ""
) -> list[Trace]:
    return [
        Trace(series, column, f"{column} {word}".strip(), _COLOURS[i], scale, style)
        for i, column in enumerate(columns)
        if series and column in series.columns and not np.isnan(series[column]).all()
    ]


def _posture(found: dict[str, Series], unmeasured: Sequence[str]) -> Plot:
    """Without an IMU nothing follows the set-point, so it is left out."""
    angles = "roll", "pitch"
    traces = _lines(found.get("true_pose"), angles, _DEGREES, "true", "true")
    if measured := _lines(found.get("attitude"), angles, _DEGREES):
        goals = _lines(found.get("setpoint"), angles, _DEGREES, "goal", "set-point")
        return Plot("Posture", "°", measured + goals + traces, basis="by the IMU")
    estimate = estimated_attitude(found, unmeasured)
    traces = _lines(estimate, angles, _DEGREES, word="estimated") + traces
    return Plot("Posture", "°", traces, basis="not measured: there was no IMU")


def _ground(found: dict[str, Series], recording: Recording) -> Plot:
    """The run from the side, with heights in `odom`."""
    blue, brown = _COLOURS[0], "#92400e"
    traces = [
        Trace(series, "z", name, colour, _MILLI, style)
        for series, name, colour, style in (
            (found.get("ground"), "footholds", brown, "dots"),
            (found.get("pose") if "ground" in found else None, "body", blue, "line"),
            (true_ground(found, recording.terrain), "true ground below the body", brown, "true"),
            (true_pose_in_odom(found), "body true", blue, "true"),
        )
        if series
    ]
    basis = (
        "where the lowest feet were" if "contact" in recording.unmeasured else "as the feet felt it"
    )
    return Plot("Ground", "mm", traces, basis=basis * ("ground" in found))


def _joints(found: dict[str, Series], sliding: set[str]) -> Iterator[Trace]:
    for name, style, suffix in (("joints", "line", ""), ("joint_commands", "goal", " goal")):
        if series := found.get(name):
            legs = [_leg_of(column) for column in series.columns]
            for i, (column, leg) in enumerate(zip(series.columns, legs, strict=True)):
                colour = _COLOURS[legs[:i].count(leg) % len(_COLOURS)]
                scale = _MILLI if column in sliding else _DEGREES
                yield Trace(series, column, column + suffix, colour, scale, style, column, leg)


def _leg_of(column: str) -> str:
    leg = column.partition("_")[0]
    return leg if leg in LEG_NAMES else "other"


def _leg_colour(column: str) -> str:
    return dict(zip(LEG_NAMES, LEG_COLOURS, strict=True)).get(_leg_of(column), _COLOURS[-1])
