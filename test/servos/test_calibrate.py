"""`hexapod calibrate` with a simulated person, and the file that it writes."""

import math
from pathlib import Path

import numpy as np
import pytest
from transforms3d.euler import euler2mat

pytest.importorskip("mujoco")

from benchmarks.helpers.owner import SimulatedOwner, misassembled
from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.devices.sensors.optoforce import ForceDriver
from hexapod_control.errors import HexapodError, OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World
from hexapod_control.workshop.calibration import calibrate
from hexapod_control.workshop.listening import listen
from hexapod_control.workshop.offsets import LegRecord, fit_offsets
from hexapod_control.workshop.overlay import Overlay
from hexapod_control.workshop.person import Task
from hexapod_control.workshop.ports import Wiring

OFFSET = "legs.lf.servos.coxa.offset_deg"


def run(truth, output, only, person=SimulatedOwner):
    bench = Bench(World(truth), {"imu", "force"} & set(only))
    paths = bench.paths
    wiring = Wiring(paths.servos, paths.imu, paths.forces)
    calibrate(Overlay("phantomx", output), wiring, bench.open_port, person(bench), only)
    return load_robot(output), bench


def test_offsets_of_up_to_five_degrees_are_recovered_without_torque(phantomx, tmp_path):
    truth = misassembled(phantomx, math.radians(5), seed=7)
    found, bench = run(truth, tmp_path / "mine.yaml", ["joints"])
    hidden, measured = ([math.degrees(s.offset) for s in r.servo_specs] for r in (truth, found))
    assert max(map(abs, hidden)) > 4.5
    assert measured == pytest.approx(hidden, abs=0.6)
    assert not bench.world.motors.torque_limit.any()
    assert len((tmp_path / "mine.yaml").read_text().splitlines()) < 45


@pytest.mark.parametrize(("scatter", "least", "most"), [(0.0, 0.05, 0.2), (0.002, 0.25, 0.6)])
def test_scatter_in_lining_a_leg_up_is_uncertainty_and_no_misfit(phantomx, scatter, least, most):
    body = BodyKinematics(phantomx)
    rows = [body.legs[1].inverse((0.185, y, -0.097))[0] for y in (-scatter, 0.0, scatter)]
    fit = fit_offsets(phantomx, [LegRecord(1, np.array(rows), None)], [])
    assert not fit.misfits.any()
    assert least < math.degrees(fit.errors[3]) < most


def test_a_turned_imu_and_force_zeros_are_found(phantomx, tmp_path):
    changes = {"imu.mounting_deg": [177, 2, 90], "force.feet.rm.zero": [900, -700, 2500]}
    truth = with_overrides(phantomx, changes)
    found, bench = run(truth, tmp_path / "mine.yaml", ["imu", "force"])
    difference = euler2mat(*found.imu.mounting) @ euler2mat(*truth.imu.mounting).T
    assert math.degrees(math.acos(difference[2, 2])) < 0.6
    assert math.degrees(math.acos((np.trace(difference) - 1) / 2)) < 1.5
    driver = ForceDriver(found, bench.paths.forces, bench.open_port)
    samples, _ = listen(driver, SimulatedOwner(bench))
    for leg in LEG_NAMES:
        unloaded = np.mean([sample.force for sample in samples if sample.leg == leg], axis=0)
        assert unloaded == pytest.approx([0, 0, 0], abs=0.05)
    assert [daq.serial_number for daq in found.force.daqs] == ["DSE0A001", "DSE0A002"]


@pytest.mark.parametrize(
    ("part", "skipped", "words"),
    [("joints", Task.SWEEP_FOOT, "saw no sweep"), ("imu", Task.LIFT_FRONT, "less than 10°")],
)
def test_a_step_that_was_not_done_writes_nothing(phantomx, tmp_path, part, skipped, words):
    class Idle(SimulatedOwner):
        def ask(self, request):
            return "" if request.task is skipped else super().ask(request)

    with pytest.raises(HexapodError, match=words):
        run(phantomx, tmp_path / "mine.yaml", [part], Idle)
    assert not list(tmp_path.iterdir())


def test_a_second_calibration_keeps_the_first_and_builds_on_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ours.yaml").write_text("format: 1\nextends: phantomx\nname: ours\n")
    Overlay("ours.yaml", None).save({OFFSET: 2.0})
    first = Path("ours-calibrated.yaml").read_text()
    for name in ("ours.yaml", "ours-calibrated.yaml"):
        Path("ours-calibrated.yaml").write_text(first)
        overlay = Overlay(name, None)
        overlay.save({"imu.mounting_deg": [180.0, 0.0, 90.0]})
        overlay.save({"force.feet.lf.zero": [1.0, 2.0, 3.0]})
        robot = load_robot("ours-calibrated.yaml")
        assert (robot.name, robot.servo_specs[0].offset) == ("ours", math.radians(2))
        assert robot.imu.mounting[2] == math.radians(90)
        assert overlay.previous.read_text() == first
    assert len(list(tmp_path.iterdir())) == 3


def test_a_calibration_keeps_what_its_owner_wrote(tmp_path):
    output = tmp_path / "mine.yaml"
    Overlay("phantomx", output).save({OFFSET: 2.0})
    overlay = Overlay("phantomx", output)
    mine = f"# The blue robot\n{output.read_text()}name: blue  # added while it measured\n"
    output.write_text(mine)
    overlay.save({OFFSET: 3.0})
    assert output.read_text() == mine.replace("2.0", "3.0")
    overlay.previous.write_text("precious")
    with pytest.raises(OptionError, match="previous exists"):
        Overlay("phantomx", output)


def test_a_failed_save_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    output = tmp_path / "mine.yaml"
    Overlay("phantomx", output).save({OFFSET: 2.0})
    before = output.read_text()

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OptionError, match="No space left"):
        Overlay("phantomx", output).save({OFFSET: 3.0})
    assert output.read_text() == before
    assert list(tmp_path.iterdir()) == [output]


def test_bad_options_are_refused_before_anything_is_measured(tmp_path, capsys):
    notes, other = tmp_path / "notes.yaml", tmp_path / "other.yaml"
    notes.write_text("format: 1\nextends: phantomx\n")
    Overlay("hantr", other).save({OFFSET: 1.0})
    for options, words in (
        (["--output", notes], "is not a calibration"),
        (["--robot", notes, "--output", notes], "is not a calibration"),
        (["--output", other], "calibrates another robot"),
        (["--output", tmp_path / "no" / "x.yaml"], "cannot write in"),
        (["--robot", "tigerbug", "--only", "touch", "--output", tmp_path / "x"], "only for a"),
    ):
        assert main(["calibrate", *map(str, options)]) == 1
        assert words in capsys.readouterr().err
    assert notes.read_text() == "format: 1\nextends: phantomx\n"
