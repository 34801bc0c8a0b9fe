"""A swing that goes up, across, then down until the foot feels the ground."""

from collections import deque
from enum import Enum, auto
from math import copysign, inf, sqrt

from hexapod_control.gaits.feeling.draw_back import DrawBack
from hexapod_control.gaits.feeling.edge_check import EdgeCheck
from hexapod_control.gaits.feeling.manner import Manner, manner
from hexapod_control.gaits.feeling.snag import SnagSense
from hexapod_control.gaits.stepping.foot import Foot, Swing
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.ground.map import Kind
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import approach, clip, shorten, smoothstep

_LEGROOM = 0.1  # of the stroke: a leg stays this far from straight, where its servos feel nothing
_SPREAD = 1.15  # of the stance's reach, to which a raised foot may go out
_CLEAR = 0.02  # m above the last foothold from which the foot is surely in the air
_ARRIVED = 0.002  # m

_SPEEDING_UP = 0.09  # s to full speed; the servos' lag is least known while their speed changes
_SEEKING_UP = 0.2  # s to full speed for a standing foot, whose ground is usually a hair away
_SHORTEST_TRAVEL = 5 * TICK
_LAGGING = 0.3  # s that the target waits for the true foot to rise
_WARY_SET_OFF = 0.85  # of its rise, for a foot that knows of something in its way
_BLOW, _NOTICING = 0.9, 2 * TICK  # of the weight that a stiff leg may push, in the time to notice
_LEAST_PACE = 0.7  # of the probing speed; slower servos stick and slip, which feels like ground
_COMMITTED = 0.5  # of its way across, after which a new goal would jerk the foot
_GENTLE = 0.5  # of the probing speed, near ground that is expected
_SLOWING = 12.0  # m/s faster for each metre further from it
_SEARCH = 0.25  # s at the leg's lowest, before nothing is said to be there
_ABANDONED = 1.0  # s there, if the gait has been replaced by one that does not know of probes

_BACK_OFF = 0.008  # m from what it hit, so that the foot does not rub on its way up
_MOST_SNAGS = 3
_BEHIND_A_FACE, _BLOCKING = 0.3, 0.4  # of the stroke; four blocked steps make a wall
_REMEMBERED_TICKS = 5  # more than a touch goes unnoticed
_KEPT_LOAD = 1 / 12  # of the weight: half of a foot's even share
_SEEKERS_LOAD = 1 / 3  # for a foot that was missed, and has to hold up its corner at once
_BELOW_A_LIP = 0.035  # m: a sole that clings to a brink is higher, even on a worn leg
_FURTHER = 1.4  # times the length of a test, which a worn leg does not go in full
_SLIDING, _LETTING_UP = 0.8, 2.4  # of the top speed; the second only undoes a servo's error


class _Phase(Enum):
    UNLOAD = auto()
    RISE = auto()
    TRAVEL = auto()
    LOWER = auto()
    PARK = auto()
    DRAW_BACK = auto()
    TEST = auto()


def ceiling(stepper: Stepper, leg: int) -> float:
    """The highest z to which a foot is raised."""
    hip = stepper.workspace.origins[leg]
    return stepper.workspace.heights(leg, hip + _SPREAD * (stepper.homes[leg] - hip))[1]


