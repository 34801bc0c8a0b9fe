"""The node `servos`: the tick, the bus, the mode and the services that change it."""

import math
import time
from functools import partial
from typing import Any

import numpy as np
from rclpy.parameter import Parameter
from sensor_msgs.msg import JointState
from std_msgs.msg import Empty, String
from std_srvs.srv import Trigger

from hexapod_control.control.modes import HALTED, MOVING, REQUESTS
from hexapod_control.control.settings import check_legs_out
from hexapod_control.devices.servos.loop import ServoLoop
from hexapod_control.nodes.base.ports import ports_of
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.graph.discovery import who_can_reach
from hexapod_control.nodes.graph.options import SIT_LIMIT
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.joint_topics import OutsideJoints
from hexapod_control.nodes.messages.servo_telemetry import BatteryOutbox, JointStatesOutbox
from hexapod_control.nodes.messages.wires import (
    Outbox,
    SignalOutbox,
    stamp_of,
    subscribe,
    subscribe_to_signal,
)
from hexapod_control.nodes.processes.pulse import LOOK_PERIOD, Pulse, Vigil
from hexapod_control.nodes.tick.lookout import SILENT_ROW
from hexapod_control.nodes.tick.pacing import Pacing
from hexapod_control.nodes.tick.roll_call import RollCall
from hexapod_control.nodes.tick.sensor_rows import SensorRows
from hexapod_control.nodes.tick.timing import TickTiming
from hexapod_control.robot.model import TICK
from hexapod_control.signals import JointCommand, Mode, Progress, Reading
from hexapod_control.status import Level, Status

_JOINTS_PATIENCE = 5.0  # s after which the graph starts without the driver of joints on topics
_WARM_UP = 5  # answered ticks before the services appear
_SILENT_TICKS = 15  # without an answer, after which the robot is not allowed to rise


