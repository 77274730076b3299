"""The inputs of `damage-life`."""

from collections.abc import Iterator
from typing import Annotated

from stdcalc.case.head.simulation import INCREMENT_LAWS
from stdcalc.extension import (
    AnyQuantity,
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
)
from stdcalc.models.damage import PARAMETERS

Damage = Annotated[Number, Quantity(above=0, difference=True)]
PerBlock = Annotated[Number, measure("", at_least=1e-30, at_most=1e6)]

# The four ways to describe the damage: the inputs that mark each, and all that it needs.
_KINDS = {
    "paths": (("paths", "threshold", "initial_value"), ("paths", "threshold")),
    "a spectrum": (("spectrum",), ("spectrum", "sd_per_block")),
    "observed lives": (("life_mean", "life_sd"), ("limit", "life_mean", "life_sd")),
    "a stated damage per block": ((), ("limit", "mean_per_block", "sd_per_block")),
}


class CorrelationInputs(Inputs):
    model: Annotated[Word, one_of("auto", *PARAMETERS)]
    r: Annotated[Number, measure("", at_least=0, at_most=1)] | None = None
    alpha: PerBlock | None = None
    beta: PerBlock | None = None

    def check(self) -> Iterator[Problem]:
        word = self.model.word
        allowed = {*PARAMETERS.get(word, ()), *(["r"] if word == "exponential" else [])}
        yield from self.forbids(
            *(key for key in ("r", "alpha", "beta") if key not in allowed), reason=f"with the model {word}"
        )


class DamageLife(Inputs):
    block: Life
    gamma: Probability = default("0.9")
    service_life: Life | None = None
    correlation: CorrelationInputs | None = None
    limit: Damage | None = None
    mean_per_block: Damage | None = None
    sd_per_block: Damage | None = None
    spectrum: TableInput | None = None
    life_mean: Life | None = None
    life_sd: Life | None = None
    paths: TableInput | None = None
    threshold: AnyQuantity | None = None
    initial_value: AnyQuantity | None = None
    increment_law: Annotated[Word, INCREMENT_LAWS] = default("normal")

    def check(self) -> Iterator[Problem]:
        yield from self.same_kind("block", "service_life", "life_mean", "life_sd")
        yield from self.same_kind("limit", "mean_per_block", "sd_per_block")
        yield from self.same_kind("threshold", "initial_value")
        kind = next(kind for kind, (marks, _) in _KINDS.items() if not marks or self.stated(*marks))
        marks, needed = _KINDS[kind]
        others = dict.fromkeys(
            key for groups in _KINDS.values() for group in groups for key in group if key not in (*marks, *needed)
        )
        yield from self.needs(*needed, reason=f"with {kind}")
        yield from self.forbids(*others, reason=f"with {kind}")
        if self.spectrum and self.sd_per_block and self.sd_per_block.unit.dimension:
            yield self.problem(
                "sd_per_block", "with a spectrum the damage is a share of the life, so needed is a plain number"
            )
        if self.correlation and not self.paths:
            model = self.correlation.model.word
            if model == "auto":
                yield self.correlation.problem("model", "only measured paths can choose the model; name one")
            elif self.life_mean and model != "independent":
                yield self.correlation.problem("model", "observed lives give m and S for the independent model only")
            else:
                yield from self.correlation.needs(*PARAMETERS[model], reason=f"for the model {model}")
