"""The robots on which the bus benchmarks run: each family of servos on a body that suits it."""

from hexapod_control.control.loading import load_robot
from hexapod_control.robot.loading import with_overrides

_PHANTOMX, _WIDOWX = load_robot("phantomx"), load_robot("widowx")
BUS_ROBOTS = {
    "phantomx, AX-12A": _PHANTOMX,
    "widowx, XM430-W350": _WIDOWX,
    "phantomx, 2XL430": with_overrides(_PHANTOMX, {"servos.model": "2XL430"}),
    "phantomx, STS3215": with_overrides(
        _PHANTOMX, {"servos": {"driver": "feetech", "model": "STS3215"}}
    ),
    "widowx, STS3215-12V": with_overrides(
        _WIDOWX, {"servos": {"driver": "feetech", "model": "STS3215-12V"}}
    ),
}
