import math

import pytest

from hexapod_control.cli.main import main
from hexapod_control.errors import RobotFileError
from hexapod_control.robot.loading import robot_from_yaml, robot_to_yaml, with_overrides
from hexapod_control.robot.servo_models import MODELS, find_model
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.world import World

AX_COUNT = math.radians(300) / 1024


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        *((text, "AX-12A") for text in ("AX-12", "AX-12+", "AX12A", "ax 12a", "Dynamixel AX-12A")),
        ("ax18", "AX-18A"),
        ("XM430-W350-T", "XM430-W350"),
        ("xl430_w250", "XL430-W250"),
        ("2XL430", "2XL430-W250"),
        ("Feetech sts3215 (12 V)", "STS3215-12V"),
        *((model.name, model.name) for model in MODELS),
    ],
)
def test_a_model_is_found_as_people_spell_it(spelling, name):
    assert find_model(spelling).name == name


def test_the_phantomx_has_the_loop_of_its_registers(phantomx):
    femur = phantomx.actuators[1]
    assert (femur.stall_torque, femur.no_load_speed, femur.rated_voltage) == (1.5, 6.18, 12.0)
    assert (femur.count, femur.feels_load) == (AX_COUNT, True)
    assert (femur.loop.dead_band, femur.loop.least_duty) == (AX_COUNT, 32 / 1023)
    assert femur.loop.full_error == pytest.approx(33 * AX_COUNT)
    assert (femur.soft_loop.dead_band, femur.soft_loop.full_error) == (0.0, 128 * AX_COUNT)


def test_a_model_of_another_family_brings_its_own_figures():
    robot = robot_from_yaml("extends: phantomx\nservos: {model: xl330}\n")
    coxa, femur = robot.actuators[:2]
    assert (coxa.stall_torque, coxa.no_load_speed, coxa.rated_voltage) == (0.52, 10.79, 5.0)
    assert (robot.safety.warn_voltage, robot.safety.sit_voltage) == (4.5, 4.2)
    assert coxa.loop.full_error == pytest.approx(885 * 256 / 400 * math.tau / 4096)
    assert femur.soft_loop.full_error == pytest.approx(4 * coxa.loop.full_error)
    assert robot_from_yaml(robot_to_yaml(robot)) == robot


@pytest.mark.parametrize(
    ("base", "servos", "figures"),
    [
        ("phantomx", "{model: AX-18A}", (1.8, 10.16)),
        ("phantomx", "{model: AX-18A, stall_torque: 1.6}", (1.6, 10.16)),
        ("phantomx_mrva", "{model: AX-12A}", (1.5, 6.18)),
        ("phantomx", "{model: XM430-W350, driver: none}", (4.1, 4.82)),
        ("phantomx", "{model: MG996R, driver: ssc32}", (1.5, 6.18)),  # which no table has
    ],
)
def test_another_model_has_its_own_figures_unless_the_file_gives_some(base, servos, figures):
    robot = robot_from_yaml(f"extends: {base}\nservos: {servos}\n")
    assert {(servo.stall_torque, servo.no_load_speed) for servo in robot.actuators} == {figures}


def test_a_change_of_model_undoes_no_choice_of_the_owners(phantomx):
    careful = with_overrides(phantomx, {"safety.sit_voltage": 10.4, "servos.stall_torque": 1.2})
    assert with_overrides(careful, {"servos.model": "ax12"}).servos.stall_torque == 1.2
    robot = with_overrides(careful, {"servos.no_load_speed": 9, "servos.model": "AX-18A"})
    assert (robot.servos.stall_torque, robot.servos.no_load_speed) == (1.8, 9)
    assert robot.safety.sit_voltage == 10.4
    robot = with_overrides(careful, {"servos.model": "STS3215", "servos.driver": "feetech"})
    assert robot.safety.sit_voltage == 6.6


def test_mixed_models_stand_up_through_the_driver(phantomx):
    changes = {
        "servos.model": "AX-12+",
        "leg.joints.femur.model": "ax18",
        "legs.lm.servos.femur.model": "AX12A",
    }
    robot = with_overrides(phantomx, changes)
    assert [a.stall_torque for a in robot.actuators[:6]] == [1.5, 1.8, 1.5, 1.5, 1.5, 1.5]
    rig = Rig(World(robot))
    assert rig.bench.lines["servos"].emulator.chain.servos["lf_femur"]["model"] == 18
    rig.stand()
    assert rig.servos.mode.is_up


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("servos: {model: MX-28}", "servos.model: there is no driver for the MX-28"),
        ("servos: {model: STS3215}", "the STS3215 needs servos.driver feetech"),
        ("leg: {joints: {coxa: {model: XL430}}}", "XL430-W250 and the AX-12A speak different"),
    ],
)
def test_a_model_without_a_driver_is_refused_by_name(tmp_path, capsys, text, expected):
    path = tmp_path / "robot.yaml"
    path.write_text(f"extends: phantomx\n{text}\n")
    assert main(["robot", "check", str(path)]) != 0
    assert expected in capsys.readouterr().err
    with pytest.raises(RobotFileError, match=expected):
        Rig(World(robot_from_yaml(path.read_text())))


def test_a_joints_unknown_model_names_the_nearest(phantomx):
    with pytest.raises(RobotFileError, match=r"leg.joints.coxa.model: .* did you mean AX-18A"):
        with_overrides(phantomx, {"leg.joints.coxa.model": "AX-18B"})
