"""The nodes by name."""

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
    "teleop": "TeleopNode",
    "recorder": "RecorderNode",
    "simulator": "SimulatorNode",
}
"""Each node's class, in the module of `hexapod_control.nodes` that has its name."""
