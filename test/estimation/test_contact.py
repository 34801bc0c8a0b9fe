import pytest

from hexapod_control.estimation.contact import Verdicts, score


@pytest.mark.parametrize(("deviations", "ticks"), [(6.0, 1), (2.2, 3), (1.4, None)])
def test_a_faint_touch_takes_longer_to_believe_and_noise_never_is(deviations, ticks):
    verdicts = Verdicts(sure=5.5)
    said = [verdicts.step([score(deviations, 3.0)] * 6)[0] for _ in range(50)]
    assert (said.index(True) + 1 if any(said) else None) == ticks
