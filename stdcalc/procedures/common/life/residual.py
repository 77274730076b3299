"""The residual lives of a unit, or of every unit of a fleet, once the law is known."""

from dataclasses import dataclass, replace

import numpy as np

from stdcalc.extension import EXTENSION, TIME, UNIT, Column, Sheet, TableSource, Text, Value, axis, meets
from stdcalc.procedures.common.life.formulas import Law, unless_new

_AGE = Column("age", ("time", "вік", "возраст", *TIME.aliases))


@dataclass(frozen=True)
class Lives:
    age: Value
    survival: Value
    mean: Value
    gamma: Value
    further: Value | None

    @property
    def results(self) -> list[Value]:
        return [self.mean, self.gamma, *([] if self.further is None else [self.further])]

    def sentence(self, sheet: Sheet, gamma: Value) -> Text:
        if np.ndim(self.age.si):
            return sheet.text("answer.fleet", count=len(self.age.si), unit=sheet.results["fleet.unit"], mean=self.mean)
        key = "answer.unit" if self.age > 0 else "answer.new"
        return sheet.text(key, age=self.age, mean=self.mean, gamma=gamma, life=self.gamma)


def residual_lives(sheet: Sheet, law: Law, age: Value, gamma: Value, further: Value | None) -> Lives:
    kernel = law.kernel
    surviving, remaining = law.at_age(sheet, age)
    survival = sheet.probability(
        "survival",
        unless_new(age, surviving, 1),
        EXTENSION,
        log=kernel.log_survival(age.si),
        log_complement=kernel.log_failure(age.si),
    )
    mean = sheet.step(
        "mean_residual_life",
        unless_new(age, remaining / survival, law.mean_life()),
        law.mean_source if np.any(age.si > 0) else EXTENSION,
        age.unit,
        stable=kernel.mean_residual_life(age.si),
    )
    percent_life = law.gamma_residual_life(sheet, age, gamma, survival)
    reliability = None
    if further is not None:
        named = sheet.naming("further_service_reliability")
        reliability = sheet.probability(
            "further_service_reliability",
            law.survival(age + further) / survival,
            EXTENSION,
            log=kernel.log_further_survival(age.si, further.si),
            log_complement=kernel.log_further_failure(age.si, further.si),
            named=replace(named, title=Text.of(named.title, " (", further, ")")),
        )
    return Lives(age, survival, mean, percent_life, reliability)


def fleet_lives(sheet: Sheet, fleet: TableSource, law: Law, gamma: Value, further: Value | None) -> Lives:
    """All units at once, as lists that begin with the shortest mean residual life."""
    table = fleet.read(UNIT, _AGE)
    units, ages = table.labels("unit"), table.numbers("age", [law.scale.unit])
    table.fault("age", ages.magnitudes < 0, "an age cannot be negative")
    table.refuse_repeats("unit", units.codes, "this is the unit")
    table.finish()
    source = sheet.read(table.given)

    order = np.argsort(law.kernel.mean_residual_life(ages.si), kind="stable")
    sheet.section("fleet")
    part = sheet.part("fleet", sheet.text("fleet"))
    names = part.computed("unit", [units.names[code] for code in units.codes[order]], EXTENSION, "ranking", [source])
    part = part.over(names)
    age = part.computed("age", ages.si[order], EXTENSION, "from-table", [source], law.scale.unit)
    lives = residual_lives(part, law, age, gamma, further)
    for value in lives.results:
        _warn_of_unjudged_units(sheet, value)
    part.exhibits.table("ranking", [names, age, lives.survival, *lives.results], attach=True)
    if not np.all(age.si > 0) and np.any(age.si > 0) and law.name != "weibull":
        part.notice("new-units", explains=True, count=int(np.sum(age.si == 0)))
    return lives


def _warn_of_unjudged_units(sheet: Sheet, fleet_value: Value) -> None:
    name = fleet_value.name.removeprefix("fleet.")
    if name not in sheet.results or sheet.checks.criteria_on(fleet_value):
        return
    for criterion in sheet.checks.criteria_on(sheet.results[name]):
        if missing := np.count_nonzero(~meets(fleet_value.si, criterion.relation, criterion.limit.si)):
            sheet.notice("fleet-misses", count=int(missing), name=name)


def draw_lives(sheet: Sheet, law: Law, lives: Lives, gamma: Value) -> None:
    kernel, age, unit = law.kernel, lives.age, lives.age.unit
    reach = max(kernel.gamma_residual_life(age.si, 0.02), 1.2 * lives.mean.si, 1.2 * lives.gamma.si)
    further = np.linspace(0, reach, 121)[1:]
    plot = sheet.exhibits.plot(
        "survival", axis(sheet.text("axis.further"), unit), axis(sheet.text("axis.survival")), age=age
    )
    plot.add("line", np.r_[0, further], np.r_[1, np.exp(kernel.log_further_survival(age.si, further))])
    plot.mark("x", lives.gamma.si, sheet.text("mark.gamma", gamma=gamma, life=lives.gamma))
    plot.mark("x", lives.mean.si, sheet.text("mark.mean", life=lives.mean))

    ages = np.linspace(0, 2 * max(age.si, law.scale.si), 81)
    plot = sheet.exhibits.plot("ageing", axis(sheet.text("axis.age"), unit), axis(sheet.text("axis.residual"), unit))
    plot.add("line", ages, kernel.mean_residual_life(ages), label=sheet.text("series.mean"))
    lower = kernel.gamma_residual_life(ages, gamma.si)
    plot.add("dashed", ages, lower, label=sheet.text("series.gamma", gamma=gamma), colour=1)
    plot.mark("x", age.si, sheet.text("mark.age", age=age))
