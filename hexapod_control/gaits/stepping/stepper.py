"""The stepping core that all gaits share.

It owns the feet. A gait only says how the body should move and when a foot lifts, and a swing
finishes whichever gait began it, so a gait can be replaced at any tick without a jump. Two rules
hold here for every gait: neighbours never swing together, and the body slows before a standing
foot runs out of room. With legs out there is a third: the weight stays inside the standing feet.
"""

from collections.abc import Callable, Collection
from math import inf, sqrt

import numpy as np

from hexapod_control.gaits.stepping.foot import Foot, Swing
from hexapod_control.gaits.stepping.gentleness import tuning_for_the_servos
from hexapod_control.gaits.stepping.poise import Poise
from hexapod_control.gaits.stepping.turns import Turns
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.ground.fence import Fence
from hexapod_control.ground.foothold import choose_foothold
from hexapod_control.ground.sighting import cell_size
from hexapod_control.ground.view import GroundView
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.distribution import distribute
from hexapod_control.kinematics.formation import Formations
from hexapod_control.kinematics.workspace import Workspace
from hexapod_control.robot.model import TICK, Robot, Stance
from hexapod_control.signals import State
from hexapod_control.smoothing import approach, lag_gain, shorten

LEGROOM = 0.1
"""Of the stroke: a leg stays this far from straight, where its servos feel nothing."""
_BRAKING = 4.0  # times the usual acceleration, to keep a foot inside its workspace
_FASTEST_FOOT = 3.2  # of the gait's top speed; a reflex or a limit may ask for more
_CLOSING = 0.7  # of the room left that one tick may use, since the boundary is curved
_SWAY_FORGOTTEN = lag_gain(6.0)  # longer than a stride on four legs, in which the sways cancel
_FALLING_BACK = 0.6  # of the way to a lagging foot, for each turn that it misses
_BERTH = 4.0  # foot radii between a foothold and a limp foot
_FELT_BY_A_SOLE, _FELT_BY_SERVOS = 0.1, 0.16  # of the weight; gears hide a load in their friction
_HANDOVER_TICKS = 2.94  # for a foot to take or give up its load: three, whatever the rounding


