"""Dynamixel X and Feetech STS servos through their drivers: ticks, quirks, faults, doctor."""

import math

import numpy as np
import pytest
from servo_harness import Stand
from test_doctor import Watcher, examine

from benchmarks.helpers.owner import SimulatedOwner, misassembled
from hexapod_control.control.loading import load_robot
from hexapod_control.devices.servos.links import make_link
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.errors import DeviceError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.loading import robot_to_yaml, with_overrides
from hexapod_control.robot.model import TICK
from hexapod_control.robot.servo_models import MODELS
from hexapod_control.signals import Activity, Mode
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World
from hexapod_control.status import Level
from hexapod_control.workshop.calibration import calibrate
from hexapod_control.workshop.joint_check import check_joints
from hexapod_control.workshop.overlay import Overlay
from hexapod_control.workshop.ports import Wiring
from hexapod_control.workshop.renumber import set_baud, set_id
from hexapod_control.workshop.survey import dialect_of


def with_model(robot, name, driver):
    return with_overrides(robot, {"servos": {"driver": driver, "model": name}})


@pytest.fixture(scope="module")
def robots(phantomx):
    return {
        "x": with_model(phantomx, "XM430-W350", "dynamixel"),
        "sts": with_model(phantomx, "STS3215", "feetech"),
    }


@pytest.fixture(params=["x", "sts"])
def robot(request, robots):
    return robots[request.param]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_model_gets_the_loop_that_the_table_promises(phantomx, model):
    robot = with_model(phantomx, model.name, model.family.driver)
    stand = Stand(robot).up()
    for soft in (True, False):
        stand.report(activity=Activity.WALKING, soft=soft)
        assert stand.wave().fresh.all()
        loops = [a.soft_loop if soft else a.loop for a in robot.actuators]
        assert stand.world.motors.slope == pytest.approx([loop.ramp for loop in loops], rel=0.02)
        assert stand.world.motors.margin == pytest.approx([loop.dead_band for loop in loops])
    assert stand.until_mode(Mode.FAULT, 0.7) is None


@pytest.mark.parametrize("adapter", ["ftdi", "slow ftdi", "echoing", "v04", "v05"])
def test_torque_comes_only_on_stand_and_every_tick_reads_every_servo(robot, adapter):
    stand = Stand(robot, adapter)
    stand.loop.connect()
    stand.run(0.3, tick=lambda: stand.tick(np.zeros(18)))
    assert not any(stand.registers("torque_enable"))
    before = stand.world.joint_positions
    assert stand.loop.request("stand")[0]
    assert stand.world.motors.torque_limit.all()
    assert stand.world.motors.goal == pytest.approx(before, abs=0.02)
    stand.pose = before
    stand.run(0.1)
    assert all(stand.wave().fresh.all() for _ in range(10))
    stand.loop.close()
    stand.bench.advance(stand.bench.time + 0.01)
    assert not any(stand.registers("torque_enable"))


def test_an_eighth_of_a_turn_is_512_counts(robot):
    stand = Stand(robot).up()
    goals = np.where(np.arange(18) % 3, stand.pose, math.pi / 4)
    stand.run(0.5, tick=lambda: stand.tick(goals))
    assert stand.registers("goal")[::3] == [2048 + 512] * 6
    assert stand.world.joint_positions[::3] == pytest.approx([math.pi / 4] * 6, abs=0.02)


@pytest.mark.parametrize("faults", [{"loss": 0.1}, {"corruption": 0.3}, {"jitter": 0.004}])
def test_bad_replies_are_counted_and_never_passed_on(robot, faults):
    stand = Stand(robot)
    vars(stand.line).update(faults)
    stand.up()
    for _ in range(100):
        before = stand.world.joint_positions
        reading = stand.wave()
        travel = abs(stand.world.joint_positions - before)
        assert (abs(reading.positions - before) < travel + 0.03)[reading.fresh].all()
        assert stand.busy < TICK
    assert stand.loop.mode is Mode.STANDING
    assert int(stand.status("servo bus").values["lost or corrupt"]) > 0


@pytest.mark.parametrize("delay", [0.035, 0.07, 0.1])
def test_a_reply_from_an_earlier_tick_is_never_fresh(robot, delay):
    stand = Stand(robot).up()
    stand.line.delay = delay
    assert not any(stand.wave().fresh.any() for _ in range(7))
    stand.line.delay = 0.0
    assert stand.run(0.3, lambda: stand.reading.fresh.all())


