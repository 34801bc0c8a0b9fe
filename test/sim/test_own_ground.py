import numpy as np
import pytest

mujoco = pytest.importorskip("mujoco")
trimesh = pytest.importorskip("trimesh")

from PIL import Image

from hexapod_control.analysis.rosbag.simulation import parse_terrain
from hexapod_control.errors import OptionError
from hexapod_control.sim.courses.named import make_terrain
from hexapod_control.sim.terrain import Relief, Slab, Terrain
from hexapod_control.sim.trial import TrialSpec, run_trial
from hexapod_control.sim.trials.testimony import terrain_text
from hexapod_control.sim.world import World


def felt_height(world, x, y):
    start, down = np.array((x, y, 9.0)), np.array((0.0, 0.0, -1.0))
    return 9.0 - mujoco.mj_ray(world.model, world.data, start, down, None, 1, -1, np.zeros(1, "i4"))


@pytest.mark.parametrize(("name", "kind"), [("a.png", "u1"), ("a b:c.PNG", "u2"), ("a.tif", "f4")])
def test_an_image_is_a_map_with_x_to_the_right_and_y_up(phantomx, tmp_path, name, kind):
    greys = np.full((40, 60), 10)
    greys[:20, 30:50], greys[20:, 30:50] = 210, 60
    Image.fromarray((greys * (1 if kind == "u1" else 300)).astype(kind)).save(tmp_path / name)
    world = World(phantomx, f"{tmp_path / name}:3x2x0.08")
    near = world.terrain.relief.x[0]
    for x, y, height in ((0.5, 0.5, 0.0), (2.0, 0.9, 0.08), (2.0, -0.5, 0.02), (2.0, 1.1, 0.0)):
        assert felt_height(world, near + x, y) == pytest.approx(height, abs=0.002)
        assert world.terrain.height(near + x, y) == pytest.approx(height, abs=0.002)
    recorded = parse_terrain(terrain_text("own", world.terrain)).relief
    assert np.max(recorded.heights) == 0.08


@pytest.mark.parametrize("kind", ["stl", "obj", "glb"])
def test_a_mesh_keeps_its_hollows_and_its_walls(phantomx, tmp_path, kind):
    low = trimesh.creation.box(bounds=((0, 0, 5), (100, 400, 15)))
    high = trimesh.creation.box(bounds=((300, 200, 5), (400, 400, 45)))
    mesh = low + high
    if kind == "glb":
        mesh.apply_transform(trimesh.transformations.rotation_matrix(-np.pi / 2, (1, 0, 0)))
    mesh.export(tmp_path / f"steps.{kind}")
    world = World(phantomx, f"{tmp_path}/steps.{kind}:1x1x0.04")
    near = world.terrain.relief.x[0]
    places = (-0.02, 0.3), (0.1, 0.3), (0.5, 0.3), (0.9, 0.3), (0.9, -0.3), (1.1, 0.3)
    heights = [felt_height(world, near + x, y) for x, y in places]
    assert heights == pytest.approx([0, 0.01, 0, 0.04, 0, 0], abs=0.002)


def test_the_ground_beyond_a_ramp_goes_on_from_its_end(phantomx, tmp_path):
    Image.fromarray(np.uint8([[255, 0]] * 2)).save(tmp_path / "down.png")
    terrain = make_terrain(f"{tmp_path}/down.png:1x1x0.2", phantomx)
    assert (terrain.height(0, 0), terrain.height(terrain.finish, 0)) == pytest.approx((0, -0.2))


def test_a_robot_starts_on_a_terrain_object_and_crosses_it(phantomx):
    hill = Relief((-1, 1), (-1, 1), [[0.2, 0.2], [0.4, 0.4]])
    terrain = Terrain(relief=hill, finish=0.2)
    result = run_trial(TrialSpec(phantomx, terrain=terrain, sensors=(), comes_to_rest=False))
    assert result.outcome == "crossed the finish line" and result.foot_slip_m < 0.02
    assert result.max_pitch_deg == pytest.approx(5.7, abs=1.5)


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("text.png", "write .*text.png:2x1x0.05"),
        ("text.png:1x1", "length, width and height"),
        ("text.png:1000x1000x50", "give metres"),
        ("text.png:1x1xnan", "give metres"),
        ("text.png:1x1x0.1", "cannot be read as an image"),
        ("text.stl:1x1x0.1", "cannot be read as a mesh"),
        ("absent.png:1x1x0.1", "does not exist"),
    ],
)
def test_a_bad_file_or_size_is_refused(phantomx, tmp_path, spec, cause):
    for name in ("text.png", "text.stl"):
        (tmp_path / name).write_text("neither")
    with pytest.raises(OptionError, match=cause):
        make_terrain(f"{tmp_path}/{spec}", phantomx)


def test_impossible_shapes_are_refused():
    for heights in ([1, 2], [[0, 0], [0, np.nan]], [[0, 0], [0]]):
        with pytest.raises(OptionError, match="heights"):
            Relief((0, 1), (0, 1), heights)
    with pytest.raises(OptionError, match="no box"):
        Slab((1, 0), (0, 1), 0.0, 0.1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda _: Terrain(slabs=Slab((1, 2), (-1, 1), 0.01, 0.01)), "slabs are several"),
        (lambda _: Terrain(relief=np.zeros((3, 3))), "relief=Relief"),
        (lambda _: Terrain(floor=np.nan), "a floor at nan"),
        (lambda _: Terrain(finish=-1), "is not ahead"),
        (lambda _: TrialSpec("phantomx"), "robot is a str; give what load_robot"),
        (lambda robot: TrialSpec(robot, "wave"), "settings is a str"),
        (lambda robot: TrialSpec(robot, seed=None), "seed is a NoneType"),
        (lambda robot: run_trial(TrialSpec(robot, sensors="imu,nose")), "sensors 'imu,nose'"),
    ],
)
def test_a_likely_slip_in_a_program_is_named(phantomx, make, words):
    with pytest.raises(OptionError, match=words):
        make(phantomx)
