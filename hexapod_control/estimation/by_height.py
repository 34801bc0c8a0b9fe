"""Which feet are on the ground, if nothing is known but how low each one is."""

import numpy as np

from hexapod_control.signals import Flags, Floats

_GROUND_BAND = 0.003  # m above the third lowest foot in which a foot is taken to stand


def lowest_feet(heights: Floats) -> Flags:
    """The last axis has the six feet's heights, in metres. Three feet stand at the least."""
    lowest: Flags = heights < np.sort(heights)[..., 2:3] + _GROUND_BAND
    return lowest
