import numpy as np
import pytest

from stdcalc.models.damage import Correlation
from stdcalc.models.damage_fit import Form, fit, fit_on_grid
from stdcalc.models.damage_likelihood import Terms
from tests.models.wear_paths import CORRELATIONS, MEAN, SD, drawn_paths

IRREGULAR = np.cumsum(np.tile([1.0, 2, 3], 7))


@pytest.mark.parametrize("search", [fit, fit_on_grid])
@pytest.mark.parametrize("truth", [each for each in CORRELATIONS[1:] if each.r0 == 1])
def test_a_fit_recovers_a_known_correlation_from_irregular_inspections(truth, search):
    free = tuple(name for name in ("alpha", "beta", "r") if getattr(truth, name))
    found = search(drawn_paths(truth, [IRREGULAR] * 500), Form(Terms(Correlation(truth.model)), free))
    assert (found.mean, found.sd) == pytest.approx((MEAN, SD), rel=0.04)
    for name in free:
        assert getattr(found.correlation, name) == pytest.approx(getattr(truth, name), rel=0.25)


def test_a_fit_recovers_the_noise_of_the_gauge():
    paths = drawn_paths(Correlation("constant", r=0.3), [IRREGULAR] * 200, gauge_sd=0.4)
    found = fit(paths, Form(Terms(Correlation("constant")), ("r", "gauge_sd")))
    assert found.gauge_sd == pytest.approx(0.4, rel=0.05)


def test_stating_the_fitted_noise_gives_the_same_fit():
    paths = drawn_paths(Correlation("constant", r=0.3), [IRREGULAR] * 10, gauge_sd=0.4)
    constant = Terms(Correlation("constant"))
    free = fit(paths, Form(constant, ("r", "gauge_sd")))
    stated = fit(paths, Form(constant, ("r",), gauge_sd=free.gauge_sd))
    assert (stated.sd, stated.correlation.r) == pytest.approx((free.sd, free.correlation.r), rel=1e-4)