class Stepper:
    """Six feet under a moving body."""

    def __init__(self, robot: Robot, stance: Stance) -> None:
        self.robot, self.tuning = robot, tuning_for_the_servos(robot)
        self.body = BodyKinematics(robot)
        self.workspace = Workspace(robot, stance)
        self.is_numb = not (robot.servos.feels_load or robot.touch or robot.force)
        """Whether nothing tells that a foot has landed, but its height."""
        self.take(stance)
        steps = np.array([servo.no_load_speed * TICK for servo in robot.actuators])
        self._top_steps = steps.reshape(6, -1).tolist()
        self.ground = GroundView(
            max(abs(complex(x, y)) for x, y, _ in self._rest), self.tuning.stroke, cell_size(robot)
        )
        self.reset()

    def take(self, stance: Stance) -> None:
        """Use this stance from the next `reset` or `go_without` on. The workspace serves all."""
        self.stance, self._rest = stance, self.body.stance_feet(stance).tolist()
        self._formations = Formations(self.robot, stance, self.workspace)
        self.quickest_swing = max(
            self.tuning.stroke / self.tuning.max_speed, 2 * stance.lift / self.tuning.lift_speed
        )
        """Seconds for a full stroke at the stance's lift."""

    def reset(self, out: Collection[int] = ()) -> None:
        """Stand still with every foot at home, but for the legs that are `out`."""
        self.feet = [Foot(leg, 0j, z, 0j, z) for leg, (_, _, z) in enumerate(self._rest)]
        self.go_without(out)
        for foot in self.feet:
            foot.xy, foot.bearing = foot.home, float(not foot.out)
        self.velocity, self._swaying = STILL, 0j
        self.dragged: list[complex] = []
        """Where the foot of a limp leg may lie, which no other may land on."""
        self.fences: list[Fence] = []
        """How far single beams have proved the floor; no foot is put beyond."""
        self.walks_tall = False
        """Whether the body is carried higher, so that such a beam looks further."""
        self.tick = 0

    def go_without(self, out: Collection[int]) -> None:
        """Give the other feet new homes, which they reach with their next steps."""
        formation = self.formation = self._formations.without(out)
        self.homes, self.ring, self.turns = list(formation.homes), formation.ring, Turns(formation)
        self.workspace.sectors, self.poise = formation.sectors, Poise(self.tuning, formation.stroke)
        self.neighbours = {
            leg: (self.ring[place - 1], self.ring[(place + 1) % len(self.ring)])
            for place, leg in enumerate(self.ring)
        }
        for foot, home in zip(self.feet, self.homes, strict=True):
            foot.home, foot.out = home, foot.leg in out
        self.walkers = [foot for foot in self.feet if not foot.out]
        """The feet that gaits may use."""

    @property
    def swinging(self) -> bool:
        """Whether any foot is off the ground."""
        return any(foot.swing for foot in self.feet)

    @property
    def stilts(self) -> float:
        """Metres by which it `walks_tall`: to the height of the rough stance."""
        return self.walks_tall * max(self.robot.stances["rough"].depth - self.stance.depth, 0.0)

    @property
    def off_centre(self) -> float:
        """Metres by which the gait has moved the feet's homes, to have them under the weight."""
        return abs(self.feet[0].home - self.homes[0])

    def foothold(
        self,
        foot: Foot,
        wish: complex,
        reachable: Callable[[complex, float], complex] | None = None,
    ) -> complex:
        """Where the map lets a foot land for this wish; by default, within its present reach."""

        def within_reach(point: complex, _: float) -> complex:
            return self.workspace.clamp(foot.leg, point, foot.ground_z)

        return choose_foothold(
            self.ground,
            wish,
            self.tuning.stroke,
            reachable or within_reach,
            foot.xy,
            self.lowest(foot),
        )

    def fenced(self, swing: Swing, xy: complex) -> complex:
        """A point on a foot's way, drawn back to the floor that single beams have proved."""
        for fence in self.fences:
            xy = fence.hold(xy, swing.foot.home, swing.origin)
        return xy

    def lowest(self, foot: Foot) -> float:
        """The z of the lowest ground that a foot can step down to."""
        return (
            self.workspace.heights(foot.leg, self.homes[foot.leg])[0] + LEGROOM * self.tuning.stroke
        )

    def can_lift(self, leg: int) -> bool:
        """Whether the leg and both its neighbours stand, and the robot can do without it."""
        before, after = self.neighbours[leg]
        if self.feet[leg].swing or self.feet[before].swing or self.feet[after].swing:
            return False
        return self.can_spare((leg,))

    def can_spare(self, legs: Collection[int]) -> bool:
        """Whether the other standing feet hold the weight, or as nearly as a sway can make them."""
        if self.formation.is_whole or self.poise.holds(feet := self._standing(legs)):
            return True
        return self.poise.holds(feet, at_a_pinch=True) and not self.sway_off(legs)

    def could_feel(self, foot: Foot, state: State, least: float = 0.0) -> bool:
        """Whether a standing foot is due enough of the weight to know that it has none."""
        if not (state.sensed[foot.leg] or self.robot.servos.feels_load):
            return False
        standing, centre = [float(f.stands) for f in self.feet], self.feet[0].home - self.homes[0]
        due = distribute([other.xy for other in self.feet], standing, 1.0, centre)[foot.leg]
        return due > max(least, _FELT_BY_A_SOLE if state.sensed[foot.leg] else _FELT_BY_SERVOS)

    def sway_off(self, legs: Collection[int]) -> complex:
        """The velocity that takes the weight off these legs; zero if there is no need, or room."""
        if self.formation.is_whole or self.poise.holds(feet := self._standing(legs)):
            return 0j
        return self.poise.sway(feet, self.room_for)

    def wait_for(self, leg: int) -> None:
        """For a leg that lags too far to lift: have the others step back into line with it."""
        foot = self.feet[leg]
        self._shift_homes(_FALLING_BACK * (foot.xy - foot.home))

    def lift(self, swing: Swing) -> None:
        """Begin a swing. The gait has asked `can_lift`."""
        swing.foot.swing, swing.foot.lifted_at, swing.foot.parked = swing, self.tick, False

    def limit(self, command: Twist, top_speed: float) -> Twist:
        """The command, scaled down whole until the ground passes no foot faster than allowed."""
        speed = command.fastest(self.homes)
        return command if speed <= top_speed else command.scaled(top_speed / speed)

    def drive(self, command: Twist, sway: complex = 0j) -> None:
        """Move the body for a tick, as near to `command` as acceleration and reach allow.

        A `sway`, in m/s, comes on top. The homes do not go along with it, so it is no headway.
        """
        walking = Twist(self.velocity.linear - self._swaying, self.velocity.angular)
        change = Twist(command.linear - walking.linear, command.angular - walking.angular)
        most, size = self.tuning.acceleration * TICK, change.fastest(self.homes)
        walking = command if size <= most else walking.towards(command, most / size)
        self._swaying += shorten(sway - self._swaying, most)
        velocity = Twist(walking.linear + self._swaying, walking.angular)
        share = self.room_for(velocity)
        self.move(velocity.scaled(share))
        self._swaying *= share
        if not self.formation.is_whole:
            swayed = self.formation.homes[0] - self.homes[0]
            self._shift_homes(_SWAY_FORGOTTEN * swayed - self._swaying * TICK)

    def room_for(self, velocity: Twist) -> float:
        """The share of `velocity` at which every standing foot can still stop in its workspace."""
        share, braking = 1.0, 2 * _BRAKING * self.tuning.acceleration
        speed = velocity.fastest(self.homes)
        safe = 2 * (speed * speed / braking + speed * TICK)
        if not self.formation.is_whole:
            share = self.poise.room_for(self._standing(), velocity, braking / 2)
        for foot in self.walkers:
            if (foot.swing and not foot.swing.may_hook) or speed == 0.0:
                continue
            now = self.workspace.margins(foot.leg, foot.xy, foot.true_z)
            if min(now) > safe:
                continue
            then = self.workspace.margins(foot.leg, velocity.carry(foot.xy, TICK), foot.true_z)
            rooms = list(zip(now, then, strict=True))
            for room, next_room in rooms[1:2] if foot.swing else rooms:  # a rising leg may fold
                if next_room < room:
                    left = max(room, 0.0)
                    allowed = min(sqrt(braking * left) * TICK, _CLOSING * left)
                    share = min(share, allowed / (room - next_room))
        return share

    def move(self, velocity: Twist) -> None:
        """Move the body for a tick at exactly this velocity."""
        self.velocity = velocity
        if velocity != STILL:
            for foot in self.walkers:
                if foot.swing:
                    foot.swing.carry(velocity)
                else:
                    foot.xy = velocity.carry(foot.xy, TICK)

    def lower_body(self, distance: float) -> None:
        """Bring the body so many metres nearer to the ground."""
        for foot in self.walkers:
            foot.z += distance
            if foot.swing:
                foot.swing.shift(distance)

    def advance_swings(self, state: State) -> None:
        """Move every lifted foot for a tick. Call it once, after the body has moved."""
        self.tick += 1
        for foot in self.feet:
            if swing := foot.swing:
                before = foot.xy, foot.z
                if swing.step(self.velocity, state):
                    foot.swing = None
                goal, room = swing.xy + swing.detour, (swing.headroom, swing.legroom)
                goal += self._sidestep(swing) if self.dragged and swing.has_left else 0j
                goal = self.fenced(swing, goal)
                if swing.has_left or swing.legroom:
                    goal = self.workspace.clamp(foot.leg, goal, foot.true_z, *room)
                foot.xy += shorten(goal - foot.xy, _FASTEST_FOOT * self.tuning.max_speed * TICK)
                if foot.swing and swing.servo_speed < inf:
                    self._spare_the_servos(swing, *before)
            bears_load = foot.swing.bears_load if foot.swing else foot.stands
            foot.bearing = approach(foot.bearing, float(bears_load), 1 / _HANDOVER_TICKS)

    def _shift_homes(self, shift: complex) -> None:
        for foot in self.feet:
            foot.home += shift
            self.homes[foot.leg] += shift

    def _sidestep(self, swing: Swing) -> complex:
        """A move off any limp foot at the swing's goal, which grows as the foot nears it."""
        berth, way = _BERTH * self.robot.leg.foot_radius, abs(swing.goal - swing.origin)
        nearness = max(1.0 - abs(swing.goal - swing.xy) / way, 0.0) if way else 1.0
        away = min((swing.goal - place for place in self.dragged), key=abs)
        return nearness * max(berth / abs(away) - 1.0, 0.0) * away if away else 0j

    def _standing(self, without: Collection[int] = ()) -> list[complex]:
        feet = (self.feet[leg] for leg in self.ring if leg not in without)
        return [foot.xy for foot in feet if foot.stands]

    def _spare_the_servos(self, swing: Swing, xy: complex, z: float) -> None:
        """Shorten a foot's move from this place. A servo that is flat out feels nothing."""
        foot, body = swing.foot, self.body
        before, after = (
            body.legs[foot.leg].inverse(body.to_leg(foot.leg, (p.real, p.imag, h + foot.offset)))[0]
            for p, h in ((xy, z), (foot.xy, foot.z))
        )
        steps = zip(before, after, self._top_steps[foot.leg], strict=True)
        needed = max(abs(new - old) / top for old, new, top in steps) / swing.servo_speed
        swing.kept_up = share = 1.0 / max(needed, 1.0)
        foot.xy, foot.z = xy + share * (foot.xy - xy), z + share * (foot.z - z)
