"""When a trial is over, and whether the robot did what was asked."""

from math import cos, dist, inf, radians

from hexapod_control.signals import Notice
from hexapod_control.sim.physics.truth import Truth
from hexapod_control.sim.terrain import Terrain
from hexapod_control.sim.trials.measures import LOADED, Verdict

_OPEN_GROUND_TIME = 10.0  # s
_TIPPED = cos(radians(65))
_GROUNDED_TIME = 2.0  # s on its body or knees, with fewer than three feet, that is a fall
HALTED_TIME = 60.0  # s for which a halted robot is still pushed, since it may yet creep and fall
_HEADWAY = 0.02  # m that a robot on a course must gain in each spell of patience
_CRAWL = 0.015  # m/s, slower than the slowest gait
_HANGING_TIME = 0.5  # s on its belly with a foot in the void, that is a fall
_IN_THE_VOID = -0.02  # m; ground that has an edge is at height 0
_AT_THE_WALL = 0.05  # m from a foot
_IN_SIGHT = 0.25  # m from a foot, at which a robot that sees has come to an edge or a wall
_WALL_TIME = 15.0  # s for which a robot is pushed at a wall
_LEAST_TOUR = 0.02  # of the commanded distance, that a touring robot must get from its start

STOPPED_AT_THE_EDGE = "stopped at the edge"


def has_toppled(terrain: Terrain, truth: Truth) -> bool:
    """Whether the body has turned over, or gone over an edge."""
    return bool(truth.rotation[2, 2] < _TIPPED or truth.position[2] < terrain.fallen_below)


class Spotter:
    """Watches a robot that is meant to be up, for every kind of fall."""

    def __init__(self, terrain: Terrain, start: Truth) -> None:
        self._terrain = terrain
        self._has_an_edge = terrain.drop is not None or terrain.touring_time is not None
        self._on_its_feet = self._clear_of_the_edge = start.time

    def fall(self, truth: Truth) -> Verdict | None:
        """The verdict, if it has fallen."""
        now = truth.time
        if not truth.other_contacts or (truth.foot_loads > LOADED).sum() >= 3:
            self._on_its_feet = now
        on_its_belly = self._has_an_edge and "base_link" in truth.other_contacts
        if not (on_its_belly and truth.feet[:, 2].min() < _IN_THE_VOID):
            self._clear_of_the_edge = now
        if now - self._on_its_feet > _GROUNDED_TIME or has_toppled(self._terrain, truth):
            return Verdict("fell", fell=True)
        if now - self._clear_of_the_edge > _HANGING_TIME:
            return Verdict("hung on the edge by its belly", fell=True)
        return None


class Referee:
    """Watches one trial from its first walking tick. `speed` is the command, in m/s."""

    def __init__(
        self,
        terrain: Terrain,
        speed: float,
        duration: float | None,
        start: Truth,
        halt_time: float = HALTED_TIME,
        sees: bool = False,
    ) -> None:
        self._short = _IN_SIGHT * sees
        self._terrain, self._spotter = terrain, Spotter(terrain, start)
        goal = terrain.finish or terrain.drop or terrain.wall
        self._time_at_the_wall = _WALL_TIME if duration is None else inf
        self._patience = float("inf")
        if duration is None and goal is not None and speed > 0:
            self._patience = max(30.0, 5 * _HEADWAY / speed)
            duration = self._patience + halt_time + 3 * goal / min(speed, _CRAWL)
        duration = duration or terrain.standing_time or terrain.touring_time or _OPEN_GROUND_TIME
        self._end = start.time + duration
        self._unremarked = self._gained = start.time
        self._halt_time = inf if terrain.touring_time else halt_time
        self._start, self._strayed = start.position[:2], 0.0
        self._least_tour = _LEAST_TOUR * abs(speed) * min(duration, terrain.touring_time or 0.0)
        self._furthest = float(start.position[0])
        self._met_the_drop = self._met_the_wall = False

    def judge(self, truth: Truth, notice: Notice) -> Verdict | None:
        """The verdict, once there is one."""
        terrain, now, x = self._terrain, truth.time, float(truth.position[0])
        if fall := self._spotter.fall(truth):
            return fall
        self._strayed = max(self._strayed, dist(truth.position[:2], self._start))
        if notice == Notice.NONE:
            self._unremarked = now
        if x > self._furthest + _HEADWAY or notice != Notice.NONE:
            self._furthest, self._gained = max(x, self._furthest), now
        if terrain.drop is not None and truth.feet[:, 0].max() > terrain.drop - self._short:
            self._met_the_drop = True
        if terrain.wall and truth.feet[:, 0].max() > terrain.wall - max(_AT_THE_WALL, self._short):
            self._met_the_wall, self._patience, self._halt_time = True, inf, inf
            self._end = min(self._end, now + self._time_at_the_wall)
        if terrain.finish is not None and x >= terrain.finish:
            return Verdict("crossed the finish line", completed=True)
        if now - self._unremarked > self._halt_time:
            if self._met_the_drop:
                return Verdict(STOPPED_AT_THE_EDGE, completed=True)
            return Verdict(f"the gait halted: {notice.name.lower()}")
        if now - self._gained > self._patience:
            if self._short and self._met_the_drop and terrain.finish is None:
                return Verdict("went along the edge", completed=True)
            return Verdict("stuck")
        if now < self._end - 1e-6:
            return None
        if self._met_the_wall:
            return Verdict("stayed up at the wall", completed=True)
        if self._strayed < self._least_tour:
            return Verdict("stuck")
        if terrain.finish is None and terrain.drop is None and terrain.wall is None:
            return Verdict("lasted the whole time", completed=True)
        return Verdict("time ran out before the end of the course")


class Onlooker:
    """Judges a run that has no set end, as `hexapod sim` is. A fall is final."""

    def __init__(self, terrain: Terrain) -> None:
        self.verdict = Verdict("did not fall", completed=True)
        self._terrain = terrain
        self._referee: Referee | None = None

    def see(self, truth: Truth, is_up: bool) -> bool:
        """Whether `verdict` has changed. A robot that is not meant to be up may lie down."""
        if self._referee is None or not is_up:
            self._referee = Referee(self._terrain, 0.0, inf, truth)
        verdict = self._referee.judge(truth, Notice.NONE)
        if verdict is None or verdict == self.verdict or self.verdict.fell:
            return False
        self.verdict = verdict
        return True
