"""Inverse kinematics of six legs beside ikpy and Pinocchio, which both read our URDF.

They are no dependencies of the project: pip install ikpy pin
"""

import argparse
import tempfile
import warnings
from pathlib import Path
from time import process_time

import numpy as np
import pinocchio
from ikpy.chain import Chain

from hexapod_control.control.loading import load_robot
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.robot.model import LEG_NAMES, TICK, Robot

TOLERANCE = 1e-6  # m


def path_of_feet(robot: Robot, ticks: int) -> np.ndarray:
    """Each foot goes round an ellipse of a stroke by a lift, once a second."""
    stance = robot.stances["normal"]
    angles = 2 * np.pi * TICK * np.arange(ticks)[:, None] + np.pi * (np.arange(6) % 2)
    ahead, up = 0.4 * robot.gait.stroke * np.cos(angles), stance.lift * (1 + np.sin(angles)) / 2
    return BodyKinematics(robot).stance_feet(stance) + np.stack((ahead, 0 * up, up), axis=2)


def with_ikpy(robot: Robot, urdf: Path):
    """Its own optimiser, a chain at a time, started from the last tick's answer."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        active = [False, False, *[True] * len(robot.leg.joints), False]
        chains = [
            Chain.from_urdf_file(urdf, ["base_link", f"{leg}_mount"], active_links_mask=active)
            for leg in LEG_NAMES
        ]

    def solve(feet: np.ndarray, last: np.ndarray) -> np.ndarray:
        starts = np.pad(last.reshape(6, -1), ((0, 0), (2, 1)))
        legs = zip(chains, feet, starts, strict=True)
        return np.ravel([c.inverse_kinematics(f, initial_position=q)[2:-1] for c, f, q in legs])

    return solve


def with_pinocchio(robot: Robot, urdf: Path):
    """Damped least squares over all legs at once, started from the last tick's answer."""
    model = pinocchio.buildModelFromUrdf(str(urdf))
    data, frame = model.createData(), pinocchio.LOCAL_WORLD_ALIGNED
    tips = [model.getFrameId(f"{leg}_foot", pinocchio.BODY) for leg in LEG_NAMES]
    places = [model.joints[model.getJointId(name)].idx_q for name in robot.joint_names]
    damping = 1e-12 * np.eye(18)

    def solve(feet: np.ndarray, last: np.ndarray) -> np.ndarray:
        joints = np.empty(model.nq)
        joints[places] = last
        for _ in range(50):
            pinocchio.framesForwardKinematics(model, data, joints)
            error = (feet - [data.oMf[tip].translation for tip in tips]).ravel()
            if np.abs(error).max() < TOLERANCE:
                break
            pinocchio.computeJointJacobians(model, data)
            rows = [pinocchio.getFrameJacobian(model, data, tip, frame)[:3] for tip in tips]
            jacobian = np.concatenate(rows)
            joints += jacobian.T @ np.linalg.solve(jacobian @ jacobian.T + damping, error)
        return joints[places]

    return solve


def timed(solve, path: np.ndarray, body: BodyKinematics) -> tuple[float, float]:
    """CPU seconds for six legs, and the worst miss in metres."""
    answers = [body.inverse(path[0])[0]]
    began = process_time()
    for feet in path[1:]:
        answers.append(solve(feet, answers[-1]))
    seconds = (process_time() - began) / (len(path) - 1)
    misses = [body.forward(joints) for joints in answers] - path
    return seconds, np.linalg.norm(misses, axis=2).max()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--robot", default="phantomx")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    robot = load_robot(arguments.robot)
    body, path = BodyKinematics(robot), path_of_feet(robot, 1000)
    with tempfile.TemporaryDirectory() as folder:
        urdf = Path(folder) / "robot.urdf"
        urdf.write_text(robot_urdf(robot), encoding="utf-8")
        solvers = {
            "hexapod_control": (lambda feet, _: body.inverse(feet)[0], path),
            "Pinocchio": (with_pinocchio(robot, urdf), path),
            "ikpy": (with_ikpy(robot, urdf), path[:31]),
        }
    runs = np.array([[timed(*s, body) for s in solvers.values()] for _ in range(arguments.runs)])
    print("| Solver | Six legs | Beside ours | Worst miss |\n|---|---|---|---|")
    for name, (seconds, misses) in zip(solvers, runs.transpose(1, 2, 0), strict=True):
        ratio = np.median(seconds / runs[:, 0, 0])
        print(
            f"| {name} | {1e6 * np.median(seconds):.0f} µs | {ratio:.1f} | {misses.max():.0e} m |"
        )


if __name__ == "__main__":
    main()
