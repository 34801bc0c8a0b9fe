"""Faults of the servos and of the loop, through the real driver."""

import numpy as np
import pytest
from servo_harness import Stand

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import TICK
from hexapod_control.robot.servo_models import AX
from hexapod_control.safety.soft_stops import SoftStops
from hexapod_control.signals import Activity, Hazard, JointCommand, Mode, Notice, Progress
from hexapod_control.status import Level


@pytest.fixture
def stand(phantomx):
    return Stand(phantomx).up()


def test_heat_warns_then_sits_and_must_pass_before_standing(stand):
    def heat(degrees):
        stand.chain.temperatures[7] = degrees
        stand.wave()

    stand.run(1.6, tick=lambda: heat(59))
    assert stand.status("servo temperature").level is Level.OK
    assert stand.run(2, lambda: stand.status("servo temperature").level, lambda: heat(60))
    assert "lr_femur" in stand.status("servo temperature").message
    assert stand.loop.mode is Mode.STANDING
    assert stand.run(2, lambda: stand.loop.mode is Mode.SITTING, lambda: heat(65))
    stand.report(activity=Activity.SEATED)
    stand.run(1.6, tick=lambda: heat(62))
    assert not any(stand.registers("torque_enable"))
    assert stand.loop.request("stand") == (False, "lr_femur is at 62 °C: too hot; let it cool")
    stand.run(1.6, tick=lambda: heat(55))
    assert stand.loop.request("stand")[0]


def test_a_low_battery_warns_then_sits_but_a_dip_does_not(stand):
    for _ in range(2):
        stand.chain.supply = 9.0
        assert stand.until_mode(Mode.SITTING, 1.5) is None
        stand.chain.supply = 11.5
        assert stand.until_mode(Mode.SITTING, 1.0) is None
    stand.chain.supply = 10.5
    assert stand.until_mode(Mode.SITTING, 3.0) is None
    assert stand.status("servo voltage").level is Level.WARN
    stand.chain.supply = 10.0
    assert stand.until_mode(Mode.SITTING, 3.0)
    assert "battery" in stand.loop.reason


def test_a_stopped_robot_with_a_flat_battery_lets_go(stand):
    stand.loop.request("estop")
    stand.chain.supply = 9.5
    assert stand.run(6.0, lambda: not any(stand.registers("torque_enable")))
    assert stand.loop.mode is Mode.STOPPED


@pytest.mark.parametrize(
    ("mishap", "words", "within"),
    [
        (lambda servo: servo.raise_alarm(), "shut down on overload", 0.1),
        (lambda servo: servo.restart(), "restarted", 0.1),
        (lambda servo: servo.__setitem__("cw_slope", 8), "forgot its compliance", 0.75),
    ],
)
def test_a_servo_that_gives_up_is_named_and_restored(stand, mishap, words, within):
    servo = stand.servos["rf_tibia"]
    settings = ("torque_enable", "torque_limit", "cw_slope", "punch")
    before = [servo[name] for name in settings]
    mishap(servo)
    assert stand.until_mode(Mode.FAULT, within)
    assert stand.loop.reason.startswith(f"rf_tibia (ID 6) {words}")
    assert stand.goals_stay()
    assert stand.loop.request("reset")[0]
    assert [servo[name] for name in settings] == before
    assert stand.until_mode(Mode.FAULT, 1.0) is None


@pytest.mark.parametrize(("at", "value"), [(4, 0x20), (5, 0), (9, 7), (23, 50), (24, 99)])
def test_one_garbled_report_with_a_good_checksum_changes_nothing(stand, at, value):
    receive, garbled = stand.line.emulator.receive, []

    def garble_once(data, now):
        answer = bytearray(receive(data, now))
        if data[4] == 0x02 and not garbled:
            answer[-1] = (answer[-1] + answer[at] - value) % 256
            answer[at] = value
            garbled.append(answer)
        return bytes(answer)

    stand.run(0.7)
    stand.line.emulator.receive = garble_once
    assert stand.run(1.4, lambda: stand.loop.mode is not Mode.STANDING) is None
    assert garbled


