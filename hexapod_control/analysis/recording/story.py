"""Findings as causes and their consequences, and a run's story in a few lines."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from hexapod_control.analysis.recording.finding import Finding

_OF_THE_WORLD = {"edge": 0, "blocked": 0, "footing": 1}  # which explain others, the surest first
_REACTIONS = {"warning", "fault", "legs_out", "outcome"}
_UPSETS = {"tilt", "margin", "slips", "tracking", *_REACTIONS}
# What each kind can bring about. Any other can lead to `_UPSETS`.
_LEADS_TO = {
    "edge": {"edge", "footing", "blocked", "voltage", *_UPSETS},
    "footing": {"edge", "blocked", *_UPSETS},
    "blocked": {"blocked", "footing", "voltage", "temperature", *_UPSETS},
    "warning": {"voltage", "temperature", *_UPSETS},
    "temperature": {"tracking", *_REACTIONS},
    "outcome": set(),
}
_BEFORE, _AFTER = 0.2, 3.0  # s around a cause's span in which a consequence is seen to begin
_MOST_TOLD = 3  # findings in one line
_DETAILS = {"warning", "footing", "tracking", "margin"}  # told only for want of anything else


@dataclass(frozen=True)
class Line:
    """One line of the story. `moment` is the finding whose time it names."""

    heading: str
    text: str
    moment: Finding | None = None


def folded(findings: Sequence[Finding]) -> list[Finding]:
    """Each cause and then what followed it, the worst of those first; last, the checks that passed.

    An outcome that nothing led to comes before all.
    """
    episodes: list[list[Finding]] = []
    troubles = [each for each in findings if each.level]
    for each in sorted(troubles, key=lambda f: (_OF_THE_WORLD.get(f.kind, 2), f.began)):
        causes = (e for e in episodes if any(_led_to(earlier, each) for earlier in e))
        if episode := next(causes, None):
            episode.append(each)
        else:
            episodes.append([each])
    episodes += [[each] for each in findings if not each.level]
    episodes.sort(key=lambda e: (e[0].kind != "outcome", -max(each.level for each in e)))
    ordered: list[Finding] = []
    for cause, *followers in episodes:
        followers.sort(key=lambda each: (each.kind == "outcome", each.times[0]))
        ordered += [cause, *(replace(each, follows=len(ordered)) for each in followers)]
    return ordered


def consequences(findings: Sequence[Finding], cause: int) -> list[Finding]:
    """Those that followed the finding with this index."""
    return [each for each in findings if each.follows == cause]


def tell(findings: Sequence[Finding], summary: Mapping[str, float]) -> list[Line]:
    """How the worst trouble began, why, what followed, and how the run ended."""
    outcome = next((each for each in findings if each.kind == "outcome"), None)
    ending = _ending(outcome, summary)
    causes = [
        index
        for index, each in enumerate(findings)
        if each.level and each.follows is None and each.brief and each is not outcome
    ]
    if not causes:
        return ending
    first, rest = findings[causes[0]], [findings[index] for index in causes[1:]]
    followers = [each for each in consequences(findings, causes[0]) if each is not outcome]
    trouble = list(_trouble(first, followers))
    lines = ending + trouble if outcome and not outcome.level else trouble + ending
    # A robot that the world has upset guesses wrongly at what is broken.
    advisers = [first] if first.kind in _OF_THE_WORLD else [first, *followers]
    advisers.sort(key=lambda each: -each.level)
    lines += [Line("To do", cure) for cure in [each.cure for each in advisers if each.cure][:1]]
    return [*lines, Line("Also", _listed(rest))] if rest else lines


def _led_to(cause: Finding, later: Finding) -> bool:
    moments = later.began, *later.times[:1]
    during = (a - _BEFORE <= time <= b + _AFTER for a, b in cause.during for time in moments)
    return later.kind in _LEADS_TO.get(cause.kind, _UPSETS) and any(during)


def _trouble(first: Finding, followers: Sequence[Finding]) -> Iterator[Line]:
    yield Line("First", sentence(f"{first.brief} at {first.times[0]:.2f} s"), first)
    if first.why:
        yield Line("Why", first.why)
    if followers:
        later = all(each.times[0] > first.times[0] - _BEFORE for each in followers)
        yield Line("Then" if later else "With it", _listed(followers))


def _ending(outcome: Finding | None, summary: Mapping[str, float]) -> list[Line]:
    sentences = [sentence(outcome.brief)] if outcome else []
    if "duration_s" in summary:
        way = "It got {distance_m:.2f} m from its start in {duration_s:.1f} s."
        sentences.append(way.format_map(summary))
    heading = "Outcome" if outcome else "Walk"
    return [Line(heading, " ".join(sentences), outcome)] if sentences else []


def _listed(findings: Sequence[Finding]) -> str:
    """The worst few, in the order of their times."""
    plain = [each for each in findings if each.kind not in _DETAILS]
    ranked = sorted(plain or findings, key=lambda each: -each.level)
    # A hazard and the stop that it brings say the same.
    told = list({(f.kind, round(f.times[0], 1)): f for f in ranked[::-1]}.values())[-_MOST_TOLD:]
    parts = [f"{f.brief} at {f.times[0]:.2f} s" for f in sorted(told, key=lambda f: f.times[0])]
    more = len(findings) - len(told)
    return sentence("; ".join(parts + [f"and {more} more below"] * bool(more)))


def sentence(clause: str) -> str:
    """With a capital and a full stop."""
    return f"{clause[:1].upper()}{clause[1:]}."
