"""The four control stages, built and chained in one place."""

from dataclasses import dataclass

from hexapod_control.control.settings import Settings
from hexapod_control.estimation.estimator import Estimator
from hexapod_control.gaits.engine import GaitEngine
from hexapod_control.ground.sighting import Seen
from hexapod_control.kinematics.solver import JointSolver
from hexapod_control.posture.controller import PostureController
from hexapod_control.robot.model import Robot
from hexapod_control.signals import (
    Command,
    JointCommand,
    Plan,
    Progress,
    Reading,
    Sensors,
    State,
    Targets,
)


@dataclass
class Tick:
    """Every signal of one tick."""

    reading: Reading
    sensors: Sensors
    command: Command
    state: State
    plan: Plan
    progress: Progress
    targets: Targets
    joints: JointCommand
    seen: Seen | None = None  # None for a robot without sight


class Controller:
    """Trials and replay call `step`; each node builds one of these and steps only its own stage.

    A limp tick restarts all but the odometry and the map of the ground.
    """

    def __init__(self, robot: Robot, settings: Settings) -> None:
        stance = robot.stances[settings.stance]
        self.estimator = Estimator(robot)
        self.gait = GaitEngine(robot, stance)
        self.posture = PostureController(robot, stance, settings.posture)
        self.kinematics = JointSolver(robot)

    def step(
        self, reading: Reading, sensors: Sensors, command: Command, seen: Seen | None = None
    ) -> Tick:
        """Run one tick."""
        state = self.estimator.step(reading, sensors)
        plan, progress = self.plan(state, command, seen)
        targets = self.posture.step(plan)
        joints = self.kinematics.step(targets)
        return Tick(reading, sensors, command, state, plan, progress, targets, joints, seen)

    def plan(self, state: State, command: Command, seen: Seen | None) -> tuple[Plan, Progress]:
        """Run the gait stage, on a map that has what was seen since the tick before."""
        if seen is not None:
            self.gait.stepper.ground.seen.take(seen)
        return self.gait.step(state, command)
