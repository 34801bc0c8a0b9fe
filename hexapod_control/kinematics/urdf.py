"""A robot's URDF, written from its robot file."""

from xml.etree.ElementTree import Comment, Element, indent, tostring

from hexapod_control.kinematics.legs import make_leg
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.links import ZERO, Link, Linkage, Vector, box_inertia
from hexapod_control.robot.markup import add
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.robot.sight import OPTICAL_RPY

_COLOURS = {"body": (0.9, 0.45, 0.1, 1), "leg": (0.2, 0.22, 0.25, 1)}


def robot_urdf(robot: Robot) -> str:
    """Links are `base_link`, `imu_link`, and for each leg `lf_mount`, `lf_coxa` ... `lf_foot`.

    Each of `sight` and `frames` is a link of its name, and a camera also has `NAME_optical`.
    A URDF is a tree, so a leg with a closed loop is written with the loop cut at its pins.
    """
    root = Element("robot", name=robot.name)
    root.append(Comment(" Made by `hexapod urdf`. Edit the robot file, not this. "))
    for name, colour in _COLOURS.items():
        add(add(root, "material", name=name), "color", rgba=colour)
    # KDL refuses a root with inertia, so the torso is a link of its own.
    add(root, "link", name="base_link")
    torso = _add_link(root, "torso", "base_link", ZERO, ZERO)
    _add_shape(torso, "body", ZERO, ZERO, "box", size=robot.body.size)
    _add_mass(torso, ZERO, ZERO, robot.body.mass, box_inertia(robot.body.mass, robot.body.size))
    if robot.imu is not None:
        _add_link(root, "imu_link", "base_link", ZERO, robot.imu.mounting)
    for name, frame in (robot.sight | robot.frames).items():
        _add_link(root, name, "base_link", frame.position, frame.rpy)
    for name in (name for name, sensor in robot.sight.items() if sensor.kind != "range"):
        _add_link(root, f"{name}_optical", name, ZERO, OPTICAL_RPY)
    for leg in LEG_NAMES:
        _add_leg(root, robot, leg, make_leg(robot.leg_of(leg)).linkage())
    indent(root)
    return f'<?xml version="1.0"?>\n{tostring(root, "unicode")}\n'


def _add_leg(root: Element, robot: Robot, leg: str, linkage: Linkage) -> None:
    mount, foot, radius = robot.legs[leg], linkage.foot, robot.leg.foot_radius
    _add_link(root, f"{leg}_mount", "base_link", mount.position, (0.0, 0.0, mount.yaw))
    for link in linkage.links:
        name, frame = f"{leg}_{link.name}", link.frame
        element = _add_link(root, name, f"{leg}_{frame.parent or 'mount'}", frame.origin, frame.rpy)
        _free_joint(root[-1], robot, leg, link)
        centre, length = link.rod(2 * radius if link.name == foot.parent else 0.0)
        rod = {"radius": link.radius, "length": length}
        _add_shape(element, "leg", centre, link.rod_rpy, "cylinder", **rod)
        _add_mass(element, link.middle, link.rod_rpy, link.mass, link.inertia)
        if link.name == foot.parent:
            # On the shin, because importers invent a mass for a link that has only a shape.
            x, y, z = (rotation_matrix(*foot.rpy)[:, 2] * radius + foot.origin).tolist()
            _add_shape(element, "leg", (x, y, z), ZERO, "sphere", radius=radius)
    _add_link(root, f"{leg}_foot", f"{leg}_{foot.parent}", foot.origin, foot.rpy)


def _add_link(root: Element, name: str, parent: str, origin: Vector, rpy: Vector) -> Element:
    """Add a link, then the fixed joint of the same name that holds it."""
    link = add(root, "link", name=name)
    joint = add(root, "joint", name=name, type="fixed")
    add(joint, "parent", link=parent)
    add(joint, "child", link=name)
    add(joint, "origin", xyz=origin, rpy=rpy)
    return link


def _free_joint(joint: Element, robot: Robot, leg: str, link: Link) -> None:
    add(joint, "axis", xyz=link.axis)
    spec = robot.leg.joints.get(link.name)
    if spec is None:
        joint.set("type", "continuous")
        return
    joint.set("type", "prismatic" if link.sliding else "revolute")
    servo = robot.actuators[robot.joint_names.index(f"{leg}_{link.name}")]
    effort, speed = servo.stall_torque * link.gear, servo.no_load_speed / link.gear
    add(joint, "limit", lower=spec.lower, upper=spec.upper, effort=effort, velocity=speed)


def _add_shape(
    link: Element, material: str, origin: Vector, rpy: Vector, shape: str, **dimensions: object
) -> None:
    for use in ("visual", "collision"):
        part = add(link, use)
        add(part, "origin", xyz=origin, rpy=rpy)
        add(add(part, "geometry"), shape, **dimensions)
        if use == "visual":
            add(part, "material", name=material)


def _add_mass(link: Element, origin: Vector, rpy: Vector, mass: float, inertia: Vector) -> None:
    inertial = add(link, "inertial")
    add(inertial, "origin", xyz=origin, rpy=rpy)
    add(inertial, "mass", value=mass)
    add(inertial, "inertia", ixx=inertia[0], ixy=0, ixz=0, iyy=inertia[1], iyz=0, izz=inertia[2])
