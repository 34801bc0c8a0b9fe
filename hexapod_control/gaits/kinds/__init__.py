"""One file or folder a gait, named as in the table `signals.GAITS`."""

from functools import cache
from importlib import import_module

from hexapod_control.extend.kinds import Pattern, gait_under
from hexapod_control.extend.names import outside_gait
from hexapod_control.gaits.stepping.gait import Gait
from hexapod_control.gaits.stepping.phased import FixedPatternGait
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import GAIT_NAMES


@cache
def gait_class(name: str) -> type[Gait]:
    """What steps for a gait. `blind_tread` is the class `BlindTread` of the module of that name."""
    outside = outside_gait(name)
    if isinstance(outside, Pattern):
        touchdowns = [outside.touchdowns[leg] for leg in LEG_NAMES]
        return type(name, (FixedPatternGait,), {"duty": outside.duty, "touchdowns": touchdowns})
    if outside:  # without a gait under it, a tripod at rest brings the feet home
        return gait_class(gait_under(outside) or "tripod")
    kind: type[Gait] = getattr(import_module(f"{__name__}.{name}"), name.title().replace("_", ""))
    return kind


for _name in GAIT_NAMES:  # an import in mid-walk would make a tick late
    gait_class(_name)
