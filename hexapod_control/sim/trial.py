"""A run in lockstep, faster than real time: stand up, walk, and be judged by the truth."""

import os
import signal
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from math import isfinite
from multiprocessing import get_context

from hexapod_control.control.controller import Tick
from hexapod_control.control.settings import Settings, sensor_set
from hexapod_control.errors import DeviceError, OptionError
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Notice
from hexapod_control.sim.measures import TrialResult, Verdict, measure
from hexapod_control.sim.referee import HALTED_TIME, STOPPED_AT_THE_EDGE, Referee, has_toppled
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.truth import Truth
from hexapod_control.sim.wear import DEFAULT_WEAR, Wear
from hexapod_control.sim.world import World

__all__ = ["Trial", "TrialResult", "TrialSpec", "run_trial", "run_trials"]

_DEFAULT_SPEED = 0.1
_SETTLING_TIME = 1.0  # s between standing up and setting off
_AFTERMATH = 2.0  # s in which a robot that has done its course must stop without a fall


@dataclass(frozen=True)
class TrialSpec:
    """The options of `hexapod trial`. The same spec always gives the same result."""

    robot: Robot
    settings: Settings = field(default_factory=Settings)
    terrain: str = "flat"
    sensors: Collection[str] | None = None  # of "imu" and "force"; None is all that the robot has
    speed: float | None = None  # m/s forward; None is 0.1, or 0 on ground made for standing on
    sideways: float = 0.0  # m/s to the left
    turn: float = 0.0  # rad/s counter-clockwise
    duration: float | None = None  # s from setting off; None is what the terrain needs
    seed: int = 0
    payload: float = 0.0
    friction_scale: float = 1.0
    stiffness_scale: float = 1.0
    armature_scale: float = 1.0
    extra_delay_ticks: int = 0
    wear: str | Wear = DEFAULT_WEAR
    halt_time: float = HALTED_TIME  # s for which a gait that has halted is still pushed and watched
    comes_to_rest: bool = True  # whether a robot that has done its course is watched as it stops

    def __post_init__(self) -> None:
        for name in ("speed", "sideways", "turn"):
            if not isfinite(getattr(self, name) or 0.0):
                raise OptionError(f"{name} {getattr(self, name)} is not finite; give a number")
        if self.duration is not None and not 0 < self.duration <= 3600:
            raise OptionError(f"duration {self.duration} is out of range; give up to 3600 seconds")
        if not 0 <= self.extra_delay_ticks <= 30:
            raise OptionError(f"delay {self.extra_delay_ticks} is out of range; give 0 to 30 ticks")


class Trial:
    """One run. Making it checks the spec; its `world` and `rig` can be watched while it runs."""

    def __init__(self, spec: TrialSpec) -> None:
        robot, sensors = spec.robot, spec.sensors
        if sensors is None:
            sensors = sensor_set("all", robot)
        scales = spec.friction_scale, spec.stiffness_scale, spec.armature_scale
        self.spec = spec
        self.world = World(robot, spec.terrain, spec.seed, spec.payload, *scales, spec.wear)
        self.rig = Rig(self.world, spec.settings, sensors, spec.seed, spec.extra_delay_ticks)
        standing = self.world.terrain.standing_time is not None
        speed = (0.0 if standing else _DEFAULT_SPEED) if spec.speed is None else spec.speed
        self.velocity = speed, spec.sideways, spec.turn
        self.on_coast: Callable[[], None] = lambda: None
        """Is called in place of a tick while the world runs on after the robot has stopped."""

    def run(self, on_tick: Callable[[Tick], None] | None = None) -> TrialResult:
        """`on_tick` sees every tick from the first limp one; the figures begin at setting off."""
        world, rig = self.world, self.rig

        def step(velocity: Sequence[float] = (0.0, 0.0, 0.0)) -> Tick:
            tick = rig.step(velocity)
            if on_tick:
                on_tick(tick)
            return tick

        tick = step()
        rig.stand(on_tick)
        for _ in range(round(_SETTLING_TIME / TICK)):
            tick = step()
        while world.tilt_start is not None and world.time < world.tilt_start:
            tick = step()
        truths, start_pose = [world.truth()], tick.state.odometry.pose
        spec, speed = self.spec, self.velocity[0]
        referee = Referee(world.terrain, speed, spec.duration, truths[0], spec.halt_time)
        verdict, notice = None, Notice.NONE
        while verdict is None:
            tick = step(self.velocity)
            notice = tick.progress.notice or notice
            truths.append(world.truth())
            verdict = referee.judge(truths[-1], tick.progress.notice) or self._interruption()
            if "base_link" in truths[0].other_contacts:
                verdict = verdict or Verdict("could not lift its body")
        if verdict.outcome == STOPPED_AT_THE_EDGE:
            verdict = self._sit_and_stand(truths, on_tick) or verdict
            tick = step()
        odometry = start_pose, tick.state.odometry.pose
        if verdict.completed and spec.comes_to_rest and world.terrain.tilt is None:
            verdict = self._come_to_rest(step) or verdict
        return measure(truths, odometry, verdict, notice.name.lower(), self.spec.seed)

    def _sit_and_stand(
        self, truths: list[Truth], on_tick: Callable[[Tick], None] | None
    ) -> Verdict | None:
        """What an owner would do at the edge. It adds to `truths`; a verdict is a failure."""

        def watch(tick: Tick) -> None:
            truths.append(self.world.truth())
            if on_tick:
                on_tick(tick)

        with suppress(DeviceError):  # to refuse is safe too
            self.rig.sit(watch)
            self.rig.stand(watch)
        if any(has_toppled(self.world.terrain, truth) for truth in truths):
            return Verdict("fell", fell=True)
        return None

    def _come_to_rest(self, step: Callable[[], Tick]) -> Verdict | None:
        """A robot may reach its finish in the middle of a fall. This time is in no figure."""
        for _ in range(round(_AFTERMATH / TICK)):
            step()
            if has_toppled(self.world.terrain, self.world.truth()):
                return Verdict("fell", fell=True)
        return None

    def _interruption(self) -> Verdict | None:
        servos = self.rig.servos
        if servos.mode.is_up:
            return None
        # A robot that stops because it is tipping over goes on to fall; wait and see.
        referee = Referee(self.world.terrain, 0.0, 3.0, self.world.truth())
        outcome = f"the robot went to {servos.mode.name.lower()}: {servos.reason}"
        while (verdict := referee.judge(self.world.truth(), Notice.NONE)) is None:
            self.world.advance(self.world.time + TICK)
            self.on_coast()
        return Verdict(outcome, fell=verdict.fell)


def run_trial(spec: TrialSpec, on_tick: Callable[[Tick], None] | None = None) -> TrialResult:
    """Run one trial."""
    return Trial(spec).run(on_tick)


def run_trials(specs: Sequence[TrialSpec], workers: int | None = None) -> Iterator[TrialResult]:
    """Run trials on `workers` cores, or on all, and yield their results in order."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = min(workers or cores or 1, len(specs))
    if workers <= 1:
        yield from map(run_trial, specs)
        return
    # Ctrl-C reaches the workers too, and should end them without a traceback.
    quiet = signal.SIGINT, signal.SIG_DFL
    with ProcessPoolExecutor(workers, get_context("spawn"), signal.signal, quiet) as pool:
        yield from pool.map(run_trial, specs)
