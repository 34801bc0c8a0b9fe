"""`hexapod doctor` on emulated devices."""

import re

import numpy as np
import pytest
from servo_harness import Stand

from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.devices.servos.links import make_link
from hexapod_control.devices.usb import UsbPort
from hexapod_control.errors import HexapodError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.loading import with_overrides
from hexapod_control.status import Level
from hexapod_control.workshop.doctor import Doctor
from hexapod_control.workshop.findings import judge_bus, latency_timer
from hexapod_control.workshop.joint_check import check_joints
from hexapod_control.workshop.person import Task
from hexapod_control.workshop.ports import Wiring, complete
from hexapod_control.workshop.renumber import set_baud, set_id
from hexapod_control.workshop.survey import Survey

WAYS = ("forwards", "to the left", "up", "outwards")
WAYS += ("backwards", "to the right", "down", "inwards")


class Watcher:
    """Answers the joint check from what the true robot does."""

    def __init__(self, stand, consent="y"):
        self.stand, self.consent, self.told, self.fastest = stand, consent, [], 0.0
        self.least_seen = np.inf

    def tell(self, text):
        self.told.append(text)
        self.before = self.stand.world.joint_positions

    def wait(self, seconds):
        self.stand.bench.advance(self.stand.bench.time + seconds)
        self.fastest = max(self.fastest, abs(self.stand.world.joint_velocities).max())
        return self.stand.bench.time

    def ask(self, request):
        if request.task is not Task.WATCH_JOINT:
            return self.consent
        robot, now = self.stand.robot, self.stand.world.joint_positions
        joint = int(abs(now - self.before).argmax())
        if robot.joint_names[joint] != request.subject:
            return "wrong"
        body, leg = BodyKinematics(robot), joint // len(robot.leg.joints)
        part, way = re.search(r"move its (\w+) (.*?)\?", request.text).groups()
        after, before = (
            body.legs[leg].skeleton(pose.reshape(6, -1)[leg])[-1 if part == "foot" else -2]
            for pose in (now, self.before)
        )
        motion = np.subtract(body.to_body(leg, after), body.to_body(leg, before))
        motion = np.append(motion, after[0] - before[0])
        self.least_seen = min(self.least_seen, abs(motion[WAYS.index(way) % 4]))
        return "Yes" if np.append(motion, -motion)[WAYS.index(way)] > 0 else "opposite"


def examine(stand):
    paths, person = stand.bench.paths, Watcher(stand)
    wiring = Wiring(paths.servos, paths.imu, paths.forces)
    findings = Doctor(stand.robot, wiring, stand.open_port, person).examine()
    return findings, "\n".join(person.told)


def test_a_healthy_robot_gets_a_table_and_is_never_written_to(phantomx):
    stand = Stand(phantomx, sensors={"imu", "force"})
    findings, report = examine(stand)
    assert findings == [(Level.WARN, "18 servos have a return delay; `hexapod run` sets it to 0")]
    row = next(line for line in report.splitlines() if line.startswith("rr_tibia"))
    assert row.split()[:-1] == [
        "rr_tibia",
        "12",
        "1000000",
        "AX-12A",
        "24",
        "12.0",
        "V",
        "30",
        "°C",
        "500",
        "µs",
    ]
    for part in ("USB2AX v04", "Round trip 1.2 ms", "mip protocol", "DAQ DSE0A002"):
        assert part in report
    assert {packet[4] for packet in stand.sent} == {0x01, 0x02, 0x84}


def test_every_fault_is_found_with_its_cure(phantomx):
    stand = Stand(phantomx, "slow ftdi")
    stand.servos["lf_femur"]["id"] = 25
    stand.servos["lr_tibia"]["baud"] = 34
    stand.servos["rr_coxa"].factory_reset()
    stand.servos["rm_femur"]["status_level"] = 0
    stand.servos["rf_femur"]["max_torque"] = 512
    stand.servos["rm_coxa"]["cw_limit"] = 400
    stand.servos["lm_coxa"].raise_alarm()
    stand.chain.supply, stand.chain.temperatures[5] = 9.9, 68
    text = "\n".join(text for _, text in examine(stand)[0])
    expected = [
        *("lf_femur (ID 3)", "(25)", "ID 11 is at 57600 baud", "ID 1 answers garbled"),
        *("ID 16 is set not to answer", "rf_femur (ID 4) is held to 50 %", "limits of 400 to"),
        *("lm_coxa (ID 13) reports overload", "low, 9.9 V", "lm_tibia (ID 17) is at 6"),
        "reading all servos takes",
    ]
    assert [part for part in expected if part not in text] == []
    assert len(set(stand.opened)) == 9
    assert 1200 not in stand.opened


def test_a_silent_sensor_does_not_hide_the_others(phantomx):
    stand = Stand(phantomx, sensors={"imu", "force"})
    stand.bench.lines["imu"].loss = 1.0
    findings, report = examine(stand)
    assert any(level is Level.ERROR and "no IMU answers" in text for level, text in findings)
    assert "DAQ DSE0A001" in report


def test_an_ssc32_is_recognised():
    findings, report = examine(Stand(load_robot("tigerbug")))
    assert findings == []
    assert "SSC32-V2" in report


