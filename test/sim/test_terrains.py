import math
from itertools import islice

import numpy as np
import pytest

mujoco = pytest.importorskip("mujoco")

from hexapod_control.analysis.decoding.series import Series
from hexapod_control.analysis.report.page.truth import true_ground
from hexapod_control.analysis.rosbag.simulation import parse_terrain
from hexapod_control.control.loading import load_robot
from hexapod_control.errors import OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.sim.courses.named import make_terrain
from hexapod_control.sim.trial import Trial, TrialSpec
from hexapod_control.sim.trials.routes import tour
from hexapod_control.sim.trials.testimony import terrain_text
from hexapod_control.sim.world import World


def along(terrain, y=0.01):
    return np.array([terrain.height(x, y) for x in np.arange(0, terrain.finish, 0.001)])


def block_heights(spec, robot):
    terrain = make_terrain(spec, robot)
    first, centres = terrain.slabs[0].x[1], (np.arange(10) + 0.5) * 0.075
    return np.array([[terrain.height(first + x, y - 0.375) for y in centres] for x in centres])


@pytest.mark.parametrize(
    "spec",
    [
        *("flat", "slope:20", "slope:-15", "stairs:5", "blocks", "blocks:3", "rocks", "ledge"),
        *("rubble", "kerb:10", "kerb:-4", "gap:8", "table", "wall"),
    ],
)
def test_mujoco_has_the_ground_that_was_described(phantomx, spec):
    world, down, hit = World(phantomx, spec), np.array((0.0, 0.0, -1.0)), np.zeros(1, np.int32)
    assert world.terrain.height(0, 0) == 0
    world.hold_body((0, 0, 9))
    for x, y in np.random.default_rng(0).uniform((-0.4, -0.5), (2.5, 0.5), (200, 2)):
        depth = mujoco.mj_ray(world.model, world.data, np.array((x, y, 3)), down, None, 1, -1, hit)
        assert 3 - depth == pytest.approx(world.terrain.height(x, y), abs=1e-6)


@pytest.mark.parametrize("degrees", [10, 30, -20])
def test_a_slope_has_its_angle_for_a_metre(phantomx, degrees):
    heights = along(make_terrain(f"slope:{degrees}", phantomx))
    assert math.degrees(math.atan2(heights[-1] - heights[-101], 0.1)) == pytest.approx(degrees)
    assert heights[-1] == pytest.approx(math.sin(math.radians(degrees)), abs=0.001)


def test_stairs_go_up_and_down_at_mrvas_pitch(phantomx):
    rises = np.diff(along(make_terrain("stairs:5", phantomx)))
    edges = np.flatnonzero(rises)
    assert rises[edges] == pytest.approx([0.05] * 5 + [-0.05] * 5)
    assert np.diff(edges[:5]) == pytest.approx([50 / math.tan(math.radians(20))] * 4, abs=1)


def test_block_fields_are_tikams_or_drawn_like_it(phantomx):
    his = block_heights("blocks", phantomx) + 0.016
    assert (his.min(), his.max()) == pytest.approx((0.0, 0.08))
    drawn = np.array([block_heights(f"blocks:{seed}", phantomx) for seed in range(5)]) + 0.016
    assert (drawn.min(), drawn.max()) == pytest.approx((0.0, 0.08))
    assert (drawn.mean(), drawn.std()) == pytest.approx((his.mean(), his.std()), abs=0.003)
    assert (drawn[0] != drawn[1]).any()
    assert (drawn[1] == block_heights("blocks:1", phantomx) + 0.016).all()


def test_each_seed_has_its_own_rubble_of_up_to_55_mm(phantomx):
    first, other = (along(World(phantomx, "rubble", seed).terrain) for seed in (1, 2))
    assert (first == along(make_terrain("rubble:1", phantomx))).all()
    assert 0.04 < max(first.max(), other.max()) <= 0.055
    assert np.abs(first - other).max() > 0.03


def test_a_report_has_the_rubble_under_the_robot(phantomx):
    terrain = make_terrain("rubble:1", phantomx)
    poses = np.array([(*piece.centre, 0, 0, 0) for piece in terrain.rubble])
    path = Series(np.arange(len(poses)), ("x", "y", "z", "roll", "pitch", "yaw"), poses, "m")
    drawn = true_ground({"true_pose": path}, parse_terrain(terrain_text("rubble", terrain)))["z"]
    assert np.median(abs(drawn - [terrain.height(*pose[:2]) for pose in poses])) < 0.002


