"""A swing that goes up, across, then down until the foot feels the ground."""

from enum import Enum, auto
from math import inf, sqrt

from hexapod_control.gaits.feeling.landing import Landing
from hexapod_control.gaits.feeling.manner import Manner, manner
from hexapod_control.gaits.feeling.outlook import Outlook
from hexapod_control.gaits.feeling.plunger import ARRIVED, Plunger
from hexapod_control.gaits.feeling.snag import BACK_OFF, LONGEST_WAIT, SnagSense
from hexapod_control.gaits.feeling.touches import Touches
from hexapod_control.gaits.stepping.foot import Foot, Swing
from hexapod_control.gaits.stepping.stepper import LEGROOM, Stepper
from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.ground.map import Kind
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import clip, shorten, smoothstep

_CLEAR = 0.02  # m above the last foothold from which the foot is surely in the air
_SHORTEST_TRAVEL = 5 * TICK
_LAGGING = 0.3  # s to wait for the true foot to rise
_WARY = 0.85  # of its rise, or of its way across, for a foot that knows of something in its way
_COMMITTED = 0.5  # of its way across, after which a new goal would jerk the foot
_ABANDONED = 1.0  # s at the leg's lowest, if the gait's successor does not know of probes
_MOST_SNAGS = 3
_BEHIND_A_FACE = 0.3  # of the stroke


class _Phase(Enum):
    UNLOAD = auto()
    RISE = auto()
    TRAVEL = auto()
    LOWER = auto()
    PARK = auto()
    LAND = auto()


def foreseen(foot: Foot, otherwise: float) -> float:
    """The height of the ground that a foot is on its way to, if that has been seen."""
    seen = foot.swing.outlook if isinstance(foot.swing, Probe) else None
    return seen.ground if seen else otherwise


