"""How well `hexapod calibrate` recovers hidden offsets of up to 5°, with a simulated hand."""

import argparse
import math
import tempfile
from pathlib import Path

import numpy as np
from transforms3d.euler import euler2mat

from benchmarks.helpers.owner import SimulatedOwner, misassembled
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World
from hexapod_control.workshop.calibration import calibrate
from hexapod_control.workshop.overlay import Overlay
from hexapod_control.workshop.ports import Wiring


def errors(name: str, seed: int, hand_error: float) -> tuple[np.ndarray, float]:
    """Degrees left in each joint and in the IMU's mounting after one calibration."""
    with tempfile.TemporaryDirectory() as folder:
        overlay = Overlay(name, Path(folder) / "calibrated.yaml")
        truth = misassembled(overlay.robot, math.radians(5), seed)
        has_imu = truth.imu is not None and truth.imu.driver == "microstrain"
        bench = Bench(World(truth), {"imu"} if has_imu else (), seed)
        owner = SimulatedOwner(bench, seed, hand_error)
        calibrate(overlay, Wiring(bench.paths.servos, bench.paths.imu), bench.open_port, owner)
    found = overlay.robot
    joints = [
        a.offset - b.offset for a, b in zip(found.servo_specs, truth.servo_specs, strict=True)
    ]
    imu = math.nan
    if has_imu:
        difference = euler2mat(*found.imu.mounting) @ euler2mat(*truth.imu.mounting).T
        imu = math.acos(min(difference[2, 2], 1.0))
    return np.degrees(np.abs(joints)), math.degrees(imu)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--robot", default="phantomx")
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--hand-mm", type=float, nargs="+", default=[0.5, 1.0])
    arguments = parser.parse_args()
    print("| Hand error | Joints, RMS | Worst joint | Runs within 0.6° | Worst IMU tilt |")
    print("|---|---|---|---|---|")
    for hand in arguments.hand_mm:
        runs = [errors(arguments.robot, seed, hand / 1000) for seed in range(arguments.runs)]
        joints = np.array([run[0] for run in runs])
        print(
            f"| {hand} mm | {np.sqrt(np.mean(joints**2)):.2f}° | {joints.max():.2f}° |"
            f" {(joints.max(axis=1) <= 0.6).sum()} of {len(runs)} |"
            f" {max(run[1] for run in runs):.2f}° |",
            flush=True,
        )


if __name__ == "__main__":
    main()