def test_a_kerb_and_a_gap_are_as_large_as_their_names_say(phantomx):
    assert np.unique(along(make_terrain("kerb:10", phantomx))) == pytest.approx((0, 0.1))
    assert (along(make_terrain("gap:8", phantomx)) < -0.2).sum() == pytest.approx(80, abs=1)


@pytest.mark.parametrize("name", ["phantomx", "hantr"])
def test_a_foot_sinks_into_foam_by_1_cm_under_a_third_of_the_weight(name):
    robot = load_robot(name)
    world, body = World(robot, "foam", wear="none"), BodyKinematics(robot)
    feet = body.stance_feet(robot.stances["normal"])
    world.hold_body((world.terrain.finish / 2, 0, -feet[0, 2]))
    world.motors.goal[:], world.motors.torque_limit[:] = body.inverse(feet)[0], 1.0
    world.place_joints(world.motors.goal)
    world.release_body()
    world.advance(1.5)
    depths = -world.data.contact.dist  # of six feet, which each bear half as much
    assert (len(depths), 2 * depths.mean()) == pytest.approx((6, 0.01), rel=0.1)


def test_light_feet_do_not_skate_on_foam():
    assert Trial(TrialSpec(load_robot("hantr"), terrain="foam", duration=6)).run().foot_slip_m < 0.1


def test_a_ledge_trial_goes_at_the_edge_with_any_side_of_the_body_first(phantomx):
    trials = [Trial(TrialSpec(phantomx, terrain="ledge", sensors=(), seed=s)) for s in range(8)]
    bearings = np.array([complex(*trial.velocity[:2]) for trial in trials])
    courses = np.angle(bearings * np.exp([1j * trial.world.truth().rpy[2] for trial in trials]))
    assert np.abs(courses).max() < math.radians(46)
    assert abs(bearings) == pytest.approx(0.1)
    assert len(set(np.angle(bearings) // (math.pi / 2))) >= 3


def test_a_minute_on_the_table_goes_all_ways_and_turns(phantomx):
    x, y, turn = np.transpose(list(islice(tour(phantomx, 0.16, 0), 1818)))
    assert np.hypot(x, y) == pytest.approx(0.16)
    assert len(set(np.arctan2(y, x) // (math.pi / 2))) == 4
    assert 0.2 < (turn != 0).mean() < 0.8
    with pytest.raises(OptionError, match="steers itself"):
        Trial(TrialSpec(phantomx, terrain="table", turn=0.1))


def test_the_rocks_under_the_feet_differ_by_70_mm(phantomx):
    terrain = make_terrain("rocks", phantomx)
    feet = BodyKinematics(phantomx).stance_feet(phantomx.stances["normal"])
    assert np.ptp([terrain.height(x, y) for x, y, _ in feet]) == pytest.approx(0.07)


def test_the_board_rocks_as_tikams_did(phantomx):
    world, angles = World(phantomx, "board"), []
    world.advance(0.5)
    assert world.tilt_start is None  # it waits for the robot to rise
    world.tilt_start = world.time
    for _ in range(round(world.terrain.standing_time / 0.06)):
        world.advance(world.time + 0.06)
        angles.append([world.data.joint(f"board_{axis}").qpos[0] for axis in ("roll", "pitch")])
    angles = np.degrees(angles)
    assert (*angles.min(axis=0), *angles.max(axis=0)) == pytest.approx((-11, -11, 11, 11), abs=0.05)
    assert np.abs(np.diff(angles, axis=0)).max() / 0.06 == pytest.approx(10.5, abs=0.1)


def test_each_seed_starts_somewhere_else(phantomx):
    first, again, other = (World(phantomx, seed=seed).truth() for seed in (1, 1, 2))
    assert (first.position == again.position).all()
    assert math.dist(first.position, other.position) > 0.005


@pytest.mark.parametrize(
    "spec",
    ["", "moon", "slope", "slope:x", "slope:nan", "slope:80", "stairs:0", "blocks:-1", "flat:1"],
)
def test_a_bad_terrain_is_refused(phantomx, spec):
    with pytest.raises(OptionError, match=r"choose one of|needs a number"):
        make_terrain(spec, phantomx)
