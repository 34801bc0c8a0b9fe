"""The guard's rule for drops and walls that are seen: slow, turn along them, or stop."""

from cmath import phase, rect
from math import copysign, inf, radians

import numpy as np

from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.ground.barriers import Limits
from hexapod_control.ground.fence import SLANT, Fence
from hexapod_control.ground.marks import Mark
from hexapod_control.ground.sighting import Points
from hexapod_control.signals import Floats, Notice

# Shares of the stroke.
_LEAD = 0.7  # by which a foot lands ahead of its home
_BERTH = 0.35  # that is kept between a foot and a barrier
_THERE, _WELL_CLEAR = 0.05, 0.25  # of further room, at which the robot stops, and sets off again
_STRAIGHT_FOR = 2.0  # over which a barrier's direction is taken
_RUNS_ON = 6.0  # to either side of the one point that a beam has found
_WIDEST_GAP = 0.9
_OVERSHOOT = 0.2  # by which a quick swing on worn servos may pass its goal
_HELD_BACK = 0.45  # behind its home, at the most, that a foot lands for a beam that looks too near
_ROOM_TO_SIT = 0.5  # from a foot's home to a drop
_FURTHEST_BACK = 2.5
_BEYOND = np.array((1.0, 2.0))
_BRAKING = 0.35  # of the acceleration; some gaits answer late
_TRAILING = -0.3  # cosine between a point of the outline and its way, behind which it follows
_GLANCING = radians(30)  # from head on, beyond which a command is turned along a barrier
_SHY = radians(8)  # by which that way leads off again
_OBLIQUE: Points = np.exp(1j * np.array((-SLANT, SLANT)))
_SLOWEST_BEAM = 0.32  # of the top speed, to which a beam that looks too near holds the robot
_BACKING_SPEED = 0.2  # of the top speed
_FELT_STEP = 0.85  # of the rough stance's depth
_TIMED_UP, _TIMED_DOWN = 1.5, 1.2  # of a step's height


def limits_of(stepper: Stepper) -> Limits:
    """What the gait at work can walk over."""
    if stepper.ground.blind:
        lift = stepper.stance.lift
        return Limits(_TIMED_UP * lift, _TIMED_DOWN * lift, 0.0, feels=False)
    step = _FELT_STEP * stepper.robot.stances["rough"].depth
    return Limits(step, step, _WIDEST_GAP * stepper.tuning.stroke, feels=not stepper.is_numb)


