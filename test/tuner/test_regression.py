import numpy as np
import pytest

from hexapod_control.tuner.regression import fit


def test_one_term_that_matters_stands_out_from_many_that_do_not():
    dice = np.random.default_rng(0)
    terms = dice.uniform(-1, 1, (100, 30))
    figures = 7 + terms[:, 0] + 0.5 * dice.normal(size=100)
    ((weights, _),) = fit([terms], figures)
    plain = np.linalg.lstsq(np.column_stack((terms, np.ones(100))), figures)[0][:30]
    assert weights[0] == pytest.approx(1, abs=0.2)
    assert np.linalg.norm(weights[1:]) < 0.7 * np.linalg.norm(plain[1:])


@pytest.mark.parametrize("rows", [10, 200])
def test_the_truth_is_mostly_within_two_doubts_in_any_unit(rows):
    dice, misses = np.random.default_rng(1), []
    for unit in np.geomspace(1e-3, 1e3, 30):
        terms, truth = dice.uniform(-1, 1, (rows, 20)), 0.2 * unit * dice.normal(size=20)
        ((weights, doubts),) = fit([terms], terms @ truth + unit * dice.normal(size=rows))
        misses += list(abs(weights - truth) > 2 * doubts)
    assert 0.01 < np.mean(misses) < 0.12


@pytest.mark.parametrize("rows", [0, 1, 5])
def test_figures_that_never_differ_say_nothing(rows):
    ((weights, _),) = fit([np.arange(2.0 * rows).reshape(rows, 2)], np.full(rows, 0.1))
    assert weights.tolist() == [0, 0]
