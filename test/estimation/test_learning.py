"""What is learnt of the servos must survive the ticks that it should not be learnt from."""

import numpy as np

from hexapod_control.estimation.servo_model import ServoModel
from hexapod_control.estimation.strength import Strength
from hexapod_control.signals import Reading


def test_a_leg_that_stays_hooked_does_not_go_numb(phantomx):
    model, draw = ServoModel(phantomx), np.random.default_rng(0)
    for tick in range(400):
        errors = draw.normal(0, 0.003, 18)
        errors[:3] += 0.1 * (tick >= 300) * np.sin(tick / 5)
        reading = Reading(positions=np.zeros(18), fresh=np.ones(18, bool), goals=errors)
        drive = model.step(reading, reading.positions, np.zeros(18), 1.0)
        model.learn([10] * 6)
    assert drive.noise[:3].max() < 2.5 * np.median(drive.noise[3:])


def test_legs_that_work_against_their_own_friction_keep_their_strength():
    strength = Strength()
    for tick in range(30):  # as HAntR rises: the felt load falls, while the motors work ever harder
        felt, driven = np.full(6, 7.0 - 0.15 * tick), np.full(6, 19.0 + 0.5 * tick)
        strength.weigh(felt, driven, np.array([26.0]), 26.0)
    assert strength.gains.min() > 0.6
