import numpy as np
import pytest

from stdcalc.models.damage.covariance import LINEAR_TIME
from stdcalc.models.damage.fit import Form, fit, fit_on_grid
from stdcalc.models.damage.law import Correlation
from stdcalc.models.damage.likelihood import Terms
from stdcalc.models.damage.paths import Path, Paths
from tests.models.damage.wear_paths import CORRELATIONS, MEAN, SD, drawn_paths
from tests.support import public_data, written

IRREGULAR = np.cumsum(np.tile([1.0, 2, 3], 7))
TRUTHS = [each for each in CORRELATIONS[1:] if each.r0 == 1]


@pytest.mark.parametrize(
    ("truth", "search"),
    [(each, fit_on_grid) for each in TRUTHS] + [(each, fit) for each in TRUTHS if each.model in LINEAR_TIME],
)
def test_a_fit_recovers_a_known_correlation_from_irregular_inspections(truth, search):
    free = tuple(name for name in ("alpha", "beta", "r") if getattr(truth, name))
    found = search(drawn_paths(truth, [IRREGULAR] * 500), Form(Terms(Correlation(truth.model)), free))
    assert found.mean == pytest.approx(MEAN, rel=0.04)
    assert found.sd == pytest.approx(SD, rel=0.04)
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
    assert stated.sd == pytest.approx(free.sd, rel=1e-4)
    assert stated.correlation.r == pytest.approx(free.correlation.r, rel=1e-4)


def test_the_scars_of_the_metal_wear_test_slow_down_as_the_reference_says():
    unit, time, scar = np.loadtxt(public_data("path_metal_wear.csv"), delimiter=",", skiprows=1).T
    paths = Paths([Path(time[unit == each], scar[unit == each]) for each in np.unique(unit)], threshold=50)
    found = fit(paths, Form(Terms(Correlation("constant")), ("r", "time_power"), may_slow=True))
    assert found.terms.time_power == written("0.227")
