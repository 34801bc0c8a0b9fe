"""What a script is told of its robot."""

from dataclasses import dataclass

from hexapod_control.client.link import Link
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import RPY, XYZ


@dataclass(frozen=True)
class Snapshot:
    """One tick, as the robot estimates it. The pose is in `odom`, and the rest in `base_link`."""

    time: float  # s, on a clock that never jumps
    mode: str
    reason: str
    gait: str
    x: float
    y: float
    z: float
    roll: float
    pitch: float
    yaw: float
    velocity: Vector  # x and y in m/s, and yaw in rad/s
    joints: dict[str, float]
    feet: dict[str, Vector]
    loads: dict[str, float]  # N, upwards
    contact: dict[str, bool]

    @classmethod
    def of(cls, link: Link) -> "Snapshot":
        """The newest that the link has."""
        state = link.state
        body, (vx, vy, *_, wz) = state.body, state.odometry.twist.tolist()
        return cls(
            time=link.time,
            mode=state.mode.name.lower(),
            reason=link.reason.partition(": ")[2],
            gait=link.gait,
            **dict(zip(XYZ + RPY, state.odometry.pose.tolist(), strict=True)),
            velocity=(vx, vy, wz),
            joints=dict(zip(link.robot.joint_names, body.joints.tolist(), strict=True)),
            feet=dict(zip(LEG_NAMES, map(tuple, body.feet.tolist()), strict=True)),
            loads=dict(zip(LEG_NAMES, body.loads.tolist(), strict=True)),
            contact=dict(zip(LEG_NAMES, body.contact.tolist(), strict=True)),
        )
