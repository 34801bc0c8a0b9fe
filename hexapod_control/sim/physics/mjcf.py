"""The MuJoCo model of a robot on a terrain, as XML."""

from dataclasses import dataclass
from itertools import chain
from math import radians, sqrt
from xml.etree.ElementTree import Element, tostring

import mujoco
import numpy as np
from transforms3d.euler import euler2quat

from hexapod_control.kinematics.legs import make_leg
from hexapod_control.robot.links import ZERO, Link, Linkage, Vector
from hexapod_control.robot.markup import add
from hexapod_control.robot.model import GRAVITY, LEG_NAMES, Robot
from hexapod_control.sim.physics.servo_fit import motor_of
from hexapod_control.sim.physics.wear import Wear
from hexapod_control.sim.terrain import Relief, Terrain

STEP = 0.003
_SHAFT_DRAG = 0.005  # N m s/rad, of the grease on an output shaft that moves within its play
_LOCKING_FRICTION = 0.2  # of the stall torque
_BEYOND_LIMITS = radians(5)  # to the end stops: the room that the manual has owners leave
_LEAST_FLEX = radians(0.05)  # a stiffer bracket would need a shorter step
_STIFF = (2 * STEP, 1.0)  # the hardest constraint that the step allows
_FIRM = (0.999, 0.999, 0.001)  # so little of a constraint gives way that friction does not creep
_TEETH = (0.5, 0.98, 0.002)  # gears take up a load over a tenth of a degree, and so do not bounce
_QUICKEST_DAMPING = 0.5 / STEP  # 1/s; a contact that is damped much faster makes feet skate
_FOAM_DAMPING = 1.0  # of the critical; an estimate

_SCENE = """
<mujoco>
  <compiler angle="radian" autolimits="true"/>
  <option timestep="{step}" integrator="implicitfast" gravity="0 0 -{gravity}"
          cone="elliptic" impratio="80" jacobian="sparse"/>
  <visual>
    <global offwidth="1280" offheight="720"/>
    <headlight ambient="0.45 0.45 0.45" diffuse="0.3 0.3 0.3" specular="0 0 0"/>
    <quality shadowsize="2048"/>
  </visual>
  <statistic extent="1.5"/>
  <default>
    <geom friction="{grip}" contype="1" conaffinity="0" rgba="0.2 0.22 0.25 1"
          solref="0.012 1" solimp="0.92 0.98 0.001"/>
    <default class="ground"><geom contype="0" conaffinity="1" material="ground"/></default>
  </default>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1="0.7 0.8 0.9" rgb2="1 1 1" width="32"/>
    <texture name="tiles" type="2d" builtin="checker" rgb1="1 1 1" rgb2="0.9 0.9 0.9"
             width="64" height="64"/>
    <material name="ground" texture="tiles" texuniform="true" texrepeat="5 5" specular="0"/>
  </asset>
  {parts}
</mujoco>
"""


@dataclass(frozen=True)
class Variation:
    """How the simulated robot differs from what its file says."""

    wear: Wear
    payload: float = 0.0  # kg, on top of the body
    friction_scale: float = 1.0  # of the servos' dry friction
    armature_scale: float = 1.0


def rotor_name(joint: str, wear: Wear) -> str:
    """The MuJoCo joint that a motor drives. Without play it is the robot's own."""
    return f"{joint}_rotor" if wear.play.any() else joint


def write_mjcf(robot: Robot, terrain: Terrain, variation: Variation) -> str:
    """The robot's parts collide with the ground, and not with each other."""
    world, equality, tendon = Element("worldbody"), Element("equality"), Element("tendon")
    base = _add_base(world, robot, variation)
    linkage = make_leg(robot.leg).linkage()
    sensor, asset = Element("sensor"), Element("asset")
    add(sensor, "gyro", site="imu")
    add(sensor, "accelerometer", site="imu")
    for leg in LEG_NAMES:
        _add_leg(base, robot, leg, make_leg(robot.leg_of(leg)).linkage(), variation)
        for pin in range(len(linkage.pins)):
            sites = {f"site{side + 1}": f"{leg}_pin{pin}_{side}" for side in (0, 1)}
            add(equality, "connect", solref=_STIFF, solimp=(0.99, 0.999, 0.001), **sites)
        add(sensor, "force", site=f"{leg}_foot")
    _add_motors(world, tendon, sensor, robot, linkage, variation)
    actuator = Element("actuator")
    for name in robot.joint_names:
        add(actuator, "motor", joint=rotor_name(name, variation.wear))
    _add_terrain(world, terrain)
    if terrain.relief:
        _add_relief(world, asset, terrain.relief, terrain.floor)
    add(world, "body", name="hand", mocap="true")
    grasp = {"relpose": (0, 0, 0, 1, 0, 0, 0), "solref": _STIFF, "active": "false"}
    add(equality, "weld", name="hold", body1="hand", body2="base_link", **grasp)
    sections = asset, world, equality, tendon, actuator, sensor
    parts = "".join(tostring(section, "unicode") for section in sections)
    return _SCENE.format(step=STEP, gravity=GRAVITY, grip=variation.wear.grip, parts=parts)


