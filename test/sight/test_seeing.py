"""Robots that see, in lockstep."""

from math import degrees, radians

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.analysis.replay.comparison import replay_bag
from hexapod_control.analysis.rosbag.tick_recorder import TickRecorder
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.gaits.foresight import limits_of
from hexapod_control.ground import pictures
from hexapod_control.ground.map import Kind
from hexapod_control.ground.seen import SeenGround
from hexapod_control.ground.sighting import Seen, Sign, make_records
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import TICK
from hexapod_control.sight.frames import Beam
from hexapod_control.signals import Notice
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World
from hexapod_control.workshop.sight import calibrate_sight, examine_sight

CAMERA = load_robot("phantomx_camera")
NOSE = {"kind": "range", "topic": "cliff", "position": [0.13, 0, 0.03], "rpy_deg": [0, 24, 0]}
ZONES = {"kind": "points", "topic": "zones", "position": [0.13, 0, 0.06], "rpy_deg": [0, 28, 0]}


def with_sensor(sensor):
    return with_overrides(load_robot("phantomx"), {"sight.front": sensor})


def standing(robot, terrain, on_tick=None):
    rig = Rig(World(robot, terrain, 3), sensors=("imu",), seed=3)
    rig.stand(on_tick)
    return rig


def walk(rig, speed, seconds, on_tick=lambda tick: None):
    """The last tick, and how far along x any foot came."""
    furthest = -np.inf
    for _ in range(round(seconds / TICK)):
        on_tick(tick := rig.step((speed, 0.0, 0.0)))
        furthest = max(furthest, rig.world.truth().feet[:, 0].max())
    return tick, furthest


def complaint(rig):
    (row,) = rig.eyes.statuses(rig.bench.time)
    return row.message if row.level else ""


def test_a_tripod_stops_for_a_ledge_and_the_bag_replays_exactly(tmp_path):
    rig = Rig(World(CAMERA, "ledge:20", 3), sensors=("imu",), seed=3)
    stepper, edge = rig.controller.gait.stepper, rig.world.terrain.drop
    recorder = TickRecorder(tmp_path / "bag", CAMERA, Settings(), stepper.ground.map)
    recorder.add(rig.step())
    rig.stand(recorder.add)
    tick, furthest = walk(rig, 0.32, 3.0, recorder.add)
    recorder.close()
    assert tick.progress.notice == Notice.NO_GROUND
    assert 0.02 < edge - furthest < 0.2
    cloud = pictures.obstacles(stepper.ground.seen, limits_of(stepper))
    x, _, heading = rig.world.terrain.start(3)
    across = x + ((cloud[:, 0] + 1j * cloud[:, 1]) * np.exp(1j * heading)).real
    assert set(cloud[:, 3]) == {Kind.VOID}
    assert np.median(across) == pytest.approx(edge, abs=0.03)
    replay = replay_bag(tmp_path / "bag")
    assert (replay.max_command_error_rad, replay.approximate) == (0.0, False)


def test_a_glancing_command_is_turned_along_the_edge():
    rig = standing(CAMERA, "ledge:50")
    tick, furthest = walk(rig, 0.2, 5.0)
    assert furthest < rig.world.terrain.drop
    assert not tick.progress.notice and rig.world.truth().position[1] > 0.7


def test_a_multi_zone_sensor_stops_it_too():
    rig = standing(with_sensor(ZONES), "ledge:0")
    tick, furthest = walk(rig, 0.32, 3.0)
    assert tick.progress.notice == Notice.NO_GROUND and furthest < rig.world.terrain.drop


def test_a_cone_that_sees_a_slanting_ledge_late_keeps_the_feet_back_and_leaves_room_to_sit():
    rig = Rig(World(with_sensor(NOSE), "ledge:20", 3), Settings("wave"), ("imu",), seed=3)
    rig.bench.eyes["front"].reports = "nearest"
    rig.stand()
    tick, furthest = walk(rig, 0.32, 5.5)
    edge = rig.world.terrain.drop
    assert tick.progress.notice == Notice.NO_GROUND and furthest < edge - 0.015
    assert rig.world.truth().feet[:, 0].max() < edge - 0.045
    assert not walk(rig, -0.1, 0.3)[0].progress.notice


