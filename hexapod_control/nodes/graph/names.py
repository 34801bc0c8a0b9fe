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

TERMINAL_NODES = {"console": "ConsoleNode", "demo": "DemoNode"}
"""Likewise. Only `hexapod` starts these, since they use its terminal."""

BACKGROUND = ("recorder", "sight")
"""These give way to the tick when the processor is short."""

ESSENTIAL = ("servos", "simulator", "player", "demo")
"""When one of these ends, so does the graph."""


def nested_namespace(pushed: str, own: str) -> str:
    """The `namespace` argument inside what `PushRosNamespace` has pushed, unless it is absolute.

    A launch file that pushes its own argument of that name passes it on to ours unasked, and then
    it counts once.
    """
    outer, inner = pushed.strip("/"), own.strip("/")
    if own.startswith("/") and inner:
        return inner
    return outer if f"/{outer}".endswith(f"/{inner}") else f"{outer}/{inner}".strip("/")
