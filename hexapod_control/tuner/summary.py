"""A comparison in words."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import median

import numpy as np

from hexapod_control.tuner.comparison import Comparison
from hexapod_control.tuner.drops import DropCheck
from hexapod_control.tuner.scoring import Walk
from hexapod_control.tuner.space import Knob, Values

_FIGURES = (
    ("Worst tilt", "worst_tilt", "{:.2f}°"),
    ("Rms tilt", "rms_tilt", "{:.2f}°"),
    ("Speed", "speed", "{:.3f} m/s"),
    ("Rms current, of stall", "current", "{:.1%}"),
)


def describe_comparison(comparison: Comparison) -> Iterator[str]:
    """A table of before and after, and the verdict."""
    both = comparison.before, comparison.after
    yield f"In {len(comparison.before)} simulated walks that the search never saw:"
    yield _row("", "Before", "After")
    yield _row("Failed", *(str(sum(walk.failed for walk in walks)) for walks in both))
    yield _row("Of those, fell", *(str(sum(walk.fell for walk in walks)) for walks in both))
    for label, name, form in _FIGURES:
        yield _row(label, *(_median(walks, name, form) for walks in both))
    low, high = comparison.interval
    yield (
        f"On {comparison.counted} robots the cost changed by {comparison.change:+.3f}"
        f" (95% interval {low:+.3f} to {high:+.3f})."
    )
    if comparison.is_less_safe:
        yield "The new values are not better: they fail or fall more often."
    elif not comparison.is_better:
        yield "The new values are not shown to be better: the interval is not wholly below zero."
    else:
        yield "The new values are better."


def describe_drops(checks: Sequence[DropCheck]) -> Iterator[str]:
    """What each gait did at the ledge, and the verdict."""
    for check in checks:
        old = f"; with the old, {_stops(check.before)}" if check.before else ""
        yield f"At a simulated ledge, {check.gait} with the new values: {_stops(check.after)}{old}."
    if any(check.is_worse for check in checks):
        yield (
            "They are worse at a drop, so they are not written. To seek values that are not, search"
            f" with --gait {checks[-1].gait} and `ledge` added to --terrain."
        )


def describe_values(values: Values, space: Mapping[str, Knob]) -> Iterator[str]:
    """Each value, before and after."""
    for key, value in sorted(values.items()):
        yield _row(key, _number(space[key].own), _number(value))


def _number(value: float) -> str:
    return np.format_float_positional(value, precision=4, fractional=False, trim="-")


def _stops(walks: Sequence[Walk]) -> str:
    stopped, fell = sum(not walk.failed for walk in walks), sum(walk.fell for walk in walks)
    return f"{stopped} of {len(walks)} stopped at the edge and {fell} fell"


def _median(walks: Sequence[Walk], name: str, form: str) -> str:
    figures = [getattr(walk, name) for walk in walks if not walk.failed]
    known = [figure for figure in figures if figure is not None]
    return form.format(median(known)) if known else "-"


def _row(label: str, before: str, after: str) -> str:
    return f"  {label:<28}{before:>12}{after:>12}"
