"""The node `simulator`: a physical world behind pseudo-terminals, for the real drivers to open."""

import time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hexapod_control.control.modes import HALTED
from hexapod_control.devices.operator.keyboard import HELP, Keyboard
from hexapod_control.errors import OptionError
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages.outside_sensors import OutsideSensors
from hexapod_control.nodes.messages.simulated_joints import SimulatedJoints
from hexapod_control.nodes.messages.simulated_truth import SimulatedTruth
from hexapod_control.nodes.operator.remote import Remote
from hexapod_control.robot.model import TICK
from hexapod_control.safety.fade import LONGEST_FADE
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World

if TYPE_CHECKING:
    from hexapod_control.sim.views.viewer import Viewer


class SimulatorNode(RobotNode):
    """Its port parameters say where the devices appear. `sim/*` is for judges only."""

    linger = 1.1  # the drivers must leave before their ports do

    def __init__(self, **options: Any) -> None:
        super().__init__("simulator", **options)
        seed, terrain = self.option("seed"), self.option("terrain")
        self._world = World(self.robot, terrain, seed, wear=self.option("wear"))
        self._bench = Bench(self._world, self.sensors, seed)
        self._outside_sensors = OutsideSensors(self, self._bench)
        if self.robot.servos.on_topics:
            self._joints = SimulatedJoints(self, self._world)
        self._truth = SimulatedTruth(self, self._world, terrain)
        self._viewer = None
        if self.option("viewer"):
            from hexapod_control.sim.views.viewer import Viewer

            self._viewer = Viewer(self._world, HELP)
            self._keyboard, self._remote = Keyboard(self.robot), Remote(self)
            self.every(TICK, partial(self._read_keys, self._viewer))
        self.sit_before_leaving()
        self._links: list[Path] = []
        self._plug_in()
        self.in_background(lambda: self._bench.serve(lambda: self.closing, self._frame))

    def may_leave(self, waited: float) -> bool:
        sinking = self.mode in HALTED and waited < LONGEST_FADE + self.linger
        return super().may_leave(waited) and not sinking

    def close(self) -> None:
        super().close()
        self._unplug()
        if self._viewer is not None:
            self._viewer.close()

    def _read_keys(self, viewer: "Viewer") -> None:
        gait = self._remote.gait
        self._remote.send(self._keyboard.update(viewer.typed(), gait, time.monotonic()))
        viewer.headline = f"{self.mode.name.lower()}  {gait}  speed {self._keyboard.speed:.0%}"

    def _plug_in(self) -> None:
        paths = self._bench.open_ptys()
        places = self.option("servo_port"), self.option("imu_port")
        places += tuple(self.option("force_ports").split(","))
        for place, device in zip(places, (paths.servos, paths.imu, *paths.forces), strict=False):
            if place and device:
                try:
                    Path(place).symlink_to(device)
                except OSError as error:
                    self._unplug()
                    raise OptionError(
                        f"cannot put a simulated port at {place}: {error.strerror}; name a new path"
                    ) from None
                self._links.append(Path(place))

    def _unplug(self) -> None:
        for link in self._links:
            link.unlink(missing_ok=True)
        self._bench.close()

    def _frame(self) -> None:
        self._truth.send()
        if self._viewer is not None:
            if self._viewer.is_open:
                self._viewer.sync()
            else:
                self.finished = True
