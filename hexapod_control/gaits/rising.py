"""Getting up from any pose, and sitting down again, on whatever the feet find."""

from math import pi, sin

import numpy as np

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Activity, Body, Flags, Floats, Mode, State
from hexapod_control.smoothing import clip, lag_gain, smoothstep

_TUCK_SPEED = 0.19  # mean, of the servos' no-load speed
_FEET_CLEAR_TIME = 0.6  # s, for the force sensors to settle and be tared
_RAISE_SPEED = 0.33  # of the gait's lift speed
_SAG_ROOM = 0.12  # of the stroke; a gait may leave a loaded foot so near its hip that it folds shut
_FEET_IN = 0.4  # of the way up by which the feet are under the body, before they bear much
_FEET_FREE = 0.1  # of the way up from which the workspace binds; a seated foot may be outside it
_MOST_DRAG = 0.35  # of the stroke; pulling loaded feet in further stalls the servos that lift
_ARRIVED = 0.05  # of the stroke
_FOLDED_UP = 0.4  # of the stroke, by which a seated foot is above the body
_SWINGS = 2.0  # times the quickest, for a foot to step in or out
_SAG_FADES = 0.25  # of the way, at the top
_SHORTEST_TUCK, _SHORTEST_RISE = 0.3, 1.0  # s
_BLOCKED, _GIVE = 0.45, lag_gain(0.07)  # of a servo's stall current; how fast its leg then yields
_PRESSING, _CALMING = 0.15, lag_gain(0.12)  # of the weight; a free leg's servos show up to 0.1
_FELT, _FELT_FOR = 0.1, 2  # of the weight, and the ticks for which a foot on the ground bears it