class Probe(Swing):
    """It finishes by itself, stepping higher over what it hits; a gait may give it orders.

    Heights are true z in `base_link`, in metres, and goals are fixed to the ground. The stepper
    keeps the foot within reach, so the path slopes as Mrva's does (2014, 4.4): out when the foot
    is high and in when it is low.
    """

    explores = True
    """Whether it goes where nothing has shown that there is ground."""
    overreach = 0j
    """The metres by which it lands beyond its place, and then draws back."""
    on_a_floor = False
    """Whether the ground has been so even that a brink is the likeliest cause of anything odd."""
    has_found_a_step = False
    """Whether a tested touch has shown ground well below the floor."""
    outlook: Outlook | None = None
    tries = 0
    """The footholds that it has given up."""
    blocking = 0.5
    """The weight of an obstacle that it cannot get over; three such make a wall."""
    snags = 0
    _is_blocked = _is_let_go = False

    def __init__(
        self, stepper: Stepper, foot: Foot, goal: complex, apex: float, how: Manner | None = None
    ) -> None:
        super().__init__(foot)
        self._stepper, self._tuning = stepper, stepper.tuning
        self._how = how or manner(stepper.tuning.feel)
        self.origin_z, self.has_left, self.servo_speed = foot.true_z, False, self._how.servo_speed
        self.plunger, self.touches = Plunger(stepper, foot), Touches(stepper, foot)
        self._snag_sense = SnagSense(stepper, foot)
        self._landing: Landing | None = None
        self._waits, self._travel_time = False, 0.0
        self._begin(goal, apex)
        self._phase, self._wary = _Phase.UNLOAD, False

    @classmethod
    def seeking(cls, stepper: Stepper, foot: Foot) -> "Probe":
        """For a standing foot that has lost the ground: straight down, ready to bear."""
        probe = cls(stepper, foot, foot.xy, foot.true_z)
        probe.put_down()
        probe.bears_load, probe.legroom = True, LEGROOM * stepper.tuning.stroke
        return probe

    @property
    def is_unloading(self) -> bool:
        """Whether the foot is still on its last foothold."""
        return self._phase == _Phase.UNLOAD

    @property
    def is_lowering(self) -> bool:
        """Whether the foot is feeling for the ground."""
        return self._phase == _Phase.LOWER

    @property
    def is_making_sure(self) -> bool:
        """Whether the foot is seeking ground that it lost, testing a touch, or trying again."""
        again = self.bears_load or self.tries > 0
        return self.touches.doubted > 0 or (again and self.is_lowering)

    @property
    def is_trying_again(self) -> bool:
        """Whether the foot has given up a foothold, or doubted a touch."""
        return self.tries > 0 or self.touches.doubted > 0

    @property
    def is_committed(self) -> bool:
        """Whether the foot is too far on its way for another goal, or has been diverted."""
        is_bound = self.is_trying_again or self._is_blocked or bool(self.outlook and self.has_left)
        return self._travel >= _COMMITTED or is_bound

    @property
    def is_going_back(self) -> bool:
        """Whether the foot is on its way to another try."""
        return self.tries > 0 and self._phase in (_Phase.UNLOAD, _Phase.RISE, _Phase.TRAVEL)

    @property
    def has_met_an_edge(self) -> bool:
        """Whether its foothold has failed the test of coming further in."""
        return self.touches.found_an_edge or bool(self._landing and self._landing.is_stuck)

    @property
    def is_coming_free(self) -> bool:
        """Whether the foot has hit something, and is still on its way up beside it."""
        return self.snags > 0 and self._phase == _Phase.RISE

    @property
    def is_squeezed(self) -> bool:
        """Whether something is so near to the hip that the leg cannot rise behind it."""
        return self._snag_sense.is_pushed_in and self._phase == _Phase.RISE

    @property
    def is_wedged(self) -> bool:
        """Whether its shin is jammed on an edge, until the body has gone back some way."""
        return self._snag_sense.is_wedged and self._phase == _Phase.RISE

    def is_climbing_out(self, level: float) -> bool:
        """Whether the foot is on its way up from a search, and still below this height."""
        return self._phase == _Phase.RISE and self.touches.height() < min(
            level, self._apex - _CLEAR
        )

    def wait(self) -> None:
        """For one tick, neither leave the ground nor come down to it."""
        self._waits = True

    def divert(self, goal: complex, apex: float) -> None:
        """Go up from here, and try another foothold."""
        self._begin(goal, apex)
        self.tries, self.touches = self.tries + 1, Touches(self._stepper, self.foot)
        self.overreach = shorten(self.foot.xy - goal, self._how.overreach * self._tuning.stroke)
        self.xy = self.foot.xy + shorten(self.overreach, 2 * BACK_OFF)  # clear of an overhang

    def put_down(self) -> None:
        if self._phase != _Phase.LAND and not (self.is_going_back and self.explores):
            self.goal, self._travel, self._phase = self.xy, 1.0, _Phase.LOWER

    def park(self, z: float) -> None:
        """Give up the search, and end in the air at this height."""
        self._begin(self.xy, z)
        self._phase, self.foot.parked = _Phase.PARK, True

    def shift(self, rise: float) -> None:
        super().shift(rise)
        self._apex += rise
        self._start_z += rise
        self.outlook = self.outlook and Outlook(*(z + rise for z in self.outlook))
        self.touches.shift(rise)
        self.plunger.shift(rise)

    def step(self, velocity: Twist, state: State) -> bool:
        foot, plunger = self.foot, self.plunger
        self.touches.follow(state)
        touched = self.is_lowering and self.touches.is_felt(state, self._surprising_above)
        if touched and self._is_on_a_face(state):
            self._step_higher(complex(*state.body.feet[foot.leg, :2].tolist()))
        elif touched:
            self._land(state)
            if self.has_found_a_step:  # it must outlast this tick, for the gait to hear of it
                return False
        if self._landing:
            self.xy += self._landing.step(state)
            return self._landing.is_done
        x, y, above = state.deflection[foot.leg].tolist()
        snagged = self._snag_sense.is_snagged(state, self.airborne) and not self._is_blocked
        if snagged and self._travel > 0.0 and (self._travel < 1.0 or not self.is_lowering):
            self._step_higher(foot.xy + complex(x, y))
        if self._phase == _Phase.RISE and not self._is_let_go:
            self._is_let_go = True
            if move := self._snag_sense.way_out(state):
                self._wary, self.xy = True, foot.xy + move
        apex = min(self.outlook.apex if self.outlook else self._apex, plunger.ceiling)
        if self.is_wedged:
            self._snag_sense.rest()
            self._wary = True
            plunger.rise(foot.true_z + min(above, 0.0))
            return False
        self._move_on(apex, foot.true_z + above)
        if not self.is_lowering:
            plunger.rise(foot.true_z if self.is_unloading else apex)
        elif self.touches.felt_for:
            plunger.rise(foot.true_z)
        elif self.bears_load:
            plunger.seek(state)
        else:
            plunger.sink(state, gently=self.touches.doubted > 0)
        self._note_the_height(apex, above)
        parked = self._phase == _Phase.PARK and abs(apex - foot.true_z) < ARRIVED
        return parked or plunger.at_floor_for > _ABANDONED

    @property
    def _surprising_above(self) -> float:
        return self.origin_z + _CLEAR if self.on_a_floor else inf

    def _begin(self, goal: complex, apex: float) -> None:
        self.goal, self._apex, self._start_z, self.outlook = goal, apex, self.foot.true_z, None
        self._phase, self._wary, self._landing = _Phase.RISE, True, None
        self.airborne = self.bears_load = self._is_let_go = False
        self._travel = self._at_apex_for = self.plunger.at_floor_for = 0.0

    def _note_the_height(self, apex: float, above: float) -> None:
        risen = self.foot.true_z - self._start_z
        if self.has_left:
            # Near its inner limit a leg folds faster than its servos can follow.
            self.headroom = clip(risen, self.headroom, _CLEAR)
        self.may_hook = self.is_unloading or (self._phase == _Phase.RISE and risen + above < _CLEAR)
        if self.has_left and not self.may_hook:
            self.legroom = LEGROOM * self._tuning.stroke
        high = not self.is_lowering or self.foot.true_z > apex - _CLEAR
        self.airborne = high and self.has_left and (self.airborne or risen + above > _CLEAR / 2)
        if self._stepper.is_numb:  # its estimator takes every foot that is not airborne to stand
            self.airborne = self.has_left and not self.plunger.at_floor_for

    def _is_on_a_face(self, state: State) -> bool:
        """Whether a touch well above the last foothold pushes the foot back, and not up."""
        way = self.goal - self.origin
        is_high = self.touches.height() >= self.origin_z + 2 * _CLEAR
        may_be = bool(way) and is_high and not self._is_blocked
        return may_be and self._snag_sense.is_pushed_back(state, way)

    def _land(self, state: State) -> None:
        """The foot has pushed on since it touched; it goes back there, but for a light press."""
        foot, touches = self.foot, self.touches
        late = touches.late
        height = touches.height(min(late, touches.felt_for))
        self.xy, self.airborne, self.headroom, self.legroom = foot.xy, False, 0.0, 0.0
        # On a floor even a sole is doubted, since it may cling to the face of a drop.
        is_sure = state.sensed[foot.leg] and not (late or (self.on_a_floor and self.explores))
        if not (is_sure or touches.believes(height, state, self.on_a_floor)):
            if not touches.found_an_edge:
                self._begin(*touches.next_try)
                self.has_left, self.overreach = True, 0j
            return
        foot.vain_tries *= self.tries > 0 or not self.has_left
        self.has_found_a_step = touches.doubted > 0 and height < touches.doubts_below - _CLEAR / 2
        # Drawn back, a foot would fall off a rise, and below a step its shin would meet that.
        # One that has sought its ground again need do so only if that was not where it stood.
        highest = self.origin_z + (_CLEAR if self.has_left else -_CLEAR / 4)
        back = -self.overreach * (touches.doubts_below <= height < highest)
        self._phase = _Phase.LAND
        speed, touched_at = self._tuning.max_speed, touches.height(late)
        self._landing = Landing(foot, state, speed, touched_at, back, self.on_a_floor)

    def _step_higher(self, true_xy: complex) -> None:
        way, tuning, z = self.goal - self.origin, self._tuning, self.foot.true_z
        self.xy, self.snags = true_xy - shorten(way, BACK_OFF), self.snags + 1
        if self.snags > _MOST_SNAGS or z > self.plunger.ceiling - ARRIVED:
            self._is_blocked = True
            beyond = true_xy + _BEHIND_A_FACE * tuning.stroke * way / (abs(way) or 1.0)
            self._stepper.ground.note(Kind.OBSTACLE, beyond, z, way or beyond, self.blocking)
            # So high, the leg reaches out, and the foot would take the face for ground.
            back = true_xy - shorten(way, _BEHIND_A_FACE * tuning.stroke)
            self._begin(back, (z + self.origin_z) / 2)
        else:
            self._begin(self.goal, max(z + tuning.feel.step_higher * tuning.probe_lift, self._apex))
        self._is_let_go = True

    def _move_on(self, apex: float, measured_z: float) -> None:
        """From phase to phase, and across."""
        waits, self._waits = self._waits, False
        if self.is_unloading and not waits:
            self.bears_load = False
            self._phase = _Phase.RISE if self.foot.bearing == 0.0 else self._phase
        if self._phase == _Phase.RISE:
            self.has_left = True
            self._at_apex_for += TICK * (abs(apex - self.foot.true_z) < ARRIVED)
            if self._may_set_off(apex, measured_z):
                time = abs(self.goal - self.xy) / (self._how.travel_speed * self._tuning.max_speed)
                self._travel_time = max(time, _SHORTEST_TRAVEL) / sqrt(self.plunger.haste)
                self._phase = _Phase.TRAVEL
        if self._phase in (_Phase.TRAVEL, _Phase.LOWER) and self._travel < 1.0:
            done = smoothstep(self._travel)
            self._travel = min(self._travel + self.kept_up * TICK / self._travel_time, 1.0)
            self.xy += (self.goal - self.xy) * (smoothstep(self._travel) - done) / (1.0 - done)
        passes_over = self.outlook and self.outlook.highest > self.outlook.ground + _CLEAR / 2
        come_down = _WARY if passes_over or self._stepper.is_numb else self._how.come_down
        come_down = 1.0 if self.tries and self.on_a_floor else come_down
        if self._phase == _Phase.TRAVEL and self._travel >= come_down and not waits:
            self._phase = _Phase.LOWER

    def _may_set_off(self, apex: float, measured_z: float) -> bool:
        share = _WARY if self._wary or self.is_squeezed else self._how.set_off
        high = self._start_z + share * (apex - self._start_z)
        high = max(high, self.outlook.highest - _CLEAR) if self.outlook else high
        patience = LONGEST_WAIT if self.is_squeezed else _LAGGING
        return measured_z >= high or self._at_apex_for > patience