def shape_relief(model: mujoco.MjModel, relief: Relief) -> None:
    """Give the model a relief's heights, which would be slow to write out as XML."""
    model.hfield_data[:] = ((relief.heights - relief.heights.min()) / _rise(relief)).T.ravel()


def soften_floor(model: mujoco.MjModel, robot: Robot, sink: float) -> None:
    """Make the floor a damped spring that gives `sink` metres under a third of the robot's weight.

    MuJoCo scales a contact by the foot's inertia, which only the compiled model knows.
    """
    mass = robot.mass / 3
    stiffness = mass * GRAVITY / sink
    damping = 2 * _FOAM_DAMPING * sqrt(stiffness * mass)
    lightness = np.mean([model.body(f"{leg}_foot").invweight0[0] for leg in LEG_NAMES])
    # The lower its impedance, the less mass a contact adds to the spring, and the faster it damps.
    impedance = 1 / (1 + _QUICKEST_DAMPING / (lightness * damping))
    floor = model.geom("floor")
    floor.priority[:], floor.solimp[:2] = 1, impedance
    floor.solref[:] = -(1 - impedance) * lightness * np.array((stiffness, damping))


def _add_base(world: Element, robot: Robot, variation: Variation) -> Element:
    payload = variation.payload
    base = add(world, "body", name="base_link")
    add(base, "freejoint")
    add(base, "site", name="imu", group=5, **_pose(ZERO, (*variation.wear.imu_skew, 0.0)))
    add(base, "light", pos=(0.5, -1, 2.5), dir=(-0.2, 0.4, -1), mode="trackcom")
    x, y, z = (side / 2 for side in robot.body.size)
    add(base, "geom", type="box", size=(x, y, z), mass=robot.body.mass, rgba=(0.9, 0.45, 0.1, 1))
    if payload > 0:
        add(base, "geom", type="box", size=(x / 3, y / 3, 0.02), pos=(0, 0, z + 0.02), mass=payload)
    return base


def _add_leg(base: Element, robot: Robot, leg: str, linkage: Linkage, variation: Variation) -> None:
    mount, foot = robot.legs[leg], linkage.foot
    bracket = add(base, "body", name=f"{leg}_mount", **_pose(mount.position, (0, 0, mount.yaw)))
    _add_flex(bracket, robot, leg, variation.wear)
    bodies: dict[str | None, Element] = {None: bracket}
    for link in linkage.links:
        name, frame = f"{leg}_{link.name}", link.frame
        body = add(bodies[frame.parent], "body", name=name, **_pose(frame.origin, frame.rpy))
        bodies[link.name] = body
        kind = "slide" if link.sliding else "hinge"
        add(body, "joint", name=name, type=kind, axis=link.axis, **_end_stops(robot, link))
        inertial = _pose(link.middle, link.rod_rpy)
        add(body, "inertial", mass=link.mass, diaginertia=link.inertia, **inertial)
        # The shin stops short, so that on open ground only the foot touches.
        centre, length = link.rod(2.5 * robot.leg.foot_radius if link.name == foot.parent else 0.0)
        rod = {"size": (link.radius, length / 2), **_pose(centre, link.rod_rpy)}
        add(body, "geom", type="capsule", **rod)
    tip = add(bodies[foot.parent], "body", name=f"{leg}_foot", **_pose(foot.origin, foot.rpy))
    # The foot is a body only so that its force can be read. MuJoCo scales a contact's softness by
    # the inertia at the body's centre, so that is put where the shin's is.
    shin = next(link for link in linkage.links if link.name == foot.parent)
    add(tip, "inertial", pos=(0, 0, shin.length / 2), mass=0, diaginertia=ZERO)
    radius = robot.leg.foot_radius
    add(tip, "geom", name=f"{leg}_foot", size=radius, pos=(0, 0, radius))
    add(tip, "site", name=f"{leg}_foot", group=5)
    for pin, places in enumerate(linkage.pins):
        for side, place in enumerate(places):
            name = f"{leg}_pin{pin}_{side}"
            add(bodies[place.parent], "site", name=name, pos=place.origin, group=5)
    if linkage.pins:
        _draw_brackets(bodies, linkage)


def _draw_brackets(bodies: dict[str | None, Element], linkage: Linkage) -> None:
    """A loop's joints lie off their links' rods. These bars to them are only for the eye."""
    for place in (*(link.frame for link in linkage.links), *chain(*linkage.pins)):
        if any(place.origin):
            bar = {"fromto": (*ZERO, *place.origin), "size": linkage.links[0].radius / 2}
            add(bodies[place.parent], "geom", type="capsule", contype=0, mass=0, **bar)