class Riser:
    """Ramps the joints to the sitting pose, waits there, then lifts the body; or the reverse.

    On the way up a foot that meets the ground waits for the others. On the way down, a leg that
    cannot get to the sitting pose sits where it is. Long legs cannot bring their feet in while
    the body is low; those feet stand wide, step in when there is room, and step out to sit.
    """

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        robot = stepper.robot
        sit = robot.stances["sit"]
        self._seated = stepper.body.stance_feet(sit)
        self._seated_joints = self._joints = stepper.body.inverse(self._seated)[0]
        self._joint_speed = _TUCK_SPEED * robot.servos.no_load_speed
        self._free_steps = np.array([servo.no_load_speed * TICK for servo in robot.actuators])
        self._tuck_step = 0.0
        # The feet's height when they begin to bear the robot.
        self._bearing_z = min(-robot.body.size[2] / 2, float(self._seated[:, 2].max()))
        self._folds_up = self._seated[:, 2] > _FOLDED_UP * stepper.tuning.stroke
        self._drags = self._shortfall([self._bearing_z] * 6) > _MOST_DRAG
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.blend = self._tucked = self._waited = self._sag_room = 0.0
        self._lying = self._seated  # the feet when the body is on its belly
        self._risen = np.zeros(6)  # each foot's share of its way from there
        self._stepped = np.ones(6)  # each foot's share of its step inwards
        self._lift = self._stepper.stance.lift
        self._forces: Floats = np.zeros((6, 3))
        self._felt_for, self._seeking = np.zeros(6, int), True
        self._met_at = np.zeros(6)  # each foot's height when it first felt the ground

    @property
    def _rise_step(self) -> float:
        robot = self._stepper.robot
        way = abs(self._stepper.stance.depth - robot.stances["sit"].depth)
        return TICK / max(way / (_RAISE_SPEED * robot.gait.lift_speed), _SHORTEST_RISE)

    @property
    def height(self) -> float:
        """From 0 on its belly to 1 when it stands, by the foot that has got furthest."""
        return float(self._risen.max())

    def begin(self, state: State) -> Activity:
        """Start from the measured pose."""
        self._joints = state.body.joints
        furthest = float(np.abs(self._joints - self._seated_joints).max())
        self._tuck_step = TICK / max(furthest / self._joint_speed, _SHORTEST_TUCK)
        self._start_afresh()
        if self._drags and self._stepper.formation.is_whole:
            self._stepped = np.zeros(6)
        return Activity.TUCKING

    def step(self, activity: Activity, state: State) -> Activity:
        """Go on for a tick, upwards or down, and return the activity that follows."""
        blocked = self._blocked(state)
        if self._tucked < 1.0:
            self._give_way(state, blocked)
            self._tucked += self._tuck_step
            self.blend = smoothstep(self._tucked)
            return Activity.TUCKING
        if self._step_across(state):
            return Activity.RAISING
        if state.mode == Mode.SITTING:
            self._give_way(state, blocked)
            self._sag_room = _SAG_ROOM * self._stepper.tuning.stroke
            self._risen = np.maximum(self._risen - self._rise_step, 0.0)
            return Activity.LOWERING if self.height > 0.0 else Activity.SEATED
        self._waited += TICK
        if self._waited < _FEET_CLEAR_TIME:
            # Force sensors are tared only while the feet are clear, and else keep their zeros.
            return Activity.TUCKING if self._let_be(state) else Activity.FEET_CLEAR
        going = self._seek_the_ground(state, blocked) if self._seeking else True
        self._risen = np.minimum(self._risen + self._rise_step * going, 1.0)
        if min(self._risen.min(), self._stepped.min()) < 1.0:
            return Activity.RAISING
        self._lying = self._seated
        return Activity.EASING

    def feet(self) -> Floats:
        """The feet, between where they lie and wherever the stepper has them."""
        if self.height == 0.0:
            return self._lying
        stepper, rows = self._stepper, []
        ways = zip(stepper.feet, self._lying.tolist(), self._risen.tolist(), strict=True)
        for foot, (x, y, z), risen in ways:
            z += smoothstep(risen) * (foot.z - z)
            place = foot.xy
            if (stepped := float(self._stepped[foot.leg])) < 1.0:
                wide = stepper.workspace.clamp(foot.leg, place, self._bearing_z)
                place = wide + smoothstep(stepped) * (place - wide)
                z += self._lift * sin(pi * stepped)
            xy = complex(x, y) + smoothstep(risen / _FEET_IN) * (place - complex(x, y))
            if not foot.out:
                room = self._sag_room * smoothstep((1.0 - risen) / _SAG_FADES)
                bound = min(risen / _FEET_FREE, 1.0)
                xy += bound * (stepper.workspace.clamp(foot.leg, xy, z, room) - xy)
            rows.append((xy.real, xy.imag, z))
        return np.array(rows)

    def _shortfall(self, heights: list[float]) -> float:
        """By how much of the stroke a foot at its height, in metres, cannot get to its place."""
        stepper = self._stepper
        misses = (
            abs(stepper.workspace.clamp(foot.leg, foot.xy, z) - foot.xy)
            for foot, z in zip(stepper.feet, heights, strict=True)
        )
        return max(misses) / stepper.tuning.stroke

    def _step_across(self, state: State) -> bool:
        """Whether the body waits in this tick while two opposite feet step in, or out to sit."""
        stepper, ring, sitting = self._stepper, self._stepper.ring, state.mode == Mode.SITTING
        due = [leg for leg in ring if self._stepped[leg] != float(not sitting)]
        if not (self._drags and due and self.height > 0.0 and stepper.formation.is_whole):
            return False
        under_way = [leg for leg in due if 0.0 < self._stepped[leg] < 1.0]
        if not under_way:
            heights = self.feet()[:, 2].tolist()
            # A foot that comes from above the body has room there, but none on its way down.
            cramped = self._shortfall([min(z, self._bearing_z) for z in heights]) > _ARRIVED
            if not (cramped if sitting else not cramped or self._risen.min() == 1.0):
                return False
        if (state.body.out | state.body.failing).any():
            self._lift = 0.0  # no pair can be spared, so the feet slide after all
        first = (under_way or due)[0]
        pair = [first, ring[ring.index(first) - len(ring) // 2]]
        step = TICK / (_SWINGS * stepper.quickest_swing) * (-1.0 if sitting else 1.0)
        self._stepped[pair] = (self._stepped[pair] + step).clip(0.0, 1.0)
        return True

    def _blocked(self, state: State) -> Flags:
        """A servo that drives harder than its speed explains is pushing at something."""
        body = state.body
        if not body.effort.any():  # these servos tell no load
            return np.zeros(6, bool)
        speeds, self._joints = (body.joints - self._joints) / self._free_steps, body.joints
        currents = abs(body.effort) - np.maximum(speeds * np.sign(body.effort), 0.0)
        currents = currents.reshape(6, -1)
        # A leg that is folded upwards shakes about its hip, so only its femur and tibia can tell.
        currents[self._folds_up & (body.feet[:, 2] > 0.0), :-2] = 0.0
        blocked: Flags = currents.max(axis=1) > _BLOCKED
        return blocked & state.fresh & ~body.failing

    def _give_way(self, state: State, blocked: Flags) -> None:
        give = _GIVE * state.deflection * blocked[:, None]
        # What pushes a foot up from below the sitting pose is only the robot's weight.
        give[(give[:, 2] > 0.0) & (state.body.feet[:, 2] < self._seated[:, 2])] = 0.0
        # Nor does the ground say anything of where a leg may be that folds up far above it.
        give[self._folds_up & (state.body.feet[:, 2] < self._bearing_z)] = 0.0
        self._lying = self._lying + give

    def _let_be(self, state: State) -> bool:
        """Leave the feet that still press on something where they are, and say if there are any."""
        body = state.body
        self._forces = self._forces + _CALMING * (state.servo_forces - self._forces)
        pressing = np.linalg.norm(self._forces, axis=1) > _PRESSING * body.weight
        pressing &= state.fresh & ~(body.out | body.failing)
        self._lying = np.where(pressing[:, None], body.feet, self._lying)
        return bool(pressing.any())

    def _seek_the_ground(self, state: State, blocked: Flags) -> Flags:
        """The feet that go on in this tick. The belly bears the robot until all have done."""
        body = state.body
        usable = ~(body.out | body.failing)
        bears = (blocked | (body.contact & (state.support > _FELT))) & usable
        self._met_at = np.where(self._felt_for == 0, _heights(body), self._met_at)
        self._felt_for = (self._felt_for + 1) * (bears | (self._felt_for >= _FELT_FOR))
        found: Flags = self._felt_for >= _FELT_FOR
        if (found | ~usable | (self._risen == 1.0)).all():
            self._seeking = False
            self._stand_on(body, found)
        return ~found

    def _stand_on(self, body: Body, found: Flags) -> None:
        """On uneven ground the feet stay where they are, and the body rises level over them."""
        stepper, tuning, feet = self._stepper, self._stepper.tuning, body.feet
        # The later feet may have rocked the body, and so lifted an early one off its ground.
        heights = np.where(body.contact, _heights(body), np.minimum(_heights(body), self._met_at))
        even = tuning.feel.unevenness * tuning.probe_lift
        if not found.any() or min(np.ptp(feet[found, 2]), np.ptp(heights[found])) < even:
            return
        standing = [foot for foot in stepper.feet if found[foot.leg]]
        heights -= np.mean(heights[found] - [foot.rest_z for foot in standing])
        for foot in standing:
            x, y, _ = feet[foot.leg].tolist()
            foot.z = clip(float(heights[foot.leg]), *stepper.workspace.heights(foot.leg, foot.home))
            foot.xy = stepper.workspace.clamp(foot.leg, complex(x, y), foot.z)
        self._lying = np.where(found[:, None], feet, self._lying)
        self._risen[found], self._stepped[found] = 0.0, 1.0


def _heights(body: Body) -> Floats:
    """Metres by which each foot is above the body, along gravity."""
    roll, pitch = body.tilt.tolist()
    return body.feet @ (-pitch, roll, 1.0)
