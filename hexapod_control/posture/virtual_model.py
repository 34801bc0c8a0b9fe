"""Springs and dampers on height, roll and pitch (Tikam 2018, equation 6.29)."""

from hexapod_control.robot.model import TICK
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.smoothing import lag_gain


class VirtualModel:
    """Tilt is a slope, x + iy, that points to the side of the body which is higher."""

    def __init__(self) -> None:
        self._height_error: float | None = None
        self._height_rate = 0.0
        self._tilt_rate = 0j

    def step(
        self, height_error: float, tilt_error: complex, tilting: complex, tuning: PostureTuning
    ) -> tuple[float, complex]:
        """The force (N) and the moment (N m) that the springs and dampers add to the weight.

        Errors are set-point less measurement, in m and rad; `tilting` is the gyro's, in rad/s.
        """
        gain = lag_gain(tuning.derivative_lag)
        previous = height_error if self._height_error is None else self._height_error
        self._height_error = height_error
        self._height_rate += gain * ((height_error - previous) / TICK - self._height_rate)
        self._tilt_rate += gain * (tilting - self._tilt_rate)
        return (
            tuning.height_stiffness * height_error + tuning.height_damping * self._height_rate,
            tuning.tilt_stiffness * tilt_error - tuning.tilt_damping * self._tilt_rate,
        )