def test_the_ftdi_latency_timer_is_read_and_judged(phantomx, tmp_path):
    (tmp_path / "ttyUSB3").mkdir()
    (tmp_path / "ttyUSB3" / "latency_timer").write_text("16\n")
    (tmp_path / "by-id").symlink_to(tmp_path / "ttyUSB3")
    assert latency_timer(str(tmp_path / "by-id"), tmp_path) == 16
    assert latency_timer("/dev/ttyACM0", tmp_path) is None
    assert any("--udev" in text for _, text in judge_bus(phantomx, Survey(), 16))


def test_ports_are_found_only_where_there_is_no_doubt(phantomx):
    ids = [(0x0403, 0x6001), (0x16D0, 0x06A7), (0x199B, 0x3065), (0x04D8, 10), (0x04D8, 10)]
    ports = [UsbPort(f"p{i}", *pair, "", "") for i, pair in enumerate(ids)]
    assert complete(Wiring(), phantomx, ports) == Wiring("p1", "p2", ("p3", "p4"))
    assert complete(Wiring("mine"), phantomx, ports).servos == "mine"
    assert complete(Wiring(), phantomx, [ports[0], ports[0], ports[3]]) == Wiring()


def test_renumbering_cures_what_the_doctor_found(phantomx):
    stand = Stand(phantomx)
    stand.servos["lf_coxa"]["id"], stand.servos["lm_coxa"]["baud"] = 19, 207
    bus = "servos", 1_000_000, stand.open_port
    for old, new, words in ((19, 2, "is taken"), (30, 1, "no servo"), (19, 253, "no servo ID")):
        with pytest.raises(HexapodError, match=words):
            set_id(*bus, old, new)
    assert not any(servo.eeprom_writes for servo in stand.servos.values())
    assert set_id(*bus, 19, 1) == "ID 19 is now ID 1"
    assert set_baud(*bus, 13) == "ID 13 went from 9600 to 1000000 baud"
    assert stand.up().wave().fresh.all()


def test_the_joint_check_finds_a_wrong_sign_and_swapped_ids(phantomx):
    wrong = {"legs.rm.servos.tibia.sign": -1, "legs.lf.servos.coxa.id": 7}
    believed = with_overrides(phantomx, wrong | {"legs.lr.servos.coxa.id": 1})
    stand = Stand(phantomx)
    body = BodyKinematics(phantomx)
    stand.world.place_joints(body.inverse(body.stance_feet(phantomx.stances["normal"]))[0])
    link = make_link(believed, "servos", stand.open_port)
    assert check_joints(link, Watcher(stand, "n")) == [(Level.WARN, "no joint was checked")]
    assert not any(packet[4:6] == b"\x83\x1e" for packet in stand.sent)
    watcher = Watcher(stand)
    assert [text for _, text in check_joints(link, watcher)] == [
        "ID 7 is not lf_coxa; correct legs.lf.servos.coxa.id in the robot file",
        "ID 1 is not lr_coxa; correct legs.lr.servos.coxa.id in the robot file",
        "rm_tibia turns the wrong way; set legs.rm.servos.tibia.sign to 1",
    ]
    assert watcher.fastest < 1.5
    assert not any(stand.registers("torque_enable"))


@pytest.mark.parametrize(
    ("robot", "bend"),
    [
        *(("phantomx", bend) for bend in [(0.5, -0.5), (-0.6, 0.6), (0.6, 0.0), (-0.6, 0.0)]),
        *(("hantr", bend) for bend in [(0.5, -0.5), (-0.6, 0.6)]),
    ],
)
def test_the_joint_check_blames_no_good_joint_however_the_legs_are_bent(robot, bend):
    robot = load_robot(robot)
    stand, body = Stand(robot), BodyKinematics(robot)
    pose = body.inverse(body.stance_feet(robot.stances["normal"]))[0].reshape(6, -1)
    pose[:, -2:] += bend
    stand.world.place_joints(pose.ravel())
    watcher = Watcher(stand)
    assert check_joints(make_link(robot, "servos", stand.open_port), watcher) == []
    assert watcher.least_seen > 0.004


def test_the_joint_check_asks_for_a_sitting_robots_legs_to_be_bent_first(phantomx):
    class Obliging(Watcher):
        def ask(self, request):
            if "lf_femur, " in request.text:
                assert not any(stand.registers("torque_enable"))
                stand.world.place_joints(body.inverse(body.stance_feet(normal))[0])
                self.wait(0.01)
            return super().ask(request)

    stand, body, normal = Stand(phantomx), BodyKinematics(phantomx), phantomx.stances["normal"]
    watcher = Obliging(stand)
    assert check_joints(make_link(phantomx, "servos", stand.open_port), watcher) == []
    assert watcher.least_seen > 0.004


@pytest.mark.live
def test_the_command_line(phantomx, tmp_path, capsys):
    stand = Stand(phantomx)
    with stand.bench.served() as paths:
        assert main(["doctor", "--servo-port", paths.servos, "--set-id", "1", "19"]) == 0
    assert stand.servos["lf_coxa"]["id"] == 19
    assert main(["doctor", "--servo-port", str(tmp_path / "absent")]) == 1
    assert "error: " + str(tmp_path / "absent") + " does not exist" in capsys.readouterr().out
    assert main(["doctor", "--udev"]) == 0
    assert 'ATTRS{idVendor}=="16d0"' in capsys.readouterr().out