def test_only_the_dead_servos_are_blamed(robot):
    stand = Stand(robot).up()
    for joint in ("lf_femur", "lf_tibia"):
        stand.chain.cut_off(joint)
    assert stand.run(0.2, lambda: stand.reading.fresh.sum() == 16)
    assert stand.until_mode(Mode.FAULT, 0.6)
    assert stand.loop.reason.startswith("no answer from lf_femur (ID 3), lf_tibia (ID 5);")
    assert not stand.loop.request("reset")[0]
    for joint in ("lf_femur", "lf_tibia"):
        stand.chain.plug_in(joint)
    stand.run(0.2)
    assert stand.loop.request("reset")[0]
    assert stand.until_mode(Mode.FAULT, 0.8) is None


@pytest.mark.parametrize(
    ("mishap", "words"), [("restart", "restarted"), ("raise_alarm", "overload")]
)
def test_a_servo_that_gives_up_is_a_fault_at_once_and_reset_restores_it(robot, mishap, words):
    stand = Stand(robot).up()
    stand.run(0.2)
    getattr(stand.servos["rr_coxa"], mishap)()
    assert stand.until_mode(Mode.FAULT, 0.4)
    assert stand.loop.reason.startswith("rr_coxa (ID 8)")
    assert words in stand.loop.reason
    assert stand.loop.request("reset")[0]
    assert stand.until_mode(Mode.FAULT, 1.3) is None
    assert stand.world.motors.torque_limit.min() > 0.99


def test_a_jammed_servo_is_switched_off_before_its_own_protection_acts(robot):
    stand = Stand(robot).up()
    stand.world.model.joint("lf_coxa").frictionloss = 100.0
    stand.pose = stand.pose + np.eye(18)[0]
    assert stand.until_mode(Mode.FAULT, 1.0)
    assert "lf_coxa does not follow its goal" in stand.loop.reason
    assert stand.registers("torque_enable") == [0] + [1] * 17


def test_a_stall_of_every_leg_ends_in_the_servos_own_protection(robot):
    stand = Stand(robot).up()
    for joint in robot.joint_names[::3]:
        stand.world.model.joint(joint).frictionloss = 100.0
    stand.pose = stand.pose + np.tile((1, 0, 0), 6)
    assert stand.until_mode(Mode.FAULT, 5.0) > 1.75  # 2 s, counted in quarters
    assert "overload" in stand.loop.reason


def test_heat_and_a_flat_battery_sit_it_down(robot):
    hot, flat = Stand(robot).up(), Stand(robot).up()
    hot.chain.temperatures[7] = 67
    flat.chain.supply = robot.safety.sit_voltage - 0.2
    assert hot.until_mode(Mode.SITTING, 3.0)
    assert flat.until_mode(Mode.SITTING, 4.0)
    assert "lr_femur is at 6" in hot.loop.reason
    assert "battery" in flat.loop.reason


def test_the_torque_of_a_halted_robot_fades_and_is_then_released(robot):
    stand, limits = Stand(robot).up(), []
    stand.loop.request("estop")
    advance = stand.bench.advance
    stand.bench.advance = lambda t: (limits.append(stand.world.motors.torque_limit[1]), advance(t))
    stand.loop.close()
    assert limits == sorted(limits, reverse=True)
    assert any(0.05 < limit < 0.5 for limit in limits)
    assert not any(stand.registers("torque_enable"))


@pytest.mark.parametrize(
    ("counts", "foot"),
    [
        ((2048, 2048, 2048), (0.0, 0.3079, -0.105)),
        ((2048, 1024, 2048), (0.0, 0.2579, 0.155)),
        ((2560, 2048, 3072), (-0.0162, 0.1162, -0.110)),
    ],
)
def test_the_widowx_has_the_feet_of_its_makers_urdf(counts, foot):
    """The left middle foot, worked out from that file, whose joints are zero at count 2048."""
    robot = load_robot("widowx")
    joints = ServoScale(robot, math.tau / 4096, 2048).positions(np.tile(counts, 6))
    assert BodyKinematics(robot).forward(joints)[1] == pytest.approx(foot, abs=2e-4)


