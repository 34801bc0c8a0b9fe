"""Legs that the robot walked without: when, and keeping them out of the other findings."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hexapod_control.analysis.decoding.bag_contents import Contents
from hexapod_control.analysis.decoding.diagnostics_log import Event
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.decoding.spells import spells
from hexapod_control.analysis.recording.finding import Finding, first_times
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.status import Level

TOPIC = "legs_out"
_OF_A_LEG = ("joint_error", "slide_error", "slipping", "temperature", "voltage")
_LEG = re.compile(rf"(?<![a-z0-9])({'|'.join(LEG_NAMES)})(?![a-z0-9])")
_MOST_SPELLS = 6


def legs_out_series(contents: Contents, clock: Series | None) -> Series | None:
    """1 while a leg is out, at the times of `clock` too. None if all six always worked."""
    texts = contents.texts[TOPIC]
    named = ([name.strip() for name in text.split(",")] for _, text in texts)
    flags = np.array([[leg in names for leg in LEG_NAMES] for names in named], float)
    if not flags.any():
        return None
    changes = Series(np.array([time for time, _ in texts]), LEG_NAMES, flags, "")
    time = np.union1d(changes.time, clock.time if clock else [contents.duration])
    # A recorder gets a latched topic a little after its first other messages.
    return Series(time, LEG_NAMES, changes.at(np.maximum(time, changes.time[0])), "")


def of_working_legs(found: Mapping[str, Series]) -> dict[str, Series]:
    """The series, with NaN for what a leg's servos and foot did while it was out."""
    kept = dict(found)
    if out := found.get("legs_out"):
        for name in found.keys() & _OF_A_LEG:
            series = found[name]
            legs = [column.partition("_")[0] for column in series.columns]
            owners = np.array([[leg == owner for owner in legs] for leg in LEG_NAMES])
            hidden = (out.at(series.time) > 0) @ owners
            kept[name] = replace(series, values=np.where(hidden, np.nan, series.values))
    return kept


def about_working_legs(events: Sequence[Event], out: Series | None) -> list[Event]:
    """Without the complaints that name only legs which were already out. A stop always counts."""
    if out is None:
        return list(events)
    absent = out.at(np.array([event.time for event in events])) > 0

    def is_old_news(event: Event, flags: Sequence[bool]) -> bool:
        legs = _LEG.findall(f"{event.source} {event.text}")
        return bool(legs) and all(flags[LEG_NAMES.index(leg)] for leg in legs)

    pairs = zip(events, absent.tolist(), strict=True)
    return [e for e, flags in pairs if e.source == "mode" or not is_old_news(e, flags)]


def legs_out_findings(out: Series | None) -> Iterator[Finding]:
    """One finding for all of them."""
    if out is None or not (absences := spells(out.time, out.values > 0)):
        return
    sentences = []
    for spell in absences[:_MOST_SPELLS]:
        ended = spell.last < len(out.time) - 1
        until = f"{spell.end:.2f} s" if ended else "the end"
        since = f"{spell.start:.2f} s" if spell.first else "the start"
        sentences.append(f"Leg {LEG_NAMES[spell.column]} was out from {since} to {until}.")
    if more := len(absences) - len(sentences):
        sentences.append(f"The gait diagram shows {more} more.")
    times = first_times([spell.start for spell in absences])
    brief = f"leg {LEG_NAMES[absences[0].column]} was out"
    yield Finding("legs_out", Level.WARN, " ".join(sentences), times, brief=brief)