def test_the_heights_of_stairs_are_known_before_a_foot_is_there():
    rig = standing(CAMERA, "stairs:5")
    walk(rig, 0.0, 1.0)
    seen, (x, _, z) = rig.controller.gait.stepper.ground.seen, rig.world.truth().position
    first, second = (slab.x[0] - x for slab in rig.world.terrain.slabs[:2])
    assert seen.at(first - 0.04).height == pytest.approx(-z, abs=0.008)
    assert seen.at(first + 0.04).height == pytest.approx(0.05 - z, abs=0.008)
    assert seen.highest(0.3, second + 0.02, 0.01) == pytest.approx(0.1 - z, abs=0.012)
    at_the_edge, on_the_tread = seen.clearances([first, first + 0.065])
    assert at_the_edge < 0.015 and on_the_tread > 0.035
    below, above = seen.clearances([second - 0.035, second + 0.035])
    assert below < above - 0.008  # the shin needs room before a riser
    assert seen.at(-0.3) is None and not complaint(rig)


def test_each_trouble_is_named_and_the_robot_walks_on():
    rig, notices = standing(CAMERA, "flat"), set()
    camera = rig.bench.eyes["front"]

    def after(seconds):
        walk(rig, 0.1, seconds, lambda tick: notices.add(tick.progress.notice))
        return complaint(rig)

    assert after(1.0) == ""
    camera.rpy[1] = CAMERA.sight["front"].rpy[1] + radians(4)
    assert "further down than the robot file says" in after(2.0)
    ground = rig.controller.gait.stepper.ground.seen.at(0.5).height
    assert ground == pytest.approx(-rig.world.truth().position[2], abs=0.012)  # 27 mm uncorrected
    camera.returns = 1 / 3
    assert "the floor is dark" in after(1.2)
    camera.frozen = True
    assert "is frozen" in after(1.4)
    camera.silent = True
    assert "is silent" in after(1.2)
    assert notices == {Notice.NONE}


def test_a_knock_is_measured_on_the_strip_of_floor_before_blocks():
    rig = Rig(World(CAMERA, "blocks:80003", 80003), sensors=("imu",), seed=3)
    rig.bench.eyes["front"].rpy = CAMERA.sight["front"].rpy + np.radians((0, 3, 0))
    rig.stand()
    walk(rig, 0.0, 1.0)
    assert float(complaint(rig).split()[1].removesuffix("°")) == pytest.approx(3.0, abs=0.5)


def test_footfalls_correct_heights_that_have_drifted():
    seen, places = SeenGround(0.0125), np.arange(-0.3, 0.5, 0.0125) + 0j
    seen.take(Seen(0, make_records(Sign.SURFACE, places, -0.1 + 0.05 * (places.real > 0.3))))
    for leg, (x, z) in enumerate([(-0.2, -0.085), (0.0, -0.085), (0.2, -0.085), (0.29, -0.035)]):
        seen.footfall(leg, x, z)  # the last is on the step's edge, which the map has misplaced
    assert seen.at(0.4).height == pytest.approx(-0.035, abs=0.001)


class Owner:
    def __init__(self):
        self.told = []
        self.tell = self.told.append

    def ask(self, request):
        return ""


@pytest.mark.parametrize(("pitch", "warnings"), [(24, 0), (40, 1)])
def test_doctor_warns_only_of_a_beam_that_cannot_keep_the_feet_from_a_ledge(pitch, warnings):
    robot, frames = with_sensor(NOSE | {"rpy_deg": [0, pitch, 0]}), [Beam(0.2, radians(27), 0, 1)]
    assert len(examine_sight(robot, lambda *_: {"front": frames}, Owner())) == warnings


def test_doctor_notices_a_knock_and_calibrate_measures_it():
    bench = Bench(World(CAMERA, wear="none"))
    bench.eyes["front"].rpy = np.radians((-2.0, 30.0, 0.0))

    def look(robot, seconds):
        bench.advance(bench.time + seconds / 2)
        return {"front": [frame for _, frame in bench.eyes["front"].take()]}

    believed = with_overrides(CAMERA, {"sight.front.position": [0.11, 0, 0.07]})
    ((_, finding),) = examine_sight(believed, look, owner := Owner())
    assert "turned 5.0°" in finding and "a floor 0.11" in owner.told[0]
    calibrated = with_overrides(believed, calibrate_sight(believed, look, owner))
    front = calibrated.sight["front"]
    assert front.position == pytest.approx((0.11, 0.0, 0.09), abs=0.002)
    assert list(map(degrees, front.rpy)) == pytest.approx([-2.0, 30.0, 0.0], abs=0.2)
    assert not examine_sight(calibrated, look, owner)
