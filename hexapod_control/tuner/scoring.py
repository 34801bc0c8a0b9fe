"""One walk, and what it costs: never fall or halt; then be level, fast and easy on the servos."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import log, sqrt
from statistics import fmean

from hexapod_control.control.controller import Tick
from hexapod_control.errors import DeviceError, OptionError, RobotFileError
from hexapod_control.sim.trial import Trial, TrialSpec

# Costs are logarithms, so that a tenth less tilt is worth the same on any robot and any ground.
_FAILURE, _FALL = 10.0, 20.0  # one of these in six walks outweighs a threefold gain in the rest
_FURTHEST = 2.0  # m; up to here a later failure costs less, which guides a search while all fail
_CURRENT_WEIGHT = 0.25  # beside 1 for tilt and speed together
# Below these, less is no better or no worse.
_LEAST_TILT, _LEAST_SPEED, _LEAST_CURRENT = 0.1, 0.005, 0.01


@dataclass(frozen=True)
class Walk:
    """The figures of one trial that count. All come from the simulator's truth."""

    failed: bool
    fell: bool = False
    worst_tilt: float = 0.0  # degrees
    rms_tilt: float = 0.0  # degrees
    speed: float | None = None  # m/s along the course; None where speed is not the aim
    current: float = 0.0  # rms share of the stall current, which is what heats a servo
    distance: float = 0.0  # m


Walker = Callable[[TrialSpec], Walk]


@dataclass(frozen=True)
class Scoring:
    """`speed_weight` runs from 0, where only steadiness counts, to 1, where only speed does."""

    speed_weight: float = 0.5

    def __post_init__(self) -> None:
        if not 0 <= self.speed_weight <= 1:
            raise OptionError(f"speed weight {self.speed_weight} is out of range; give 0 to 1")

    def cost(self, walks: Sequence[Walk]) -> float:
        """The mean over the walks; less is better."""
        return fmean(map(self._cost, walks))

    def parts(self, walk: Walk) -> tuple[float, float, float]:
        """What tilt, slowness and current each add to the cost of a walk that did not fail."""
        # The worst tilt answers to the values as the rms does, with four times the variance.
        tilt = log(_LEAST_TILT + walk.rms_tilt)
        current = _CURRENT_WEIGHT * log(_LEAST_CURRENT + walk.current)
        if walk.speed is None:
            return tilt, 0.0, current
        slowness = -log(_LEAST_SPEED + walk.speed)
        return (1 - self.speed_weight) * tilt, self.speed_weight * slowness, current

    def _cost(self, walk: Walk) -> float:
        if walk.failed:
            return (_FALL if walk.fell else _FAILURE) - min(walk.distance, _FURTHEST)
        return sum(self.parts(walk))


def take_walk(spec: TrialSpec) -> Walk:
    """Run one trial, through the real drivers."""
    squares: list[float] = []

    def watch(tick: Tick) -> None:
        # The rest before and after a walk would flatter a quick one most.
        resting = any(trial.velocity) and not tick.command.velocity.any()
        if tick.reading.mode.is_up and not resting:
            squares.append(float((trial.world.motors.currents**2).mean()))

    try:
        trial = Trial(spec)
        result = trial.run(watch)
    except (DeviceError, RobotFileError):  # with these values it cannot even stand up
        return Walk(failed=True)
    command, speed = abs(trial.velocity[0]), None
    if command and trial.world.terrain.drop is None:
        along = sqrt(max(result.distance_m**2 - result.sideways_m**2, 0.0))
        speed = min(along / result.duration_s, command)
    cut_short = spec.duration is not None and result.outcome.startswith("time ran out")
    return Walk(
        failed=not (result.completed or cut_short),
        fell=result.fell,
        worst_tilt=result.max_tilt_deg,
        rms_tilt=result.rms_tilt_deg,
        speed=speed,
        current=sqrt(fmean(squares or [0.0])),
        distance=result.distance_m,
    )
