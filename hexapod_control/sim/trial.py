"""A run in lockstep, faster than real time: stand up, walk, and be judged by the truth."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from hexapod_control.control.controller import Tick
from hexapod_control.control.settings import sensor_set
from hexapod_control.errors import DeviceError, OptionError
from hexapod_control.extend.names import gait_name
from hexapod_control.robot.model import TICK
from hexapod_control.safety.commands import check_gait
from hexapod_control.signals import Mode, Notice
from hexapod_control.sim.physics.truth import Truth
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trials.measures import TrialResult, Verdict, measure, steps_over
from hexapod_control.sim.trials.playback import Playback
from hexapod_control.sim.trials.referee import (
    STOPPED_AT_THE_EDGE,
    Referee,
    Spotter,
    has_toppled,
)
from hexapod_control.sim.trials.routes import another_gait, tour, towards_the_edge
from hexapod_control.sim.trials.spec import TrialSpec
from hexapod_control.sim.workers.local import core_count, open_workers
from hexapod_control.sim.world import World

__all__ = ["Trial", "TrialResult", "TrialSpec", "run_trial", "run_trials"]

_DEFAULT_SPEED = 0.1
_SETTLING_TIME = 1.0  # s between standing up and setting off
_AFTERMATH = 2.0  # s in which a robot that has done its course must stop without a fall
_PUSH_TIME, _BACKING_TIME = 12.0, 3.0  # s, at an edge that the robot has found
_STILL = 0.0, 0.0, 0.0


class Trial:
    """One run. Making it checks the spec; its `world` and `rig` can be watched while it runs."""

    def __init__(self, spec: TrialSpec) -> None:
        robot, sensors = spec.robot, spec.sensors
        if isinstance(sensors, str | None):
            sensors = sensor_set("all" if sensors is None else sensors, robot)
        scales = spec.friction_scale, spec.stiffness_scale, spec.armature_scale
        self.spec = spec
        name = "ledge:any" if spec.terrain == "ledge" else spec.terrain
        self.world = World(robot, name, spec.seed, spec.payload, *scales, spec.wear)
        self.rig = Rig(self.world, spec.settings, sensors, spec.seed, spec.extra_delay_ticks)
        terrain = self.world.terrain
        usual = _DEFAULT_SPEED if terrain.standing_time is None else 0.0
        if terrain.touring_time:
            usual = robot.gait.max_speed / 2
            if spec.sideways or spec.turn:
                raise OptionError(
                    f"a trial on '{spec.terrain_name}' steers itself; give only a speed"
                )
        self._speed = usual if spec.speed is None else spec.speed
        self.velocity = self._speed, spec.sideways, spec.turn
        if terrain.any_heading and terrain.drop is not None:
            self.velocity = towards_the_edge(self.velocity, terrain.start(spec.seed)[2], spec.seed)
        self._duration = spec.duration
        self._playback = Playback(self.rig.robot, spec.settings.gait, spec.settings.stance)
        if spec.commands is not None:
            for number in {command.gait for command in spec.commands}:
                check_gait(self.rig.robot, gait_name(number))
            self.rig.commands, self._speed, self.velocity = self._playback, 0.0, _STILL
            self._duration = spec.duration or len(spec.commands) * TICK
        self._on_tick: Callable[[Tick], None] | None = None
        self._truths: list[Truth] | None = None  # of each tick, while the figures are taken
        self.judged = 0.0, 0.0
        """The world's times from and to which the figures were taken, once it has run."""
        self.on_coast: Callable[[], None] = lambda: None
        """Is called in place of a tick while the world runs on after the robot has stopped."""

    def get_ready(self, on_tick: Callable[[Tick], None] | None = None) -> None:
        """The first part of `run`: stand up, and wait for the moment of setting off."""
        self._on_tick = on_tick
        self._step()
        self.rig.stand(self._see)
        for _ in range(round(_SETTLING_TIME / TICK)):
            self._step()
        while self.world.tilt_start is not None and self.world.time < self.world.tilt_start:
            self._step()

    def run(self, on_tick: Callable[[Tick], None] | None = None) -> TrialResult:
        """`on_tick` sees every tick from the first limp one; the figures begin at setting off."""
        world, spec, terrain = self.world, self.spec, self.world.terrain
        self.get_ready(on_tick)
        truths = self._truths = [world.truth()]
        start_pose = self._tick.state.odometry.pose
        referee = Referee(
            terrain, self._speed, self._duration, truths[0], spec.halt_time, bool(spec.robot.sight)
        )
        route = tour(spec.robot, self._speed, spec.seed) if terrain.touring_time else None
        self._playback.play(spec.commands or ())
        verdict, notice = None, Notice.NONE
        while verdict is None:
            said = self._step(next(route) if route else self.velocity).progress.notice
            notice = said or notice
            verdict = referee.judge(truths[-1], said) or self._interruption()
            gave_up = self.rig.servos.mode is Mode.SITTING  # which is no fall, if it never stood
            if "base_link" in truths[0].other_contacts and (gave_up or verdict is None):
                verdict = Verdict("could not lift its body")
        self._playback.play(())
        stopped = len(truths)
        if verdict.outcome == STOPPED_AT_THE_EDGE:
            verdict = self._sit_and_stand() or self._push_again() or verdict
        odometry, self._truths = (start_pose, self._tick.state.odometry.pose), None
        self.judged = truths[0].time, truths[-1].time
        if verdict.completed and spec.comes_to_rest and terrain.tilt is None:
            verdict = self._come_to_rest() or verdict
        result = measure(truths, odometry, verdict, notice.name.lower(), spec.seed)
        return replace(result, steps_over_known_edge=steps_over(terrain.drop, truths[stopped:]))

    def _step(self, velocity: Sequence[float] = _STILL, gait: str | None = None) -> Tick:
        self._see(self.rig.step(velocity, gait=gait))
        return self._tick

    def _see(self, tick: Tick) -> None:
        self._tick = tick
        if self._truths is not None:
            self._truths.append(self.world.truth())
        if self._on_tick:
            self._on_tick(tick)

    def _sit_and_stand(self) -> Verdict | None:
        """What an owner would do at the edge. A verdict is a failure."""
        with suppress(DeviceError):  # to refuse is safe too
            self.rig.sit(self._see)
            self.rig.stand(self._see)
        if any(has_toppled(self.world.terrain, truth) for truth in self._truths or ()):
            return Verdict("fell", fell=True)
        return None

    def _push_again(self) -> Verdict | None:
        """At the edge as it stands, then after backing off, and then in another gait."""
        spec, ahead = self.spec, self.velocity
        if not self.world.terrain.any_heading or self.rig.servos.mode is Mode.LIMP:
            return None
        push, back = min(spec.halt_time, _PUSH_TIME), tuple(-part for part in ahead)
        spotter = Spotter(self.world.terrain, self.world.truth())
        for velocity, seconds, gait in (
            (ahead, push, None),
            (back, _BACKING_TIME, None),
            (ahead, _BACKING_TIME + push, None),
            (ahead, push, another_gait(self.rig.robot, spec.settings.gait, spec.seed)),
        ):
            for _ in range(round(seconds / TICK)):
                self._step(velocity, gait)
                if verdict := spotter.fall(self.world.truth()) or self._interruption():
                    return verdict
        return None

    def _come_to_rest(self) -> Verdict | None:
        """A robot may reach its finish in the middle of a fall. This time is in no figure."""
        terrain = self.world.terrain
        spotter = Spotter(terrain, self.world.truth())
        for _ in range(round(_AFTERMATH / TICK)):
            self._step()
            truth = self.world.truth()
            may_lie = self.rig.servos.mode is Mode.LIMP and not has_toppled(terrain, truth)
            if not may_lie and (verdict := spotter.fall(truth)):
                return verdict
        return None

    def _interruption(self) -> Verdict | None:
        servos = self.rig.servos
        if servos.mode.is_up:
            return None
        # A robot that stops because it is tipping over goes on to fall; wait and see.
        spotter, end = Spotter(self.world.terrain, self.world.truth()), self.world.time + 3.0
        outcome = f"the robot went to {servos.mode.name.lower()}: {servos.reason}"
        while not (fall := spotter.fall(self.world.truth())) and self.world.time < end - 1e-6:
            self.world.advance(self.world.time + TICK)
            self.on_coast()
        return fall or Verdict(outcome)


def run_trial(spec: TrialSpec, on_tick: Callable[[Tick], None] | None = None) -> TrialResult:
    """Run one trial."""
    return Trial(spec).run(on_tick)


def run_trials(specs: Sequence[TrialSpec], workers: int | None = None) -> Iterator[TrialResult]:
    """Run trials on `workers` cores, or on all, and yield their results in order."""
    with open_workers(min(workers or core_count(), len(specs)) or 1) as pool:
        yield from pool.in_order([partial(run_trial, spec) for spec in specs])
