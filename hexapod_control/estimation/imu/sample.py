"""An IMU's sample, and what changed from one to the next."""

from math import atan2, hypot
from typing import NamedTuple

from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.signals import Floats


class Sample(NamedTuple):
    """What an IMU says of `base_link`."""

    time: float  # s, monotonic
    rotation: Floats  # turns body vectors into east-north-up
    rate: Floats  # rad/s
    acceleration: Floats  # m/s²


class Unseen(NamedTuple):
    """The change of heading between two samples that the gyro did not see."""

    heading: float  # rad
    interval: float  # s
    rate: float  # rad/s; the faster of the two samples'


def unseen_turn(before: Sample, after: Sample) -> Unseen:
    """Compare the orientation's change with the gyro's mean rate."""
    interval = after.time - before.time
    # The turn is small, so its three parts may be taken one after another.
    seen = rotation_matrix(*((before.rate + after.rate) * (interval / 2)).tolist())
    (xx, xy, _), (yx, yy, _), _ = (after.rotation @ (before.rotation @ seen).T).tolist()
    rate = max(hypot(*before.rate.tolist()), hypot(*after.rate.tolist()))
    return Unseen(atan2(yx - xy, xx + yy), interval, rate)
