"""The stepping core that all gaits share.

It owns the feet. A gait only says how the body should move and when a foot lifts, and a swing
finishes whichever gait began it, so a gait can be replaced at any tick without a jump. Two rules
hold here for every gait: neighbours never swing together, and the body slows before a standing
foot runs out of room.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import sqrt

from hexapod_control.gaits.twist import STILL, Twist
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.workspace import Workspace
from hexapod_control.robot.model import TICK, Robot, Stance
from hexapod_control.signals import State
from hexapod_control.smoothing import approach, shorten

_BRAKING = 4.0  # times the usual acceleration, to keep a foot inside its workspace
_FASTEST_FOOT = 3.2  # of the gait's top speed; a reflex or a limit may ask for more
_HANDOVER = 0.1  # s for a foot to take or give up its load


@dataclass
class Foot:
    """One foot's target in `base_link`. Metres; horizontal points are x + iy."""

    leg: int
    home: complex
    rest_z: float
    xy: complex
    z: float
    swing: "Swing | None" = None
    bearing: float = 1.0
    lifted_at: int = 0  # the tick of its last lift-off
    offset: float = 0.0  # how much higher the posture stage has put it

    @property
    def true_z(self) -> float:
        """The height that the leg is really asked for, which decides its reach."""
        return self.z + self.offset

    @property
    def ground_z(self) -> float:
        """The height of its latest foothold."""
        return self.swing.origin_z if self.swing else self.true_z


class Swing(ABC):
    """One foot's way from a foothold to the next."""

    airborne = False
    bears_load = False
    has_left = True
    detour = 0j
    """Metres from `xy` at which the foot is for now."""
    headroom = legroom = 0.0
    """Metres that the foot must be able to rise, and to sink, from wherever it is."""

    def __init__(self, foot: Foot) -> None:
        self.foot = foot
        self.origin = self.xy = self.goal = foot.xy
        self.origin_z = foot.z

    def carry(self, velocity: Twist) -> None:
        """Keep the swing's points fixed to the ground while the body moves for a tick."""
        self.origin, self.xy, self.goal = (
            velocity.carry(point, TICK) for point in (self.origin, self.xy, self.goal)
        )

    def shift(self, rise: float) -> None:
        """Follow the ground as it rises by so many metres towards the body."""
        self.origin_z += rise

    @abstractmethod
    def step(self, velocity: Twist, state: State) -> bool:
        """Move `self.xy` and the foot's z for one tick, and say whether the swing is over."""


class Stepper:
    """Six feet under a moving body."""

    def __init__(self, robot: Robot, stance: Stance) -> None:
        self.robot, self.stance, self.tuning = robot, stance, robot.gait
        self.body = BodyKinematics(robot)
        self.workspace = Workspace(robot, stance)
        self._rest = self.body.stance_feet(stance).tolist()
        self.homes = [complex(x, y) for x, y, _ in self._rest]
        self.ring = self.body.ring
        self.neighbours = {
            leg: (self.ring[place - 1], self.ring[(place + 1) % 6])
            for place, leg in enumerate(self.ring)
        }
        self.quickest_swing = max(
            self.tuning.stroke / self.tuning.max_speed, 2 * stance.lift / self.tuning.lift_speed
        )
        """Seconds for a full stroke at the stance's lift."""
        self.reset()

    def reset(self) -> None:
        """Stand still with every foot at home."""
        self.feet = [
            Foot(leg, home, z, home, z)
            for leg, (home, (_, _, z)) in enumerate(zip(self.homes, self._rest, strict=True))
        ]
        self.velocity = STILL
        self.tick = 0

    @property
    def swinging(self) -> bool:
        """Whether any foot is off the ground."""
        return any(foot.swing for foot in self.feet)

    @property
    def off_centre(self) -> float:
        """Metres by which the gait has moved the feet's homes, to have them under the weight."""
        return abs(self.feet[0].home - self.homes[0])

    def can_lift(self, leg: int) -> bool:
        """Whether the leg and both its neighbours stand."""
        before, after = self.neighbours[leg]
        return not (self.feet[leg].swing or self.feet[before].swing or self.feet[after].swing)

    def lift(self, swing: Swing) -> None:
        """Begin a swing. The gait has asked `can_lift`."""
        swing.foot.swing, swing.foot.lifted_at = swing, self.tick

    def limit(self, command: Twist, top_speed: float) -> Twist:
        """The command, scaled down whole until the ground passes no foot faster than allowed."""
        speed = command.fastest(self.homes)
        return command if speed <= top_speed else command.scaled(top_speed / speed)

    def drive(self, command: Twist) -> None:
        """Move the body for a tick, as near to `command` as acceleration and reach allow."""
        change = Twist(
            command.linear - self.velocity.linear, command.angular - self.velocity.angular
        ).fastest(self.homes)
        most = self.tuning.acceleration * TICK
        velocity = command if change <= most else self.velocity.towards(command, most / change)
        self.move(velocity.scaled(self.room_for(velocity)))

    def room_for(self, velocity: Twist) -> float:
        """The share of `velocity` at which every standing foot can still stop in its workspace."""
        share, braking = 1.0, 2 * _BRAKING * self.tuning.acceleration
        speed = velocity.fastest(self.homes)
        safe = 2 * (speed * speed / braking + speed * TICK)
        for foot in self.feet:
            if foot.swing or speed == 0.0:
                continue
            now = self.workspace.margins(foot.leg, foot.xy, foot.true_z)
            if min(now) > safe:
                continue
            then = self.workspace.margins(foot.leg, velocity.carry(foot.xy, TICK), foot.true_z)
            for room, next_room in zip(now, then, strict=True):
                if next_room < room:
                    left = max(room, 0.0)
                    allowed = min(sqrt(braking * left) * TICK, 0.7 * left)
                    share = min(share, allowed / (room - next_room))
        return share

    def move(self, velocity: Twist) -> None:
        """Move the body for a tick at exactly this velocity."""
        self.velocity = velocity
        if velocity != STILL:
            for foot in self.feet:
                if foot.swing:
                    foot.swing.carry(velocity)
                else:
                    foot.xy = velocity.carry(foot.xy, TICK)

    def lower_body(self, distance: float) -> None:
        """Bring the body so many metres nearer to the ground."""
        for foot in self.feet:
            foot.z += distance
            if foot.swing:
                foot.swing.shift(distance)

    def advance_swings(self, state: State) -> None:
        """Move every lifted foot for a tick. Call it once, after the body has moved."""
        self.tick += 1
        for foot in self.feet:
            if swing := foot.swing:
                if swing.step(self.velocity, state):
                    foot.swing = None
                goal, room = swing.xy + swing.detour, (swing.headroom, swing.legroom)
                if swing.has_left:
                    goal = self.workspace.clamp(foot.leg, goal, foot.true_z, *room)
                foot.xy += shorten(goal - foot.xy, _FASTEST_FOOT * self.tuning.max_speed * TICK)
            bears_load = foot.swing is None or foot.swing.bears_load
            foot.bearing = approach(foot.bearing, float(bears_load), TICK / _HANDOVER + 0.01)
