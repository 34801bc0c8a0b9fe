"""The rule above all gaits: the body does not go where a foot would need a known void or wall."""

from math import sqrt

from hexapod_control.gaits.foresight import Foresight
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.ground.edges import Edges
from hexapod_control.ground.map import PUSHED_AT, Kind, Place
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Floats, Notice, State

# Shares of the stroke.
_ROOM = 0.6  # from a foot's home to an edge: half a step, and room to sit down in
_THERE, _WELL_CLEAR = 0.05, 0.3  # of further room, at which the robot stops, and sets off again
_FURTHEST_BACK = 2.5
_BACKING_SPEED = 0.2  # of the gait's top speed
_BRAKING = 0.25  # of its acceleration; some gaits answer late
_NOTICES = {Kind.VOID: Notice.NO_GROUND, Kind.OBSTACLE: Notice.OBSTRUCTED}


class Guard:
    """A robot that is too near already may go anywhere that is no nearer."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._foresight, self._felt = Foresight(stepper), Notice.NONE
        self._parked = self._gave_up = False
        self._newest: Place | None = None
        self._backs_until = 0.0  # m walked

    @property
    def notice(self) -> Notice:
        """Why the robot does not go as it is told, if it does not."""
        return self._felt or self._foresight.notice

    def filter(self, command: Twist, state: State) -> Twist:
        """What may be done of a command, for one tick. At a drop just felt it backs away."""
        return self._mind_what_was_felt(self._foresight.filter(command), state)

    def _mind_what_was_felt(self, command: Twist, state: State) -> Twist:
        if state.blocked and command.linear and not self._felt:
            self._note_a_wall(command.linear / abs(command.linear))
        edges = self._stepper.ground.edges
        edges = edges if edges and edges.places else None
        backing = self._backing(edges) if edges else STILL
        if self._has_given_up(command) or backing != STILL:
            self._felt = Notice.NO_GROUND
            return backing
        if edges is None:
            self._felt = Notice.NONE
            return command
        if command == STILL:
            return command
        least = _WELL_CLEAR if self._felt else _THERE
        command, barring = self._slowed(command, edges, least)
        self._felt = _NOTICES[barring.kind] if barring else Notice.NONE
        if barring and barring.stopped_the_robot:
            self._felt = Notice.BLOCKED
        return command

    def _has_given_up(self, command: Twist) -> bool:
        """A foot that finds no ground anywhere, as on a stand, tries again for a new command.

        Amid proved ground it has only been out of reach, and tries again with its next step.
        """
        parked = (foot.xy for foot in self._stepper.feet if foot.parked)
        before = self._parked
        self._parked = any(self._stepper.ground.unproved_by(xy) > 0.0 for xy in parked)
        self._gave_up = (self._gave_up or self._parked > before) and command != STILL
        return self._gave_up

    def _note_a_wall(self, way: complex) -> None:
        stepper = self._stepper
        foot = max(stepper.walkers, key=lambda foot: (foot.home / way).real)
        face = foot.home + _ROOM * stepper.tuning.stroke * way
        stepper.ground.note(Kind.OBSTACLE, face, foot.rest_z + stepper.stance.lift, way, PUSHED_AT)

    def _backing(self, edges: Edges) -> Twist:
        stepper, ground = self._stepper, self._stepper.ground
        newest = edges.newest
        lines = [line for line, place in enumerate(edges.places) if place is newest]
        is_a_new_void = newest and newest is not self._newest and newest.kind is Kind.VOID
        if is_a_new_void and lines and not ground.blind:
            self._backs_until = ground.map.walked + _FURTHEST_BACK * stepper.tuning.stroke
        self._newest = newest
        if lines and ground.map.walked < self._backs_until:
            rooms = self._rooms(edges, STILL)[:, lines[0]]
            way = -ground.turned_back(edges.normal(lines[0]))
            backing = Twist(_BACKING_SPEED * stepper.tuning.max_speed * way)
            if rooms.min() < 0.0 and not self._slowed(backing, edges, 0.0)[1]:
                return backing
        self._backs_until = 0.0
        return STILL

    def _slowed(self, command: Twist, edges: Edges, least: float) -> tuple[Twist, Place | None]:
        """The command at a speed from which the body can stop in time, or what bars it."""
        tuning, now = self._stepper.tuning, self._rooms(edges, STILL)
        closing = (now - self._rooms(edges, command)) / TICK
        now, share = now - min(now.min(), 0.0), 1.0
        for leg, line in zip(*(closing > 1e-6).nonzero(), strict=True):
            if (room := float(now[leg, line])) <= least * tuning.stroke:
                return STILL, edges.places[line]
            share = min(share, sqrt(2 * _BRAKING * tuning.acceleration * room) / closing[leg, line])
        return command.scaled(float(share)), None

    def _rooms(self, edges: Edges, velocity: Twist) -> Floats:
        """Metres to spare for each foot (a row) at each line, after a tick at this velocity."""
        stepper = self._stepper
        homes = [stepper.ground.in_odom(velocity.carry(f.home, -TICK)) for f in stepper.walkers]
        return edges.clearances(homes) - _ROOM * stepper.tuning.stroke