def test_the_x_watchdog_stops_the_servos_of_an_unplugged_robot_until_reset(robots):
    stand = Stand(robots["x"]).up()
    stand.line.unplug()
    stand.run(1.0)
    assert set(stand.registers("watchdog")) == {0xFF}
    assert stand.world.motors.torque_limit.all()
    stand.line.plug()
    stand.run(0.6)
    assert stand.loop.request("reset")[0]
    stand.run(0.1)
    assert not stand.goals_stay()
    stand.loop.close()
    assert not any(stand.registers("watchdog"))


def test_an_x_that_was_turned_round_by_hand_and_left_with_a_profile_does_not_jump(robots):
    stand = Stand(robots["x"])
    stand.servos["lf_coxa"].turns = -1
    stand.servos["lm_coxa"]["profile_velocity"] = 5
    before = stand.world.joint_positions
    assert stand.up().pose[::3] == pytest.approx(before[::3], abs=0.02)
    assert not stand.world.motors.speed_limit.any()


def test_an_sts_loses_its_ramps_but_nothing_is_stored(robots):
    stand = Stand(robots["sts"])
    # A speed of zero stops these two. Their units are 1 and 50 counts/s.
    stand.servos["lf_coxa"]["phase"], stand.servos["lf_femur"]["phase"] = 4, 0
    stand.servos["lm_coxa"]["lock"] = 0
    stand.up().report(activity=Activity.WALKING, soft=True)
    stand.run(0.2)
    assert stand.world.motors.speed_limit.min() > 5
    assert stand.registers("goal_speed")[:3] == [10_000, 200, 0]
    assert not any(servo.eeprom_writes for servo in stand.servos.values())
    stand.servos["lm_femur"].restart()
    assert stand.registers("p_gain")[1:5:3] == [8, 32]


def test_no_packet_gives_torque_towards_an_old_goal(robot):
    stand, errors = Stand(robot), []
    for servo in stand.servos.values():
        servo["goal"] = 0
    stand.loop.connect()
    send = stand.line.send

    def send_and_look(data, now):
        send(data, now)
        driven = [servo for servo in stand.servos.values() if servo["torque_enable"]]
        errors.extend(abs(servo["goal"] - servo["position"]) for servo in driven)

    stand.line.send = send_and_look
    assert stand.loop.request("stand")[0]
    assert max(errors) < 20


@pytest.mark.parametrize(
    ("family", "settings", "shaft"),
    [
        ("x", {"drive_mode": 1, "homing_offset": 500}, 3900),  # which reads -304
        ("sts", {"phase": 28, "offset": 500}, 4090),  # a turn less, if it restarts a little further
    ],
)
def test_an_offset_moves_the_seam_at_which_a_servo_gets_no_torque(robots, family, settings, shaft):
    stand = Stand(robots[family])
    servo = stand.servos["lf_coxa"]
    for register, value in settings.items():
        servo[register] = value
    stand.loop.connect()
    assert stand.loop.request("stand")[0]
    stand.loop.close()
    sense = servo.sense
    servo.sense = lambda _: sense(shaft)
    stand.loop.connect()
    assert "lf_coxa (ID 1) jump" in stand.loop.request("stand")[1]


@pytest.mark.parametrize(("offset", "shaft"), [(1500, 3548), (500, 100), (0, 4096 + 2048)])
def test_an_sts_that_may_be_a_turn_off_is_refused_for_that_reason(robots, offset, shaft):
    stand = Stand(robots["sts"])
    servo = stand.servos["lf_coxa"]
    sense = servo.sense
    servo["phase"], servo["offset"], servo.sense = 28, offset, lambda _: sense(shaft)
    sense(shaft)
    with pytest.raises(DeviceError, match=r"lf_coxa \(ID 1\) counts whole turns"):
        stand.loop.connect()
    servo["phase"] = 12
    stand.loop.connect()


def test_a_joint_beyond_its_servos_own_limit_gets_no_torque(robot):
    stand = Stand(robot)
    stand.servos["lf_coxa"]["max_position"] = 1800
    stand.loop.connect()
    granted, reason = stand.loop.request("stand")
    assert not granted
    assert "lf_coxa (ID 1) jump" in reason
    assert not any(stand.registers("torque_enable"))


def test_a_horn_that_is_half_a_turn_off_gets_no_torque(robot):
    stand = Stand(robot)
    servo = stand.servos["lf_coxa"]
    sense = servo.sense
    servo.sense = lambda shaft: sense(shaft + 2030)
    stand.loop.connect()
    assert "lf_coxa (ID 1) jump" in stand.loop.request("stand")[1]
    assert not any(stand.registers("torque_enable"))


