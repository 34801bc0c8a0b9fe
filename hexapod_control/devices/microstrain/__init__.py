"""The MicroStrain 3DM-GX3-25, in either of its protocols."""

from hexapod_control.devices.microstrain.axes import ImuSample
from hexapod_control.devices.microstrain.driver import ImuDriver

__all__ = ["ImuDriver", "ImuSample"]
