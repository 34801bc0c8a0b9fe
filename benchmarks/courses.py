"""The adaptive gait on stairs, a steep slope and a ledge, beside the open-loop tripod."""

from dataclasses import replace
from pathlib import Path

from batches import completed, mean, starts, table
from thesis_command import main

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.sim.trial import TrialSpec

ROBOT = load_robot("phantomx")
BY_SERVOS = TrialSpec(ROBOT, Settings("adaptive", "off"), sensors=())
BY_ALL = TrialSpec(ROBOT, Settings("adaptive", "vmc"))
COURSES = {
    "Stairs, servos only": replace(BY_SERVOS, terrain="stairs:5", speed=0.06),
    "30° slope, servos only": replace(BY_SERVOS, terrain="slope:30", speed=0.08),
    "Ledge, servos only": replace(BY_SERVOS, terrain="ledge", speed=0.06),
    "Stairs, vmc": replace(BY_ALL, terrain="stairs:5", speed=0.1),
    "Ledge, vmc": replace(BY_ALL, terrain="ledge", speed=0.1),
}


def run(runs: int, plots: Path) -> str:
    """Markdown. The tripod gets the same command, and the high lift of the rough stance."""
    rows = []
    for name, spec in COURSES.items():
        open_loop = replace(spec, settings=Settings("tripod", "off", "rough"), sensors=())
        both = starts(spec, runs), starts(open_loop, runs)
        cells = [
            [completed(results) for results in both],
            [f"{mean(results, 'speed_mps'):.3f}" for results in both],
            [f"{100 * mean(results, 'under_three_feet'):.1f}%" for results in both],
            [f"{mean(results, 'rms_tilt_rate_degps'):.1f}" for results in both],
            [f"{max(result.max_tilt_deg for result in results):.0f}°" for results in both],
        ]
        rows.append((name, *(f"{ours} ({theirs})" for ours, theirs in cells)))
    header = ("Completed", "Speed, m/s", "Time on under three feet", "RMS tilt rate, °/s")
    return table(("Adaptive (open-loop tripod)", *header, "Worst tilt"), rows)


if __name__ == "__main__":
    main(run, __doc__, runs=20)
