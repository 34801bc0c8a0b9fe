"""A robot's URDF with the tags that ros2_control reads."""

from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser, fromstring, indent, tostring

from hexapod_control.errors import OptionError
from hexapod_control.kinematics.body import seated_pose
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.robot.markup import add
from hexapod_control.robot.model import Robot

MOCK_HARDWARE = "mock_components/GenericSystem"
_GAZEBO_HARDWARE = "gz_ros2_control/GazeboSimSystem"
# The share of a joint's error that Gazebo closes in one cycle of the controller manager. At 100 Hz
# its default of 0.1 is a lag of 100 ms, and this one of 20 ms; above 1 the joints would overshoot.
_GAZEBO_GAIN = 0.5


def ros2_control_urdf(robot: Robot, plugin: str, controllers_file: Path) -> str:
    """Each joint takes a position, under its `servos.topics.joint_names`, and starts seated."""
    if robot.servos.on_topics and robot.servos.topics.angles != "joint":
        raise OptionError(
            "this URDF has the joints' own angles, and servos.topics.angles is servo; add the"
            " ros2_control tags to your own URDF, or remove that key"
        )
    root = fromstring(robot_urdf(robot), XMLParser(target=TreeBuilder(insert_comments=True)))
    outside = dict(zip(robot.joint_names, robot.outside_joint_names, strict=True))
    for joint in root.findall("joint"):
        joint.set("name", outside.get(joint.attrib["name"], joint.attrib["name"]))
    system = add(root, "ros2_control", name=robot.name, type="system")
    add(add(system, "hardware"), "plugin").text = plugin
    seated = seated_pose(robot).tolist()
    for name, spec, start in zip(outside.values(), robot.joint_specs, seated, strict=True):
        joint = add(system, "joint", name=name)
        goal = _add_interface(
            joint, "command_interface", "position", min=spec.lower, max=spec.upper
        )
        # A controller manager that enforces position limits throws when a joint is measured 0.5°
        # beyond one, as a limp or loaded joint may be. Our goals keep the limits themselves.
        add(goal, "limits", enable="false")
        _add_interface(joint, "state_interface", "position", initial_value=start)
        _add_interface(joint, "state_interface", "velocity")
    if plugin == _GAZEBO_HARDWARE:  # there the controller manager runs inside the simulator
        manager = add(
            add(root, "gazebo"),
            "plugin",
            filename="gz_ros2_control-system",
            name="gz_ros2_control::GazeboSimROS2ControlPlugin",
        )
        add(manager, "parameters").text = str(controllers_file)
        add(manager, "position_proportional_gain").text = str(_GAZEBO_GAIN)
    indent(root)
    return f'<?xml version="1.0"?>\n{tostring(root, "unicode")}\n'


def _add_interface(joint: Element, tag: str, name: str, **parameters: float) -> Element:
    interface = add(joint, tag, name=name)
    for key, value in parameters.items():
        add(interface, "param", name=key).text = f"{value:.6f}"
    return interface
