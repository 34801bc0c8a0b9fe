from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("mujoco")

from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.gaits.kinds.blind_tread import BlindTread
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.robot.hardware import AX_TICK
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import State
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import Trial, TrialSpec, run_trial
from hexapod_control.sim.world import World

BLIND = Settings("blind_tread", "off")


@pytest.fixture(scope="module")
def robot():
    return load_robot("phantomx_mrva")


def tread_on_paper(robot, ticks):
    """Rigid legs on flat ground. Returns the gait and each landing's leg, stroke and S0."""
    stepper = Stepper(robot, robot.stances["normal"])
    gait, landings, state = BlindTread(stepper), [], State()
    state.body.weight, state.fresh[:] = 20.0, True
    for _ in range(ticks):
        ground = np.median([foot.z for foot in stepper.feet]) + 1e-4
        state.body.feet = np.array([(f.xy.real, f.xy.imag, f.z) for f in stepper.feet])
        state.body.contact = np.array([f.stands or f.z <= ground for f in stepper.feet])
        gait.step(Twist(0.01 + 0j), state)
        swings = [foot.swing for foot in stepper.feet if foot.swing]
        stepper.advance_swings(state)
        for swing in (swing for swing in swings if not swing.foot.swing):
            foot = swing.foot
            landings.append((foot.leg, (foot.xy - swing.origin).real, (foot.xy - foot.home).real))
    return gait, landings


def test_the_legs_take_turns_and_the_stroke_converges_to_twelve_sevenths(robot):
    legs, strokes, ahead = zip(*tread_on_paper(robot, 2500)[1], strict=True)
    assert [LEG_NAMES[leg] for leg in legs[:7]] == ["lf", "rr", "lm", "rf", "lr", "rm", "lf"]
    assert (np.diff(ahead[:6]) > 0).all()
    assert np.mean(strokes[-24:]) / np.mean(ahead[-24:]) == pytest.approx(12 / 7, rel=0.02)


def test_it_sets_the_soft_compliance_and_the_next_gait_restores_it(robot):
    rig = Rig(World(robot), BLIND)
    rig.stand()
    for gait, slopes in (("blind_tread", (32, 128, 64)), ("tripod", (32, 32, 32))):
        for _ in range(5):
            rig.step(gait=gait)
        assert rig.world.motors.slope / AX_TICK == pytest.approx(slopes * 6)


@pytest.mark.parametrize(("fits_plane", "least", "most"), [(True, 0, 1), (False, 2, 90)])
def test_only_the_plane_fit_keeps_it_level_on_the_spot(robot, fits_plane, least, most):
    rig = Rig(World(robot), BLIND)
    rig.stand()
    rig.world.data.body("base_link").xfrc_applied[3] = 0.35
    rig.controller.gait.gait.fits_plane = fits_plane
    for tick in range(900):
        rig.step((0.001 * (-1) ** (tick // 150), 0, 0))
    for _ in range(60):
        rig.step()
    assert least < np.degrees(np.hypot(*rig.world.truth().rpy[:2])) < most


def test_it_walks_over_twice_as_fast_as_mrvas(robot):
    assert run_trial(TrialSpec(robot, BLIND, speed=0.1, duration=16)).vx_mps > 2 * 0.0069


@pytest.mark.parametrize("friction", [0.5, 1.5])
def test_it_finds_the_ground_with_another_load_and_other_servos(robot, friction):
    spec = TrialSpec(robot, BLIND, speed=0.015, duration=15, payload=0.3, friction_scale=friction)
    result = run_trial(spec)
    assert result.completed and result.mean_feet_loaded > 4.9 and result.max_tilt_deg < 5


def test_it_climbs_stairs_on_five_feet(robot):
    result = run_trial(TrialSpec(robot, BLIND, "stairs:5", speed=0.04, duration=35))
    assert result.distance_m > 0.4 and result.mean_feet_loaded > 4.8 and not result.fell


def test_it_makes_sure_of_a_ledge_with_firm_servos_and_stops(robot):
    settings, soft_when_low = replace(BLIND, stance="rough"), []
    trial = Trial(TrialSpec(robot, settings, "ledge:0", speed=0.04, seed=1, halt_time=15))
    floor = trial.world.truth().feet[:, 2].min()

    def watch(tick):
        if trial.world.truth().feet[:, 2].min() < floor - 0.05:
            soft_when_low.append(tick.reading.soft)

    result = trial.run(watch)
    assert (result.outcome, result.notice) == ("stopped at the edge", "no_ground")
    assert soft_when_low and not any(soft_when_low)


def test_it_stops_at_a_wall_and_says_so(robot):
    result = run_trial(TrialSpec(robot, BLIND, "stairs:25", speed=0.04, duration=90, halt_time=1))
    assert (result.notice, result.fell) == ("obstructed", False)
