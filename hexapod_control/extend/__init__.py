"""What a gait from outside this package is made of. These names are public."""

from hexapod_control.extend.kinds import Pattern, Policy
from hexapod_control.extend.observation import CLOCK, COMMAND, LIFTED, LOADS, RATE, TILT

__all__ = ["CLOCK", "COMMAND", "LIFTED", "LOADS", "RATE", "TILT", "Pattern", "Policy"]
