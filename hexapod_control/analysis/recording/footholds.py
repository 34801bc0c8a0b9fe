"""Where the feet came down, and the map of the ground as series."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from hexapod_control.analysis.decoding.ground_log import GroundLog
from hexapod_control.analysis.decoding.rotations import to_world
from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.recording.summary import while_up
from hexapod_control.analysis.rosbag.ground_cloud import GroundNews
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.ground.map import Kind
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import XYZ, Floats, Mode, State

_LONGEST_DELAY = 0.8  # s from a place's finding to its arrival in a bag
_SAME_PLACE = 0.03  # m


def ground_series(
    found: Mapping[str, Series], recorded: GroundLog | None, robot: Robot | None
) -> Iterator[tuple[str, Series]]:
    """`footholds`, `map` and `ground`, as far as the bag allows."""
    has_feet = {"feet", "pose", "contact"} <= found.keys()
    if has_feet:
        yield "footholds", _touchdowns(found)
    if log := recorded or (_map_anew(found, robot) if has_feet and robot else None):
        yield "map", (places := log.series())
        yield "ground", _with_legs(places, found if has_feet else {})


def map_from(places: Series, start: float, end: float) -> Series:
    """The places that were on the map within a stretch, the older ones as if found at its start."""
    kept = (places.time <= end) & ~(places["until"] <= start)
    return replace(places, time=np.maximum(places.time[kept], start), values=places.values[kept])


def _touchdowns(found: Mapping[str, Series]) -> Series:
    """Where each foot was, in `odom`, when it touched down. `leg` counts from 0 in lf to rr."""
    contact = found["contact"]
    rows, legs = np.nonzero(np.diff(contact.values, axis=0, prepend=0) > 0)
    places = _feet_at(found, contact.time[rows])[np.arange(len(rows)), legs]
    return Series(contact.time[rows], ("leg", *XYZ), np.column_stack((legs, places)), "m")


def _map_anew(found: Mapping[str, Series], robot: Robot) -> GroundLog:
    """What the gait's map makes of the recorded feet. Only a gait finds voids and obstacles."""
    view, log = Stepper(robot, robot.stances["normal"]).ground, GroundLog()
    news, time = GroundNews(view.map), found["contact"].time

    def held(name: str, otherwise: Floats) -> Floats:
        values = found[name].at(time) if name in found else otherwise
        return np.where(np.isnan(values), otherwise, values)

    contact = np.nan_to_num(while_up(found["contact"], found).values)
    poses, feet = found["pose"].at(time), found["feet"].at(time).reshape(-1, 6, 3)
    stands = (held("stance", contact) > 0) & (held("legs_out", 0 * contact) == 0)
    support, state = held("support", contact / 6), State(mode=Mode.WALKING)
    rows = np.flatnonzero(np.isfinite(poses).all(axis=1) & np.isfinite(feet).all(axis=(1, 2)))
    steps = np.linalg.norm(np.diff(poses[rows, :2], axis=0, prepend=poses[rows[:1], :2]), axis=1)
    for row, walked in zip(rows.tolist(), steps.tolist(), strict=True):
        state.odometry.pose, state.support = poses[row], support[row]
        state.body.feet, state.body.contact = feet[row], contact[row] > 0
        places = zip(feet[row].tolist(), stands[row].tolist(), strict=True)
        view.follow(state, [complex(x, y) if down else None for (x, y, _), down in places], walked)
        if (points := news.step(last=row == rows[-1])) is not None:
            log.add(float(time[row]), points)
    return log


def _with_legs(places: Series, found: Mapping[str, Series]) -> Series:
    """The map's footholds. It does not keep whose they were, so each is the nearest foot's."""
    borne = places["kind"] == Kind.FOOTHOLD
    time, xyz = places.time[borne], places.values[borne, :3]
    legs, nearest = np.full(len(time), np.nan), np.full(len(time), _SAME_PLACE)
    when = time.copy()
    for ago in np.arange(0.0, _LONGEST_DELAY, TICK) if found else ():
        apart = np.linalg.norm(_feet_at(found, time - ago) - xyz[:, None], axis=2)
        nearer = apart.min(axis=1) < nearest
        legs[nearer], nearest[nearer] = apart[nearer].argmin(axis=1), apart[nearer].min(axis=1)
        when[nearer] = time[nearer] - ago
    order = np.argsort(when, kind="stable")
    return Series(when[order], ("leg", *XYZ), np.column_stack((legs, xyz))[order], "m")


def _feet_at(found: Mapping[str, Series], time: Floats) -> Floats:
    return to_world(found["pose"].at(time), found["feet"].at(time).reshape(-1, 6, 3))
