"""The printed form of each life law. The values come from the kernels of `models.life.laws`."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Source, Value
from stdcalc.extension.functions import (
    PI,
    exp,
    gamma_function,
    ln,
    normal_cdf,
    normal_quantile,
    sqrt,
    upper_gamma,
    where,
)
from stdcalc.models.life import laws
from stdcalc.papers import CESPEDES
from stdcalc.procedures.common.life.lives import LifeModel, Lives, Service


def correction(u: Value, cv: Value) -> Value:
    """K(u, ν), the ratio of a DM quantile to the scale."""
    return 1 + cv**2 * u**2 / 2 + cv * u * sqrt(1 + cv**2 * u**2 / 4)


def _unless_new(age: Value, used: Value, new: Value | float) -> Value | float:
    """The general formula divides by the age, so a new unit has its own."""
    if np.all(age.si > 0):
        return used
    return where(age > 0, used, new) if np.any(age.si > 0) else new


@dataclass(frozen=True)
class AtAge:
    """P(τ), and the integral of P beyond τ, which is π(τ) times P(τ)."""

    survival: Value
    remaining: Value


@dataclass(frozen=True)
class Law(LifeModel):
    scale: Value
    shape: Value

    name: ClassVar[str]
    mean_source: ClassVar[Source] = EXTENSION

    @property
    def kernel(self) -> laws.LifeLaw:
        return laws.LAWS[self.name](self.scale.si, self.shape.si)

    @abstractmethod
    def survival(self, age: Value) -> Value: ...

    @abstractmethod
    def mean_life(self) -> Value: ...

    @abstractmethod
    def at_age(self, sheet: Sheet, age: Value) -> AtAge:
        """Record the law's arguments at this age, and give the formulas that use them."""

    @abstractmethod
    def gamma_residual_life(self, sheet: Sheet, age: Value, gamma: Value, survival: Value) -> Value: ...

    def write_lives(self, sheet: Sheet, age: Value, service: Service) -> Lives:
        kernel = self.kernel
        formulas = self.at_age(sheet, age)
        survival = sheet.probability(
            "survival",
            _unless_new(age, formulas.survival, 1),
            EXTENSION,
            log=kernel.log_survival(age.si),
            log_complement=kernel.log_failure(age.si),
        )
        mean = sheet.step(
            "mean_residual_life",
            _unless_new(age, formulas.remaining / survival, self.mean_life()),
            self.mean_source if np.any(age.si > 0) else EXTENSION,
            age.unit,
            stable=kernel.mean_residual_life(age.si),
        )
        percent_life = self.gamma_residual_life(sheet, age, service.gamma, survival)
        reliability = None
        if service.further is not None:
            reliability = sheet.probability(
                "further_service_reliability",
                self.survival(age + service.further) / survival,
                EXTENSION,
                log=kernel.log_further_survival(age.si, service.further.si),
                log_complement=kernel.log_further_failure(age.si, service.further.si),
                named=service.naming(sheet, "further_service_reliability"),
            )
        new_units = int(np.sum(age.si == 0))
        if 0 < new_units < np.size(age.si) and self.name != "weibull":
            sheet.notice("new-units", explains=True, count=new_units)
        return Lives.of(age, service, survival=survival, mean=mean, gamma=percent_life, further=reliability)

    def _gamma_step(self, sheet: Sheet, formula: Value, age: Value, gamma: Value) -> Value:
        life = self.kernel.gamma_residual_life(age.si, gamma.si)
        return sheet.step("gamma_residual_life", formula, EXTENSION, age.unit, stable=life)


class _Diffusion(Law):
    def _a(self, age: Value) -> Value:
        return (self.scale - age) / (self.shape * sqrt(self.scale * age))

    def _b(self, age: Value) -> Value:
        return -((self.scale + age) / (self.shape * sqrt(self.scale * age)))

    def _arguments(self, sheet: Sheet, age: Value, source: Source) -> tuple[Value, Value]:
        if not np.any(age.si > 0):
            return self._a(age), self._b(age)
        a = sheet.step("a", self._a(age), source, optional=True)
        b = sheet.step("b", self._b(age), source, optional=True)
        return a, b


