"""What has been learnt of the servos, for `diagnostics`.

It names no single servo: ground that holds a foot back looks just like a weak or stiff one.
"""

import numpy as np

from hexapod_control.signals import Servos
from hexapod_control.status import Level, Status

_ENOUGH = 80  # ticks in the air, or about ten seconds of walking


def servo_figures(servos: Servos) -> list[Status]:
    """The row `servo model`, once enough is known."""
    if np.median(servos.samples) < _ENOUGH:
        return []
    values = {
        "strength": f"{np.median(servos.strength):.2f} of the data sheet's",
        "friction": f"{np.median(servos.friction):.2f} N m",
        "delay": f"{1e3 * np.median(servos.delay):.0f} ms",
    }
    return [Status("servo model", Level.OK, "medians, learnt from walking", values)]