def _add_flex(bracket: Element, robot: Robot, leg: str, wear: Wear) -> None:
    """All the bending of a leg is put where its moment is greatest, at the body."""
    flex = float(wear.flex[LEG_NAMES.index(leg)])
    if flex > _LEAST_FLEX:
        stiffness = robot.mass * GRAVITY / 6 * robot.stances["normal"].reach / flex
        inertia = stiffness * STEP**2  # keeps the spring slow enough for the step
        spring = {"stiffness": stiffness, "damping": sqrt(stiffness * inertia), "armature": inertia}
        add(bracket, "joint", name=f"{leg}_flex", axis=(0, 1, 0), **spring)
        _make_weightless(bracket)


def _make_weightless(body: Element) -> None:
    """MuJoCo wants some mass in whatever moves."""
    add(body, "inertial", pos=ZERO, mass=1e-9, diaginertia=(1e-12,) * 3)


def _end_stops(robot: Robot, link: Link) -> dict[str, object]:
    if (joint := robot.leg.joints.get(link.name)) is None:
        return {}
    room = _BEYOND_LIMITS / link.gear
    return {
        "range": (joint.lower - room, joint.upper + room),
        "solreflimit": _STIFF,
        "solimplimit": _FIRM,
    }


def _add_motors(
    world: Element,
    tendon: Element,
    sensor: Element,
    robot: Robot,
    linkage: Linkage,
    variation: Variation,
) -> None:
    """A motor with play is a rotor of its own, tied to its joint by a tendon with that much slack.

    The tendon's force is the torque that the gears pass on. Damping is the motor's back EMF.
    """
    wear, links = variation.wear, {link.name: link for link in linkage.links}
    joints = {joint.get("name"): joint for joint in world.iter("joint")}
    for index, (name, servo) in enumerate(zip(robot.joint_names, robot.actuators, strict=True)):
        link, rotor = links[name.partition("_")[2]], rotor_name(name, wear)
        motor = motor_of(servo)
        friction = servo.mechanics.friction * variation.friction_scale * float(wear.friction[index])
        if link.locking:
            friction = _LOCKING_FRICTION * servo.stall_torque
        drive = {
            "damping": motor.torque / motor.top_speed * link.gear**2,
            "armature": motor.inertia * variation.armature_scale * link.gear**2,
            "frictionloss": friction * link.gear,
            "solimpfriction": _FIRM,
        }
        if rotor == name:
            joints[name].attrib |= add(Element("motor"), "joint", **drive).attrib
            continue
        joints[name].set("damping", str(_SHAFT_DRAG * link.gear**2))
        body = add(world, "body")
        add(body, "joint", name=rotor, **drive)
        _make_weightless(body)
        slack = float(wear.play[index]) / 2 / link.gear
        teeth = {"solreflimit": _STIFF, "solimplimit": _TEETH}
        gears = add(tendon, "fixed", name=name, range=(-slack, slack), **teeth)
        add(gears, "joint", joint=name, coef=1)
        add(gears, "joint", joint=rotor, coef=-1)
        add(sensor, "tendonlimitfrc", tendon=name)


def _add_terrain(world: Element, terrain: Terrain) -> None:
    ground: dict[str, object] = {"class": "ground"}
    floor = {"pos": (0, 0, terrain.floor), "rgba": (0.75, 0.77, 0.8, 1)}
    add(world, "geom", name="floor", type="plane", size=(0, 0, 1), **floor, **ground)
    parent = world
    if terrain.tilt is not None:
        # So heavy that it keeps the speed it is given, whatever the robot does on it.
        parent = add(world, "body", name="board", gravcomp=1)
        for name, axis in (("board_pitch", (0, 1, 0)), ("board_roll", (1, 0, 0))):
            add(parent, "joint", name=name, axis=axis, armature=100)
    for slab in terrain.slabs:
        shade = min(max(0.75 - 4 * slab.top, 0.4), 0.9)
        shape = {"size": tuple(side / 2 for side in slab.size), "rgba": (shade, 0.75, 0.65, 1)}
        pose = _pose(slab.centre, (0, -slab.incline, 0))
        add(parent, "geom", type="box", mass=1, **shape, **pose, **ground)
    for piece in terrain.rubble:
        shape = {"size": piece.size, "rgba": (0.6, 0.55, 0.5, 1)}
        add(parent, "geom", type=piece.shape, **shape, **_pose(piece.centre, piece.rpy), **ground)


def _add_relief(world: Element, asset: Element, relief: Relief, floor: float) -> None:
    (near, far), (right, left), lowest = relief.x, relief.y, float(relief.heights.min())
    size = (far - near) / 2, (left - right) / 2, _rise(relief), max(lowest - floor, 0.0) + 0.1
    columns, rows = relief.heights.shape
    add(asset, "hfield", name="relief", nrow=rows, ncol=columns, size=size)
    place = {"pos": ((near + far) / 2, (right + left) / 2, lowest), "class": "ground"}
    add(world, "geom", type="hfield", hfield="relief", rgba=(0.65, 0.7, 0.55, 1), **place)


def _rise(relief: Relief) -> float:
    return float(np.ptp(relief.heights)) or 1.0


def _pose(origin: Vector, rpy: Vector) -> dict[str, object]:
    return {"pos": origin, "quat": tuple(euler2quat(*rpy).tolist())}
