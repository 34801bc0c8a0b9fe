"""The body's roll and pitch through a run, from the best account that the bag has."""

from collections.abc import Collection, Mapping

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.kinematics.walk_figures import tilts
from hexapod_control.robot.model import TICK
from hexapod_control.signals import RPY, Floats

TRUE, BY_THE_IMU, BY_THE_LEGS = "true", "by the IMU", "estimated without an IMU"
_ANGLES = RPY[:2]
_MISSED = 3  # samples, after which the IMU has a gap


def tilt(attitude: Series) -> Series:
    """The angle between the body's z and the vertical."""
    angle = tilts(attitude["roll"], attitude["pitch"])
    return Series(attitude.time, ("tilt",), angle[:, None], "rad")


def estimated_attitude(found: Mapping[str, Series], unmeasured: Collection[str]) -> Series | None:
    """The pose, if its roll and pitch were worked out from something that was measured."""
    pose = found.get("pose")
    if pose is None or "joints" in unmeasured or not np.nan_to_num(pose.values[:, 3:5]).any():
        return None
    return pose


def best_attitude(
    found: Mapping[str, Series], unmeasured: Collection[str]
) -> tuple[Series | None, str]:
    """Roll and pitch without a NaN, and where they come from in words.

    An IMU is most often doubted just as the robot stumbles, so the legs fill its gaps.
    """
    if truth := _angles(found.get("true_pose")):
        return truth, TRUE
    imu, legs = _angles(found.get("attitude")), _angles(estimated_attitude(found, unmeasured))
    if imu is None or legs is None:
        return imu or legs, BY_THE_IMU if imu else BY_THE_LEGS
    # At the IMU's own pace, so that each second weighs the same in a mean.
    pace = max(float(np.median(np.diff(imu.time))) if len(imu.time) > 1 else TICK, TICK / 10)
    patience = _MISSED * max(pace, TICK)
    time: Floats = np.arange(legs.time[0] + patience, legs.time[-1], pace)
    if not len(gaps := time[np.isnan(imu.at(time, patience)[:, 0])]):
        return imu, BY_THE_IMU
    time, values = np.concatenate((imu.time, gaps)), np.vstack((imu.values, legs.at(gaps)))
    order = np.argsort(time, kind="stable")
    basis = f"{BY_THE_IMU}, and for {len(gaps) * pace:.1f} s by the legs"
    return Series(time[order], _ANGLES, values[order], "rad"), basis


def _angles(series: Series | None) -> Series | None:
    if series is None:
        return None
    values = np.column_stack([series[angle] for angle in _ANGLES])
    known = np.isfinite(values).all(axis=1)
    return Series(series.time[known], _ANGLES, values[known], "rad") if known.any() else None
