"""Correlated inputs, by Nataf's method: correlated normal scores, each turned into its input's own law."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stdcalc.errors import quoted, refusal, suggestion
from stdcalc.messages import Catalogue
from stdcalc.models.arrays import Floats
from stdcalc.simulation import laws
from stdcalc.stated import Correlation, Scatter

_TEXTS = Catalogue.beside(__file__)
_QUADRATURE_POINTS = 96
_BISECTIONS = 40
# Rounding leaves an eigenvalue or a coefficient this far beyond what can exist.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Dependence:
    """`members` are the indices of the correlated inputs; `mixing` turns their independent scores into theirs."""

    members: tuple[int, ...]
    mixing: Floats
    # For each input, those that a chain of correlations links it to, itself included.
    groups: tuple[tuple[int, ...], ...]


def dependence(names: Sequence[str], scatters: Sequence[Scatter], correlations: Sequence[Correlation]) -> Dependence:
    """`names` and `scatters` describe all the inputs that scatter."""
    matrix = np.eye(len(names))
    for correlation in correlations:
        first, second = (_index(name, names, correlation) for name in (correlation.first, correlation.second))
        of_scores = _correlation_of_scores(scatters[first], scatters[second], correlation)
        matrix[first, second] = matrix[second, first] = of_scores
    members = np.flatnonzero(np.count_nonzero(matrix, axis=1) > 1)
    eigenvalues, eigenvectors = np.linalg.eigh(matrix[np.ix_(members, members)])
    if eigenvalues.min(initial=0) < -_ROUNDING:
        involved = [names[member] for member in members[np.abs(eigenvectors[:, 0]) > 1e-6]]
        raise refusal(correlations[-1].place, _TEXTS.error("impossible-matrix", names=list(involved)))
    # The symmetric root is the same on every machine, and exists for coefficients of ±1 too.
    roots = np.sqrt(np.where(eigenvalues > _ROUNDING, eigenvalues, 0))
    return Dependence(tuple(members.tolist()), (eigenvectors * roots) @ eigenvectors.T, _linked_groups(matrix))


def _index(name: str, names: Sequence[str], correlation: Correlation) -> int:
    if name not in names:
        advice = suggestion(name, names)
        raise refusal(correlation.place, _TEXTS.error("not-scattered", name=quoted(name), advice=advice))
    return names.index(name)


def _correlation_of_scores(first: Scatter, second: Scatter, correlation: Correlation) -> float:
    """The correlation of the normal scores that gives the inputs the stated one."""
    wanted = correlation.coefficient
    if not wanted or all(law.shape == "normal" and not law.is_cut_off for law in (first, second)):
        return wanted
    least = _pearson(first, second, -1)
    most = _pearson(first, second, 1)
    if not least - 1e-4 <= wanted <= most + 1e-4:
        raise refusal(correlation.place, _TEXTS.error("unreachable-correlation", least=least, most=most))
    low, high = -1.0, 1.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if _pearson(first, second, middle) < wanted:
            low = middle
        else:
            high = middle
    return middle


def _pearson(first: Scatter, second: Scatter, of_scores: float) -> float:
    """The inputs' correlation when their scores have this one, by Gauss–Hermite quadrature."""
    scores, weights = np.polynomial.hermite_e.hermegauss(_QUADRATURE_POINTS)
    joint = np.outer(weights, weights) / weights.sum() ** 2
    x = laws.at_score(first, scores)[:, None]
    y = laws.at_score(second, of_scores * scores[:, None] + np.sqrt(1 - of_scores**2) * scores)
    x = x - np.sum(joint * x)
    y = y - np.sum(joint * y)
    return float(np.sum(joint * x * y) / np.sqrt(np.sum(joint * x * x) * np.sum(joint * y * y)))


def _linked_groups(matrix: Floats) -> tuple[tuple[int, ...], ...]:
    linked = matrix != 0
    for _ in range(len(matrix).bit_length()):
        linked = linked @ linked
    return tuple(tuple(np.flatnonzero(row).tolist()) for row in linked)