def test_usb_returns_and_the_robot_moves_only_on_reset_from_where_it_is(stand):
    stand.line.unplug()
    assert stand.until_mode(Mode.FAULT, TICK)
    stand.opened.clear()
    assert stand.goals_stay(2.0)
    assert 3 <= len(stand.opened) <= 5
    assert stand.loop.request("reset") == (False, "servos has gone; check its USB cable")
    for servo in stand.servos.values():
        servo.restart()
    stand.line.plug()
    assert stand.run(0.6, lambda: stand.reading.fresh.all())
    stand.run(1.0)
    assert stand.loop.mode is Mode.FAULT
    assert not any(stand.registers("torque_enable"))
    assert stand.loop.request("reset")[0]
    assert stand.world.motors.goal == pytest.approx(stand.world.joint_positions, abs=0.02)


def test_silent_commands_hold_and_fault_but_a_few_late_ticks_do_not(stand):
    for _ in range(8):
        stand.tick(answer=False)
    stand.bench.advance(stand.bench.time + 0.25)
    assert stand.until_mode(Mode.FAULT, 0.3) is None
    assert stand.run(0.6, lambda: stand.loop.mode is Mode.FAULT, lambda: stand.tick(answer=False))
    assert "no joint commands" in stand.loop.reason
    assert stand.goals_stay()
    assert all(stand.registers("torque_enable"))


@pytest.mark.parametrize("jump", [3e8, 0.6, -0.1, -500.0])
def test_a_jump_of_the_clock_is_no_fault(stand, jump):
    assert stand.until_mode(Mode.FAULT, 0.2) is None
    stand.clock_offset = jump
    assert not stand.goals_stay()
    assert stand.loop.mode is Mode.STANDING


def test_a_stall_is_a_fault(stand):
    stand.bench.advance(stand.bench.time + 1.0)
    assert stand.goals_stay()
    assert stand.loop.mode is Mode.FAULT
    assert "stalled" in stand.loop.reason
    assert stand.loop.request("reset")[0]
    assert not stand.goals_stay()


def test_no_command_gets_past_the_angle_and_speed_limits(stand, phantomx):
    lower, upper = np.array([(j.lower, j.upper) for j in phantomx.joint_specs]).T
    lower, upper = lower + np.radians(3.5), upper - np.radians(3.5)
    random, fastest = np.random.default_rng(0), 0.0
    for tick in range(120):
        before = stand.world.motors.goal.copy()
        if tick % 30 == 0:
            wild = random.choice([-1e9, -4.0, 4.0, 1e300], 18)
        stand.tick(wild)
        for odd in (wild, np.full(18, np.nan), np.full(18, np.inf), np.zeros(17)):
            stand.loop.write(JointCommand(stand.reading.stamp, odd))
        goals = stand.world.motors.goal
        assert ((lower <= goals) & (goals <= upper)).all()
        fastest = max(fastest, abs(goals - before).max())
    assert fastest == pytest.approx(phantomx.servos.no_load_speed * TICK, abs=AX.count)


@pytest.mark.parametrize(("joint", "side"), [("lm_tibia", 1), ("rf_tibia", -1), ("lr_coxa", 1)])
@pytest.mark.parametrize("torque", [0.0, 0.75])  # N m; the second makes a servo give way by 5°
def test_a_joint_that_is_driven_and_pushed_towards_its_limit_stays_inside(
    stand, phantomx, joint, side, torque
):
    index = phantomx.joint_names.index(joint)
    spec, hinge = phantomx.joint_specs[index], stand.world.data.joint(joint)
    limit, goals, rooms = spec.upper if side > 0 else spec.lower, stand.pose.copy(), []
    goals[index] = limit - side * 1.0
    stand.run(1.0, tick=lambda: stand.tick(goals))
    goals[index], hinge.qfrc_applied[0] = limit, side * torque
    for _ in range(90):
        stand.tick(goals)
        rooms.append(np.degrees(side * (limit - hinge.qpos[0])))
    assert min(rooms) > 0.3
    assert max(rooms[-30:]) < 4.2, "the limit is still there to be used"
    assert np.ptp(rooms[-30:]) < 1.0, "the joint chatters"


