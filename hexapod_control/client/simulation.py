"""A script's link to a simulated robot: the real drivers and the controller, in lockstep."""

import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from hexapod_control.analysis.rosbag.ground_cloud import points_of
from hexapod_control.extend.names import load_gait
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Command, Floats, Progress, State
from hexapod_control.sim.trial import Trial, TrialSpec
from hexapod_control.sim.trials.referee import Onlooker
from hexapod_control.tasks.desk import check_speed
from hexapod_control.tasks.requests import Report, Request


class Simulation:
    """`world.truth()` tells what really happens, and faults can be made on `rig.bench`."""

    def __init__(self, spec: TrialSpec, record: str | Path | None, viewer: bool) -> None:
        trial = Trial(spec)
        self.world, self.rig, self.robot = trial.world, trial.rig, trial.rig.robot
        self._stance, self._step_height = spec.settings.stance, 0.0
        self._velocity: Sequence[float] | None = None
        self._pose: Sequence[float] | None = None
        self._bag = self._viewer = None
        with ExitStack() as opened:
            if record is not None:
                from hexapod_control.cli.trial_bag import TrialBag

                self._bag = TrialBag(trial, record)
                opened.callback(self._bag.close)
                self._onlooker = Onlooker(self.world.terrain)
            if viewer:
                from hexapod_control.sim.views.viewer import Viewer

                self._viewer, self._shown_at = Viewer(self.world), time.monotonic()
                opened.callback(self._viewer.close)
            self.tick()
            if self._bag:
                self._bag.add_outcome(self._onlooker.verdict)
            self._opened = opened.pop_all()

    @property
    def state(self) -> State:
        return self._tick.state

    @property
    def command(self) -> Command:
        return self._tick.command

    @property
    def progress(self) -> Progress:
        return self._tick.progress

    @property
    def report(self) -> Report:
        return self.rig.commands.desk.report

    @property
    def gait(self) -> str:
        return self.rig.commands.gait

    @property
    def reason(self) -> str:
        return f"{self.rig.servos.mode.name.lower()}: {self.rig.servos.reason}"

    @property
    def ground(self) -> Floats:
        return points_of(self.rig.controller.gait.stepper.ground.map.places)

    @property
    def time(self) -> float:
        return self.rig.bench.time

    def tick(self) -> None:
        self._tick = self.rig.step(self._velocity, self._pose)
        self._velocity = self._pose = None
        if self._bag:
            self._bag.add(self._tick)
            if self._onlooker.see(self.world.truth(), self.state.mode.is_up):
                self._bag.add_outcome(self._onlooker.verdict)
        if self._viewer and self._viewer.is_open:
            self._viewer.sync()
            time.sleep(max(self._shown_at + TICK - time.monotonic(), 0.0))
            self._shown_at = time.monotonic()

    def request(self, name: str) -> str:
        granted, reason = self.rig.servos.request(name)
        return "" if granted else reason

    def choose(self, name: str, value: str | float) -> None:
        commands = self.rig.commands
        if name == "gait":
            load_gait(str(value))
            commands.select_gait(str(value))
        elif name == "walk_speed":
            check_speed(self.robot, float(value))
            commands.desk.speed = float(value)
        else:
            stance = str(value) if name == "stance" else self._stance
            step_height = float(value) if name == "step_height" else self._step_height
            commands.select_stance(stance, step_height)
            self._stance, self._step_height = stance, step_height

    def drive(self, velocity: Sequence[float]) -> None:
        self._velocity = velocity

    def pose(self, pose: Sequence[float]) -> None:
        self._pose = pose

    def send(self, request: Request) -> None:
        self.rig.commands.desk.put(request, self.time)

    def let_go(self) -> None:
        """Nothing outlives a script here, so nothing is held."""

    def cancel(self) -> None:
        self.rig.commands.desk.release()

    def close(self) -> None:
        self._opened.close()