class DM(_Diffusion):
    name = "DM"
    mean_source = CESPEDES.step(6).corrected("step-6")

    def survival(self, age: Value) -> Value:
        return normal_cdf(self._a(age))

    def mean_life(self) -> Value:
        return self.scale * (1 + self.shape**2 / 2)

    def at_age(self, sheet: Sheet, age: Value) -> AtAge:
        mu = self.scale
        nu = self.shape
        a, b = self._arguments(sheet, age, CESPEDES.step(6))
        remaining = (
            (self.mean_life() - age) * normal_cdf(a)
            + mu * nu**2 / 2 * exp(2 / nu**2) * normal_cdf(b)
            + nu * sqrt(mu * age / (2 * PI)) * exp(-(a**2 / 2))
        )
        return AtAge(normal_cdf(a), remaining)

    def gamma_residual_life(self, sheet: Sheet, age: Value, gamma: Value, survival: Value) -> Value:
        u = _target_quantile(sheet, self, age, gamma, survival)
        return self._gamma_step(sheet, self.scale * correction(u, self.shape) - age, age, gamma)


class DN(_Diffusion):
    name = "DN"

    def _survival(self, a: Value, b: Value) -> Value:
        return normal_cdf(a) - exp(2 / self.shape**2) * normal_cdf(b)

    def survival(self, age: Value) -> Value:
        return self._survival(self._a(age), self._b(age))

    def mean_life(self) -> Value:
        return self.scale

    def at_age(self, sheet: Sheet, age: Value) -> AtAge:
        mu = self.scale
        nu = self.shape
        a, b = self._arguments(sheet, age, EXTENSION)
        remaining = (mu - age) * normal_cdf(a) + (mu + age) * exp(2 / nu**2) * normal_cdf(b)
        return AtAge(self._survival(a, b), remaining)

    def gamma_residual_life(self, sheet: Sheet, age: Value, gamma: Value, survival: Value) -> Value:
        life = self.kernel.gamma_residual_life(age.si, gamma.si)
        return sheet.root(
            "gamma_residual_life", life, lambda x: (self.survival(age + x), gamma * survival), EXTENSION, age.unit
        )


class Weibull(Law):
    name = "weibull"

    def survival(self, age: Value) -> Value:
        return exp(-((age / self.scale) ** self.shape))

    def mean_life(self) -> Value:
        return self.scale * gamma_function(1 + 1 / self.shape)

    def at_age(self, sheet: Sheet, age: Value) -> AtAge:
        used = (age / self.scale) ** self.shape
        return AtAge(self.survival(age), self.scale / self.shape * upper_gamma(1 / self.shape, used))

    def gamma_residual_life(self, sheet: Sheet, age: Value, gamma: Value, survival: Value) -> Value:
        life = self.scale * ((age / self.scale) ** self.shape - ln(gamma)) ** (1 / self.shape) - age
        return self._gamma_step(sheet, life, age, gamma)


class Lognormal(Law):
    name = "lognormal"

    def _a(self, age: Value) -> Value:
        return ln(self.scale / age) / self.shape

    def survival(self, age: Value) -> Value:
        return normal_cdf(self._a(age))

    def mean_life(self) -> Value:
        return self.scale * exp(self.shape**2 / 2)

    def at_age(self, sheet: Sheet, age: Value) -> AtAge:
        a = sheet.step("a", self._a(age), EXTENSION, optional=True) if np.any(age.si > 0) else self._a(age)
        return AtAge(normal_cdf(a), self.mean_life() * normal_cdf(a + self.shape) - age * normal_cdf(a))

    def gamma_residual_life(self, sheet: Sheet, age: Value, gamma: Value, survival: Value) -> Value:
        u = _target_quantile(sheet, self, age, gamma, survival)
        return self._gamma_step(sheet, self.scale * exp(self.shape * u) - age, age, gamma)


def _target_quantile(sheet: Sheet, law: Law, age: Value, gamma: Value, survival: Value) -> Value:
    stable = laws.target_quantile(law.kernel, age.si, gamma.si)
    return sheet.step("U_gamma", -normal_quantile(gamma * survival), EXTENSION, stable=stable)


LAWS: dict[str, type[Law]] = {law.name: law for law in (DM, DN, Weibull, Lognormal)}
