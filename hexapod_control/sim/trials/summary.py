"""Trials' results as JSON and as text."""

from collections.abc import Sequence
from dataclasses import asdict
from statistics import fmean, median
from typing import Any

from hexapod_control.sim.trials.measures import TrialResult


def summarise(results: Sequence[TrialResult]) -> dict[str, Any]:
    """One run's figures; or for several, the means and extremes with each run under `runs`."""
    runs = [asdict(result) for result in results]
    if len(runs) == 1:
        return runs[0]
    summary: dict[str, Any] = {
        "completed": all(result.completed for result in results),
        "completed_runs": sum(result.completed for result in results),
        "fell": any(result.fell for result in results),
        "steps_over_known_edge": sum(result.steps_over_known_edge for result in results),
        "median_max_tilt_deg": median(result.max_tilt_deg for result in results),
    }
    for key, value in runs[0].items():
        if isinstance(value, float) and key != "gait_diagram_s":
            combine = max if key.startswith("max_") else min if key.startswith("min_") else fmean
            summary[key] = combine([run[key] for run in runs])
    return {**summary, "runs": runs}


def describe(results: Sequence[TrialResult]) -> str:
    """The summary for a person to read."""
    summary, first = summarise(results), results[0]
    if len(results) > 1:
        lines = [
            "seed  distance  speed      roll   pitch  outcome",
            *(
                f"{r.seed:4d}  {r.distance_m:6.2f} m  {r.speed_mps:.3f} m/s {r.max_roll_deg:5.1f}°"
                f"  {r.max_pitch_deg:5.1f}°  {r.outcome}"
                for r in results
            ),
            "",
            f"Completed {summary['completed_runs']} of {len(results)} simulated runs; the median"
            f" run's worst tilt was {summary['median_max_tilt_deg']:.1f}°",
        ]
        return "\n".join([*lines, _FIGURES.format(**summary)])
    heading = "Completed" if first.completed else "Not completed"
    lines = [f"{heading} in simulation: {first.outcome}", _FIGURES.format(**summary)]
    if first.notice != "none":
        lines.append(f"  notice     {first.notice.replace('_', ' ')}")
    if first.steps_over_known_edge:
        lines.append(f"  edge       stepped over {first.steps_over_known_edge} times once found")
    lines.append(f"Feet on the ground (#) in the last {first.gait_diagram_s:.1f} s")
    return "\n".join([*lines, *(f"  {leg} {row}" for leg, row in first.gait_diagram.items())])


_FIGURES = """\
  distance   {distance_m:.3f} m in {duration_s:.1f} s, {speed_mps:.3f} m/s
  velocity   {vx_mps:.3f} m/s forward, {vy_mps:.3f} m/s left, {wz_radps:.3f} rad/s, once under way
  tilt       worst roll {max_roll_deg:.1f}°, worst pitch {max_pitch_deg:.1f}°, \
RMS {rms_tilt_deg:.2f}°, RMS rate {rms_tilt_rate_degps:.1f}°/s
  support    under three feet {under_three_feet:.1%} of the time, \
least margin {min_stability_margin_m:.3f} m
  feet       duty factor {duty_factor:.2f}, slip {foot_slip_m:.3f} m each, \
other parts touch {other_contact:.1%} of the time
  odometry   off by {odometry_error_m:.3f} m and {odometry_error_deg:.1f}°"""
