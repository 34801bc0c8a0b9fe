"""The posture stage: the gait's plan in, foot targets for the real body out."""

from dataclasses import replace
from math import cos, sin, tan

import numpy as np

from hexapod_control.kinematics.distribution import distribute
from hexapod_control.kinematics.workspace import Workspace
from hexapod_control.posture.body_pose import BodyPose
from hexapod_control.posture.ground import Ground
from hexapod_control.posture.levelling import share_load, turn_body
from hexapod_control.posture.offsets import FootOffsets
from hexapod_control.posture.rest import Rest
from hexapod_control.posture.slack import Slack
from hexapod_control.posture.snags import Snags
from hexapod_control.posture.vmc import Vmc
from hexapod_control.robot.model import TICK, Robot, Stance
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.signals import Activity, Floats, Plan, PostureMode, Targets
from hexapod_control.smoothing import approach, lag_gain, shorten

_DOWN = np.array((0.0, 0.0, -1.0))
_SERVO_GAIN = lag_gain(0.06)  # how a servo follows its goal
_DOWN_GAIN = lag_gain(0.3)  # longer than the rocking of a step
_ENGAGING = TICK / 1.0  # a mode takes a second to come in
_MOST_DRIFT = 0.03  # rad
_NEARLY_STRAIGHT = 0.15  # of the stroke from the end of a leg's reach
_UPHILL_ROOM = 0.3  # of the stroke, which a walking robot can spare to keep over its feet
_UPHILL_SPEED = 0.15  # of the lift speed