class Foresight:
    """Points are x + iy in the gait's frame. A robot that is too near may go any way no nearer."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self.notice = Notice.NONE

    def filter(self, command: Twist) -> Twist:
        """What may be done of a command, for one tick."""
        seen, footings = self._stepper.ground.seen, self._footings()
        if backing := self._backing(command):
            command, self.notice = Twist(backing), Notice.NO_GROUND
        elif command != STILL and (seen or seen.marks.newest):
            limits, stroke = limits_of(self._stepper), self._stepper.tuning.stroke
            least, self.notice = (_WELL_CLEAR if self.notice else _THERE) * stroke, Notice.NONE
            if seen:
                command = self._mind_the_relief(command, limits, least)
            if command != STILL and seen.marks.newest:
                command = self._mind_the_beams(command, footings, limits, least)
        elif command != STILL:
            self.notice = Notice.NONE
        self._stepper.fences = [self._fence(end, command) for end in footings]
        return command

    def _mind_the_relief(self, command: Twist, limits: Limits, least: float) -> Twist:
        barriers = self._stepper.ground.seen.barriers(limits)
        if not len(barriers.places):
            return command
        places = self._from_odom(barriers.places)
        share, nearest = self._share(command, places, least)
        for way in self._ways_along(command, places, nearest) if share < 1.0 else ():
            if (along := self._share(way, places, least)[0]) > share:
                return way.scaled(along)
        if not share:
            self.notice = Notice.OBSTRUCTED if barriers.is_wall[nearest] else Notice.NO_GROUND
        return command.scaled(share)

    def _share(self, command: Twist, places: Points, least: float) -> tuple[float, int]:
        """The share of a command from which the robot can stop in time, and the place at issue."""
        stroke, outline = self._stepper.tuning.stroke, self._outline()
        velocities = command.linear + 1j * command.angular * outline
        leading = (velocities * outline.conjugate()).real >= _TRAILING * abs(velocities * outline)
        outline, velocities = outline[leading], velocities[leading]
        speeds = abs(velocities)[:, None] + 1e-9
        ahead = (places - outline[:, None]) * velocities.conjugate()[:, None] / speeds
        chord = (_BERTH * stroke) ** 2 - ahead.imag**2
        lead = _LEAD * stroke * speeds / speeds.max()
        in_the_way = (chord > 0.0) & (ahead.real > 0.0)
        rooms = np.where(in_the_way, ahead.real - np.sqrt(abs(chord)) - lead, inf)
        shares = (self._safe_speeds(rooms, least) / speeds).min(axis=0)
        nearest = int(shares.argmin() if shares.all() else rooms.min(axis=0).argmin())
        return min(float(shares.min()), 1.0), nearest

    def _ways_along(self, command: Twist, places: Points, nearest: int) -> list[Twist]:
        """The body turns to go along the barrier as it was told to go, and so sees the way."""
        stepper = self._stepper
        near = places[abs(places - places[nearest]) < _STRAIGHT_FOR * stepper.tuning.stroke]
        spread = complex(((near - near.mean()) ** 2).sum())
        if not (command.linear and spread):
            return []
        normal = 1j * rect(1.0, phase(spread) / 2)
        normal *= copysign(1.0, (complex(places[nearest]) / normal).real)
        if abs(incidence := phase(command.linear / normal)) < _GLANCING:
            return []
        turn = copysign(max(np.pi / 2 - abs(incidence), 0.0) + _SHY, incidence)
        along = command.linear * rect(np.cos(turn), turn)
        spin = turn * abs(command.linear) / max(map(abs, stepper.homes))
        return [Twist(along, command.angular + spin), Twist(along, command.angular)]

    def _footings(self) -> list[Mark]:
        """The ends of the floor that beams have proved, where no camera sees further."""
        ground = self._stepper.ground
        ends = ground.seen.marks.footings(ground.map.walked)
        if ends and not ground.blind and ground.has_steps:
            # Here a beam proves little, and feet that feel need their whole reach.
            ends, self._stepper.walks_tall = [], False
        return [end for end in ends if not self._is_outseen(end)]

    def _marks(self, limits: Limits) -> list[Mark]:
        """What beams have found in the way. A camera tells better whether a drop is a stair."""
        marks = self._stepper.ground.seen.marks.beyond(limits)
        return [mark for mark in marks if mark.rise > 0.0 or not self._is_outseen(mark)]

    def _is_outseen(self, end: Mark) -> bool:
        """Whether a camera has seen ground a step or so beyond a beam's end."""
        seen, stroke = self._stepper.ground.seen, self._stepper.tuning.stroke
        if not seen:
            return False
        near, far = self._from_odom(end.xy + _BEYOND * stroke * end.facing).tolist()
        return seen.highest(near, far, _BERTH * stroke) is not None

    def _fence(self, end: Mark, command: Twist) -> Fence:
        ground, stroke = self._stepper.ground, self._stepper.tuning.stroke
        xy, facing = (ground.turned_back(way) for way in (end.xy - ground.in_odom(0j), end.facing))
        in_line = abs((command.linear / facing).real) / (abs(command.linear) or 1.0)
        return Fence(xy - _OVERSHOOT * stroke * facing, facing, _HELD_BACK * stroke * in_line)

    def _backing(self, command: Twist) -> complex:
        """The velocity away from a drop that a beam has found too late to leave room to sit."""
        stepper, ground, tuning = self._stepper, self._stepper.ground, self._stepper.tuning
        if not ground.seen.marks.newest or command == stepper.velocity == STILL:
            return 0j
        since = ground.map.walked - _FURTHEST_BACK * tuning.stroke
        for mark in self._marks(limits_of(stepper)):
            if mark.rise < 0.0 and mark.walked > since:
                away = -_BACKING_SPEED * tuning.max_speed * ground.turned_back(mark.facing)
                is_near = self._arms([mark])[0].real.min() < _ROOM_TO_SIT * tuning.stroke
                if is_near and (command.linear / away).real < 1.0:
                    return away
        return 0j

    def _mind_the_beams(
        self, command: Twist, footings: list[Mark], limits: Limits, least: float
    ) -> Twist:
        """A beam does not tell how an edge runs, so the robot does not go along one."""
        stepper, share = self._stepper, 1.0
        if found := self._marks(limits):
            shares = self._before(command, found, _LEAD + _BERTH, least)
            if not (share := min(float(shares.min()), 1.0)):
                is_wall = found[int(shares.argmin())].rise > 0.0
                self.notice = Notice.OBSTRUCTED if is_wall else Notice.NO_GROUND
        if footings:
            # The floor is known only up to the beam's end, so it must be able to stop there.
            known = float(self._before(command, footings, _BERTH, 0.0).min())
            crawl = _SLOWEST_BEAM * stepper.tuning.max_speed / command.fastest(stepper.homes)
            share = min(share, max(known, crawl))
            stepper.walks_tall |= known < min(crawl, 1.0)
        return command.scaled(share)

    def _before(self, command: Twist, marks: list[Mark], margin: float, least: float) -> Floats:
        """For each mark, the share of a command that stops `margin` strokes short of its edge."""
        stroke, (arms, homes, normals) = self._stepper.tuning.stroke, self._arms(marks)
        closing = ((command.linear + 1j * command.angular * homes) / normals).real
        rooms = arms.real - margin * stroke
        # Feet that are further off may come as near as the nearest is, which lets the robot turn.
        rooms -= np.minimum(rooms.min(axis=0), 0.0)
        rooms[(closing < 1e-6) | (abs(arms.imag) > _RUNS_ON * stroke)] = inf
        shares: Floats = (self._safe_speeds(rooms, least) / (abs(closing) + 1e-9)).min(axis=(0, 2))
        return shares

    def _arms(self, marks: list[Mark]) -> tuple[Points, Points, Points]:
        """From each home to each mark, in each slanting edge's frame; the homes; the normals."""
        places, facings = np.array([(mark.xy, mark.facing) for mark in marks]).T
        homes = np.array([foot.home for foot in self._stepper.walkers])[:, None, None]
        normals = (facings * self._stepper.ground.turned_back(1.0))[:, None] * _OBLIQUE
        return (self._from_odom(places)[:, None] - homes) / normals, homes, normals

    def _safe_speeds(self, rooms: Floats, least: float) -> Floats:
        braking = _BRAKING * self._stepper.tuning.acceleration
        return np.sqrt(2 * braking * np.where(rooms > least, rooms, 0.0))

    def _outline(self) -> Points:
        """The homes, and points between them, since a post may pass between two feet."""
        homes = np.array([self._stepper.feet[leg].home for leg in self._stepper.ring])
        sides = np.roll(homes, 1) - homes
        outline: Points = (homes + sides * np.array([[0.0], [0.25], [0.5], [0.75]])).ravel()
        return outline

    def _from_odom(self, places: Points) -> Points:
        ground = self._stepper.ground
        return (places - ground.in_odom(0j)) * ground.turned_back(1.0)