@pytest.mark.parametrize("hazard", [Hazard.TIPPED_OVER, Hazard.PICKED_UP])
def test_a_hazard_stops_at_once_and_bars_reset_while_it_lasts(stand, hazard):
    stand.report(activity=Activity.WALKING, hazard=hazard)
    assert stand.goals_stay()
    assert stand.loop.mode is Mode.STOPPED
    assert not stand.loop.request("reset")[0]
    stand.report()
    assert stand.goals_stay()
    assert stand.loop.request("reset")[0]


def test_reset_is_refused_while_a_leg_that_gave_way_is_folded_under_the_body(stand, phantomx):
    knee = phantomx.joint_names.index("lf_tibia")
    body = BodyKinematics(phantomx)
    standing, _ = body.inverse(body.stance_feet(phantomx.stances["normal"]))
    stand.run(1.0, tick=lambda: stand.tick(standing))
    stand.servos["lf_tibia"].raise_alarm()
    stand.run(0.3, tick=stand.tick)
    assert stand.loop.mode is Mode.FAULT
    for degrees, granted in ((-150, False), (-120, True)):
        pose = standing.copy()
        pose[knee] = np.radians(degrees)
        stand.world.place_joints(pose)
        answer = stand.loop.request("reset")
        assert answer[0] is granted
        assert granted or "lf has folded under the body" in answer[1]
        assert bool(stand.servos["lf_tibia"]["torque_limit"]) is granted


def test_estop_keeps_the_last_goals_and_only_reset_ends_it(stand):
    stand.wave()
    assert stand.loop.request("estop")[0]
    stand.report(activity=Activity.WALKING)
    assert not stand.loop.request("stand")[0]
    assert not stand.loop.request("sit")[0]
    assert stand.goals_stay()
    assert all(stand.registers("torque_enable"))
    granted, words = stand.loop.request("reset")
    assert granted and words.startswith("rising: reset was requested, so it lowers its body")


def test_what_was_computed_before_a_reset_is_not_obeyed(stand):
    stale = stand.wave().stamp
    stand.loop.request("estop")
    stand.loop.request("reset")
    assert [stand.tick().mode for _ in range(2)] == [Mode.STOPPED, Mode.RISING]
    before = stand.registers("goal")
    stand.loop.write(JointCommand(stale, stand.pose + 0.1))
    stand.loop.report(Progress(stale, Activity.WALKING))
    assert stand.registers("goal") == before
    assert stand.loop.mode is Mode.RISING


def test_reset_leaves_a_robot_that_was_limp_without_torque(phantomx):
    stand = Stand(phantomx)
    stand.loop.connect()
    assert [stand.loop.request(name)[0] for name in ("estop", "stand", "reset", "jump")] == [
        *(True, False, True, False)
    ]
    assert stand.tick().mode is Mode.LIMP
    assert not any(stand.registers("torque_enable"))


def test_the_gaits_notice_is_the_modes_reason(stand):
    stand.report(activity=Activity.STANDING, notice=Notice.NO_GROUND)
    assert "no ground" in stand.status("mode").message
    assert stand.loop.request("stand")[0]
    stand.report(activity=Activity.WALKING)
    assert stand.status("mode").message == "walking: as commanded"


@pytest.mark.parametrize("ticks_apart", [1, 3, 5])
def test_old_positions_do_not_make_a_joint_seem_fast(ticks_apart):
    limits = np.array([-1.0]), np.array([1.0])
    stops, position = SoftStops(limits, 0.06, np.zeros(1)), np.zeros(1)
    for tick in range(1, 16):
        fresh = tick % ticks_apart == 0
        position = np.array([0.06 * tick]) if fresh else position
        assert np.array_equal(stops.step(position, np.array([fresh])), limits)