class Probe(Swing):
    """It finishes by itself, stepping higher over what it hits; a gait may give it orders.

    Heights are true z in `base_link`, in metres, and goals are fixed to the ground. The stepper
    keeps the foot within reach, so the path slopes as Mrva's does (2014, 4.4): out when the foot
    is high and in when it is low. A round foot rolls forwards as the body passes, and would roll
    off a brink; so once it has landed on unproved ground it draws back towards the body.
    """

    explores = True
    """Whether it goes where no foot has shown that there is ground."""
    overreach = 0.0
    """The metres that it draws back once it has landed."""
    on_a_floor = False
    """Whether the ground has been so even that a brink is the likeliest cause of anything odd."""
    is_checking = False
    """Whether it has gone on to a second touch, to make sure of the first."""
    has_found_a_step = False
    """Whether a tested touch has shown ground well below the floor."""
    tries = 0
    """The footholds that it has given up."""

    def __init__(
        self, stepper: Stepper, foot: Foot, goal: complex, apex: float, how: Manner | None = None
    ) -> None:
        super().__init__(foot)
        tuning = self._tuning = stepper.tuning
        self._how = how or manner(tuning.feel)
        self._hip, self._ground = stepper.workspace.origins[foot.leg], stepper.ground
        self._spare_reach = _LEGROOM * tuning.stroke
        self._ceiling = ceiling(stepper, foot.leg)
        lowest, _ = stepper.workspace.heights(foot.leg, stepper.homes[foot.leg])
        self.floor = lowest + self._spare_reach
        self.origin_z, self.has_left = foot.true_z, False
        self.servo_speed = self._how.servo_speed
        self._haste, self._probe_speed, self._bearable_speed = 1.0, tuning.probe_speed, inf
        self._expected_z: float | None = None
        self._heights: deque[float] = deque(maxlen=_REMEMBERED_TICKS)
        self._waits = self._blocked = self._wary = False
        self._speed = self._to_rise = self._travel_time = 0.0
        self._snags, self._to_slide, self._snag_sense = 0, 0j, SnagSense(stepper, foot)
        self._begin(goal, apex)
        self._phase = _Phase.UNLOAD

    @classmethod
    def seeking(cls, stepper: Stepper, foot: Foot) -> "Probe":
        """For a standing foot that has lost the ground: straight down, ready to bear."""
        probe = cls(stepper, foot, foot.xy, foot.true_z)
        probe.put_down()
        probe.bears_load, probe.legroom = True, probe._spare_reach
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
    def is_in_doubt(self) -> bool:
        """Whether the foot is testing a touch, or is so low that it would have to."""
        low = self.is_lowering and self._height_when(0) < self._edge_check.doubts_below
        return low or self._phase == _Phase.TEST

    @property
    def is_making_sure(self) -> bool:
        """Whether the foot is seeking ground that it lost, testing a touch, or trying again."""
        again = self.bears_load or self.tries > 0
        return self._phase == _Phase.TEST or self.is_checking or (again and self.is_lowering)

    @property
    def is_committed(self) -> bool:
        """Whether the foot is too far on its way for another goal, or has been diverted."""
        return self._travel >= _COMMITTED or self.tries > 0 or self.is_checking

    @property
    def is_going_back(self) -> bool:
        """Whether the foot is on its way to another try."""
        return self.tries > 0 and self._phase in (_Phase.UNLOAD, _Phase.RISE, _Phase.TRAVEL)

    @property
    def is_exhausted(self) -> bool:
        """Whether the foot has gone as low as it can, and found nothing."""
        return self._at_floor_for > _SEARCH

    @property
    def is_on_an_edge(self) -> bool:
        """Whether the leg is against an edge behind its foot, which tells nothing of the ground."""
        return self._edge_check.found_an_edge

    @property
    def is_squeezed(self) -> bool:
        """Whether it has hit something so near to the hip that the leg cannot rise behind it."""
        rising = self._snags > 0 and self._phase == _Phase.RISE
        return rising and abs(self.foot.xy - self._hip) > abs(self.xy - self._hip) + _BACK_OFF

    @property
    def has_snagged(self) -> bool:
        """Whether the foot has hit anything on its way."""
        return self._snags > 0

    def pace(self, haste: float, probe_speed: float, expected_z: float | None = None) -> None:
        """Move at a share of the top speeds, and feel at m/s; slower near `expected_z`."""
        self._haste, self._probe_speed, self._expected_z = haste, probe_speed, expected_z

    def doubt(self, below: float) -> None:
        """Test a touch below this z: a shin on an edge feels the same, and a lip even to a sole."""
        self._edge_check.doubts_below = below

    def wait(self) -> None:
        """For one tick, neither leave the ground nor come down to it."""
        self._waits = True

    def divert(self, goal: complex, apex: float) -> None:
        """Go up from here, and try another foothold."""
        self._begin(goal, apex)
        self.bears_load, self.tries, self._wary = False, self.tries + 1, True
        self.is_checking, self.overreach = False, self._tuning.feel.overreach * self._tuning.stroke

    def put_down(self) -> None:
        if self._phase != _Phase.DRAW_BACK:
            self.goal, self._travel, self._phase = self.xy, 1.0, _Phase.LOWER

    def park(self, z: float) -> None:
        """Give up the search, and end in the air at this height."""
        self._begin(self.xy, z)
        self._phase, self.foot.parked, self.bears_load = _Phase.PARK, True, False

    def shift(self, rise: float) -> None:
        super().shift(rise)
        self._apex += rise
        self._start_z += rise
        self._edge_check.shift(rise)
        self._heights = deque((z + rise for z in self._heights), _REMEMBERED_TICKS)
        if rise > _ARRIVED * TICK / _SEARCH:  # the body is still bringing the foot lower
            self._at_floor_for = 0.0

    def step(self, velocity: Twist, state: State) -> bool:
        foot, leg = self.foot, self.foot.leg
        x, y, above = state.deflection[leg].tolist()
        self._heights.appendleft(foot.z + above)
        if self._phase == _Phase.LOWER and state.body.contact[leg]:
            self._land(state)
            if self.has_found_a_step:  # it must outlast this tick, for the gait to hear of it
                return False
        self._let_up()
        if give := float(state.body.give[leg]) * (not state.sensed[leg]):
            bearable = _BLOW * state.body.weight * give / _NOTICING
            self._bearable_speed = max(bearable, _LEAST_PACE * self._probe_speed)
        if self._phase == _Phase.DRAW_BACK:
            self._to_rise += self._draw_back.rise(self._to_slide, state)
            return self._slide() and self._draw_back.is_done
        if self._phase == _Phase.TEST:
            self._test(state)
            return False
        if self._is_snagged(state):
            self._step_higher(foot.xy + complex(x, y))
        apex = min(self._apex, self._ceiling)
        self._move_on(apex, foot.true_z + above)
        self._move_vertically(apex)
        risen = foot.true_z - self._start_z
        if self.has_left:
            # Near its inner limit a leg folds faster than its servos can follow.
            self.headroom, self.legroom = clip(risen, self.headroom, _CLEAR), self._spare_reach
        high = self._phase != _Phase.LOWER or foot.true_z > apex - _CLEAR
        self.airborne = high and self.has_left and (self.airborne or risen + above > _CLEAR / 2)
        parked = self._phase == _Phase.PARK and abs(apex - foot.true_z) < _ARRIVED
        return parked or self._at_floor_for > _ABANDONED

    def _begin(self, goal: complex, apex: float) -> None:
        self.goal, self._apex, self._start_z = goal, apex, self.foot.true_z
        self._phase, self.airborne = _Phase.RISE, False
        self._travel = self._at_floor_for = self._at_apex_for = 0.0
        self._draw_back = DrawBack(self.foot.leg, 0j, False)
        self._edge_check: EdgeCheck = EdgeCheck(self.foot.leg, self._tuning.stroke)

    def _height_when(self, ticks_ago: int) -> float:
        """The foot's measured z, or the oldest that is remembered."""
        if not self._heights:
            return self.foot.true_z
        return self._heights[min(ticks_ago, len(self._heights) - 1)] + self.foot.offset

    def _land(self, state: State) -> None:
        """The foot has pushed on since it touched; it goes back there, but for a light press."""
        foot, check = self.foot, self._edge_check
        late = int(state.touch_ticks[foot.leg])
        touched_at = self._height_when(late) - foot.offset
        self.xy, self.airborne, self.headroom, self.legroom = foot.xy, False, 0.0, 0.0
        height = self._height_when(min(late, 1))
        outwards = complex(*state.body.feet[foot.leg, :2].tolist()) - self._hip
        in_doubt = check.take_touch(height, abs(outwards))
        if check.found_an_edge:
            return
        by_its_sole = bool(state.sensed[foot.leg]) and not late
        on_a_step = by_its_sole and height < check.doubts_below - _BELOW_A_LIP
        if in_doubt and self.on_a_floor and self.explores and not on_a_step:
            further = self.xy - _FURTHER * check.length * outwards / abs(outwards)
            self._begin(further, check.repeat(height, abs(outwards)))
            self._edge_check, self._wary, self.has_left, self.bears_load = check, True, True, False
            self.is_checking = True
            return
        if in_doubt and not by_its_sole:
            check.begin(height)
            self._phase, self._speed = _Phase.TEST, 0.0
            self._to_slide = shorten(self._hip - self.xy, check.length)
            self._to_rise = check.lifted_from(touched_at, state) - foot.z
            self.airborne = True
            return
        load = _KEPT_LOAD + foot.bearing * (_SEEKERS_LOAD - _KEPT_LOAD)
        press = state.body.give[foot.leg] * state.body.weight * load
        self._to_rise = max(touched_at - float(press) - foot.z, 0.0)
        back = shorten(-self.xy, self.overreach)
        below_an_edge = check.is_done and height < check.doubts_below  # its shin would meet that
        proved = self.is_checking or (self.explores and (check.is_done or on_a_step))
        self.has_found_a_step = proved and height < check.doubts_below - _CLEAR
        self._phase, self._to_slide = _Phase.DRAW_BACK, 0j if below_an_edge else back
        self._draw_back = DrawBack(foot.leg, self._to_slide, self.on_a_floor)

    def _slide(self) -> bool:
        """Move along the ground, and say whether that is done."""
        move = shorten(self._to_slide, _SLIDING * self._tuning.max_speed * TICK)
        self.xy, self._to_slide = self.xy + move, self._to_slide - move
        return abs(self._to_slide) < _ARRIVED and not self._to_rise

    def _let_up(self) -> None:
        most = _LETTING_UP * self._tuning.max_speed * TICK
        rise = clip(self._to_rise, -most, most)
        self.foot.z, self._to_rise = self.foot.z + rise, self._to_rise - rise

    def _test(self, state: State) -> None:
        check = self._edge_check
        check.tick()
        if check.has_lifted and self._slide() and check.has_drawn_in:
            outwards = self.xy - self._hip
            held_back = check.conclude(outwards, self.foot.xy - self.xy, state)
            if check.found_an_edge:  # pressed against it, a rising foot would lever the body over
                self.xy += (held_back + _BACK_OFF) * outwards / abs(outwards)
            else:  # back where it touched: drawn in, its shin might come down on the edge
                self.xy += check.length * outwards / abs(outwards)
            self.airborne = False
            self.put_down()

    def _is_snagged(self, state: State) -> bool:
        held = self._snag_sense.is_held(state) and not self._blocked
        felt = self.airborne and self._snag_sense.is_felt(state, self.servo_speed)
        return (held or felt) and 0.0 < self._travel < 1.0

    def _step_higher(self, true_xy: complex) -> None:
        way, feel = self.goal - self.origin, self._tuning.feel
        self.xy = true_xy - _BACK_OFF * way / abs(way) if way else true_xy
        self._snags, self._wary = self._snags + 1, True
        if self._snags > _MOST_SNAGS or self.foot.true_z > self._ceiling - _ARRIVED:
            self._blocked, self.airborne = True, False
            beyond = true_xy + _BEHIND_A_FACE * self._tuning.stroke * way / (abs(way) or 1.0)
            self._ground.note(Kind.OBSTACLE, beyond, self.foot.true_z, way or beyond, _BLOCKING)
            self.put_down()
        else:
            higher = self.foot.true_z + feel.step_higher * self._tuning.probe_lift
            self._begin(self.goal, max(higher, self._apex))

    def _move_on(self, apex: float, true_z: float) -> None:
        """From phase to phase, and across."""
        tuning, waits, self._waits = self._tuning, self._waits, False
        if self._phase == _Phase.UNLOAD and not waits:
            self.bears_load = False
            self._phase = _Phase.RISE if self.foot.bearing == 0.0 else self._phase
        self.has_left |= self._phase == _Phase.RISE
        if self._phase == _Phase.RISE:
            self._at_apex_for += TICK * (abs(apex - self.foot.true_z) < _ARRIVED)
            share = _WARY_SET_OFF if self._wary else self._how.set_off
            high_enough = true_z - self._start_z >= share * (apex - self._start_z)
            if high_enough or self._at_apex_for > _LAGGING:
                time = abs(self.goal - self.xy) / (self._how.travel_speed * tuning.max_speed)
                self._travel_time = max(time, _SHORTEST_TRAVEL) / sqrt(self._haste)
                self._phase = _Phase.TRAVEL
        if self._phase in (_Phase.TRAVEL, _Phase.LOWER) and self._travel < 1.0:
            done = smoothstep(self._travel)
            self._travel = min(self._travel + self.kept_up * TICK / self._travel_time, 1.0)
            self.xy += (self.goal - self.xy) * (smoothstep(self._travel) - done) / (1.0 - done)
        if self._phase == _Phase.TRAVEL and self._travel >= self._how.come_down and not waits:
            self._phase = _Phase.LOWER

    def _move_vertically(self, apex: float) -> None:
        foot, tuning = self.foot, self._tuning
        rise_speed = tuning.feel.rise_speed * tuning.lift_speed * sqrt(self._haste)
        acceleration, left = rise_speed / _SPEEDING_UP, apex - foot.true_z
        if self._phase == _Phase.LOWER:
            wanted = -self._lowering_speed()
            if self.bears_load:
                acceleration = self._probe_speed / _SEEKING_UP
        elif self._phase == _Phase.UNLOAD:
            wanted = 0.0
        else:
            wanted = min(rise_speed, sqrt(acceleration * abs(left)), abs(left) / TICK)
            wanted = copysign(wanted, left)
        self._speed = approach(self._speed, wanted, acceleration * TICK)
        room = max(foot.true_z - self.floor, 0.0)
        at_floor = self._phase == _Phase.LOWER and room < _ARRIVED
        self._at_floor_for = self._at_floor_for + TICK if at_floor else 0.0
        foot.z += max(self._speed * TICK, -room)

    def _lowering_speed(self) -> float:
        fastest, z = min(self._probe_speed, self._bearable_speed), self.foot.true_z
        away = z - self.floor
        if self._edge_check.is_done:
            fastest *= _GENTLE
        elif self.bears_load:
            away = min(away, (self.origin_z - z) / 2)
        elif self._expected_z is None:
            fastest *= self._haste
        else:
            away = min(away, abs(z - self._expected_z))
        return min(fastest, _GENTLE * fastest + _SLOWING * max(away, 0.0))
