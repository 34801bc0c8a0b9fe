"""A bag as arrays and findings: what `hexapod report` shows, for your own scripts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import inf
from pathlib import Path

import numpy as np

from hexapod_control.analysis.decoding import standard_topics as standard
from hexapod_control.analysis.decoding.bag_contents import (
    EVERYTHING,
    Wanted,
    nothing_to_read,
    read_contents,
)
from hexapod_control.analysis.decoding.diagnostics_log import Event
from hexapod_control.analysis.decoding.recorded_robot import find_origin
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording import (
    blockage,
    edges,
    legs_out,
    measures,
    simulated_run,
    unmeasured,
)
from hexapod_control.analysis.recording.estimated_state import reconstruct_state
from hexapod_control.analysis.recording.event_log import list_events
from hexapod_control.analysis.recording.finding import Finding, Span
from hexapod_control.analysis.recording.findings import find
from hexapod_control.analysis.recording.footholds import map_from
from hexapod_control.analysis.recording.story import Line, tell
from hexapod_control.analysis.recording.summary import summarise, walk_of
from hexapod_control.analysis.rosbag.provenance import SETUP_TOPIC
from hexapod_control.analysis.rosbag.reader import BagReader
from hexapod_control.analysis.rosbag.simulation import TRUTH_TOPIC, Outcome, Terrain
from hexapod_control.analysis.rosbag.storage import OnProgress
from hexapod_control.control.settings import Settings
from hexapod_control.errors import BagError, OptionError
from hexapod_control.robot.model import Robot

_READING_SHARE = 0.7  # of the time, when the state must be worked out afterwards
# What a reader may look for, and the topic that would have given it.
_SOURCES = {
    "joints": ("joint angles", "joint_states"),
    "joint_commands": ("joint tracking", "joint_commands"),
    "attitude": ("measured tilt", "imu/data"),
    "foot_forces": ("measured foot forces", "foot_forces/*"),
    "pose": ("path", "odom"),
    "setpoint": ("posture set-point", "tick/targets"),
    "temperature": ("temperature", "diagnostics"),
}


@dataclass
class Recording:
    """One bag. Times are seconds from `start_ns`, when its first message was received."""

    path: Path
    start_ns: int
    duration: float  # of the bag, or of `stretch`
    robot: Robot | None
    settings: Settings | None
    version: str | None  # of the release that recorded it
    source: str  # "trial", "sim", or empty if nothing shows that it was simulated
    series: dict[str, Series]
    events: list[Event]
    notes: list[str]  # what was missing, damaged or assumed
    outcome: Outcome | None = None  # of a simulated run
    terrain: Terrain | None = None
    unmeasured: tuple[str, ...] = ()  # of "joints" and "contact"
    walk: Span | None = None  # over which the figures of travel and tilt are taken
    stretch: Span | None = None  # None for the whole bag
    findings: list[Finding] = field(init=False)
    summary: dict[str, float] = field(init=False)
    story: list[Line] = field(init=False)

    def __post_init__(self) -> None:
        series = legs_out.of_working_legs(self.series)
        events = legs_out.about_working_legs(self.events, series.get("legs_out"))
        start = self.stretch[0] if self.stretch else -inf
        self.findings = find(series, events, self.robot, self.outcome, self.unmeasured, start)
        self.summary = summarise(series, events, self.unmeasured, self.walk)
        self.story = tell(self.findings, self.summary)

    def between(self, start: float, end: float) -> "Recording":
        """Only this stretch, with findings of its own. Times stay as they were.

        Its events begin with those of before that still held, such as a fault.
        """
        first, last = self.stretch or (0.0, self.duration)
        series = {name: whole.between(start, end) for name, whole in self.series.items()}
        series = {name: s for name, s in series.items() if not np.isnan(s.values).all()}
        if not series:
            raise OptionError(
                f"{self.path} has nothing from {start:g} to {end:g} s; choose times from {first:g}"
                f" to {last:.1f} s"
            )
        if (mode := self.series.get("mode")) and start > mode.time[0]:
            # The `mode` topic tells only of changes, and the last one may be long before.
            time = np.union1d([start], mode.between(start, end).time)
            series["mode"] = replace(mode, time=time, values=mode.at(time))
        if "map" in self.series and len((known := map_from(self.series["map"], start, end)).time):
            series["map"] = known
        events = [
            event
            for event in self.events
            if event.time <= end and (event.time >= start or (event.level and event.until > start))
        ]
        outcome = self.outcome if self.outcome and start <= self.outcome.time <= end else None
        start, end = max(start, first), min(end, last)
        return replace(
            self,
            series=series,
            events=events,
            outcome=outcome,
            duration=end - start,
            stretch=(start, end),
        )


def load_bag(
    path: str | Path,
    robot: str | Path | None = None,
    namespace: str | None = None,
    on_progress: OnProgress = lambda share: None,
    topics: Mapping[str, str] | None = None,
) -> Recording:
    """Read a bag's folder or one of its files. Raises `BagError` if it has nothing to show.

    `robot` is a name or a robot file, for a bag that holds none. `topics` gives the bag's name of
    a topic for ours, as in `{"odom": "/odometry/filtered"}`.
    """
    reading = _READING_SHARE
    with BagReader(path, namespace, lambda share: on_progress(share * reading), topics) as bag:
        if complete := "tick/state" in bag.topics:
            reading = 1.0
        contents = read_contents(bag, wanted := _wanted(bag))
    origin = find_origin(contents, robot)
    notes = contents.problems + origin.notes
    if unused := [role for role in topics or () if role not in wanted]:
        notes.append(f"the bag has tick/*, which is read instead of {', '.join(unused)}")
    if origin.robot and not complete:
        state = reconstruct_state(
            contents, origin.robot, lambda share: on_progress(reading + (1 - reading) * share)
        )
        if state:
            contents.tables["tick/state"] = state
            notes.append(
                "the bag has no tick/state, so what it says of the feet and the ground was worked"
                " out from its other topics and is approximate"
            )
    series = measures.measure(contents, origin.robot)
    events = list_events(contents, series)
    if not series and not events:
        raise BagError(
            nothing_to_read(bag, contents, "joint_states, imu/data, odom or diagnostics")
        )
    if missing := [f"{a} ({b})" for name, (a, b) in _SOURCES.items() if name not in series]:
        notes.append(f"not in the bag: {', '.join(missing)}")
    if "map" in series and contents.ground is None:
        notes.append(
            "the bag has no map of the ground, so one was made from its feet: it has footholds,"
            " but no voids or obstacles"
        )
    lacking = unmeasured.set_aside_unmeasured(series, contents, origin)
    notes += [unmeasured.NOTES[sense] for sense in lacking]
    source = "trial" if origin.trial else "sim" if TRUTH_TOPIC in bag.topics else ""
    outcome, terrain = simulated_run.outcome_of(contents), simulated_run.terrain_of(contents)
    if origin.robot:
        outcome = _judge(series, origin.robot, outcome, terrain, lacking)
    if source and outcome is None:
        notes.append("the bag does not say how the simulated run ended; the robot may have fallen")
    facts = origin.robot, origin.settings, origin.version, source
    return Recording(
        Path(path),
        *(contents.start_ns, contents.duration, *facts),
        *(series, events, notes, outcome, terrain, lacking),
        walk=(outcome and outcome.judged) or walk_of(series),
    )


def _judge(
    series: dict[str, Series],
    robot: Robot,
    outcome: Outcome | None,
    terrain: Terrain | None,
    lacking: tuple[str, ...],
) -> Outcome | None:
    """Add the series that need the whole run, and give the outcome in their light."""
    if terrain and (drop := edges.true_drop(series, terrain, robot)):
        series["true_drop"] = drop
    unjudged = "blocked" not in series and "joints" not in lacking
    if unjudged and (blocked := blockage.judge_anew(series, robot)):
        series["blocked"] = blocked
    return outcome and edges.judged_by_the_truth(outcome, series, robot)


def _wanted(bag: BagReader) -> Wanted:
    texts = SETUP_TOPIC, "mode", legs_out.TOPIC
    wanted = dict.fromkeys((*texts, "tick/progress", "diagnostics"), EVERYTHING)
    wanted.update({**measures.WANTED, **simulated_run.WANTED})
    for topic, names in unmeasured.WANTED.items():
        wanted[topic] += names
    if "tick/state" not in bag.topics:
        wanted.update(
            dict.fromkeys(("tick/reading", "tick/sensors", "odom", "support_levels"), EVERYTHING)
        )
    if "tick/reading" not in bag.topics:
        wanted["joint_states"] = EVERYTHING
    if "tick/sensors" not in bag.topics:
        wanted.update(standard.SENSOR_TOPICS)
    if "tick/command" not in bag.topics:
        wanted.update(standard.COMMAND_TOPICS)
    return wanted
