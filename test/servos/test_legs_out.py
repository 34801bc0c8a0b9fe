"""Doing without a leg, and losing one under way: the drivers and the controller, in physics."""

from dataclasses import replace

import numpy as np
import pytest
from servo_harness import Stand

from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings, check_legs_out
from hexapod_control.errors import DeviceError, OptionError
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import GAIT_NAMES, Mode
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.sim.world import World

AHEAD = (0.1, 0.0, 0.0)
BOTH = ("imu", "force")


class Walker:
    """A worn robot that has stood up. `missing` servos were never there."""

    def __init__(self, robot, sensors=(), missing=(), limp_home=False, seed=0, **settings):
        robot = replace(robot, safety=replace(robot.safety, limp_home=limp_home))
        self.world = World(robot, seed=seed)
        bench = Bench(self.world, sensors, seed)
        self.chain = getattr(bench.lines["servos"].emulator, "chain", None)
        for joint in missing:
            self.chain.cut_off(joint)
        self.rig = Rig(self.world, Settings(**settings), seed=seed, bench=bench)
        self.servos, self.tilt = self.rig.servos, 0.0
        self.rig.stand()

    def walk(self, seconds, velocity=AHEAD, until=lambda: False):
        """The mean speed."""
        start = self.world.truth().position
        for _ in range(round(seconds / TICK)):
            self.tick = self.rig.step(velocity)
            self.tilt = max(self.tilt, np.degrees(np.abs(self.world.truth().rpy[:2]).max()))
            if until():
                break
        return np.linalg.norm((self.world.truth().position - start)[:2]) / seconds

    def until_fault(self, seconds):
        self.walk(seconds, until=lambda: self.servos.mode is Mode.FAULT)
        assert self.servos.mode is Mode.FAULT
        return self.servos.reason

    def status(self, name):
        return next(status for status in self.rig.statuses() if status.name == name)


@pytest.mark.parametrize(
    ("legs", "words"),
    [
        ("left", "unknown leg 'left'; choose from lf, lm"),
        (
            "lf,lm",
            "without lf and lm: when .. lifts, the weight is .. mm outside the other feet",
        ),
        ("lf,rm,lr", "three legs must stand while a fourth steps"),
    ],
)
def test_legs_that_it_cannot_do_without_are_refused_with_the_reason(phantomx, legs, words):
    with pytest.raises(OptionError, match=words):
        check_legs_out(phantomx, legs)


def test_the_option_given_twice_takes_both_legs_out(capsys):
    words = (
        "trial",
        "--without-leg",
        "lm",
        "--without-leg",
        "RM",
        "--duration",
        "6",
        "--json",
    )
    assert main(list(words)) == 0
    printed = capsys.readouterr().out
    assert f'"lm": "{"." * 72}"' in printed and f'"rm": "{"." * 72}"' in printed
    assert '"completed": true' in printed


def test_a_working_leg_is_tucked_and_the_tripod_gives_way(phantomx):
    walker = Walker(phantomx, BOTH, without_leg="lr")
    walker.walk(1.5, (0.13, 0, 0))
    assert walker.walk(4, (0.13, 0, 0)) > 0.12
    assert walker.tilt < 5
    assert walker.world.truth().feet[LEG_NAMES.index("lr"), 2] > 0.2
    assert walker.tick.targets.posture.name == "VMC"
    assert GAIT_NAMES[walker.tick.plan.gait] == "ripple"
    assert "tripod needs six legs, so ripple walks" in walker.status("commands").message
    assert walker.status("mode").message == "walking without lr: as commanded"
    travelled = walker.world.truth().position[0]
    assert walker.tick.state.odometry.pose[0] == pytest.approx(travelled, rel=0.06)
    walker.rig.sit()
    assert walker.world.truth().position[2] == pytest.approx(phantomx.body.size[2] / 2, abs=0.003)


