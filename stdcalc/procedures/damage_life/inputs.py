"""The inputs of `damage-life`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from stdcalc.extension import (
    LIFE_UNITS,
    AnyQuantity,
    Catalogue,
    Cause,
    Inputs,
    Life,
    Number,
    Probability,
    Problem,
    Quantity,
    TableInput,
    Word,
    default,
    measure,
    one_of,
    quoted,
)
from stdcalc.extension.sampling import INCREMENT_LAWS
from stdcalc.models.damage.fit import GREATEST_TIME_POWER, LEAST_TIME_POWER, VALUE_POWER_REACH
from stdcalc.models.damage.law import CONTINUOUS, PARAMETERS, Correlation

TEXTS = Catalogue.beside(__file__)

Damage = Annotated[Number, Quantity(above=0, difference=True)]
Deviation = Annotated[Number, Quantity(at_least=0, difference=True)]
PerBlock = Annotated[Number, measure("", at_least=1e-30, at_most=1e6)]
Share = Annotated[Number, measure("", at_least=0, at_most=1)]
TimePower = Annotated[Number, measure("", at_least=LEAST_TIME_POWER, at_most=GREATEST_TIME_POWER)]
ValuePower = Annotated[Number, measure("", at_least=1 - VALUE_POWER_REACH, at_most=1 + VALUE_POWER_REACH)]

# A bound is a quantile of a fixed number of draws, which show no more than this.
DrawnConfidence = Annotated[Number, Quantity(("",), above=0.5, at_most=0.999, probability=True)]

CORRELATION_KEYS = ("r", "alpha", "beta", "r0")
# The models that observed lives can be fitted with (Rykunich-D, fig. 15 and 16).
MODELS_OF_LIVES = ("independent", "constant", "exponential")
_TERMS = ("start_sd", "gauge_sd", "time_power", "value_power")


class _Block(Quantity):
    """An operating time that says what it is for, since a case with paths seems to need none."""

    def wanted(self) -> Cause:
        return TEXTS.error("wanted.block", life=super().wanted())


@dataclass(frozen=True)
class _Route:
    """A way to describe the damage. The case takes the first for which it gives one of the `marks`."""

    reason: str
    marks: tuple[str, ...]
    needs: tuple[str, ...]
    takes: tuple[str, ...] = ()


_ROUTES = (
    _Route("with.paths", ("paths",), ("paths", "threshold"), ("initial_value", "running_in", "confidence", *_TERMS)),
    _Route("with.lives", ("lives",), ("lives",), ("limit", "confidence")),
    _Route("with.spectrum", ("spectrum",), ("spectrum", "sd_per_block"), _TERMS),
    _Route("with.moments", ("life_mean", "life_sd"), ("limit", "life_mean", "life_sd")),
    _Route("with.limit", ("limit",), ("limit", "mean_per_block", "sd_per_block"), _TERMS),
    _Route(
        "with.threshold", ("initial_value",), ("threshold", "initial_value", "mean_per_block", "sd_per_block"), _TERMS
    ),
    _Route("with.paths", ("threshold",), ("paths", "threshold"), ("running_in", "confidence", *_TERMS)),
    _Route("with.limit", (), ("limit", "mean_per_block", "sd_per_block"), _TERMS),
)
_KEYS_OF_ROUTES = tuple(dict.fromkeys(key for route in _ROUTES for key in (*route.needs, *route.takes)))


class CorrelationInputs(Inputs):
    model: Annotated[Word, one_of("auto", *PARAMETERS)]
    r: Share | None = None
    alpha: PerBlock | None = None
    beta: PerBlock | None = None
    r0: Share | None = None

    @property
    def stated_correlation(self) -> Correlation:
        """For a model other than `auto`. The parameters that the case leaves out are 0."""
        return Correlation(
            self.model.word, **{key: float(getattr(self, key).si) for key in self.stated(*CORRELATION_KEYS)}
        )

    @property
    def free_parameters(self) -> tuple[str, ...]:
        """Those that a model other than `auto` needs, and that the case leaves to a fit."""
        return tuple(key for key in PARAMETERS[self.model.word] if not self.stated(key))

    def check(self) -> Iterator[Problem]:
        model = self.model.word
        allowed = set(PARAMETERS.get(model, ()))
        if model == "exponential":
            allowed.add("r")
        if model in CONTINUOUS:
            allowed.add("r0")
        others = [key for key in CORRELATION_KEYS if key not in allowed]
        yield from self.forbids(*others, reason=TEXTS.error("with.model", model=model))


class DamageLife(Inputs):
    block: Annotated[Number, _Block(LIFE_UNITS, above=0)]
    gamma: Probability = default("0.9")
    service_life: Life | None = None
    correlation: CorrelationInputs | None = None
    limit: Damage | None = None
    mean_per_block: Damage | None = None
    sd_per_block: Damage | None = None
    spectrum: TableInput | None = None
    life_mean: Life | None = None
    life_sd: Life | None = None
    lives: TableInput | None = None
    paths: TableInput | None = None
    threshold: AnyQuantity | None = None
    initial_value: AnyQuantity | None = None
    running_in: Life | None = None
    start_sd: Deviation | None = None
    gauge_sd: Deviation | None = None
    time_power: TimePower | None = None
    value_power: ValuePower | None = None
    confidence: DrawnConfidence = default("0.95")
    increment_law: Annotated[Word, INCREMENT_LAWS] = default("normal")

    @property
    def named_correlation(self) -> CorrelationInputs | None:
        """None if the case leaves the model to `auto` or to the default."""
        return self.correlation if self.correlation and self.correlation.model.word != "auto" else None

    @property
    def has_value_power(self) -> bool:
        """Whether the case states a power of the readings that changes them."""
        return self.value_power is not None and self.value_power.si != 1

    def check(self) -> Iterator[Problem]:
        route = next(route for route in _ROUTES if not route.marks or self.stated(*route.marks))
        reason = TEXTS.error(route.reason)
        yield from self.needs(*route.needs, reason=reason)
        of_other_routes = [key for key in _KEYS_OF_ROUTES if key not in route.needs + route.takes]
        yield from self.forbids(*of_other_routes, reason=reason)
        yield from self._check_kinds()
        yield from self._check_value_power()
        if self.correlation and not self.paths:
            yield from self._check_correlation(self.correlation)

    def _check_kinds(self) -> Iterator[Problem]:
        yield from self.same_kind("block", "service_life", "life_mean", "life_sd", "running_in")
        # A deviation of 0 needs no unit.
        deviations = [key for key in self.stated("start_sd", "gauge_sd") if getattr(self, key).si]
        damages = ["mean_per_block", "sd_per_block"]
        if self.threshold and self.has_value_power:
            yield from self.same_kind("threshold", "initial_value", *deviations)
        elif self.threshold:
            yield from self.same_kind("threshold", "initial_value", *deviations, *damages)
        else:
            yield from self.same_kind("limit", *damages, *deviations)
        if self.spectrum and self.sd_per_block and self.sd_per_block.unit.dimension:
            yield self.problem("sd_per_block", TEXTS.error("spectrum-is-plain"))

    def _check_value_power(self) -> Iterator[Problem]:
        if not self.has_value_power:
            return
        if not self.threshold:
            yield self.problem("value_power", TEXTS.error("power-needs-threshold"))
            return
        for number in (self.threshold, self.initial_value):
            if number and (number.magnitude <= 0 or number.unit.offset):
                yield Problem(number.place, TEXTS.error("power-needs-positive", found=quoted(number.typed)))
        for number in (self.mean_per_block, self.sd_per_block):
            if number and (number.unit.dimension or number.unit.factor != 1):
                yield Problem(number.place, TEXTS.error("power-is-plain"))

    def _check_correlation(self, correlation: CorrelationInputs) -> Iterator[Problem]:
        model = correlation.model.word
        if self.lives:
            if model not in ("auto", *MODELS_OF_LIVES):
                yield correlation.problem("model", TEXTS.error("model-for-lives", models=list(MODELS_OF_LIVES)))
        elif model == "auto":
            yield correlation.problem("model", TEXTS.error("auto-needs-data"))
        elif self.life_mean and model != "independent":
            yield correlation.problem("model", TEXTS.error("moments-are-independent"))
        else:
            yield from correlation.needs(*PARAMETERS[model], reason=TEXTS.error("with.model", model=model))
