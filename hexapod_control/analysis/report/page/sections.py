"""The page's words and tables. Every text from a bag passes through `escape` here."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timezone
from html import escape
from itertools import chain, repeat

from hexapod_control.analysis.recording import Recording
from hexapod_control.analysis.recording.finding import Finding, is_news
from hexapod_control.analysis.recording.findings import outcome_in_brief
from hexapod_control.analysis.recording.story import consequences
from hexapod_control.analysis.report.page.plots import bag_colour
from hexapod_control.analysis.report.wording import FIGURES, all_clear, extent, shown_figures
from hexapod_control.robot.model import LEG_NAMES

_MOST_EVENTS = 300
_YEAR_2000_NS = 946_684_800 * 10**9  # an earlier clock was simulated, or never set
_FINER = ("max_roll_deg", "max_pitch_deg", "path_m")  # than a comparison has room for
_TRUE = " What is marked true is as the simulator had it."
_LEVELS = ("ok", "warning", "fault")


def story(recording: Recording, bag: int, name: str = "") -> str:
    """What happened in a few lines, with the facts of the run. A comparison gives its `name`."""
    lines = "".join(
        f'<div><dt>{line.heading}</dt><dd><span class="text">{escape(line.text)}</span>'
        f"{_jumps(line.moment, bag, 1) if line.moment else ''}</dd></div>"
        for line in recording.story
    )
    clear = f'<p class="all-clear">{text}</p>' if (text := all_clear(recording)) else ""
    heading = f"{_swatch(bag)}What happened in {escape(name)}" if name else "What happened"
    return (
        f'<section class="card story"><h2>{heading}</h2>'
        f'<p class="facts">{escape(" · ".join(_facts(recording)))}</p>'
        f"<dl>{lines}</dl>{clear}</section>"
    )


def findings(recording: Recording, bag: int, heading: str) -> str:
    """Each cause with its consequences folded under it, then the passed checks and the gaps."""
    news = "".join(
        _row(finding, bag, consequences(recording.findings, index))
        for index, finding in enumerate(recording.findings)
        if is_news(finding) and finding.follows is None
    )
    passed = [finding for finding in recording.findings if not is_news(finding)]
    checks = _folded("passed", f"Checks that passed ({len(passed)})", passed, bag)
    notes = "".join(f"<li>Note: {escape(note)}.</li>" for note in recording.notes)
    return (
        f'<section class="card findings"><h2>{escape(heading)}</h2>'
        f'<ul class="list">{news}</ul>{checks}<ul class="notes">{notes}</ul></section>'
    )


def figures(recording: Recording) -> str:
    """The summary of one bag, as a list that wraps on a phone."""
    pairs = "".join(
        f"<div><dt>{FIGURES[key].label}</dt><dd>{_value(*shown)}</dd></div>"
        for key, shown in shown_figures(recording).items()
    )
    scope = ""
    if (walk := recording.walk) and "duration_s" in recording.summary:
        start = max(walk[0], (recording.stretch or walk)[0])
        end = start + recording.summary["duration_s"]
        scope = (
            '<p class="facts">Time, distance, speed, RMS tilt, roll and pitch are of the walk from'
            f" {start:.2f} to {end:.2f} s.{_TRUE * ('true_pose' in recording.series)}</p>"
        )
    return f'<section class="card figures"><dl>{pairs}</dl>{scope}</section>' * bool(pairs)


def comparison(recordings: Sequence[Recording], names: Sequence[str]) -> str:
    """The summaries, as a table with one row a bag."""
    shown = [shown_figures(recording) for recording in recordings]
    keys = [key for key in FIGURES if key not in _FINER and any(key in each for each in shown)]
    head = "<th></th><th>Outcome</th>" + "".join(f"<th>{FIGURES[key].label}</th>" for key in keys)
    rows = ""
    for index, (recording, name, own) in enumerate(zip(recordings, names, shown, strict=True)):
        cells = "".join(f"<td>{_value(*own.get(key, ('–', '')))}</td>" for key in keys)
        rows += (
            f'<tr><th scope="row">{_swatch(index)}{escape(name)}</th>'
            f'<td class="outcome">{escape(_result(recording))}</td>{cells}</tr>'
        )
    return (
        '<section class="card figures"><div class="wide" tabindex="0">'
        f"<table><tr>{head}</tr>{rows}</table></div></section>"
    )


def tabs(names: Sequence[str]) -> str:
    """Buttons that choose the bag whose plots are shown. One bag needs none."""
    if len(names) == 1:
        return ""
    buttons = (
        f'<button data-view="{index}">{_swatch(index)}{escape(name)}</button>'
        for index, name in enumerate(names)
    )
    return f'<button data-view="all">Compare</button>{"".join(buttons)}'


def log(recording: Recording, bag: int, heading: str) -> str:
    """The events, folded away."""
    events = recording.events
    if not events:
        return ""
    rows = "".join(
        f'<tr><td>{_jump(bag, event.time)}</td><td><span class="level {_LEVELS[event.level]}">'
        f"{_LEVELS[event.level]}</span></td><td>{escape(event.source[:100])}</td>"
        f"<td>{escape(event.text[:500])}</td></tr>"
        for event in events[:_MOST_EVENTS]
    )
    cut = f"; the first {_MOST_EVENTS} are here and --csv has all" * (len(events) > _MOST_EVENTS)
    return (
        f'<details class="card log"><summary>{escape(heading)} ({len(events)} events{cut})'
        f"</summary><table>{rows}</table></details>"
    )


def _row(finding: Finding, bag: int, followers: Sequence[Finding] = ()) -> str:
    level = _LEVELS[max(each.level for each in (finding, *followers))]
    return (
        f'<li><span class="level {level}">{level}</span>'
        f'<span class="text">{escape(finding.text)}</span>{_jumps(finding, bag)}'
        f"{_folded('followed', f'What followed ({len(followers)})', followers, bag)}</li>"
    )


def _folded(kind: str, heading: str, findings: Sequence[Finding], bag: int) -> str:
    rows = "".join(_row(finding, bag) for finding in findings)
    fold = f'<details class="{kind}"><summary>{heading}</summary><ul class="list">{rows}</ul>'
    return f"{fold}</details>" if findings else ""


def _result(recording: Recording) -> str:
    """The simulator's verdict, or else the worst that is known to have happened."""
    if recording.outcome:
        return outcome_in_brief(recording.outcome)
    halts = (e.text.partition(":")[0] for e in recording.events if e.source == "mode" and e.level)
    troubles = (finding.brief for finding in recording.findings if finding.level and finding.brief)
    return next(chain(halts, troubles), "no trouble found")[:100]