@pytest.mark.parametrize("name", ["phantomx", "widowx"])
def test_it_starts_walks_and_sits_with_a_leg_that_has_no_servos(name):
    robot, missing = load_robot(name), ("rm_coxa", "rm_femur", "rm_tibia")
    with pytest.raises(DeviceError, match=r"no answer from rm_coxa.*start with --without-leg rm"):
        Walker(robot, missing=missing)
    walker = Walker(robot, missing=missing, without_leg="rm", gait="ripple")
    assert walker.walk(4, (0.06, 0, 0)) > 0.05
    assert walker.status("servo bus").level == 0
    assert walker.status("legs").values["limp"] == ", ".join(missing)
    walker.rig.sit()
    walker.servos.do_without("")
    granted, why = walker.servos.request("stand")
    assert not granted and "rm_femur" in why
    for joint in missing:
        walker.chain.plug_in(joint)
    walker.rig.stand()
    walker.walk(0.3, (0, 0, 0))
    assert walker.world.truth().foot_loads[LEG_NAMES.index("rm")] > 1


def test_hobby_servos_walk_on_five_legs():
    walker = Walker(load_robot("freenove"), without_leg="lf")
    assert walker.walk(5, (0.04, 0, 0)) > 0.03
    assert walker.tilt < 5


def test_a_leg_leaves_in_mid_stride_and_comes_back_after_a_sit(phantomx):
    walker = Walker(phantomx, ("imu",), gait="adaptive")
    walker.walk(2.1)
    walker.servos.do_without("lf")
    assert walker.walk(5) > 0.02
    walker.servos.do_without("none")
    assert walker.servos.mode is Mode.SITTING and walker.servos.legs_out == "lf"
    walker.walk(12, (0, 0, 0), until=lambda: walker.servos.mode is Mode.STANDING)
    assert walker.servos.legs_out == "" and walker.tick.plan.stance.all()
    assert walker.tilt < 5


def test_a_sit_cancels_the_rise_that_would_take_a_leg_back(phantomx):
    walker = Walker(phantomx, without_leg="lm")
    walker.servos.do_without("")
    walker.rig.sit()
    walker.walk(0.5)
    assert walker.servos.mode is Mode.LIMP


def caught_after_an_overload(phantomx, moment):
    walker = Walker(phantomx, BOTH)
    walker.walk(moment)
    walker.chain.servos["lm_femur"].raise_alarm()
    reason = walker.until_fault(0.9)
    assert "lm_femur (ID 15) shut down" in reason and "--without-leg lm" in reason
    walker.walk(1.5)
    assert walker.tilt < 6.5, "it tilts by 11° if the lifted feet stay in the air"
    return walker


def test_an_overload_is_caught_and_the_message_says_how_to_go_on(phantomx):
    caught_after_an_overload(phantomx, 2.0)
    walker = caught_after_an_overload(phantomx, 2.3)
    walker.servos.do_without("lm")
    assert walker.servos.request("reset")[0]
    walker.walk(8, (0, 0, 0), until=lambda: walker.servos.mode is Mode.STANDING)
    assert walker.walk(3) > 0.07


@pytest.mark.parametrize(
    ("joint", "gait", "moment"),
    [
        ("lf_femur", "tripod", 2.0),
        ("rr_tibia", "wave", 2.2),
        ("rm_coxa", "adaptive", 2.4),
    ],
)
def test_with_limp_home_it_walks_on_after_a_cable_breaks(phantomx, joint, gait, moment):
    walker = Walker(phantomx, ("imu",), limp_home=True, gait=gait)
    walker.walk(moment)
    walker.chain.cut_off(joint)
    walker.walk(3)
    assert walker.walk(2) > 0.02
    assert walker.servos.without_leg == joint[:2] and walker.tilt < 6
    assert f"{joint[:2]} is out (no answer from {joint}" in walker.status("legs").message


def test_a_second_loss_that_it_cannot_bear_is_a_fault(phantomx):
    walker = Walker(phantomx, limp_home=True, without_leg="lf")
    walker.chain.cut_off("lm_coxa")
    assert "it cannot walk without lf and lm" in walker.until_fault(1.5)


