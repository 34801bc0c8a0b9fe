"""The node `cockpit`: serves the web page, and drives for it through the public names."""

import sys
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from sensor_msgs.msg import BatteryState, JointState, PointCloud2
from std_msgs.msg import String

from hexapod_control.analysis.rosbag import ground_cloud
from hexapod_control.analysis.rosbag.provenance import parse_parameters
from hexapod_control.cockpit.chart import FELT, SEEN, Chart
from hexapod_control.cockpit.helm import IDLE, Helm
from hexapod_control.cockpit.instruments import Instruments
from hexapod_control.cockpit.listening import USUAL_PORT, listen
from hexapod_control.cockpit.page import introduction
from hexapod_control.control.channels import Channels
from hexapod_control.errors import MissingExtraError
from hexapod_control.nodes.base.diagnostics import statuses_in
from hexapod_control.nodes.base.mailbox import Mailbox
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.graph.options import LAST_PORT
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.tasks import TaskOutboxes, report_of
from hexapod_control.nodes.messages.wires import Outbox, stamp_of, subscribe
from hexapod_control.nodes.operator.remote import Call, Remote
from hexapod_control.nodes.processes.children import CLEAR_LINE
from hexapod_control.signals import Reading, State

try:
    from hexapod_control.cockpit.server import Server
except ModuleNotFoundError as error:
    raise MissingExtraError("tornado", "web") from error

_ORDER_PERIOD = 1 / 30  # s; an emergency stop waits about a tick at most
_FRAME_PERIOD = 2 * _ORDER_PERIOD  # so that one waking serves both
_REPORTS = 32  # every node's diagnostics may arrive at once


class CockpitNode(RobotNode):
    """`addresses` are where its page is. They are printed once the robot is ready."""

    def __init__(self, **options: Any) -> None:
        super().__init__("cockpit", **options)
        words = f"The page's port; 0 is {USUAL_PORT} or, if that is taken, any other"
        port = self.parameters.declare("web_port", 0, words, (0, LAST_PORT))
        self._helm, self._instruments = Helm(self.robot), Instruments(self.robot)
        cmd_vel = topics.cmd_vel(self.option("cmd_vel_stamped"))
        self._remote = Remote(self, cmd_vel, topics.BODY_POSE)
        self._tasks, self._chart = TaskOutboxes(self), Chart()
        self._calls: list[tuple[object, Call]] = []  # each with the page that asked
        self._presence, self._said = Outbox(self, topics.COCKPIT), ""
        self._announced = False
        self._mailbox, self._states = Mailbox(self), Channels(State, self.robot.joint_names)
        self._watch()
        about = introduction(self.robot, self.sensors, self._helm, self.option("gait"))
        self._server = Server(listen(port, self.option("network")), self._helm, about)
        self.addresses = self._server.addresses
        self.every(_ORDER_PERIOD, self._drive)
        self.every(_FRAME_PERIOD, self._show)

    def attend(self) -> None:
        super().attend()
        # Not at the very start, where another node's reason for refusing should stand alone.
        if not self._announced and (self._remote.connected or self.out_of_patience):
            self._announced = True
            # Not logged: `/rosout` and the log files would give the token to others.
            lines = "".join(f"The cockpit is at {address}\n" for address in self.addresses)
            with suppress(OSError):
                print(CLEAR_LINE * sys.stdout.isatty() + lines, end="", flush=True)

    def close(self) -> None:
        self._server.close()
        super().close()

    def _watch(self) -> None:
        """All that the tick publishes is read best-effort, so that it never waits for this node."""
        instruments = self._instruments
        listen = partial(subscribe, self, callback_group=self._mailbox)
        listen(topics.SIGNALS[State], self._hear_state)
        listen(topics.SIGNALS[Reading], self._hear_tick, raw=True)
        listen(replace(topics.JOINT_STATES, lossy=True), self._hear_joints)
        listen(replace(topics.BATTERY, lossy=True), self._hear_battery)
        listen(replace(topics.DIAGNOSTICS, lossy=True), self._hear_report, _REPORTS)
        listen(topics.GROUND, partial(self._hear_layer, FELT))
        for topic in topics.PICTURES:
            if topic.name in SEEN and self.robot.sight:  # the gait works them out only for a reader
                listen(replace(topic, lossy=True), partial(self._hear_layer, topic.name))
        listen(topics.PARAMETERS, self._hear_posture)
        listen(topics.TASK, self._hear_task)
        listen(topics.SEQUENCES, lambda names: instruments.put_sequences(names.data))
        listen(topics.LEGS_OUT, lambda legs: instruments.put_legs_out(legs.data))

    def _drive(self) -> None:
        now, helm = time.monotonic(), self._helm
        helm.follow(self._instruments.reports.mode(now))
        intent = helm.take(now)
        self._calls += [(helm.caller, call) for call in self._remote.send(intent)]
        if intent.cancels:
            self._tasks.cancel()
        if intent.keeps_alive:
            self._tasks.keep_alive()
        if intent.task:
            self._tasks.send(intent.task)
        for page, call in list(self._calls):
            if (refusal := call.refusal(now)) is not None:
                self._calls.remove((page, call))
                if refusal:
                    self._server.tell(page, refusal)
        presence = "closed"
        if self._server.pages:
            presence = "driven" if now - helm.ordered_at < IDLE else "watched"
        if presence != self._said:
            self._said = presence
            self._presence.publish(String(data=presence))

    def _show(self) -> None:
        self._mailbox.deliver(_REPORTS)  # a frame needs only the newest of the ticks
        if self._server.pages:
            instruments = self._instruments
            instruments.gait = self._remote.gait
            self._server.show(instruments.frame(time.monotonic()), self._chart.layers)

    def _hear_state(self, message: JointState) -> None:
        if len(message.name) == len(message.position):
            state = self._states.unpack(stamp_of(message), message.name, message.position)
            self._instruments.put_state(state, time.monotonic())

    def _hear_tick(self, _: bytes) -> None:
        self._instruments.reports.put_tick(time.monotonic())

    def _hear_joints(self, joints: JointState) -> None:
        self._instruments.put_efforts(joints.name, joints.effort)

    def _hear_battery(self, battery: BatteryState) -> None:
        self._instruments.put_battery(battery.voltage, time.monotonic())

    def _hear_layer(self, topic: str, cloud: PointCloud2) -> None:
        if (points := ground_cloud.unpack(cloud)) is not None:
            self._chart.put(topic, points)

    def _hear_task(self, row: DiagnosticStatus) -> None:
        with suppress(KeyError, ValueError):  # it is not the gait node's
            self._instruments.put_task(report_of(row))

    def _hear_posture(self, text: String) -> None:
        if latest := parse_parameters(text.data):
            self._instruments.posture = latest.posture

    def _hear_report(self, report: DiagnosticArray) -> None:
        self._instruments.reports.put_statuses(statuses_in(report), time.monotonic())