class ServosNode(RobotNode):
    """Owns the only control timer. `mode` and the services appear once the chain answers."""

    linger = 0.25  # a subscriber may lose the last `limp` if its publisher goes at once

    def __init__(self, **options: Any) -> None:
        super().__init__("servos", **options)
        self._outside = OutsideJoints(self) if self.robot.servos.on_topics else None
        link = self._outside.link if self._outside else ports_of(self, "servo_port")[0]
        self._roll_call = RollCall(self, needs_clock=True)
        self._pulse, self._ticking = Pulse(), False
        self._vigil = Vigil(self._pulse)
        self._timing, self._pacing = TickTiming(self, self._beat), Pacing()
        self._servos = ServoLoop(self.robot, link, self._timing.open_port)
        self.option("without_leg", check=partial(check_legs_out, self.robot), live=True)
        self._without_leg, self._legs_out = "", Outbox(self, topics.LEGS_OUT)
        self._follow_without_leg()
        self._servos.sensor_rows = SensorRows(self)
        self._servos.connect()
        joints = self.robot.joint_names
        self._readings = SignalOutbox(self, Reading, joints)
        self._joint_states = JointStatesOutbox(self, self.robot, self._servos)
        self._mode_outbox, self._battery = Outbox(self, topics.MODE), BatteryOutbox(self)
        self._resets = Outbox(self, topics.RESETS)
        self._announced: tuple[Mode, str, str] | None = None
        self._answers = self._silent_ticks = 0
        self._connected = self._leaving = False
        self._needed_until = 0.0
        subscribe_to_signal(self, Progress, joints, self._servos.report)
        subscribe(self, topics.JOINT_COMMANDS, self._write)
        self._ticks_waited = 0
        # Servos on a port live in real time, whatever `/clock` says.
        self._follows_clock = bool(self._outside and self.get_clock().ros_time_is_active)
        self._now = self.seconds if self._follows_clock else time.monotonic
        self._last_tick = 0, 0.0
        if self._follows_clock:
            self.create_timer(TICK, self._tick)
            self.every(LOOK_PERIOD, self._beat)  # the simulator may pause
        else:
            self.every(TICK, self._tick)

    def statuses(self) -> list[Status]:
        if self._outside and not self._answers:  # their driver may still be starting
            return self._roll_call.statuses()
        return self._servos.statuses() + self._roll_call.statuses() + self._timing.statuses()

    def report(self) -> None:
        super().report()
        if volts := self._servos.supply:
            self._battery.send(self.stamp(), volts)

    def may_leave(self, waited: float) -> bool:
        self._leaving = True
        self._servos.request("sit")
        self._announce()
        if self._servos.mode in MOVING:
            self._needed_until = waited + self.linger
        return waited >= self._needed_until or waited > SIT_LIMIT

    def refuses_to_suspend(self) -> bool:
        if halted := self._servos.mode in HALTED:
            self.get_logger().warning(
                f"Ctrl-Z is ignored in mode {self._servos.mode.name.lower()}, where the robot may"
                " not sit; reset it first, or end the program with Ctrl-C"
            )
        return halted

    def may_suspend(self) -> bool:
        if self._servos.mode in MOVING and self._servos.mode is not Mode.SITTING:
            self.get_logger().info("sitting down before Ctrl-Z suspends the program")
            self._servos.request("sit")
            self._announce()
        return not self._servos.has_torque and super().may_suspend()

    def keep_watch(self) -> bool:
        """With one process, the node that would speak for this one hangs with it."""
        self._vigil.look()
        if self._vigil.alarmed and self._servos.has_torque:
            self._diagnostics.publish([SILENT_ROW])
            if self._servos.mode in MOVING and self._announced is not None:
                self._announced = None
                self._mode_outbox.publish(String(data="fault"))
        return self._vigil.hopeless

    def close(self) -> None:
        self._servos.close()
        self._pulse.sign_off()
        if self.context.ok():
            self._mode_outbox.publish(String(data=self._servos.mode.name.lower()))
        super().close()

    def _beat(self) -> None:
        """Also for each write to the port, since no tick runs during `stand` or the last fade."""
        if self._ticking:  # the other nodes of this process may be slow to start
            self._pulse.beat(self._servos.has_torque)

    def _tick(self) -> None:
        self._ticking = True
        self._beat()
        self._connected = self._roll_call.complete()
        if not self._answers and (not self._connected or self._waits_for_joints()):
            return
        stamp, began, now = self.stamp(), time.monotonic(), self._now()
        if self._follows_clock and stamp < self._last_tick[0]:
            now = self._last_tick[1] - TICK  # a simulator was reset, which the watchdog must see
        self._last_tick = stamp, now
        self._follow_without_leg()
        reading = self._servos.read(stamp, now)
        if self._pacing.admit(stamp, reading.mode):
            self._readings.send(reading)
            self._timing.read(stamp, now, began)
        efforts = self._outside.measured_efforts() if self._outside else None
        self._joint_states.send(reading, now, efforts)
        self._silent_ticks += 1
        self._announce()

    def _follow_without_leg(self) -> None:
        """The parameter also shows a leg that `safety.limp_home` took out, so it can be cleared."""
        if self.parameters.take_change():
            self._servos.do_without(self.parameters["without_leg"])
        elif self._servos.without_leg != self._without_leg:
            self.set_parameters([Parameter("without_leg", value=self._servos.without_leg)])
            self.parameters.take_change()
        self._without_leg = self._servos.without_leg

    def _waits_for_joints(self) -> bool:
        """So that a `stand` at the first moment finds the joints' driver connected."""
        self._ticks_waited += 1
        if self._outside is None or self._ticks_waited * TICK > _JOINTS_PATIENCE:
            return False
        return any(status.level is not Level.OK for status in self._outside.link.statuses())

    def _write(self, command: JointState) -> None:
        if not self._connected:
            return
        stamp, given = stamp_of(command), dict(zip(command.name, command.position, strict=False))
        positions = [given.get(name, math.nan) for name in self.robot.joint_names]
        self._timing.spoke = None
        self._servos.write(JointCommand(stamp, np.array(positions)), self._now())
        self._timing.answered(stamp)
        self._pacing.answered(stamp)
        self._answers, self._silent_ticks = self._answers + 1, 0
        if self._answers == _WARM_UP:
            for request in REQUESTS:
                self.create_service(Trigger, request, partial(self._serve, request))
            reach = who_can_reach(self.context.get_domain_id())
            self.get_logger().info(f"{self.robot.name} is ready, and limp until `stand`; {reach}")
        self._announce()

    def _serve(self, request: str, _: Any, response: Any) -> Any:
        self._follow_without_leg()
        if request in ("stand", "reset") and (obstacle := self._obstacle()):
            response.success, response.message = False, obstacle
        else:
            response.success, response.message = self._servos.request(request)
        if not response.success:
            self.get_logger().warning(f"{request} was refused: {response.message}")
        elif request == "reset":
            self._resets.publish(Empty())
        self._announce()
        return response

    def _obstacle(self) -> str:
        if self._leaving:
            return "the graph is shutting down"
        if self.suspending:
            return "the graph is being suspended"
        if self._silent_ticks > _SILENT_TICKS:
            return "no joint commands come: restore the link, or restart the graph if a node died"
        return ""

    def _announce(self) -> None:
        servos = self._servos
        last, now = self._announced, (servos.mode, servos.reason, servos.legs_out)
        if now != last and self._answers >= _WARM_UP:
            self._announced = now
            if last is None or last[0] is not now[0]:
                self._mode_outbox.publish(String(data=now[0].name.lower()))
            if last is None or last[2] != now[2]:
                self._legs_out.publish(String(data=servos.legs_out))
            self.report()
