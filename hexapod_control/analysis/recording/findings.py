"""What happened in a run, in words with their times."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from hexapod_control.analysis.decoding.diagnostics_log import JOINT, Event, gist
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording import blockage, edges
from hexapod_control.analysis.recording.event_log import NOTICES
from hexapod_control.analysis.recording.finding import Finding, first_times, level_of, peak_of
from hexapod_control.analysis.recording.leg_findings import (
    margin_findings,
    slip_findings,
    tracking_findings,
)
from hexapod_control.analysis.recording.legs_out import legs_out_findings
from hexapod_control.analysis.recording.story import folded, sentence
from hexapod_control.analysis.recording.tilt_findings import tilt_findings
from hexapod_control.analysis.recording.timing import timing_findings
from hexapod_control.analysis.rosbag.simulation import Outcome
from hexapod_control.robot.hardware import SafetySpec
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Notice
from hexapod_control.status import Level

_MOST_MESSAGES = 20
_FALLING = 6.0  # s from the start of a fall to the verdict, at the most
# The notices that tell of the world: their kind, why, and what to do.
_OF_THE_WORLD = {
    NOTICES[Notice.NO_GROUND]: ("edge", "There was a drop, or a step too deep for the gait.", ""),
    NOTICES[Notice.BLOCKED]: ("blocked", blockage.WHY, blockage.CURE),
    NOTICES[Notice.OBSTRUCTED]: ("blocked", "It was too high to step over.", "Drive round it."),
}


def find(
    found: Mapping[str, Series],
    events: Sequence[Event],
    robot: Robot | None,
    outcome: Outcome | None,
    unmeasured: Collection[str],
    start: float,
) -> list[Finding]:
    """Everything that the series and the events allow to be said of a stretch from `start` on."""
    safety, fell = robot.safety if robot else SafetySpec(), bool(outcome and outcome.fell)
    tilt = list(tilt_findings(found, safety.max_tilt, unmeasured))
    by_feet = () if "contact" in unmeasured else (margin_findings, edges.footing_findings)
    findings = [
        *_outcome(outcome, found.get("pose"), tilt),
        *edges.edge_findings(found.get("true_drop"), fell),
        *blockage.blocked_findings(found.get("blocked")),
        *legs_out_findings(found.get("legs_out")),
        *_trouble(events, start),
        *tilt,
        *timing_findings(found.get("timing")),
        *_health(found, safety),
        *slip_findings(found),
        *(finding for search in by_feet for finding in search(found)),
        *tracking_findings(found),
    ]
    if "mode" in found and not (fell or any(event.level == Level.ERROR for event in events)):
        findings.insert(0, Finding("fault", Level.OK, "No faults or stops."))
    return folded(findings)


def outcome_in_brief(outcome: Outcome) -> str:
    """Without the reason that the robot gave, which is not the simulator's word."""
    said = (
        outcome.text.partition(":")[0] if outcome.text.startswith(edges.OWN_WORD) else outcome.text
    )
    return said[:500].rstrip(".")


def _outcome(
    outcome: Outcome | None, pose: Series | None, tilt: Sequence[Finding]
) -> Iterator[Finding]:
    if outcome is None:
        return
    said = outcome_in_brief(outcome)
    said += ", which counts as a fall" * (outcome.fell and said != "fell")
    text, brief = f"Simulated outcome: {said}.", f"in the simulator: {said}"
    if outcome.completed:
        yield Finding("outcome", Level.OK, text, brief=brief)
        return
    # The world runs on after the robot's last tick, so the verdict comes after the event.
    time = min(outcome.time, float(pose.time[-1])) if pose else outcome.time
    falls = (f.began for f in tilt if outcome.fell and f.level and time - f.began < _FALLING)
    time = min(next(falls, time), outcome.time)
    text += f" {'That began' if outcome.fell else 'The run ended'} at {time:.2f} s."
    spans = ((time, outcome.time),)
    yield Finding("outcome", level_of(True, outcome.fell), text, (time,), spans=spans, brief=brief)


def _trouble(events: Sequence[Event], start: float) -> Iterator[Finding]:
    groups: dict[tuple[Level, str, str], list[Event]] = defaultdict(list)
    for event in events:
        if event.level:
            groups[event.level, event.source, gist(event.text)].append(event)
    ranked = sorted(groups.values(), key=lambda group: -group[0].level)
    yield from (_complaint(group, start) for group in ranked[:_MOST_MESSAGES])
    if rest := ranked[_MOST_MESSAGES:]:
        yield Finding("warning", Level.WARN, f"The log has {len(rest)} more kinds of trouble.")


def _complaint(events: Sequence[Event], start: float) -> Finding:
    """Events that say the same. The first may be from before `start`, and still hold."""
    first = events[0]
    source, words = first.source[:100], first.text[:500].rstrip(".")
    cause, kind = words.partition(";")[0], "fault" if first.level == Level.ERROR else "warning"
    old, why, cure = first.time < start, "", first.cure[:500]
    if source == "mode":
        mode, _, reason = cause.partition(": ")
        said, brief = "the mode became", f"the mode {'was still' if old else 'became'} {mode}"
        brief += f" ({reason})" * bool(reason)
    else:
        said, brief = (
            f"{source} said:",
            cause if source == "gait" else f"a {kind} came from {source} ({cause})",
        )
    cure = cure and sentence(cure)
    kind, why, cure = _OF_THE_WORLD.get(words, (kind, why, cure))
    text = f"At {first.time:.2f} s{', before this stretch,' * old} {said} {words}."
    text += f" It happened {len(events)} times." * (len(events) > 1)
    times = [max(event.time, start) for event in events]
    # A halt explains what happens while it lasts. A warning may stand for the whole run.
    halts = source in ("mode", "gait")
    spans = tuple((t, e.until if halts else t) for t, e in zip(times, events, strict=True))
    joint = JOINT.search(f"{source} {words}")
    named = (joint[0],) * len(times) if joint else ()
    return Finding(kind, first.level, text, first_times(times), named, spans, brief, why, cure)


def _health(found: Mapping[str, Series], safety: SafetySpec) -> Iterator[Finding]:
    if peak := peak_of(found.get("temperature")):
        time, servo, value = peak
        yield Finding(
            "temperature",
            level_of(value >= safety.warn_temperature, value >= safety.sit_temperature),
            f"The hottest servo was {servo}, with {value:.0f} °C at {time:.2f} s.",
            (time,),
            (servo,),
            brief=f"servo {servo} reached {value:.0f} °C",
            cure="Let the robot sit until its servos have cooled.",
        )
    if peak := peak_of(found.get("voltage"), lowest=True):
        time, servo, value = peak
        yield Finding(
            "voltage",
            level_of(value <= safety.warn_voltage),
            f"The lowest voltage was {value:.1f} V, on {servo} at {time:.2f} s.",
            (time,),
            brief=f"the voltage fell to {value:.1f} V",
            cure="Charge the battery, and check its leads.",
        )
