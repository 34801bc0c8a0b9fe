"""A robot on a terrain, in MuJoCo."""

import threading
from collections.abc import Sequence

import mujoco
import numpy as np
from transforms3d.euler import euler2quat

from hexapod_control.errors import OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.rotation import roll_pitch_yaw
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Floats
from hexapod_control.sim.courses.named import make_terrain
from hexapod_control.sim.physics.mjcf import STEP, Variation, shape_relief, soften_floor, write_mjcf
from hexapod_control.sim.physics.motors import Motors
from hexapod_control.sim.physics.truth import Truth, Witness
from hexapod_control.sim.physics.wear import DEFAULT_WEAR, Wear, draw_wear
from hexapod_control.sim.terrain import Terrain

_SETTLING_STEPS = 100
_BOARD_WAIT = 3.0  # s from the robot's rising to a board's first motion


class World:
    """The physics behind the emulated devices. The robot starts limp, on its belly.

    `wear` is a level, from which the seed draws a robot, or one robot's own imperfections.
    """

    def __init__(
        self,
        robot: Robot,
        terrain: str | Terrain = "flat",
        seed: int = 0,
        payload: float = 0.0,
        friction_scale: float = 1.0,
        stiffness_scale: float = 1.0,
        armature_scale: float = 1.0,
        wear: str | Wear = DEFAULT_WEAR,
    ) -> None:
        if seed < 0:
            raise OptionError(f"seed {seed} is negative; give a whole number from 0 up")
        _check_range("payload", payload, 0, 100)
        _check_range("friction scale", friction_scale, 0, 10)
        _check_range("stiffness scale", stiffness_scale, 0.1, 10)
        _check_range("armature scale", armature_scale, 0.1, 10)
        self.robot = robot
        if isinstance(terrain, str):
            terrain = make_terrain(f"rubble:{seed}" if terrain == "rubble" else terrain, robot)
        self.terrain = terrain
        self.wear = draw_wear(wear, len(robot.joint_names), seed) if isinstance(wear, str) else wear
        variation = Variation(self.wear, payload, friction_scale, armature_scale)
        self.model = mujoco.MjModel.from_xml_string(write_mjcf(robot, self.terrain, variation))
        if terrain.relief:
            shape_relief(self.model, terrain.relief)
        if self.terrain.sink:
            soften_floor(self.model, robot, self.terrain.sink)
        self.data = mujoco.MjData(self.model)
        self.time = 0.0
        self.tilt_start: float | None = None
        """When a board begins to move; None until the robot has risen on it."""
        joints = [self.model.joint(name).id for name in robot.joint_names]
        self._addresses = self.model.jnt_qposadr[joints].astype(np.intp)
        self._dofs = self.model.jnt_dofadr[joints].astype(np.intp)
        self._qpos, self._qvel = self.data.qpos, self.data.qvel
        self._steps, self._stepping = 0, threading.Lock()
        self._kinematics = BodyKinematics(robot)
        self._standing_height = -self._kinematics.stance_feet(robot.stances["normal"])[:, 2].mean()
        self._witness = Witness(self.model, self.data)
        self._imu_rotation = self.data.site("imu").xmat.reshape(3, 3)
        self._imu, self._shin_forces = self.data.sensordata[:6], self.data.sensordata[6:24]
        self.motors = Motors(self.model, self.data, robot, self.wear, stiffness_scale, seed)
        self._lay_down(*self.terrain.start(seed))

    @property
    def joint_positions(self) -> Floats:
        """The true ones, in the order of `Robot.joint_names`. Servos read `motors` instead."""
        positions: Floats = self._qpos[self._addresses]
        return positions

    @property
    def joint_velocities(self) -> Floats:
        """In the order of `Robot.joint_names`."""
        velocities: Floats = self._qvel[self._dofs]
        return velocities

    def advance(self, until_s: float, goal: Floats | None = None, from_s: float = 0.0) -> None:
        """Step to the last multiple of the step that is not after `until_s`.

        The motors take a `goal` on the way, in the step that passes `from_s`.
        """
        steps, after = (int(time / STEP + 1e-6) - self._steps for time in (until_s, from_s))
        if steps <= 0:
            return
        with self._stepping:
            if self.terrain.tilt is None:
                self.motors.step(steps, goal, after)
            else:
                for step in range(steps):
                    self._tilt_board()
                    self.motors.step(1, goal, after - step)
        self._steps += steps
        self.time = self._steps * STEP

    def imu(self) -> tuple[Floats, Floats, Floats]:
        """The rotation from the IMU's seat to the world, and its own rate and specific force."""
        readings = self._imu.copy()
        return self._imu_rotation.copy(), readings[:3], readings[3:]

    def foot_forces(self) -> Floats:
        """(6, 3) newtons, each in its sensor's frame. Compression is +z."""
        forces: Floats = -self._shin_forces.reshape(6, 3)
        return forces

    def pose(self) -> tuple[float, ...]:
        """The body's true x, y, z, roll, pitch and yaw, in far less time than `truth` takes."""
        x, y, z, w, *axis = self._qpos[:7].tolist()
        return x, y, z, *(roll_pitch_yaw((*axis, w)) or (0.0, 0.0, 0.0))

    def truth(self) -> Truth:
        """What is really so, for judging. Another thread may be advancing the world."""
        with self._stepping:
            return self._witness.truth()

    def hold_body(self, position: Sequence[float], rpy: Sequence[float] = (0, 0, 0)) -> None:
        """Put the body somewhere and keep it there, as a stand or a hand would."""
        self._place_body(position, rpy)
        self.data.mocap_pos[0], self.data.mocap_quat[0] = self._qpos[:3], self._qpos[3:7]
        self.data.eq_active[self.model.equality("hold").id] = True
        mujoco.mj_forward(self.model, self.data)

    def release_body(self) -> None:
        """Let go of the body."""
        self.data.eq_active[self.model.equality("hold").id] = False

    def place_joints(self, joints: Floats) -> None:
        """Put the joints somewhere, at rest, as a hand would while the servos are limp."""
        rows = joints.reshape(6, -1).tolist()
        for name, leg, row in zip(LEG_NAMES, self._kinematics.legs, rows, strict=True):
            for link, position in zip(leg.linkage().links, leg.link_positions(row), strict=True):
                joint = self.data.joint(f"{name}_{link.name}")
                joint.qpos[0], joint.qvel[0] = position, 0.0
        self.motors.follow_the_joints()
        mujoco.mj_forward(self.model, self.data)

    def _place_body(self, position: Sequence[float], rpy: Sequence[float]) -> None:
        self._qpos[:3], self._qpos[3:7], self._qvel[:6] = position, euler2quat(*rpy), 0.0

    def _lay_down(self, x: float, y: float, heading: float) -> None:
        sit = self.robot.stances["sit"]
        joints, _ = self._kinematics.inverse(self._kinematics.stance_feet(sit))
        feet, (length, width, depth) = self._kinematics.forward(joints), self.robot.body.size
        belly = np.linspace(-length, length, 5)[:, None] / 2 + 0.5j * np.linspace(-width, width, 5)
        under = np.append(belly, feet[:, 0] + 1j * feet[:, 1]) * np.exp(1j * heading)
        ground = max(
            self.terrain.height(x + point.real, y + point.imag) for point in under.tolist()
        )
        self._place_body((x, y, ground + max(depth / 2, -feet[:, 2].min())), (0, 0, heading))
        self.place_joints(joints)
        self.motors.step(_SETTLING_STEPS)
        self.data.time = 0.0
        self.motors.goal[:] = self.motors.read_positions()

    def _tilt_board(self) -> None:
        now, (roll, pitch) = self.data.time, (0.0, 0.0)
        if self.tilt_start is None:
            high = self._qpos[2] > 0.8 * self._standing_height
            if high and self.motors.torque_limit.any():
                self.tilt_start = now + _BOARD_WAIT
        elif self.terrain.tilt is not None and now > self.tilt_start:
            roll, pitch = self.terrain.tilt(now + STEP - self.tilt_start)
        self._qvel[-2:] = ((pitch, roll) - self._qpos[-2:]) / STEP


def _check_range(name: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise OptionError(f"{name} {value} is out of range; give one from {low} to {high}")
