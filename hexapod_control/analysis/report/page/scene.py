"""The data of the 3D views and of the path."""

from dataclasses import asdict
from typing import Any

import numpy as np

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording import Recording
from hexapod_control.analysis.recording.attitude import estimated_attitude
from hexapod_control.analysis.report.page.packing import coarse, exact
from hexapod_control.analysis.report.page.truth import true_pose_in_odom, world_in_odom
from hexapod_control.ground.map import Kind
from hexapod_control.robot.model import TICK
from hexapod_control.scene.figure import Figure
from hexapod_control.signals import Floats

_FRAMES = 5000
_PATH_POINTS = 12_000
_FOOTHOLDS = 40_000
_AROUND_FINDING = 1.0  # s to either side in which a long run keeps every frame
_IMU_TIMEOUT = 0.25  # s


def scene_of(recording: Recording, share: float) -> dict[str, Any] | None:
    """Frames of the robot as believed and as it was. `share` is this bag's part of the page."""
    if recording.robot is None:
        return None
    figure, most = Figure(recording.robot), int(_FRAMES * share) + 2
    believed, truth = _believed(recording, figure, most), _truth(recording, figure, most)
    return {"shape": figure.shape(), "believed": believed, "truth": truth}


def _believed(recording: Recording, figure: Figure, most: int) -> dict[str, Any] | None:
    found = recording.series
    if (joints := found.get("joints")) is None or not len(rows := _frames(recording, joints, most)):
        return None
    time = joints.time[rows]

    def held(name: str, width: int = 6) -> Floats:
        return _held(found.get(name), time, width)

    feet = np.where(held("slipping") > 0, 2.0, held("contact"))
    imu = found.get("attitude")
    measured = np.isfinite(imu.at(time + TICK / 4, _IMU_TIMEOUT)[:, 0]) if imu else time * 0
    estimated = estimated_attitude(found, recording.unmeasured) is not None
    return {
        **_motion(figure, time, held("pose"), joints.values[rows], feet),
        "out": coarse(held("legs_out").ravel()),
        "mode": coarse(held("mode", 1).ravel()) if "mode" in found else None,
        "byImu": coarse(measured.astype(float)),
        "byLegs": estimated,
    }


def path_of(recording: Recording, share: float) -> dict[str, Any] | None:
    """The path, the true one, the footholds and the map, as rows that begin with their time."""
    if (pose := recording.series.get("pose")) is None:
        return None
    truth, ground = true_pose_in_odom(recording.series), recording.series.get("ground")
    places = recording.series.get("map")
    return {
        "body": exact(_rows(pose, 3, _PATH_POINTS * share)),
        "truth": exact(_rows(truth, 3, _PATH_POINTS * share)) if truth else "",
        "footholds": exact(_rows(ground, 4, _FOOTHOLDS * share)) if ground else "",
        "map": exact(_map_rows(places, _FOOTHOLDS * share)) if places else "",
    }


def _truth(recording: Recording, figure: Figure, most: int) -> dict[str, Any] | None:
    """It has its own times, since a fall goes on after the controller has stopped."""
    found = recording.series
    if (pose := true_pose_in_odom(found)) is None:
        return None
    time = pose.time[_frames(recording, pose, most)]
    if not len(time) or (joints := found.get("true_joints") or found.get("joints")) is None:
        return None
    feet = _held(found.get("true_contact", found.get("contact")), time, 6)
    angles = np.nan_to_num(joints.at(np.maximum(time, joints.time[0])))
    return {
        **_motion(figure, time, pose.at(time), angles, feet),
        "onlyPose": "true_joints" not in found,
        "terrain": recording.terrain and asdict(recording.terrain),
        "origin": world_in_odom(found).tolist(),
        "board": exact(_held(found["board"], time, 2)) if "board" in found else None,
    }


def _motion(
    figure: Figure, time: Floats, pose: Floats, joints: Floats, feet: Floats
) -> dict[str, Any]:
    legs = np.array([figure.legs(angles) for angles in joints])
    return {
        "time": exact(time),
        "pose": exact(pose),
        "legs": coarse(legs.ravel()),
        "pointsPerLeg": legs.shape[2],
        "feet": coarse(feet.ravel()),
    }


def _held(series: Series | None, time: Floats, width: int) -> Floats:
    return np.nan_to_num(series.at(time)) if series else np.zeros((len(time), width))


def _rows(series: Series, columns: int, most: float) -> Floats:
    rows = np.column_stack((series.time, series.values[:, :columns]))
    kept: Floats = rows[_spread(len(rows), int(most) + 2)]
    return kept


def _map_rows(places: Series, most: float) -> Floats:
    """A long run loses some footholds, but no void or obstacle."""
    borne = places["kind"] == Kind.FOOTHOLD
    footholds = np.flatnonzero(borne)[_spread(int(borne.sum()), int(most) + 2)]
    rows: Floats = np.column_stack((places.time, places.values))
    return rows[np.union1d(footholds, np.flatnonzero(~borne))]


def _spread(count: int, most: int) -> Any:
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def _frames(recording: Recording, series: Series, most: int) -> Any:
    near = np.zeros(len(series.time), bool)
    for finding in recording.findings:
        for time in finding.times[:1]:
            near |= np.abs(series.time - time) < _AROUND_FINDING
    rows = np.union1d(_spread(len(near), most), np.flatnonzero(near)[: most // 3])
    return rows[(np.abs(series.values[rows]) < 1e4).all(axis=1)]