def test_one_hot_leg_is_rested_and_a_second_makes_it_sit(phantomx):
    walker = Walker(phantomx, limp_home=True)
    walker.chain.temperatures[phantomx.joint_names.index("lm_femur")] = 66
    walker.walk(5)
    assert walker.servos.mode is Mode.WALKING and "too hot" in walker.status("legs").message
    assert walker.world.motors.currents[phantomx.joint_names.index("lm_femur")] < 0.15
    walker.chain.temperatures[phantomx.joint_names.index("rm_femur")] = 66
    walker.walk(3, until=lambda: walker.servos.mode is Mode.SITTING)
    assert walker.servos.reason.startswith("rm_femur is at 66 °C")


@pytest.mark.parametrize(
    ("joint", "gait"),
    [
        ("lm_femur", "tripod"),
        ("rf_tibia", "ripple"),
        ("lr_coxa", "tripod"),
        ("rr_femur", "adaptive"),
    ],
)
def test_a_stripped_servo_is_named_and_gets_no_more_torque(phantomx, joint, gait):
    walker = Walker(phantomx, BOTH, gait=gait)
    walker.walk(1)
    walker.chain.strip(joint)
    assert f"{joint} does not follow" in walker.until_fault(6)
    walker.servos.do_without(joint[:2])
    assert walker.servos.request("reset")[0]
    walker.walk(1)
    assert not walker.chain.servos[joint]["torque_enable"]


# About half of the robots notice so soon; in the others the leg props itself on its stop.
@pytest.mark.parametrize(("sensors", "seed"), [(("imu",), 2), (("force",), 3)])
def test_a_slipped_horn_shows_as_a_leg_that_bears_nothing(phantomx, sensors, seed):
    walker = Walker(phantomx, sensors, seed=seed)
    walker.walk(1)
    walker.chain.loosen_horn("rm_femur")
    assert "the leg rm bears no weight" in walker.until_fault(10)
    assert not walker.rig.controller.gait.stepper.ground.ends, "its voids were left on the map"


def test_heavy_motors_that_misjudge_their_load_are_not_taken_for_a_slipped_horn(
    phantomx,
):
    robot = with_overrides(phantomx, {"servos": {"driver": "feetech", "model": "STS3215"}})
    walker = Walker(robot)
    walker.walk(10)
    assert walker.servos.mode is Mode.WALKING


def test_the_next_leg_steps_clear_of_a_limp_foot_that_creeps_towards_it(phantomx):
    walker = Walker(phantomx, limp_home=True, seed=5)
    for joint in ("lm_coxa", "lm_femur", "lm_tibia"):
        walker.chain.cut_off(joint)
    gaps, stood = [], [True]

    def measure():
        stood.append(walker.tick.plan.stance[2])
        if stood[-2:] == [False, True]:
            _, lm, lr, *_ = walker.world.truth().feet
            gaps.append(np.linalg.norm(lr - lm))

    walker.walk(22, (0.07, 0, 0), until=measure)
    assert 2 * phantomx.leg.foot_radius < min(gaps) < 0.06


def test_a_lossy_line_casts_no_doubt_on_any_leg(phantomx):
    stand = Stand(phantomx, "ftdi").up()
    stand.line.loss = 0.1
    stand.run(1)
    assert stand.run(10, lambda: stand.reading.failing.any()) is None


def test_a_blocked_servo_is_spared_and_keeps_its_torque(phantomx):
    walker = Walker(phantomx)
    coxa = walker.world.model.joint("lm_coxa")
    coxa.range[1] = walker.world.joint_positions[3] - 0.4
    flat_out = []
    walker.walk(5, until=lambda: flat_out.append(walker.world.motors.currents[3] > 0.8))
    assert walker.servos.mode.is_up and walker.chain.servos["lm_coxa"]["torque_enable"]
    assert 0 < np.mean(flat_out[45:]) < 0.4
