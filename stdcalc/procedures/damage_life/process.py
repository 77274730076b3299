"""The damage process on the sheet, and the printed form of its variance for each correlation model."""

from dataclasses import dataclass, field

from stdcalc.extension import Sheet, Source, Value
from stdcalc.extension.functions import PI, cos, erf, exp, ln, sin, sqrt
from stdcalc.models.damage import Correlation, DamageLaw
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER

# Below this, 1 − x as a number of its own has too few digits left.
_LEAST_ALPHA_FOR_X = 1e-4


@dataclass(frozen=True)
class Process:
    limit: Value
    mean: Value
    sd: Value
    model: str = "independent"
    parameters: dict[str, Value] = field(default_factory=dict)

    @property
    def law(self) -> DamageLaw:
        numbers = {name: float(value.si) for name, value in self.parameters.items()}
        return DamageLaw(self.limit.si, self.mean.si, self.sd.si, Correlation(self.model, **numbers))


@dataclass(frozen=True)
class Variance:
    """V(n) and V′(n). `helper` is the sub-term that the model names: x, or α² + β²."""

    process: Process
    helper: Value | None

    @classmethod
    def on(cls, sheet: Sheet, process: Process) -> "Variance":
        alpha, beta = process.parameters.get("alpha"), process.parameters.get("beta")
        if alpha is not None and beta is not None:
            return cls(process, sheet.step("decay_squared", alpha**2 + beta**2, PAPER.equation(51)))
        if alpha is not None and process.model == "exponential":
            x = exp(-alpha)
            return cls(process, sheet.step("x", x, PAPER.equation(36)) if alpha >= _LEAST_ALPHA_FOR_X else x)
        return cls(process, None)

    def at(self, n: Value) -> tuple[Value, Value]:
        variance, slope = self._per_unit_variance(n)
        return self.process.sd**2 * variance, self.process.sd**2 if slope is None else self.process.sd**2 * slope

    def _per_unit_variance(self, n: Value) -> tuple[Value, Value | None]:
        model, known = self.process.model, self.process.parameters
        if model == "independent":
            return n, None
        if model == "constant":
            return n * (1 + (n - 1) * known["r"]), 1 + (2 * n - 1) * known["r"]
        alpha = known["alpha"]
        fade = exp(-(alpha * n))
        if model == "continuous-exponential":
            return 2 * (n / alpha - (1 - fade) / alpha**2), 2 * (1 - fade) / alpha
        if model == "gaussian":
            slope = sqrt(PI / alpha) * erf(n * sqrt(alpha))
            return n * slope - (1 - exp(-(alpha * n**2))) / alpha, slope
        assert self.helper is not None
        if model == "exponential":
            x = self.helper
            fading, fading_slope = n / (1 - x) - (1 - x**n) / (1 - x) ** 2, 1 / (1 - x) + x**n * ln(x) / (1 - x) ** 2
            if "r" not in known:
                return n + 2 * x * fading, 1 + 2 * x * fading_slope
            r = known["r"]
            return n * (1 + (n - 1) * r) + 2 * (1 - r) * x * fading, 1 + (2 * n - 1) * r + 2 * (
                1 - r
            ) * x * fading_slope
        beta, d = known["beta"], self.helper
        c, s = cos(beta * n), sin(beta * n)
        if model == "damped-cosine":
            ripple = (alpha**2 - beta**2) * (fade * c - 1) - 2 * alpha * beta * fade * s
            return 2 * (alpha * n / d + ripple / d**2), 2 * (alpha + fade * (beta * s - alpha * c)) / d
        ripple = (3 * alpha**2 - beta**2) * (fade * c - 1) + alpha / beta * (alpha**2 - 3 * beta**2) * fade * s
        slope = 2 * (2 * alpha - fade * (2 * alpha * c + (alpha**2 - beta**2) / beta * s)) / d
        return 2 * (2 * alpha * n / d + ripple / d**2), slope


@dataclass(frozen=True)
class Sources:
    variance: Source
    slope: Source
    reliability: Source
    density: Source


_GENERAL = (PAPER.equation(45), PAPER.equation(46).corrected("density"))


def sources(process: Process) -> Sources:
    eq = PAPER.equation
    match process.model:
        case "independent":
            return Sources(eq(6), eq(11), eq(10), eq(11))
        case "constant":
            density = eq(30).corrected("full-correlation") if process.parameters["r"] >= 1 else eq(23)
            return Sources(eq(19).corrected("constant-variance"), eq(23), eq(22), density)
        case "exponential":
            slope = eq(41 if "r" in process.parameters else 40).corrected("density")
            return Sources(eq(38 if "r" in process.parameters else 36), slope, eq(45), eq(39).corrected("density"))
        case "continuous-exponential":
            return Sources(eq(48), eq(49), *_GENERAL)
        case "damped-cosine":
            return Sources(eq(51).corrected("cosine-variance"), eq(52).corrected("cosine-slope"), *_GENERAL)
        case "damped-oscillation":
            return Sources(eq("43, 53"), eq("43, 53"), *_GENERAL)
    return Sources(eq("43, 54").corrected("gaussian"), eq("43, 54"), *_GENERAL)
