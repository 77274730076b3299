"""The two distributions of life whose answers have no printed formula."""

from dataclasses import dataclass

import numpy as np

from stdcalc.extension import EXTENSION, Sheet, Value
from stdcalc.models.life.laws import Lifetime
from stdcalc.procedures.common.life.lives import LifeModel, Lives, Service

# A numerical value must not print as certainty.
_HIGHEST_PROBABILITY = 1 - 1e-15


@dataclass(frozen=True)
class ModesTogether(LifeModel):
    """`parameters` are the scales and shapes of the modes."""

    whole: Lifetime
    parameters: list[Value]

    @property
    def kernel(self) -> Lifetime:
        return self.whole

    def write_lives(self, sheet: Sheet, age: Value, service: Service) -> Lives:
        whole = self.whole
        uses = [*self.parameters, age]
        chance = np.where(age.si > 0, np.minimum(np.exp(whole.log_survival(age.si)), _HIGHEST_PROBABILITY), 1)
        survival = sheet.computed("survival", chance, EXTENSION, "modes-survival", uses, probability=True)
        mean = sheet.computed(
            "mean_residual_life", whole.mean_residual_life(age.si), EXTENSION, "modes-mean", uses, age.unit
        )
        life = whole.gamma_residual_life(age.si, service.gamma.si)
        gamma = sheet.computed("gamma_residual_life", life, EXTENSION, "modes-gamma", [*uses, service.gamma], age.unit)
        further = None
        if service.further is not None:
            further = sheet.computed(
                "further_service_reliability",
                np.minimum(np.exp(whole.log_further_survival(age.si, service.further.si)), _HIGHEST_PROBABILITY),
                EXTENSION,
                "modes-further",
                [*uses, service.further],
                probability=True,
                named=service.naming(sheet, "further_service_reliability"),
            )
        return Lives.of(age, service, survival=survival, mean=mean, gamma=gamma, further=further)


@dataclass(frozen=True)
class BoundOnly(LifeModel):
    """Without a failure there is no estimate. The law at the lower bound only puts a fleet in order."""

    bounding_law: Lifetime

    @property
    def kernel(self) -> Lifetime:
        return self.bounding_law

    def write_lives(self, sheet: Sheet, age: Value, service: Service) -> Lives:
        def absent(key: str, *, probability: bool = False) -> Value:
            value = sheet.computed(
                key,
                np.full(np.shape(age.si), np.nan),
                EXTENSION,
                "absent",
                unit="" if probability else age.unit,
                probability=probability,
                named=service.naming(sheet, key),
            )
            sheet.results.explain_gaps(value)
            return value

        return Lives.of(
            age,
            service,
            survival=absent("survival", probability=True),
            mean=absent("mean_residual_life"),
            gamma=absent("gamma_residual_life"),
            further=absent("further_service_reliability", probability=True) if service.further is not None else None,
        )
