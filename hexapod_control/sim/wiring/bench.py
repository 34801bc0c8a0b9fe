"""All of a robot's emulated devices, wired to one world."""

import select
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hexapod_control.control.settings import SENSOR_NAMES, with_sensors
from hexapod_control.devices.port import Port
from hexapod_control.errors import DeviceError, OptionError
from hexapod_control.sim.emulators.base import Emulator
from hexapod_control.sim.emulators.devices import force_emulators, imu_emulator, servo_emulator
from hexapod_control.sim.emulators.sensors.eyes import emulate_eye
from hexapod_control.sim.emulators.sensors.raw_imu import RawImu
from hexapod_control.sim.emulators.sensors.touch import Feet, ReadsFeet
from hexapod_control.sim.wiring.lines import Line
from hexapod_control.sim.wiring.ports import MemoryPort, PseudoTerminal
from hexapod_control.sim.world import World

_SENSOR_PERIOD = 0.010  # s; sensors sample, and boards send pulses, only when they are advanced
_FRAME_PERIOD = 1 / 30
_LONGEST_CATCH_UP = 0.05  # s


@dataclass(frozen=True)
class DevicePaths:
    """Where a bench's devices can be opened."""

    servos: str
    imu: str | None
    forces: tuple[str, ...]


class Bench:
    """Faults are injected on `lines` (`servos`, `imu`, `force0`, ...) and on their emulators.

    `servos` replaces the emulator that the robot file implies.
    """

    def __init__(
        self,
        world: World,
        sensors: Collection[str] = (),
        seed: int = 0,
        servos: Emulator | None = None,
    ) -> None:
        if unknown := sorted(set(sensors) - set(SENSOR_NAMES)):
            raise OptionError(
                f"unknown sensor '{unknown[0]}'; choose from {', '.join(SENSOR_NAMES)}"
            )
        self.world = world
        self.sensors = frozenset(sensors)
        self.time = world.time
        # These two have no line of their own: a servo board or somebody else's driver reads them.
        touch = with_sensors(world.robot, sensors).touch
        self.feet = Feet(world, touch, seed) if touch else None
        self.raw_imu = RawImu(world, seed) if "raw_imu" in sensors else None
        self.eyes = {name: emulate_eye(world, name, seed) for name in world.robot.sight}
        """The sensors of the robot file's `sight`, which somebody else's drivers would publish."""
        emulators = {"servos": servos or servo_emulator(world, seed)}
        if self.feet and isinstance(emulators["servos"], ReadsFeet):
            emulators["servos"].feet = self.feet
        if "imu" in sensors:
            emulators["imu"] = imu_emulator(world, seed)
        if "force" in sensors:
            for index, emulator in enumerate(force_emulators(world, seed)):
                emulators[f"force{index}"] = emulator
        self.lines = {
            name: Line(emulator, seed * len(emulators) + index)
            for index, (name, emulator) in enumerate(emulators.items())
        }
        self._stride = (
            _SENSOR_PERIOD
            if sensors or self.eyes or world.robot.servos.takes_pulses
            else float("inf")
        )
        self._terminals: list[PseudoTerminal] = []
        self._folder: Path | None = None

    @property
    def paths(self) -> DevicePaths:
        """The names that `open_port` takes, or after `open_ptys` the pseudo-terminals."""
        paths = {name: str((self._folder or Path()) / name) for name in self.lines}
        return DevicePaths(paths.pop("servos"), paths.pop("imu", None), tuple(paths.values()))

    def advance(self, until_s: float) -> None:
        """Run the world and the devices up to this simulated time."""
        while self.time < until_s:
            self.time = min(self.time + self._stride, until_s)
            self.world.advance(self.time)
            for device in (self.feet, self.raw_imu, *self.eyes.values(), *self.lines.values()):
                if device:
                    device.advance(self.time)

    def open_port(self, path: str, baud: int) -> Port:
        """A `PortOpener` for lockstep."""
        if path not in self.lines:
            raise DeviceError(f"{path} does not exist; this bench has {', '.join(self.lines)}")
        return MemoryPort(path, self.lines[path], baud, self)

    def open_ptys(self) -> DevicePaths:
        """Put each device on a pseudo-terminal, where it answers while `serve` runs."""
        self.close()
        self._folder = folder = Path(tempfile.mkdtemp(prefix="hexapod-"))
        self._terminals = [PseudoTerminal(line, folder / name) for name, line in self.lines.items()]
        return self.paths

    def serve(
        self, should_stop: Callable[[], bool], on_frame: Callable[[], None] | None = None
    ) -> None:
        """Run in real time, calling `on_frame` 30 times a second. A slow computer slows it down."""
        origin = time.monotonic() - self.time
        next_frame = self.time
        while not should_stop():
            due = min(self.time + _SENSOR_PERIOD, *(x.next_arrival for x in self.lines.values()))
            waiting = [t.descriptor for t in self._terminals if t.descriptor is not None]
            select.select(waiting, [], [], max(origin + due - time.monotonic(), 0.0))
            now = time.monotonic()
            origin = max(origin, now - self.time - _LONGEST_CATCH_UP)
            self.advance(now - origin)
            for terminal in self._terminals:
                terminal.exchange(self.time)
            if on_frame and self.time >= next_frame:
                next_frame = max(next_frame + _FRAME_PERIOD, self.time)
                on_frame()

    @contextmanager
    def served(self) -> Iterator[DevicePaths]:
        """Inside a `with`, a thread serves the devices on pseudo-terminals."""
        paths, done = self.open_ptys(), threading.Event()
        thread = threading.Thread(target=self.serve, args=(done.is_set,))
        thread.start()
        try:
            yield paths
        finally:
            done.set()
            thread.join()
            self.close()

    def close(self) -> None:
        """Remove the pseudo-terminals."""
        for terminal in self._terminals:
            terminal.close()
        if self._folder:
            self._folder.rmdir()
        self._terminals, self._folder = [], None
