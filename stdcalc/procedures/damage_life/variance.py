"""The variance of the accumulated damage under each correlation model, as the report prints it, and its sources."""

from dataclasses import dataclass

from stdcalc.extension import Sheet, Source, Value
from stdcalc.extension.functions import PI, cos, erf, exp, ln, sin, sqrt
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life.process import Process

# Below this, 1 − x as a number of its own has too few digits left.
_LEAST_ALPHA_FOR_X = 1e-4
_GENERAL_RELIABILITY = PAPER.equation(45)
_GENERAL_DENSITY = PAPER.equation(46).corrected("density")


@dataclass(frozen=True)
class Growth:
    """A variance after n blocks, and its derivative in n."""

    variance: Value
    slope: Value


@dataclass(frozen=True)
class Variance:
    """`helper` is the sub-term that the model names: x, or α² + β²."""

    process: Process
    helper: Value | None

    @classmethod
    def on(cls, sheet: Sheet, process: Process) -> "Variance":
        alpha = process.parameters.get("alpha")
        beta = process.parameters.get("beta")
        if alpha is not None and beta is not None:
            return cls(process, sheet.step("decay_squared", alpha**2 + beta**2, PAPER.equation(51)))
        if alpha is not None and process.model == "exponential":
            x = exp(-alpha)
            return cls(process, sheet.step("x", x, PAPER.equation(36)) if alpha >= _LEAST_ALPHA_FOR_X else x)
        return cls(process, None)

    def at(self, n: Value) -> Growth:
        sd = self.process.sd
        if self.process.model == "independent":
            return Growth(sd**2 * n, sd**2)
        growth = self._per_unit_variance(n)
        if (r0 := self.process.parameters.get("r0")) is not None:
            growth = Growth((1 - r0) * n + r0 * growth.variance, 1 - r0 + r0 * growth.slope)
        return Growth(sd**2 * growth.variance, sd**2 * growth.slope)

    def _per_unit_variance(self, n: Value) -> Growth:
        known = self.process.parameters
        match self.process.model:
            case "constant":
                return _constant(n, known["r"])
            case "continuous-exponential":
                return _continuous_exponential(n, known["alpha"])
            case "gaussian":
                return _gaussian(n, known["alpha"])
        assert self.helper is not None
        match self.process.model:
            case "exponential":
                return _exponential(n, self.helper, known.get("r"))
            case "damped-cosine":
                return _damped_cosine(n, known["alpha"], known["beta"], self.helper)
        return _damped_oscillation(n, known["alpha"], known["beta"], self.helper)


def _constant(n: Value, r: Value) -> Growth:
    return Growth(n * (1 + (n - 1) * r), 1 + (2 * n - 1) * r)


def _exponential(n: Value, x: Value, r: Value | None) -> Growth:
    fading = n / (1 - x) - (1 - x**n) / (1 - x) ** 2
    fading_slope = 1 / (1 - x) + x**n * ln(x) / (1 - x) ** 2
    if r is None:
        return Growth(n + 2 * x * fading, 1 + 2 * x * fading_slope)
    lasting = _constant(n, r)
    weight = 2 * (1 - r) * x
    return Growth(lasting.variance + weight * fading, lasting.slope + weight * fading_slope)


def _continuous_exponential(n: Value, alpha: Value) -> Growth:
    fade = exp(-(alpha * n))
    return Growth(2 * (n / alpha - (1 - fade) / alpha**2), 2 * (1 - fade) / alpha)


def _gaussian(n: Value, alpha: Value) -> Growth:
    slope = sqrt(PI / alpha) * erf(n * sqrt(alpha))
    return Growth(n * slope - (1 - exp(-(alpha * n**2))) / alpha, slope)


def _damped_cosine(n: Value, alpha: Value, beta: Value, d: Value) -> Growth:
    fade = exp(-(alpha * n))
    cosine = cos(beta * n)
    sine = sin(beta * n)
    ripple = (alpha**2 - beta**2) * (fade * cosine - 1) - 2 * alpha * beta * fade * sine
    slope = 2 * (alpha + fade * (beta * sine - alpha * cosine)) / d
    return Growth(2 * (alpha * n / d + ripple / d**2), slope)


def _damped_oscillation(n: Value, alpha: Value, beta: Value, d: Value) -> Growth:
    fade = exp(-(alpha * n))
    cosine = cos(beta * n)
    sine = sin(beta * n)
    ripple = (3 * alpha**2 - beta**2) * (fade * cosine - 1) + alpha / beta * (alpha**2 - 3 * beta**2) * fade * sine
    slope = 2 * (2 * alpha - fade * (2 * alpha * cosine + (alpha**2 - beta**2) / beta * sine)) / d
    return Growth(2 * (2 * alpha * n / d + ripple / d**2), slope)


@dataclass(frozen=True)
class Citations:
    variance: Source
    slope: Source
    reliability: Source = _GENERAL_RELIABILITY
    density: Source = _GENERAL_DENSITY


def citations(process: Process) -> Citations:
    equation = PAPER.equation
    if "r0" in process.parameters:
        return Citations(equation(44), equation(44))
    match process.model:
        case "independent":
            return Citations(equation(6), equation(11), equation(10), equation(11))
        case "constant":
            density = equation(30).corrected("full-correlation") if process.parameters["r"] >= 1 else equation(23)
            return Citations(equation(19).corrected("constant-variance"), equation(23), equation(22), density)
        case "exponential":
            has_r = "r" in process.parameters
            slope = equation(41 if has_r else 40).corrected("density")
            return Citations(equation(38 if has_r else 36), slope, density=equation(39).corrected("density"))
        case "continuous-exponential":
            return Citations(equation(48), equation(49))
        case "damped-cosine":
            return Citations(equation(51).corrected("cosine-variance"), equation(52).corrected("cosine-slope"))
        case "damped-oscillation":
            return Citations(equation("43, 53"), equation("43, 53"))
    return Citations(equation("43, 54").corrected("gaussian"), equation("43, 54"))
