"""A fleet: its table, the lives of each unit, and each unit's verdict."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.extension import (
    EXTENSION,
    LIFE_UNITS,
    TIME,
    UNIT,
    Column,
    Criterion,
    GivenTable,
    Measured,
    Sheet,
    Shown,
    TableSource,
    Text,
    Unit,
    Value,
    meets,
)
from stdcalc.procedures.common.life import LIFE_TEXTS
from stdcalc.procedures.common.life.lives import Evidence, LifeModel, Lives, Service, with_bounds
from stdcalc.procedures.common.life.lookalikes import refuse_failures
from stdcalc.procedures.common.life.selection import Selection, selection_by_outcome

_AGE = Column(
    "age",
    ("time", "вік", "возраст", *TIME.aliases),
    title=LIFE_TEXTS.text("column.age"),
    fallbacks=TIME.fallbacks,
    takes_bare_unit=True,
)

# From the best to the worst.
_VERDICTS = ("pass", "pass-on-estimate", "fail")
_ON_ESTIMATE = _VERDICTS.index("pass-on-estimate")
_FAIL = _VERDICTS.index("fail")


@dataclass(frozen=True)
class FleetTable:
    given: GivenTable
    names: list[str]
    ages: Measured
    selection: Selection | None


def read_fleet(source: TableSource, like: Unit | None) -> FleetTable:
    table = source.read(UNIT, _AGE)
    units = table.labels("unit")
    ages = table.numbers("age", [like] if like else LIFE_UNITS)
    table.fault("age", ages.magnitudes < 0, LIFE_TEXTS.error("negative-age"))
    table.refuse_repeats("unit", units.codes, LIFE_TEXTS.error("same-unit"))
    table.finish()
    refuse_failures(table)
    names = [units.names[code] for code in units.codes]
    return FleetTable(table.given, names, ages, selection_by_outcome(source, table))


@dataclass(frozen=True)
class Demand:
    """A limit on a list of the fleet. It is `inherited` if the case sets it for the stated age alone."""

    value: Value
    criterion: Criterion
    is_estimate: bool = False
    lower: Value | None = None
    inherited: bool = False

    @property
    def _wants_more(self) -> bool:
        return self.criterion.relation.startswith(">")

    def is_met_by(self, value: Value) -> Any:
        return meets(value.si, self.criterion.relation, self.criterion.limit.si)

    @property
    def verdicts(self) -> Any:
        """For each unit, an index of `_VERDICTS`."""
        is_shown = not self.is_estimate
        if self.lower is not None and self._wants_more:
            is_shown = self.is_met_by(self.lower)
        return np.where(self.is_met_by(self.deciding), np.where(is_shown, 0, _ON_ESTIMATE), _FAIL)

    @property
    def deciding(self) -> Value:
        """The list that is judged: the bound, where the records give no estimate."""
        return self.value if self.value.exists or self.lower is None else self.lower

    @property
    def worst_row(self) -> int:
        """Among the units with the worst verdict, the one nearest to the limit or farthest beyond it."""
        verdicts = self.verdicts
        values = self.deciding.si if self._wants_more else -self.deciding.si
        if verdicts.max() == _ON_ESTIMATE and self.lower is not None and self._wants_more:
            values = self.lower.si
        return int(np.argmin(np.where(verdicts == verdicts.max(), values, np.inf)))


@dataclass(frozen=True)
class Fleet:
    """`names` and the lists of `lives` begin with the shortest mean residual life."""

    names: list[str]
    lives: Lives
    demands: list[Demand]
    limiting_unit: Value
    limiting_row: int


def write_fleet(
    sheet: Sheet, table: FleetTable, model: LifeModel, unit: Unit, service: Service, evidence: Evidence | None
) -> Fleet:
    """All the units at once. `unit` is that of the ages and lives."""
    source = sheet.read(table.given)
    order = np.argsort(model.kernel.mean_residual_life(table.ages.si), kind="stable")
    names = [table.names[row] for row in order]

    sheet.section("fleet")
    whole = sheet.part("fleet", sheet.text("fleet"))
    labels = whole.computed("unit", names, EXTENSION, "ranking", [source])
    rows = whole.over(labels)
    age = rows.computed("age", table.ages.si[order], EXTENSION, "from-table", [source], unit)
    lives = model.write_lives(rows, age, service)
    if evidence:
        lives = with_bounds(rows, lives, service, evidence)

    demands = _demands(sheet, lives, is_estimated=evidence is not None)
    columns = [labels, age, lives.survival.value, lives.mean.value]
    for result in lives.decisive:
        columns += result.values
    if demands:
        columns.append(_write_verdicts(rows, demands))
    rows.exhibits.table("ranking", [column for column in columns if not _is_absent(sheet, column)], attach=True)

    if demands:
        limiting = _hardest(demands)
        row = limiting.worst_row
        limiting_unit = whole.computed("limiting_unit", names[row], EXTENSION, "limiting-unit", [limiting.value])
    else:
        shortest = lives.gamma.values[-1]
        row = int(np.argmin(shortest.si))
        limiting_unit = whole.computed("limiting_unit", names[row], EXTENSION, "shortest-life", [shortest])
    return Fleet(names, lives, demands, limiting_unit, row)


def _is_absent(sheet: Sheet, column: Value) -> bool:
    return sheet.results.entry(column).cell() is None


def _demands(sheet: Sheet, lives: Lives, *, is_estimated: bool) -> list[Demand]:
    demands = [Demand(lives.age, criterion) for criterion in sheet.checks.criteria_on(lives.age)]
    for result in lives.results:
        for value in result.values:
            criteria = sheet.checks.criteria_on(value)
            at_stated_age = sheet.results.get(value.name.removeprefix("fleet."))
            inherited = not criteria and at_stated_age is not None and result is not lives.survival
            if inherited and at_stated_age is not None:
                criteria = sheet.checks.criteria_on(at_stated_age)
            is_estimate = is_estimated and value is result.value
            lower = result.lower if is_estimate else None
            demands += [Demand(value, criterion, is_estimate, lower, inherited) for criterion in criteria]
    return demands


def _write_verdicts(rows: Sheet, demands: list[Demand]) -> Value:
    worst = np.max([demand.verdicts for demand in demands], axis=0).tolist()
    texts = [rows.text("verdict.pass"), rows.text("verdict.pass-on-estimate"), rows.text("verdict.fail")]
    return rows.computed(
        "verdict",
        [_VERDICTS[index] for index in worst],
        EXTENSION,
        "unit-verdict",
        [demand.value for demand in demands],
        shown=tuple(texts[index] for index in worst),
    )


def _hardest(demands: list[Demand]) -> Demand:
    """The demand with the worst verdict; among equals, the one that the most units have it for."""

    def severity(demand: Demand) -> tuple[int, int]:
        verdicts = demand.verdicts
        return int(verdicts.max()), int(np.sum(verdicts == verdicts.max()))

    return max(demands, key=severity)


def state_fleet(sheet: Sheet, fleet: Fleet, evidence: Evidence | None) -> list[Text]:
    """The unit that limits the fleet, its value and its bound, and how many units fall short."""
    count = len(fleet.names)
    unit = fleet.limiting_unit
    row = fleet.limiting_row
    if fleet.demands:
        demand = _hardest(fleet.demands)
        value = demand.deciding
        lower = demand.lower
        title = sheet.results.entry(value).title
        shown = _cell(sheet, value, row, demand.criterion)
        sentences = [sheet.text("answer.limiting-unit", count=count, unit=unit, title=title, value=shown)]
    else:
        demand = None
        value = fleet.lives.gamma.value
        lower = fleet.lives.gamma.lower
        if not value.exists and lower is not None:
            value = lower
        title = sheet.results.entry(value).title
        shown = _cell(sheet, value, row, None)
        sentences = [sheet.text("answer.shortest-unit", count=count, unit=unit, title=title, value=shown)]
    if evidence and any(value is result.lower for result in fleet.lives.results):
        sentences.append(sheet.text("answer.unit-confidence", confidence=evidence.confidence))
    elif evidence and lower is not None:
        bound = _cell(sheet, lower, row, demand.criterion if demand else None)
        sentences.append(sheet.text("answer.unit-bound", confidence=evidence.confidence, bound=bound))
    if fleet.demands:
        worst = np.max([each.verdicts for each in fleet.demands], axis=0)
        if failing := int(np.sum(worst == _FAIL)):
            sentences.append(sheet.text("answer.units-failing", count=failing))
        if doubtful := int(np.sum(worst == _ON_ESTIMATE)):
            sentences.append(sheet.text("answer.units-on-estimate", count=doubtful))
    return sentences


def _cell(sheet: Sheet, value: Value, row: int, criterion: Criterion | None) -> Text:
    """One unit's value, rounded to the safe side and never across the limit."""
    entry = sheet.results.entry(value)
    limits = [(criterion.relation, value.unit.from_si(criterion.limit.si))] if criterion else []
    return Text.each(lambda language: entry.for_decision(language, row, limits))


def check_fleet_misses(sheet: Sheet, fleet: Fleet) -> None:
    """A pass for the stated age, in a report on a fleet, must not hide units that miss the same limit."""
    inherited = [demand for demand in fleet.demands if demand.inherited]
    if not inherited:
        return
    missing = np.any([demand.verdicts == _FAIL for demand in inherited], axis=0)
    values = [demand.value for demand in inherited]
    count = sheet.computed("units_missing", int(missing.sum()), EXTENSION, "units-missing", values)
    names = [fleet.names[row] for row in np.flatnonzero(missing)]
    sheet.checks.record("fleet-misses", count <= 0, count=Shown(count.si, digits=9), units=names)