class PostureController:
    """Works in the best mode that was asked for and that the working sensors allow.

    Tilts here are slopes, x + iy, pointing to the higher side: -pitch + i roll.
    """

    def __init__(self, robot: Robot, stance: Stance, posture: str) -> None:
        self._robot, self._stance = robot, stance
        self._workspace = Workspace(robot, stance)
        self.tune(robot.posture)
        self.select(posture)
        self._reset()

    def tune(self, tuning: PostureTuning) -> None:
        """Use other gains from the next tick on."""
        self._tuning = tuning

    def select(self, posture: str) -> None:
        """Ask for `off`, `level`, `vmc` or `auto` from the next tick on."""
        self._wanted = PostureMode.VMC if posture == "auto" else PostureMode[posture.upper()]

    def _reset(self) -> None:
        gait = self._robot.gait
        self._pose = BodyPose(gait, max(map(abs, self._workspace.origins)) + self._stance.reach)
        self._offsets = FootOffsets(self._workspace, gait.lift_speed)
        self._ground, self._vmc = Ground(), Vmc(self._offsets)
        self._snags, self._rest, self._targets = Snags(gait), Rest(), Targets()
        self._slack = Slack(self._robot)
        self._aim = self._drift = self._turned = self._shift = self._downhill = 0j
        self._engaged = self._preloading = self._rise = 0.0
        self._mode = PostureMode.OFF

    def step(self, plan: Plan) -> Targets:
        """Correct one tick."""
        if plan.activity == Activity.IDLE:
            self._reset()
            body = plan.body
            held = Targets(plan.stamp, joints=body.joints, feet=plan.feet, down=_DOWN)
            return replace(held, compliance=body.compliance, slack=self._slack.step(body, False))
        body, tuning = plan.body, self._tuning
        up = plan.activity.is_up
        free = up and not plan.levels_body
        mode = min(self._wanted, body.best_posture) if free else PostureMode.OFF
        self._engaged = min(self._engaged + _ENGAGING, 1.0) if mode == self._mode else 0.0
        self._mode = mode
        self._pose.follow(plan.body_pose if up else np.zeros(6), tuning)
        roll, pitch = body.tilt.tolist()
        tilt = complex(-pitch, roll)
        if up:
            self._ground.step(plan, tilt, self._turned, tuning.max_level)
        standing = [leg for leg, down in enumerate(plan.stance.tolist()) if down]
        lean = self._ground.lean(tuning.max_level, self._is_cramped(plan)) if mode else 0j
        _, _, raised, posed_roll, posed_pitch, _ = self._pose.pose.tolist()
        posed = complex(-posed_pitch, posed_roll)
        # The body follows a new pose as late as its servos do; the feedback must not hurry it.
        self._aim += _SERVO_GAIN * (posed + lean - self._aim)
        self._rise += _SERVO_GAIN * (raised - self._rise)
        feet = self._pose.apply(plan.feet).tolist()
        shift = self._shift_uphill(plan, lean)
        points = [complex(x, y) + shift for x, y, _ in feet]
        yields = mode == PostureMode.VMC and not (plan.feels_ground or plan.placing)
        points = self._snags.step(plan, points, yields)
        planned = [z for _, _, z in feet]
        height_error = self._height_error(plan, planned, standing, raised)
        correcting = bool(mode) or (up and plan.feels_ground and not body.slow_bus)
        moment = body.weight * complex(*body.balance.tolist())
        loads = distribute(points, plan.bearing.tolist(), body.weight, moment)
        self._turned = 0j
        self._offsets.follow(plan.feet[:, 2].tolist())
        if mode and plan.activity == Activity.STANDING and not plan.feels_ground:
            # A timed gait takes its feet back to a flat floor, but the ground stays as it is.
            self._offsets.keep_shape([leg for leg in standing if body.contact[leg]])
        error = self._aim - tilt if mode else self._ground.under_body + posed
        if correcting and self._rests(plan, self._last_aim - tilt if mode else error, height_error):
            slack = self._slack.step(body, still=True)
            return replace(self._targets, stamp=plan.stamp, joints=body.joints, slack=slack)
        supported = sum(body.contact.tolist()) >= (2 if plan.activity == Activity.WALKING else 3)
        if not (correcting or plan.placing):
            self._offsets.fade()
        elif supported and not plan.placing:
            self._correct(plan, points, height_error, error)
            self._offsets.share_slope(points, standing, keep=not plan.feels_ground)
        self._preloading = approach(self._preloading, float(correcting), _ENGAGING)
        heights = self._offsets.heights(points, planned)
        feet = [[p.real, p.imag, z] for p, z in zip(points, heights, strict=True)]
        still = plan.activity == Activity.STANDING and feet == self._targets.feet.tolist()
        self._targets = Targets(
            stamp=plan.stamp,
            posture=mode,
            setpoint=np.array((body.height + height_error, self._aim.imag, -self._aim.real)),
            blend=plan.blend,
            joints=body.joints,
            feet=np.array(feet),
            down=self._down(plan, tilt, correcting),
            loads=np.array(loads) * self._preloading,
            compliance=body.compliance,
            tuck=plan.tuck,
            slack=self._slack.step(body, still) + plan.bend,
        )
        return self._targets

    def _is_cramped(self, plan: Plan) -> bool:
        """Whether a leg has run out of reach, on the ground or on its way down to it."""
        spare, offsets = _NEARLY_STRAIGHT * self._robot.gait.stroke, self._offsets
        for leg, (x, y, z) in enumerate(plan.feet.tolist()):
            if plan.stance[leg] and offsets.at_limit[leg]:
                return True
            if plan.feels_ground and not plan.stance[leg] and offsets.rises[leg] <= 0.0:
                lowest, _ = self._workspace.heights(leg, complex(x, y))
                if z + offsets.own[leg] < min(lowest + spare, -plan.depth - 2 * spare):
                    return True
        return False

    @property
    def _last_aim(self) -> complex:
        _, roll, pitch = self._targets.setpoint.tolist()
        return complex(-pitch, roll)

    def _rests(self, plan: Plan, error: complex, height_error: float) -> bool:
        """Whether the last goals will do, because nothing has changed and little is wrong."""
        situation, vmc = None, self._mode == PostureMode.VMC
        if plan.activity == Activity.STANDING and self._engaged == self._preloading == 1.0:
            # Only soles tell surely enough that the ground has gone from under one foot of six.
            soles = plan.body.contact.tolist() if vmc else None
            situation = plan.feet.tolist(), self._pose.pose.tolist(), soles, self._tuning
        error *= bool(self._mode) or not plan.levels_body
        return self._rest.step(situation, error, height_error * vmc, self._tuning)

    def _correct(
        self, plan: Plan, points: list[complex], height_error: float, error: complex
    ) -> None:
        tuning, offsets = self._tuning, self._offsets
        if self._mode:
            self._drift = shorten(self._drift + tuning.tilt_integral * TICK * error, _MOST_DRIFT)
            error = self._engaged * (error + self._drift)
        if self._mode == PostureMode.VMC:
            self._vmc.step(plan, points, self._engaged * height_error, error, tuning)
        else:
            gain = tuning.level_gain if self._mode else tuning.follow_gain * (not plan.levels_body)
            self._turned = turn_body(plan, points, gain * TICK * error, offsets, tuning)
            still = plan.activity == Activity.STANDING and self._robot.servos.feels_load
            if (plan.feels_ground or still) and not plan.body.slow_bus:
                share_load(plan, points, offsets, tuning)

    def _height_error(
        self, plan: Plan, planned: list[float], standing: list[int], raised: float
    ) -> float:
        """How far the body is below its set-point, by the standing feet in contact (7.1)."""
        feet, contact = plan.body.feet.tolist(), plan.body.contact.tolist()
        errors = [
            feet[leg][2]
            - planned[leg]
            - (self._offsets.slope * complex(*feet[leg][:2]).conjugate()).real
            for leg in standing
            if contact[leg]
        ]
        return sum(errors) / len(errors) + self._rise - raised if errors else 0.0

    def _shift_uphill(self, plan: Plan, lean: complex) -> complex:
        """The feet's offset that keeps a leaning body over them; a feeling gait does its own."""
        wanted = 0j
        if lean and not plan.feels_ground:
            walking = plan.activity == Activity.WALKING
            room = self._robot.gait.stroke * (_UPHILL_ROOM if walking else 1.0)
            wanted = shorten(-lean / abs(lean) * tan(abs(lean)) * plan.depth, room)
        step = _UPHILL_SPEED * self._robot.gait.lift_speed * TICK
        self._shift += shorten(wanted - self._shift, step)
        return self._shift

    def _down(self, plan: Plan, tilt: complex, correcting: bool) -> Floats:
        """Gravity's direction in `base_link`, by the IMU or else by the centre of pressure."""
        downhill = -tilt if self._mode else complex(*plan.body.balance.tolist()) / plan.depth
        self._downhill += _DOWN_GAIN * (shorten(downhill, 1.0) * correcting - self._downhill)
        angle = abs(self._downhill)
        if angle < 1e-6:
            return _DOWN
        across = self._downhill * sin(angle) / angle
        return np.array((across.real, across.imag, -cos(angle)))
