"""The adaptive gait: a tripod whose feet feel for the ground while the body keeps moving.

It is Zoula's seamless tripod (2019, 4.2.2), with contact from the force sensors or else from a
model of the servos' lag. A tripod waits to lift until the other carries the robot. The posture
stage keeps the body level, or without an IMU parallel to the plane of the footholds, as Mrva does.
"""

from hexapod_control.gaits.base import Gait
from hexapod_control.gaits.probe import ProbeSwing, Stage
from hexapod_control.gaits.reflexes import Reflexes, touch_down
from hexapod_control.gaits.retreat import Retreat
from hexapod_control.gaits.ride_height import RideHeight
from hexapod_control.gaits.sliding import SlideWatch
from hexapod_control.gaits.stepper import Foot, Stepper
from hexapod_control.gaits.twist import STILL, Twist
from hexapod_control.kinematics.plane import Plane, fit_plane
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Notice, State
from hexapod_control.smoothing import clip

_CARRIED = 0.85  # of the weight on the standing three before the others leave the ground
_FIRM = 0.05  # of the weight
_PATIENCE = 8  # ticks to wait for that; the rise itself then hands over the rest
_OVERLAP = 0.2  # s for which both tripods stand
_OFFSET_GAIN = 0.4
_EASY_STROKE = 0.7  # of the gait's stroke, as the next two
_FULL_STROKE = 1.25
_WARY_STROKE = 0.8  # where the ground rises steeply, or is uneven and felt by servos only
_STEEP = 0.16  # rad, against the body
_LEAST_HASTE = 0.33
_SERVO_CARE = 0.7  # of the probing speed without force sensors, as the servos feel ground later
_STUMBLE = 4  # ticks that a standing foot may hang before the lifted ones come down to help
_SMOOTH = 0.008  # m from one plane, for footholds that foretell the next


