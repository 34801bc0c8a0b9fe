"""How much of a tick is left for reading positions, and what to do if it is too little."""

from hexapod_control.devices.servos.bus.dialect import Dialect
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.status import Reason

_MOST = 0.024  # s
_LEAST = 0.008  # s
_COMPUTING = 0.004  # s between the read and the write
_LONG_LATENCY = 0.0015  # s
_FAST_RATE = 500_000  # baud
_CURE_FOR_A_RATE = "set servos.baud to 1000000 and run `hexapod doctor --set-baud all`"


def read_budget(robot: Robot, dialect: Dialect) -> float:
    """The seconds that are left once the goals and one servo's vitals have had theirs."""
    goals = dialect.protocol.write_bytes(dialect.goal, len(robot.joint_names))
    vitals = dialect.protocol.read_bytes(dialect.vitals)
    return min(TICK - _COMPUTING - 10 * (goals + vitals) / robot.servos.baud, _MOST)


def rate_too_slow(robot: Robot, dialect: Dialect) -> str:
    """Why the robot's baud rate cannot be used; empty if it can.

    Goals that take longer than a tick would queue up, and a stop would wait behind them.
    """
    if read_budget(robot, dialect) >= _LEAST:
        return ""
    return Reason(f"{robot.servos.baud} baud is too slow for a move every tick", _CURE_FOR_A_RATE)


def why_slow(robot: Robot, latency: float) -> str:
    """The likely cause of missing positions and its cure, given the measured latency in seconds."""
    if latency > _LONG_LATENCY:
        return Reason(
            f"replies have a latency of {latency * 1000:.0f} ms",
            "set an FTDI's latency timer to 1 ms with the rules that `hexapod doctor --udev`"
            " prints, and plug it in again",
        )
    if robot.servos.baud < _FAST_RATE:
        return Reason(
            f"at {robot.servos.baud} baud a tick has room for few reads", _CURE_FOR_A_RATE
        )
    return Reason("many replies are lost", "check the cables, and run `hexapod doctor`")
