"""What range sensors foretell of one step. Heights are true z in `base_link`, in metres."""

from math import isnan
from typing import NamedTuple

from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper

_CLEARANCE, _DOUBTS = 0.25, 1.5  # of the probing lift, and in deviations of the seen height
_BERTH = 2.5  # foot radii to each side of the way, for the shin and for a servo's lag
_LOOKS, _GAP = 9, 3  # points along the way, and how many of them unseen may be a gap


class Outlook(NamedTuple):
    """`ground` is the foothold, `highest` the top of the way there, and `apex` clears that."""

    ground: float
    highest: float
    apex: float


def outlook(stepper: Stepper, foot: Foot, goal: complex) -> Outlook | None:
    """None unless the goal has been seen."""
    ground, way = stepper.ground, goal - foot.xy
    if not (ground.seen and way):
        return None
    aside = 1j * _BERTH * stepper.robot.leg.foot_radius * way / abs(way)
    along = [foot.xy + way * (look + 1) / _LOOKS for look in range(_LOOKS + 1)]
    sides = (-1.0, -0.5, 0.0, 0.5, 1.0)
    heights, doubts = ground.seen_heights([goal, *(p + s * aside for p in along for s in sides)])
    if isnan(heights[0]):
        return None
    highest = max(foot.ground_z, *(z for z in heights if not isnan(z)))
    clearance = _CLEARANCE * stepper.tuning.probe_lift + _DOUBTS * doubts[0]
    # The true foot lags its goal, so one that came down early would strike a gap's far lip.
    if sum(map(isnan, heights[1 + sides.index(0.0) :: len(sides)])) >= _GAP:
        highest = max(highest, heights[0] + clearance)
    return Outlook(heights[0], highest, highest + clearance)