@pytest.mark.parametrize(("model", "driver"), [("2XL430", "dynamixel"), ("STS3215", "feetech")])
def test_the_simulated_battery_is_never_flat_at_the_start(phantomx, model, driver):
    robot = with_model(phantomx, model, driver)
    for seed in range(5):
        chain = Bench(World(robot, seed=seed, wear="heavy")).lines["servos"].emulator.chain
        assert robot.safety.warn_voltage < chain.supply < robot.actuators[0].model.highest_voltage


@pytest.mark.parametrize(
    ("family", "register", "value", "words"),
    [
        ("x", "operating_mode", 1, "operating mode 1"),
        ("x", "homing_offset", 3000, "over a quarter turn"),
        ("x", "secondary_id", 5, "also obey ID 5"),
        ("x", "model", 30, "is an MX-28, but the robot file says XM430-W350"),
        ("x", "baud", 1, "ID 1 is at 57600 baud"),
        ("x", "protocol", 1, "no answer from lf_coxa"),
        ("sts", "mode", 1, "is in mode 1"),
        ("sts", "max_position", 0, "turn without end"),
        ("sts", "resolution", 2, "2 times too far"),
        ("sts", "model", 2825, "is an STS3250"),
        ("sts", "id", 40, "--set-id 40 1"),
    ],
)
def test_a_wrong_servo_is_named_and_none_gets_torque(robots, family, register, value, words):
    stand = Stand(robots[family])
    stand.servos["lf_coxa"][register] = value
    with pytest.raises(DeviceError, match=words):
        stand.loop.connect()
    assert not any(stand.registers("torque_enable"))


def test_the_doctor_lists_them_and_writes_nothing(robot):
    stand = Stand(robot)
    before = [bytes(servo.table[:56]) for servo in stand.servos.values()]
    findings, report = examine(stand)
    assert report.count(robot.servos.model) == 18
    assert not [text for level, text in findings if level is Level.ERROR]
    assert before == [bytes(servo.table[:56]) for servo in stand.servos.values()]
    stand.chain.supply = 15.5
    assert any(f"{robot.servos.model} is made for" in text for _, text in examine(stand)[0])


def test_a_new_servo_keeps_the_rate_and_the_id_that_it_is_given(robot):
    stand, dialect = Stand(robot), dialect_of(robot)
    servo, bus = stand.servos["lf_coxa"], ("servos", 1_000_000, stand.open_port)
    servo["id"], servo["baud"], servo["torque_enable"] = 30, dialect.baud_codes[57_600], 1
    assert set_baud(*bus, 30, dialect) == "ID 30 went from 57600 to 1000000 baud"
    assert set_id(*bus, 30, 1, dialect) == "ID 30 is now ID 1"
    assert "lock" not in servo.registers or servo["lock"]
    servo.restart()
    assert stand.up().wave().fresh.all()


def test_the_joint_check_outlasts_a_person_who_is_slower_than_the_x_watchdog(robots):
    class Slow(Watcher):
        def ask(self, request):
            self.wait(1.0 if request.subject == "lf_femur" else 0.0)
            return super().ask(request)

    robot = robots["x"]
    stand = Stand(robot)
    stand.world.place_joints(np.tile([0.0, 0.6, -1.8], 6))
    assert check_joints(make_link(robot, "servos", stand.open_port), Slow(stand)) == []


def test_calibration_finds_their_offsets(robot, tmp_path, monkeypatch):
    for module in ("hexapod_control.workshop.joint_calibration", "benchmarks.helpers.owner"):
        monkeypatch.setattr(f"{module}.SWEEP_TIME", 1.0)
    (tmp_path / "robot.yaml").write_text(robot_to_yaml(robot))
    truth = misassembled(robot, math.radians(5), seed=7)
    bench, output = Bench(World(truth, wear="none")), tmp_path / "found.yaml"
    overlay = Overlay(str(tmp_path / "robot.yaml"), output)
    calibrate(overlay, Wiring("servos"), bench.open_port, SimulatedOwner(bench), ["joints"])
    hidden, found = ([s.offset for s in r.servo_specs] for r in (truth, load_robot(output)))
    assert found == pytest.approx(hidden, abs=math.radians(0.6))
