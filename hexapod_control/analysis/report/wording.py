"""The words and figures that the page and the terminal both show."""

from typing import NamedTuple

from hexapod_control.analysis.recording import Recording
from hexapod_control.analysis.recording.summary import bases
from hexapod_control.status import Level


class Figure(NamedTuple):
    """How a key of the summary is shown. `basis` is its key in `bases`, if it has one."""

    label: str
    form: str
    basis: str = ""


FIGURES = {
    "duration_s": Figure("Time", "{:.1f} s"),
    "distance_m": Figure("Distance, start to end", "{:.2f} m", "travel"),
    "speed_mps": Figure("Speed", "{:.3f} m/s", "travel"),
    "rms_tilt_deg": Figure("RMS tilt", "{:.2f}°", "tilt"),
    "max_tilt_deg": Figure("Worst tilt", "{:.1f}°", "tilt"),
    "max_roll_deg": Figure("Worst roll", "{:.1f}°", "tilt"),
    "max_pitch_deg": Figure("Worst pitch", "{:.1f}°", "tilt"),
    "min_margin_m": Figure("Least margin", "{:.3f} m", "margin"),
    "path_m": Figure("Path walked", "{:.2f} m", "travel"),
    "slips": Figure("Slips of any size", "{:.0f}"),
    "late_ticks": Figure("Late ticks", "{:.0f}"),
    "max_temperature_c": Figure("Hottest servo", "{:.0f} °C"),
    "min_voltage_v": Figure("Lowest voltage", "{:.1f} V"),
    "faults": Figure("Faults", "{:.0f}"),
}


def shown_figures(recording: Recording) -> dict[str, tuple[str, str]]:
    """By key, each figure that the bag has, and where it comes from."""
    sources, summary = bases(recording.series, recording.unmeasured), recording.summary
    can_tell_of_faults = bool(recording.events) or "mode" in recording.series
    return {
        key: (figure.form.format(summary[key]), sources.get(figure.basis, ""))
        for key, figure in FIGURES.items()
        if key in summary and (key != "faults" or can_tell_of_faults)
    }


def extent(recording: Recording) -> str:
    """Which part of the bag is reported on."""
    if recording.stretch:
        return "only the stretch from {:g} to {:g} s".format(
            *(round(t, 2) for t in recording.stretch)
        )
    return f"{recording.duration:.1f} s recorded"


def all_clear(recording: Recording) -> str:
    """What is said of a run in which nothing is worth a look; empty for any other."""
    if any(finding.level != Level.OK for finding in recording.findings):
        return ""
    return f"Nothing in this {'stretch' if recording.stretch else 'bag'} needs a look."
