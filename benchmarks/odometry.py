"""Leg odometry against the simulator's truth, and whether its covariance covers its error."""

import argparse

import numpy as np
from batches import in_parallel, seeded, table

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.signals import Mode
from hexapod_control.sim.trial import Trial, TrialSpec

WALKS = (
    ("flat", "tripod", "normal", 0.15),
    ("flat", "tripod", "normal", 0.3),
    ("blocks", "tripod", "rough", 0.125),
    ("blocks", "adaptive", "rough", 0.115),
    ("stairs:5", "adaptive", "normal", 0.06),
    ("slope:20", "adaptive", "normal", 0.08),
)


def errors(spec: TrialSpec) -> tuple[float, float]:
    """The largest error on the way, in three dimensions, as a share of the distance walked; and
    the share of ticks in which each axis was within two of its stated standard deviations."""
    trial, rows = Trial(spec), []

    def watch(tick) -> None:
        if tick.reading.mode == Mode.WALKING:
            truth, odometry = trial.world.truth(), tick.state.odometry
            rows.append((*truth.position, truth.rpy[2], *odometry.pose, odometry.pose_variance[0]))

    result = trial.run(watch)
    data = np.array(rows)

    def from_the_start(positions: np.ndarray, yaw: float) -> np.ndarray:
        turn = np.array(((np.cos(yaw), -np.sin(yaw), 0), (np.sin(yaw), np.cos(yaw), 0), (0, 0, 1)))
        return (positions - positions[0]) @ turn

    miss = from_the_start(data[:, :3], data[0, 3]) - from_the_start(data[:, 4:7], data[0, 9])
    covered = np.abs(miss).max(axis=1) < 2 * np.sqrt(data[:, 10])
    return np.linalg.norm(miss, axis=1).max() / result.distance_m, covered.mean()


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=8, help="starts for each figure")
    runs, robot, rows = parser.parse_args().runs, load_robot("phantomx"), []
    for terrain, gait, stance, speed in WALKS:
        row = [f"`{terrain}`, {gait}, {speed} m/s"]
        for sensors in (None, ()):
            spec = TrialSpec(robot, Settings(gait, "auto", stance), terrain, sensors, speed)
            shares, covered = 100 * np.array(in_parallel(errors, seeded(spec, runs), terrain)).T
            row += [f"{np.median(shares):.1f}% ({shares.max():.1f})", f"{covered.mean():.0f}%"]
        rows.append(row)
    print(table(("Walk", "All sensors", "Within 2σ", "Servos only", "Within 2σ"), rows))


if __name__ == "__main__":
    main()