def _facts(recording: Recording) -> Iterable[str]:
    yield extent(recording)
    if recording.robot:
        yield recording.robot.name
    if recording.source:
        yield "simulated trial" if recording.source == "trial" else "simulated"
    if recording.terrain:
        yield f"on {recording.terrain.name[:100]}"
    if settings := recording.settings:
        yield f"started with {settings.gait}, posture {settings.posture}, {settings.stance} stance"
    if recording.start_ns > _YEAR_2000_NS and recording.source != "trial":
        start = datetime.fromtimestamp(recording.start_ns / 1e9, timezone.utc)
        yield f"{start:%Y-%m-%d %H:%M:%S} UTC"
    if recording.version:
        yield f"version {recording.version}"


def _value(text: str, basis: str) -> str:
    return f"<b>{text}</b> <small>{basis}</small>" if basis else f"<b>{text}</b>"


def _jumps(finding: Finding, bag: int, most: int | None = None) -> str:
    joints = chain(finding.joints, repeat(""))
    buttons = (_jump(bag, *each) for each in zip(finding.times[:most], joints, strict=False))
    return f'<span class="times">{"".join(buttons)}</span>'


def _jump(bag: int, time: float, joint: str = "") -> str:
    leg = joint.partition("_")[0]
    choice = f' data-leg="{leg}"' * (leg in LEG_NAMES)
    where = f'data-bag="{bag}" data-time="{time:.4f}"{choice}'
    return f'<button class="jump" {where}>{time:.2f} s</button>'


def _swatch(index: int) -> str:
    return f'<i class="swatch" style="background:{bag_colour(index)}"></i>'
