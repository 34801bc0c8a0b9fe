"""The real drivers and the controller on a simulated robot, in lockstep and without ROS."""

from collections import deque
from collections.abc import Callable, Collection, Sequence

from hexapod_control.control.controller import Controller, Tick
from hexapod_control.control.settings import Settings, with_sensors
from hexapod_control.devices.sensors.drivers import make_force_sensors, make_imu
from hexapod_control.devices.servos.loop import ServoLoop
from hexapod_control.errors import DeviceError
from hexapod_control.estimation.sensors.latch import SensorLatch
from hexapod_control.ground.sighting import Seen, SightLatch
from hexapod_control.kinematics.rotation import quaternion_of
from hexapod_control.robot.model import LEG_NAMES, TICK, Robot
from hexapod_control.safety.commands import CommandLatch
from hexapod_control.sight.eyes import Eyes
from hexapod_control.signals import Command, JointCommand, Mode, Reading, Sensors, State
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.wiring.computer import BusyComputer
from hexapod_control.sim.world import World
from hexapod_control.status import Status

_EPOCH_NS = 1_700_000_000 * 10**9
_WARM_UP_TICKS = 15
_LONGEST_CHANGE = round(60 / TICK)  # ticks to stand up or sit down


class Rig:
    """One tick a `step`. The same arguments always give the same run.

    `robot` is what the controller believes, if that is not the truth in `world.robot`. `bench`
    replaces the one made from `sensors` and `seed`.
    """

    def __init__(
        self,
        world: World,
        settings: Settings | None = None,
        sensors: Collection[str] = (),
        seed: int = 0,
        extra_delay_ticks: int = 0,
        *,
        robot: Robot | None = None,
        bench: Bench | None = None,
    ) -> None:
        settings = settings or Settings()
        self.world = world
        self.bench = bench or Bench(world, sensors, seed)
        paths, opener = self.bench.paths, self.bench.open_port
        self.robot = robot = with_sensors(robot or world.robot, self.bench.sensors)
        has_imu = bool(paths.imu or self.bench.raw_imu)
        settings.check(robot, has_imu, bool(paths.forces))
        self.controller = Controller(robot, settings)
        self.commands = CommandLatch(robot, settings.gait, settings.stance)
        self.sensors = SensorLatch(robot, has_imu, bool(paths.forces))
        self.eyes, self._sights = Eyes(robot), SightLatch()
        self.servos = ServoLoop(robot, paths.servos, opener)
        self.servos.do_without(settings.without_leg)
        self.imu = make_imu(robot, paths.imu, opener) if paths.imu else None
        self.forces = make_force_sensors(robot, paths.forces, opener) if paths.forces else None
        drivers = [driver for driver in (self.imu, self.forces) if driver]
        self.servos.sensor_rows = lambda: [row for d in drivers for row in d.statuses()]
        self.controller_hangs = False
        """While true, nothing that the controller works out reaches the drivers."""
        self.clock_offset = 0.0
        """Seconds added to the stamps; a change is a jump of the clock."""
        self._computer = BusyComputer(world.wear, seed)
        self._delayed: deque[JointCommand] = deque(maxlen=extra_delay_ticks + 1)
        for device in (self.servos, self.imu, self.forces):
            if device:
                device.connect()
        for _ in range(_WARM_UP_TICKS if has_imu or self.forces else 0):
            self.bench.advance(self.bench.time + TICK)
            self._poll_sensors()
        self._due = self._now = self.bench.time
        if has_imu:  # like the graph, it takes no request before it knows which way is up
            self.step(None)
            self.controller = Controller(robot, settings)  # a replay starts from a fresh one too

    def step(
        self,
        velocity: Sequence[float] | None = (0.0, 0.0, 0.0),
        body_pose: Sequence[float] | None = None,
        gait: str | None = None,
    ) -> Tick:
        """Run one tick. `body_pose` is x, y, z, roll, pitch, yaw; None sends nothing new."""
        return self.end_tick(self.controller.step(*self.begin_tick(velocity, body_pose, gait)))

    def begin_tick(
        self,
        velocity: Sequence[float] | None,
        body_pose: Sequence[float] | None = None,
        gait: str | None = None,
    ) -> tuple[Reading, Sensors, Command, Seen | None]:
        """The first half of `step`: read the devices, for the controller."""
        bench = self.bench
        self._due = max(self._due, bench.time)
        self._now = now = self._due + self._computer.lateness()
        bench.advance(now)
        stamp = self._stamp(now)
        self._command(now, velocity, body_pose, gait)
        reading = self.servos.read(stamp, now)
        self._poll_sensors()
        sensors = self.sensors.latch(stamp, bench.time, reading)
        command = self.commands.latch(stamp, now, reading.slow_bus, any(reading.out), reading.mode)
        seen = self._sights.latch(stamp) if self.robot.sight else None
        return reading, sensors, command, seen

    def end_tick(self, tick: Tick) -> Tick:
        """The second half: write what the controller has worked out, and wait for the next tick."""
        bench = self.bench
        self.commands.desk.follow(tick.progress)
        if self.robot.sight:
            self._look(tick.state, self._now)
        bench.advance(bench.time + self._computer.latency())
        if not self.controller_hangs:
            self.servos.report(tick.progress)
            if self.forces:
                self.forces.report(tick.progress)
            self._delayed.append(tick.joints)
            self.servos.write(self._delayed[0], bench.time)
        self._due += TICK
        bench.advance(self._due)
        return tick

    def stand(self, on_tick: Callable[[Tick], None] | None = None) -> None:
        """Stand up. Raises `DeviceError` if that is refused; a stop on the way ends it early."""
        self._change("stand", Mode.RISING, on_tick)

    def sit(self, on_tick: Callable[[Tick], None] | None = None) -> None:
        """Sit down until limp. A robot that is stopped or in fault stays as it is."""
        if self.servos.mode not in (Mode.STOPPED, Mode.FAULT):
            self._change("sit", Mode.SITTING, on_tick)

    def statuses(self) -> list[Status]:
        """What `diagnostics` would show."""
        estimator = self.controller.estimator
        parts = (self.servos, self.imu, self.forces, self.sensors, self.commands, estimator)
        rows = [status for part in parts if part for status in part.statuses()]
        return rows + self.eyes.statuses(self.bench.time)

    def _stamp(self, time: float) -> int:
        return _EPOCH_NS + round((time + self.clock_offset) * 1e9)

    def _look(self, state: State, now: float) -> None:
        """As the sight node does, between two ticks."""
        for name, emulator in self.bench.eyes.items():
            for time, frame in emulator.take():
                if name in self.robot.sight and self.eyes.wants(name, now):
                    self.eyes.put(name, self._stamp(time), frame, now)
        self._sights.put(self.eyes.step(state, now))

    def _change(self, request: str, during: Mode, on_tick: Callable[[Tick], None] | None) -> None:
        granted, reason = self.servos.request(request)
        if not granted:
            raise DeviceError(f"{request} was refused: {reason}")
        for _ in range(_LONGEST_CHANGE):
            done = self.servos.mode is not during
            tick = self.step()
            if on_tick:
                on_tick(tick)
            if done:
                return
        raise DeviceError(f"the robot is still {during.name.lower()} a minute after {request}")

    def _command(
        self,
        now: float,
        velocity: Sequence[float] | None,
        body_pose: Sequence[float] | None,
        gait: str | None,
    ) -> None:
        if velocity is not None:
            self.commands.put_velocity(velocity[0], velocity[1], velocity[2], now)
        if body_pose is not None:
            self.commands.put_body_pose(body_pose[:3], quaternion_of(body_pose[3:]), now)
        if gait is not None:
            self.commands.select_gait(gait)

    def _poll_sensors(self) -> None:
        now = self.bench.time
        for imu in self.imu.poll(now, only_newest=True) if self.imu else ():
            self.sensors.put_imu(*imu, now)
        for leg, force in self.forces.poll(now, only_newest=True) if self.forces else ():
            self.sensors.put_force(leg, force, now)
        for time, rate, acceleration in self.bench.raw_imu.take() if self.bench.raw_imu else ():
            self.sensors.put_imu(None, rate, acceleration, now, stamp_s=time)
        if (feet := self.bench.feet) and feet.spec.driver == "topics":
            for leg, touching in zip(LEG_NAMES, feet.touching(), strict=True):
                self.sensors.put_touch(leg, touching, now)
