"""`doctor` and `calibrate` for servos that report nothing, with a person who sees the truth."""

import math
import random

import numpy as np
import pytest

pytest.importorskip("mujoco")

from benchmarks.helpers.owner import misassembled
from hexapod_control.control.loading import load_robot
from hexapod_control.devices.servos.links import make_link
from hexapod_control.errors import DeviceError, OptionError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.loading import with_overrides
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World
from hexapod_control.status import Level
from hexapod_control.workshop.calibration import calibrate
from hexapod_control.workshop.doctor import Doctor
from hexapod_control.workshop.joint_check import check_joints
from hexapod_control.workshop.overlay import Overlay
from hexapod_control.workshop.person import Task
from hexapod_control.workshop.ports import Wiring


class Trimmer:
    """Judges an angle to 0.3°. `script` has answers that come before the right ones."""

    def __init__(self, truth, sensors=(), script=()):
        self.bench = Bench(World(truth, wear="none"), sensors)
        self.bench.world.hold_body((0, 0, 0.5))
        self.told, self.script, self.random = [], list(script), random.Random(0)

    def tell(self, text):
        self.told.append(text)

    def wait(self, seconds):
        self.bench.advance(self.bench.time + seconds)
        return self.bench.time

    def ask(self, request):
        self.wait(0.1)
        world = self.bench.world
        if request.task is Task.TRIM_JOINT:
            if self.script:
                return self.script.pop(0)
            angle = world.motors.goal[world.robot.joint_names.index(request.subject)]
            miss = math.degrees(request.angle - angle) + self.random.gauss(0, 0.3)
            return f"{min(max(miss, -10), 10):.1f}" if abs(miss) > 0.5 else ""
        if request.task is Task.MEASURE_RATE:
            chips = self.bench.lines["servos"].emulator.chips
            return next(
                f"{1 / c.period:.2f} Hz" for c in chips if str(c.address) == request.subject
            )
        if request.task is Task.PRESS_FOOT:
            feet = self.bench.feet
            feet.stuck = {
                request.subject: 0.4 if feet.spec.input_of(request.subject).active_low else 3
            }
        return "y"

    def calibrate(self, name, folder, only):
        overlay = Overlay(name, folder / "mine.yaml")
        calibrate(overlay, Wiring("servos"), self.bench.open_port, self, only)
        return overlay.robot


@pytest.mark.parametrize("name", ["makeyourpet", "tigerbug"])
def test_horns_that_are_a_tooth_off_are_trimmed(name, tmp_path):
    truth = misassembled(load_robot(name), math.radians(9), seed=3)
    person = Trimmer(truth, script=["90", "up", "nan"])
    found = person.calibrate(name, tmp_path, ["joints"])
    hidden, measured = ([math.degrees(s.offset) for s in r.servo_specs] for r in (truth, found))
    assert measured == pytest.approx(hidden, abs=1.0)
    assert person.told.count("Give a number from -10 to 10.") == 3
    person.wait(0.1)
    assert not person.bench.world.motors.torque_limit.any()


def test_the_oscillators_are_measured_before_the_horns_are_trimmed(tmp_path):
    chips = [{"address": 0x41, "oscillator": 26.4e6}, {"address": 0x40, "oscillator": 24.5e6}]
    person = Trimmer(with_overrides(load_robot("freenove"), {"servos.chips": chips}))
    found = person.calibrate("freenove", tmp_path, [])
    assert [chip.oscillator for chip in found.servos.chips] == pytest.approx([26.4e6, 24.5e6], 2e-4)
    assert max(abs(math.degrees(servo.offset)) for servo in found.servo_specs) < 1.0


def test_nothing_moves_without_consent(tmp_path):
    person = Trimmer(load_robot("makeyourpet"))
    person.ask = lambda request: "n"
    with pytest.raises(OptionError, match="needs the servos to move"):
        person.calibrate("makeyourpet", tmp_path, ["joints"])
    assert not person.bench.lines["servos"].emulator.enabled


def test_each_foots_input_and_polarity_are_found(tmp_path):
    feet = {"lf": {"input": 1, "active_low": True}, "rr": {"input": 6}}
    truth = with_overrides(load_robot("makeyourpet"), {"touch.feet": feet})
    found = Trimmer(truth, {"touch"}).calibrate("makeyourpet", tmp_path, ["touch"]).touch.feet
    assert [foot.input for foot in found.values()] == [1, 4, 2, 5, 3, 6]
    assert [leg for leg, foot in found.items() if foot.active_low] == ["lf"]
    assert (found["lf"].threshold, found["rr"].threshold) == pytest.approx((1.85, 1.5), abs=0.02)


def test_a_foot_that_moves_no_input_is_named(tmp_path):
    person = Trimmer(load_robot("makeyourpet"))
    person.ask = lambda request: ""
    with pytest.raises(DeviceError, match="lf foot moved no single input"):
        person.calibrate("makeyourpet", tmp_path, ["touch"])


@pytest.mark.parametrize(
    ("name", "words"), [("freenove", "PCA9685 at 0x41 and 0x40"), ("makeyourpet", "sensor inputs")]
)
def test_the_doctor_finds_the_board_without_moving_anything(name, words):
    person = Trimmer(robot := load_robot(name))
    doctor = Doctor(robot, Wiring("servos"), person.bench.open_port, person)
    assert doctor.examine() == []
    assert words in "\n".join(person.told)
    assert not person.bench.world.motors.torque_limit.any()
    person.bench.lines["servos"].loss = 1.0
    ((level, text),) = doctor.examine()
    assert (level, "answer" in text) == (Level.ERROR, True)


def test_the_joint_check_moves_one_joint_at_a_time_from_the_standing_pose():
    person, poses = Trimmer(robot := load_robot("freenove")), []

    def watch(request):
        poses.append(person.bench.world.motors.goal.copy())
        return "o" if request.subject == "rm_femur" else "y"

    person.ask = watch
    ((_, text),) = check_joints(make_link(robot, "servos", person.bench.open_port), person)
    assert text == "rm_femur turns the wrong way; set legs.rm.servos.femur.sign to -1"
    standing = np.median(poses[1:], axis=0)
    assert BodyKinematics(robot).forward(standing)[:, 2] == pytest.approx([-0.08] * 6, abs=0.002)
    assert np.array_equal(abs(poses[1:] - standing) > 0.1, np.eye(18))
