"""The damage process as steps on the sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stdcalc.extension import EXTENSION, ONE, Sheet, Unit, Value
from stdcalc.extension.functions import constant, ln
from stdcalc.models.damage.law import Clock, Correlation, DamageLaw


@dataclass(frozen=True)
class Process:
    """B₀, m, S and the correlation. The last three are None where the process is the paper's own.

    `origin` is the end of running-in, as an operating time.
    """

    block: Value
    limit: Value
    mean: Value
    sd: Value
    model: str = "independent"
    parameters: Mapping[str, Value] = field(default_factory=dict)
    start_sd: Value | None = None
    time_power: Value | None = None
    origin: Value | None = None

    @property
    def law(self) -> DamageLaw:
        correlation = Correlation(self.model, **{name: float(value.si) for name, value in self.parameters.items()})
        clock = Clock(
            power=1.0 if self.time_power is None else float(self.time_power.si),
            origin=0.0 if self.origin is None else float(self.origin.si / self.block.si),
        )
        start_sd = 0.0 if self.start_sd is None else float(self.start_sd.si)
        return DamageLaw(self.limit.si, self.mean.si, self.sd.si, correlation, start_sd, clock)

    @property
    def terms(self) -> list[Value]:
        """The steps that the paper's model lacks."""
        return [value for value in (self.start_sd, self.time_power, self.origin) if value is not None]

    @property
    def steps(self) -> list[Value]:
        return [self.limit, self.mean, self.sd, *self.parameters.values(), *self.terms]

    def life_at(self, clock: Value) -> Value:
        """The operating time at which the damage has grown for `clock` blocks at its even rate."""
        blocks = clock if self.time_power is None else clock ** (1 / self.time_power)
        return blocks * self.block if self.origin is None else self.origin + blocks * self.block


def unless_neutral(value: Value | None, neutral: float) -> Value | None:
    """None for a term that changes nothing, so that the formulas leave it out."""
    return None if value is None or value.si == neutral else value


def distance_to_threshold(sheet: Sheet, start: Value, threshold: Value, power: Value | None) -> Value:
    """B₀ = |g(threshold) − g(start)|. Under a power it is a plain number, of readings in the threshold's unit."""
    lower, upper = (start, threshold) if threshold.si > start.si else (threshold, start)
    if power is None:
        return sheet.step("limit", upper - lower, EXTENSION, threshold.unit.difference)
    if power.si == 0:
        return sheet.step("limit", ln(upper / lower), EXTENSION, ONE)
    difference = _plain(upper, threshold.unit) ** power - _plain(lower, threshold.unit) ** power
    return sheet.step("limit", difference / power, EXTENSION, ONE)


def stated_deviation(sheet: Sheet, key: str, stated: Value, start: Value, power: Value | None) -> Value:
    """A deviation of readings, on the scale of the damage. Under a power it is carried over at the start."""
    if not stated.si:
        return sheet.step(key, stated, EXTENSION)
    if power is None:
        return sheet.step(key, stated, EXTENSION, start.unit.difference)
    return sheet.step(key, stated / start * _plain(start, start.unit) ** power, EXTENSION, ONE)


def _plain(reading: Value, unit: Unit) -> Value:
    return reading if unit == ONE else reading / constant(1, unit)
