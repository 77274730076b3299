"""Maximum-likelihood fits of a life law with a free scale and shape. Each is a verified maximum, or there is none."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stdcalc.models.arrays import Floats, quiet
from stdcalc.models.life.forms import FORMS
from stdcalc.models.life.laws import LifeLaw
from stdcalc.models.life.likelihood import Derivatives, Likelihood, typical_time
from stdcalc.models.life.records import Records, sketch

# A parameter that must be positive counts as zero below this share of the larger one.
EDGE = 1e-9
SKETCH_CELLS = 256

# In log-likelihood; far more than a sketch can misjudge the lead of one law over another.
_FAR_BEHIND = 30
_MOST_ITERATIONS = 200
_MOST_HALVINGS = 60
_CONVERGED_GAIN_PER_FAILURE = 1e-13
# Where the likelihood only levels off, as when one age parts the failed from the working, Newton's method comes to
# rest with one failure's standard error some 10⁴ times the parameters. At a true maximum the two are alike.
_LEVELLED_OFF = 3e3


@dataclass(frozen=True)
class Fit:
    """The maximum at `point`, in the parameters (p, q) of `forms`.

    `of_sketch` is the fit to a sketch of many records. It stands in where the likelihood is needed at many points.
    """

    name: str
    likelihood: Likelihood
    point: Floats
    log_likelihood: float
    hessian: Floats
    of_sketch: "Fit | None" = None

    @property
    def law(self) -> LifeLaw:
        return self.likelihood.law(*self.point)


@dataclass(frozen=True)
class Sample:
    """Records with at least one failure, prepared for fitting several laws."""

    records: Records
    sketch_cells: int = SKETCH_CELLS

    @cached_property
    def _sketch(self) -> Records:
        return sketch(self.records, self.sketch_cells)

    @cached_property
    def _unit(self) -> float:
        return typical_time(self.records)

    @cached_property
    def _sketch_fits(self) -> dict[str, Fit | None]:
        likelihoods = {name: Likelihood(name, self._sketch, self._unit) for name in FORMS}
        return {name: _climb(name, likelihood, likelihood.start()) for name, likelihood in likelihoods.items()}

    @cached_property
    def _best_sketch_likelihood(self) -> float:
        verified = filter(None, map(_verified, self._sketch_fits.values()))
        return max((fit.log_likelihood for fit in verified), default=-np.inf)

    def is_far_behind(self, name: str) -> bool:
        """Whether a sketch of many records already shows that another law fits them far better."""
        if len(self._sketch) == len(self.records) or (own := self._sketch_fits[name]) is None:
            return False
        return self._best_sketch_likelihood > own.log_likelihood + _FAR_BEHIND

    def fit(self, name: str) -> Fit | None:
        """None if the likelihood has no finite maximum."""
        whole = Likelihood(name, self.records, self._unit)
        if len(self._sketch) == len(self.records):
            return _verified(_climb(name, whole, whole.start()))
        of_sketch = self._sketch_fits[name]
        best = _climb(name, whole, of_sketch.point) if of_sketch else None
        best = _verified(best or _climb(name, whole, whole.start()))
        return replace(best, of_sketch=_verified(of_sketch)) if best else None


@quiet
def _climb(name: str, likelihood: Likelihood, point: Floats) -> Fit | None:
    """Newton's method with a line search, until the slope vanishes and the curvature is negative both ways."""
    converged = _CONVERGED_GAIN_PER_FAILURE * likelihood.records.failures
    here = likelihood.derivatives(point)
    for _ in range(_MOST_ITERATIONS):
        size = np.sqrt(np.abs(np.diag(here.hessian)))
        if not _is_finite(here) or not size.all():
            return None
        curvatures, directions = np.linalg.eigh(-here.hessian / np.outer(size, size))
        # Taking each curvature as positive makes the step go uphill also where the likelihood is not concave.
        step = directions @ (directions.T @ (here.gradient / size) / np.maximum(np.abs(curvatures), 1e-15)) / size
        if here.gradient @ step < converged:
            is_maximum = curvatures[0] > 1e-14
            return Fit(name, likelihood, point + step, here.value, here.hessian) if is_maximum else None
        for _ in range(_MOST_HALVINGS):
            there = likelihood.derivatives(point + step)
            if _is_finite(there) and there.value >= here.value - 1e-13 * abs(here.value):
                break
            step = step / 2
        else:
            return None
        point = point + step
        here = there
    return None


def _is_finite(derivatives: Derivatives) -> bool:
    return bool(np.isfinite([derivatives.value, *derivatives.gradient, *derivatives.hessian.flat]).all())


@quiet
def _verified(found: Fit | None) -> Fit | None:
    """The fit, if it is a law of the family and the records pin it down."""
    if found is None:
        return None
    size = np.abs(found.point).max()
    if np.any(found.point[: found.likelihood.form.positive] <= EDGE * size):
        return None
    variance = np.trace(np.linalg.inv(-found.hessian)) * found.likelihood.records.failures
    is_pinned_down = variance < (_LEVELLED_OFF * (1 + size)) ** 2
    return found if is_pinned_down and 0 < found.law.scale < np.inf else None
