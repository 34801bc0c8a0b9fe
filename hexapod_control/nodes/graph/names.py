"""The nodes by name, and their namespace."""

CHAIN = ("estimator", "gait", "posture", "kinematics")

NODES = {
    "servos": "ServosNode",
    "imu": "ImuNode",
    "optoforce": "OptoForceNode",
    "player": "PlayerNode",
    "estimator": "EstimatorNode",
    "gait": "GaitNode",
    "posture": "PostureNode",
    "kinematics": "KinematicsNode",
    "sight": "SightNode",
    "teleop": "TeleopNode",
    "cockpit": "CockpitNode",
    "recorder": "RecorderNode",
    "simulator": "SimulatorNode",
}
"""Each node's class, in the module of `hexapod_control.nodes` that has its name."""


def nested_namespace(pushed: str, own: str) -> str:
    """The `namespace` argument inside what `PushRosNamespace` has pushed, unless it is absolute.

    A launch file that pushes its own argument of that name passes it on to ours unasked, and then
    it counts once.
    """
    outer, inner = pushed.strip("/"), own.strip("/")
    if own.startswith("/") and inner:
        return inner
    return outer if f"/{outer}".endswith(f"/{inner}") else f"{outer}/{inner}".strip("/")