class Adaptive(Gait):
    """Its pace is what the ground allows: the body slows while a foot is still searching."""

    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        self._reflexes = Reflexes(stepper)
        self._retreat = Retreat(stepper, touch_down)
        self._height = RideHeight(stepper)
        self._slides = SlideWatch(stepper)
        self._turning_back = False
        self._swings: list[ProbeSwing] = []
        self._haste = self._care = 1.0
        self._smooth_ground: Plane | None = None

    def step(self, command: Twist, state: State) -> None:
        stepper = self.stepper
        commanded = (state.body.feet[:, 2] - state.deflection[:, 2]).tolist()
        for foot, z in zip(stepper.feet, commanded, strict=True):
            foot.offset += _OFFSET_GAIN * (clip(z - foot.z, -0.06, 0.06) - foot.offset)
        self._reflexes.step(state)
        self.gather_under_weight(state)
        command = self.unless_blocked(command)
        if self.notice == Notice.NONE:
            self._retreat.forgive()
        self._watch_for_dead_ends(command, state)
        self._watch_for_slides(state)
        if self._retreat.active:
            self._retreat.step()
        else:
            self._walk(command, state)
        self._retreat.remember()
        self._height.step(self.raised, self._reflexes.hanging)
        self.lean = self._height.lean

    def _walk(self, command: Twist, state: State) -> None:
        stepper = self.stepper
        ground, smooth = self._plane_of_footholds()
        self._care = 1.0 if smooth or state.sensed.all() else _SERVO_CARE
        self._choose_haste(command)
        stance_time = self._step_time + _OVERLAP
        self._smooth_ground, steep = ground if smooth else None, abs(ground.slope) > _STEEP
        stroke = _FULL_STROKE * stepper.tuning.stroke - 0.6 * stepper.off_centre
        if steep or self._care < 1.0:
            stroke = min(stroke, _WARY_STROKE * stepper.tuning.stroke)
        command = stepper.limit(command, stroke / stance_time)
        stepper.drive(command.scaled(self._pace()))
        if command != STILL and self._all_carry():
            self._lift_tripod(command)
        if swings := [swing for swing in self._swings if swing.foot.swing is swing]:
            self._steer(swings, command, stance_time, state)
        elif command == STILL:
            self._swings = []

    @property
    def _swing_time(self) -> float:
        """Seconds in the air at full haste."""
        tuning = self.stepper.tuning
        lowering = 1.2 * tuning.probe_lift / (self._care * tuning.probe_speed)
        return 1.25 * tuning.stroke / tuning.max_speed + lowering

    @property
    def _step_time(self) -> float:
        """Seconds from one tripod's lift-off to the other's, on ground as high as the last."""
        return float(_OVERLAP + self._swing_time / self._haste**0.75)

    def _plane_of_footholds(self) -> tuple[Plane, bool]:
        """Their plane, and whether they lie so near to it that it foretells the next one."""
        places = [foot.swing.origin if foot.swing else foot.xy for foot in self.stepper.feet]
        heights = [foot.ground_z for foot in self.stepper.feet]
        ground = fit_plane(places, heights)
        misses = (abs(ground.at(xy) - z) for xy, z in zip(places, heights, strict=True))
        return ground, max(misses) < _SMOOTH

    def _choose_haste(self, command: Twist) -> None:
        """Step no faster than the command needs."""
        speed = command.fastest(self.stepper.homes)
        if speed > 0.0:
            spare = _EASY_STROKE * self.stepper.tuning.stroke / speed - 2 * _OVERLAP
            self._haste = clip((self._swing_time / max(spare, TICK)) ** (4 / 3), _LEAST_HASTE, 1.0)

    def _all_carry(self) -> bool:
        feet, hanging = self.stepper.feet, self._reflexes.hanging
        return not any(foot.swing or foot.bearing < 1.0 or hanging[foot.leg] for foot in feet)

    def _stumbling(self) -> bool:
        """Whether fewer than three feet have borne the robot for some time."""
        hanging = self._reflexes.hanging
        return sum(not f.swing and hanging[f.leg] < _STUMBLE for f in self.stepper.feet) < 3

    def _pace(self) -> float:
        """The share of the command that is safe now."""
        if self._stumbling() or self._turning_back:
            return 0.0
        lift, pace = self.stepper.tuning.probe_lift, 1.0
        for swing in self._swings:
            if swing.foot.swing is swing:
                pace = min(pace, 2.0 - (swing.apex - lift - swing.foot.true_z) / (0.5 * lift))
        return clip(pace, 0.0, 1.0)

    def _lift_tripod(self, command: Twist) -> None:
        stepper = self.stepper
        fresh_start = stepper.velocity == STILL and not self._swings

        def urgency(legs: tuple[int, ...]) -> tuple[float, int]:
            feet = [stepper.feet[leg] for leg in legs]
            behind = sum(((f.home - f.xy) * command.at(f.home).conjugate()).real for f in feet)
            # After a start or a reversal the tripod with less stroke left goes first.
            return behind if fresh_start else 0.0, -max(f.lifted_at for f in feet)

        legs = max(stepper.ring[::2], stepper.ring[1::2], key=urgency)
        self._swings = [self._lift(stepper.feet[leg]) for leg in legs]

    def _lift(self, foot: Foot) -> ProbeSwing:
        stepper, lift = self.stepper, self.stepper.tuning.probe_lift
        ground, _ = self._plane_of_footholds()
        apex = max(ground.height + lift, ground.at(foot.home) + 0.85 * lift, foot.true_z + lift / 2)
        swing = ProbeSwing(stepper, foot, apex, touch_down)
        stepper.lift(swing)
        return swing

    def _steer(
        self, swings: list[ProbeSwing], command: Twist, stance_time: float, state: State
    ) -> None:
        stepper = self.stepper
        elapsed = (stepper.tick - swings[0].foot.lifted_at) * TICK
        carried = 1.0 - sum(max(state.support[swing.foot.leg], 0.0) for swing in swings)
        handing_over = carried < _CARRIED and elapsed < _PATIENCE * TICK
        stumbling, ground = self._stumbling(), self._smooth_ground
        landing_in = 0.9 * max(self._step_time - _OVERLAP / 2 - elapsed, 0.0)
        for swing in swings:
            swing.expected_z = ground.at(swing.xy) + 0.004 if ground and not stumbling else None
            swing.haste = 1.0 if stumbling else self._haste
            swing.probe_speed = stepper.tuning.probe_speed * (1.0 if stumbling else self._care)
            if swing.stage == Stage.UNLOAD:
                swing.held = handing_over or any(self._reflexes.hanging)
            if self._turning_back:
                continue
            if stumbling and swing.stage not in (Stage.UNLOAD, Stage.LOWER):
                swing.lower_here()
            elif swing.travel == 0.0:
                foothold = command.carry(swing.foot.home, -stance_time / 2)
                swing.goal = stepper.velocity.carry(foothold, -landing_in)

    def _watch_for_slides(self, state: State) -> None:
        """The edge may be a drop, so the lifted feet go back to ground that is known to hold."""
        if self._slides.step(state) and not self._turning_back:
            self._turning_back = True
            for swing in self._swings:
                swing.turn_back()
        self._turning_back &= self.stepper.swinging

    def _watch_for_dead_ends(self, command: Twist, state: State) -> None:
        reflexes = self._reflexes
        for foot in self.stepper.feet:
            if reflexes.walled_in(foot):
                reflexes.bumps[foot.leg] = 0
                self.block(Notice.OBSTRUCTED, command)
            # However deep it is, a sole that carries weight has found ground.
            firm = not foot.swing and state.body.pressed[foot.leg] > _FIRM * state.body.weight
            if reflexes.lost(foot) or (not firm and self._retreat.groundless(foot)):
                self.block(Notice.NO_GROUND, command)
                self._retreat.take_back(foot)
