"""Putting the words, the data and the scripts into one file."""

import base64
import hashlib
import json
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from plotly.offline import get_plotlyjs

from hexapod_control.analysis.recording import Recording
from hexapod_control.analysis.report.page import packing, sections
from hexapod_control.analysis.report.page.plots import (
    Plot,
    Trace,
    bag_colour,
    comparison,
    plots_of,
)
from hexapod_control.analysis.report.page.scene import path_of, scene_of
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.scene.figure import LEG_COLOURS, scene_script
from hexapod_control.signals import Mode

# Each takes 2.7 bytes. With plotly.js, the 3D frames and the path, that is at most 18 MB.
_PLOTTED_VALUES = 3_500_000
_SCRIPTS = ("data.js", "plots.js", "path.js", "terrain.js", "robot.js", "page.js")


def bag_names(recordings: Sequence[Recording]) -> list[str]:
    """Short names that differ."""
    paths = [recording.path.resolve() for recording in recordings]
    names = [(path.parent if path.name == "metadata.yaml" else path).name for path in paths]
    return [
        f"{i + 1}_{name}" if len(set(names)) < len(names) else name for i, name in enumerate(names)
    ]


def render_page(recordings: Sequence[Recording]) -> str:
    """The report on one bag, or the comparison of several."""
    names = bag_names(recordings)
    scripts = [get_plotlyjs(), "\n".join((scene_script(), *map(_asset, _SCRIPTS)))]
    several = len(names) > 1
    findings, logs = sections.comparison(recordings, names) if several else "", ""
    for index, (recording, name) in enumerate(zip(recordings, names, strict=True)):
        suffix = f" of {name}" * several
        findings += sections.story(recording, index, name * several)
        findings += "" if several else sections.figures(recording)
        findings += sections.findings(recording, index, f"Findings{suffix}")
        logs += sections.log(recording, index, f"Log{suffix}")
    return Template(_asset("page.html")).substitute(
        title=escape(" vs ".join(names)),
        # The browser runs these two scripts and nothing else, and fetches nothing.
        script_hashes=" ".join(map(_script_hash, scripts)),
        style=_asset("page.css"),
        findings=findings,
        tabs=sections.tabs(names),
        logs=logs,
        data=json.dumps(_data(recordings, names), separators=(",", ":")).replace("<", "\\u003c"),
        plotly=scripts[0],
        script=scripts[1],
    )


def _data(recordings: Sequence[Recording], names: Sequence[str]) -> dict[str, Any]:
    own = [plots_of(recording) for recording in recordings]
    shared = comparison(recordings, names) if len(recordings) > 1 else []
    packer = _Packer([plot for plots in (*own, shared) for plot in plots])
    share = 1 / len(recordings)
    bags = [
        {
            "name": names[index],
            "colour": bag_colour(index),
            "span": _span(recording),
            "plots": [packer.plot(plot) for plot in own[index]],
            "scene": scene_of(recording, share),
            "path": path_of(recording, share),
        }
        for index, recording in enumerate(recordings)
    ]
    return {
        "legs": LEG_NAMES,
        "legColours": LEG_COLOURS,
        "modes": [mode.name.lower() for mode in Mode],
        "bags": bags,
        "comparison": [packer.plot(plot) for plot in shared],
        "times": packer.times,
    }


class _Packer:
    """Shares the page's room between the traces, and stores each series' times once."""

    def __init__(self, plots: Sequence[Plot]) -> None:
        traces = [trace for plot in plots for trace in plot.traces]
        clocks = {id(trace.series.time): trace.series.time for trace in traces}
        lengths = [len(trace.series.time) for trace in traces]
        lengths += [len(time) for time in clocks.values()] * 2  # a time is twice as wide
        self._limit = packing.row_limit(lengths, _PLOTTED_VALUES)
        self._clocks = list(clocks)
        self.times = [packing.exact(packing.thin_times(t, self._limit)) for t in clocks.values()]

    def plot(self, plot: Plot) -> dict[str, Any]:
        return {**vars(plot), "traces": [self._trace(trace) for trace in plot.traces]}

    def _trace(self, trace: Trace) -> dict[str, Any]:
        values = packing.envelope(trace.series[trace.column], self._limit) * trace.scale
        looks = {key: getattr(trace, key) for key in ("name", "colour", "style", "group", "choice")}
        clock = self._clocks.index(id(trace.series.time))
        return {**looks, "time": clock, "values": packing.coarse(values)}


def _span(recording: Recording) -> tuple[float, float]:
    times = [series.time for series in recording.series.values()]
    start = min((float(time.min()) for time in times), default=0.0)
    end = max((float(time.max()) for time in times), default=recording.duration)
    return start, max(end, start + 0.1)


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _script_hash(script: str) -> str:
    # A browser turns every kind of line ending into a line feed before it hashes.
    text = script.replace("\r\n", "\n").replace("\r", "\n")
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
