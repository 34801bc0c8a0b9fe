"""The node `gait`: the state and the operator's commands in; the feet's plan and the map out."""

from functools import partial
from typing import Any

from geometry_msgs.msg import Pose, Twist, TwistStamped
from std_msgs.msg import Bool, String

from hexapod_control.analysis.rosbag.provenance import parse_parameters
from hexapod_control.nodes.base.stage_node import StageNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.ground import GroundOutbox
from hexapod_control.nodes.messages.seen import GaitSight
from hexapod_control.nodes.messages.tasks import TaskInboxes
from hexapod_control.nodes.messages.wires import Outbox, subscribe
from hexapod_control.nodes.operator.gait_row import GaitRow
from hexapod_control.nodes.operator.manner import Manner
from hexapod_control.safety.commands import CommandLatch, check_gait
from hexapod_control.signals import Command, Plan, Progress, State
from hexapod_control.status import Level, Status
from hexapod_control.tasks.sequences import load_sequences


class GaitNode(StageNode):
    """Its parameters `gait`, `stance`, `step_height` and `walk_speed` may change at any time."""

    def __init__(self, **options: Any) -> None:
        super().__init__("gait", **options)
        starting = True  # anyone on the network may set it later, and must not name code to import
        gait = self.option("gait", check=lambda to: check_gait(self.robot, to, starting), live=True)
        starting = False
        self._latch = CommandLatch(self.robot, gait, self.settings.stance)
        self._plans, self._progress = self.outbox(Plan), self.outbox(Progress)
        self._ground = GroundOutbox(self, self.controller.gait.stepper.ground.map)
        self._sight = GaitSight(self, self.controller.gait.stepper) if self.robot.sight else None
        self._at_work = GaitRow(self.controller.gait.stepper)
        if self.replaying:
            self.follow_recording(State, Command, self._step)
            return
        # The servo node may be on another machine, where nobody presses Ctrl-C.
        self.sit_before_leaving()
        self._latched, self._selected = self.outbox(Command), Outbox(self, topics.GAIT)
        self._cmd_vel = topics.cmd_vel(self.option("cmd_vel_stamped"))
        subscribe(self, self._cmd_vel, self._put_velocity)
        subscribe(self, topics.CMD_VEL_STAMPED, self._put_velocity)
        subscribe(self, topics.PAD_VELOCITY, partial(self._put_velocity, pad=True))
        subscribe(self, topics.BODY_POSE, self._put_pose)
        subscribe(self, topics.PAD_POSE, partial(self._put_pose, pad=True))
        subscribe(self, topics.DEADMAN, self._put_deadman)
        subscribe(self, topics.RESETS, lambda _: self._put_deadman(Bool(data=False)))
        subscribe(self, topics.PARAMETERS, self._hear_posture_parameters)
        self._latch.desk.sequences = load_sequences(self.option("sequences"))
        self._tasks = TaskInboxes(self, self._latch.desk)
        self.follow(State, lambda state: self._step(state, self._command_for(state)))

    def declare_stance(self) -> str:
        self._manner = Manner(self)
        return self._manner.first_stance

    def statuses(self) -> list[Status]:
        if self.replaying:
            return super().statuses()
        rows = *self._latch.statuses(), *self._at_work.statuses(), self._cmd_vel_status()
        return [*super().statuses(), *rows]

    def _step(self, state: State, command: Command) -> None:
        seen = self._sight.latch(state.stamp) if self._sight else None
        plan, progress = self.controller.plan(state, command, seen)
        self._plans.send(plan)
        self._progress.send(progress, only_changes=True)
        if not self.replaying and self._latched.wanted:
            self._latched.send(command)
        self._ground.send(state.stamp)
        if self._sight and seen:
            self._sight.publish(seen)
        self._latch.desk.follow(progress)
        has_answered = not self.replaying and self._tasks.answer()
        if self._at_work.take(plan, command) or has_answered:
            self.report()

    def _command_for(self, state: State) -> Command:
        if self.parameters.take_change():
            self._follow_parameters()
        body, now = state.body, self.seconds()
        return self._latch.latch(state.stamp, now, body.slow_bus, any(body.out), state.mode)

    def _follow_parameters(self) -> None:
        """Only choosing a gait, even the same one, sends on a robot whose bus became too slow."""
        gait = self.parameters["gait"]
        if not self._manner.give(self._latch) or gait != self._latch.gait:
            self._latch.select_gait(gait)
        self._selected.publish(String(data=gait))

    def _put_velocity(self, message: Twist | TwistStamped, pad: bool = False) -> None:
        twist = message.twist if isinstance(message, TwistStamped) else message
        velocity = twist.linear.x, twist.linear.y, twist.angular.z
        self._latch.put_velocity(*velocity, self.seconds(), pad)

    def _put_pose(self, pose: Pose, pad: bool = False) -> None:
        at, turn = pose.position, pose.orientation
        xyzw = turn.x, turn.y, turn.z, turn.w
        self._latch.put_body_pose((at.x, at.y, at.z), xyzw, self.seconds(), pad)

    def _put_deadman(self, held: Bool) -> None:
        self._latch.put_deadman(held.data, self.seconds())

    def _hear_posture_parameters(self, text: String) -> None:
        if latest := parse_parameters(text.data):
            self._latch.most_rise = latest.gains.get("max_rise", self._latch.most_rise)

    def _cmd_vel_status(self) -> Status:
        """DDS drops a message of the other type without a word."""
        ours = self._cmd_vel.type_name
        for publisher in self.get_publishers_info_by_topic(self.resolve_topic_name("cmd_vel")):
            if publisher.topic_type != ours:
                stamped = str(not self.parameters["cmd_vel_stamped"]).lower()
                return Status(
                    "cmd_vel",
                    Level.WARN,
                    f"{publisher.topic_type} is published and ignored, because {ours} is expected;"
                    f" start with cmd_vel_stamped:={stamped}, or publish the expected type",
                )
        return Status("cmd_vel", Level.OK, f"expecting {ours}")
