"""A fleet: its table, the lives of each unit, and what page one says of them."""

from dataclasses import dataclass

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
    in_force,
    quoted,
)
from stdcalc.procedures.common.life import LIFE_TEXTS
from stdcalc.procedures.common.life.demands import (
    FAIL,
    ON_ESTIMATE,
    VERDICTS,
    Demand,
    demands_on,
    hardest,
    unit_verdicts,
)
from stdcalc.procedures.common.life.fleet_states import damaged_units, units_out_of_service
from stdcalc.procedures.common.life.lives import Evidence, LifeModel, Lives, Service, with_bounds
from stdcalc.procedures.common.life.lookalikes import refuse_failures
from stdcalc.procedures.common.life.selection import Selection, selection_by_outcome
from stdcalc.procedures.common.remarks import Suspects

_AGE = Column(
    "age",
    ("time", "вік", "возраст", *TIME.aliases),
    title=LIFE_TEXTS.text("column.age"),
    fallbacks=TIME.fallbacks,
    takes_bare_unit=True,
)


@dataclass(frozen=True)
class FleetTable:
    given: GivenTable
    names: list[str]
    ages: Measured
    selection: Selection | None
    damaged: Suspects | None
    out_of_service: Suspects | None


def read_fleet(source: TableSource, like: Unit | None) -> FleetTable:
    table = source.read(UNIT, _AGE)
    units = table.labels("unit")
    ages = table.numbers("age", [like] if like else LIFE_UNITS)
    table.fault("age", ages.magnitudes < 0, LIFE_TEXTS.error("negative-age"))
    table.refuse_repeats("unit", units.codes, LIFE_TEXTS.error("same-unit"))
    table.finish()
    refuse_failures(table)
    names = [units.names[code] for code in units.codes]
    damaged = damaged_units(table)
    selection = selection_by_outcome(source, table)
    return FleetTable(table.given, names, ages, selection, damaged, units_out_of_service(table, damaged))


@dataclass(frozen=True)
class Fleet:
    """`names` and the lists of `lives` begin with the shortest mean residual life; `limiting_row` indexes them."""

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

    demands = demands_on(sheet, lives, is_estimated=evidence is not None)
    columns = [labels, age, lives.survival.value, lives.mean.value]
    for result in lives.decisive:
        columns += result.values
    if demands:
        columns.append(_write_verdicts(rows, demands))
    rows.exhibits.table("ranking", [column for column in columns if not _is_absent(sheet, column)], attach=True)

    if demands:
        limiting = hardest(demands)
        row = limiting.worst_row
        limiting_unit = whole.computed("limiting_unit", names[row], EXTENSION, "limiting-unit", [limiting.value])
    else:
        shortest = lives.gamma.values[-1]
        row = int(np.argmin(shortest.si))
        limiting_unit = whole.computed("limiting_unit", names[row], EXTENSION, "shortest-life", [shortest])
    return Fleet(names, lives, demands, limiting_unit, row)


def _is_absent(sheet: Sheet, column: Value) -> bool:
    return sheet.results.entry(column).cell() is None


def _write_verdicts(rows: Sheet, demands: list[Demand]) -> Value:
    worst = unit_verdicts(demands).tolist()
    texts = [rows.text("verdict.pass"), rows.text("verdict.pass-on-estimate"), rows.text("verdict.fail")]
    return rows.computed(
        "verdict",
        [VERDICTS[index] for index in worst],
        EXTENSION,
        "unit-verdict",
        [demand.value for demand in demands],
        shown=tuple(texts[index] for index in worst),
    )


def state_fleet(sheet: Sheet, fleet: Fleet, evidence: Evidence | None) -> list[Text]:
    """The unit that limits the fleet, its value and its bound, and how many units fall short."""
    row = fleet.limiting_row
    gamma = fleet.lives.gamma
    if fleet.demands:
        demand = hardest(fleet.demands)
        key = "answer.limiting-unit"
        criterion = demand.criterion
        value = demand.deciding
        lower = demand.lower
    else:
        key = "answer.shortest-unit"
        criterion = None
        value = gamma.value if gamma.value.exists or gamma.lower is None else gamma.lower
        lower = gamma.lower
    title = sheet.results.entry(value).title
    shown = _cell(sheet, value, row, criterion)
    sentences = [sheet.text(key, count=len(fleet.names), unit=fleet.limiting_unit, title=title, value=shown)]

    if evidence and any(value is result.lower for result in fleet.lives.results):
        sentences.append(sheet.text("answer.unit-confidence", confidence=evidence.confidence))
    elif evidence and lower is not None:
        bound = _cell(sheet, lower, row, criterion)
        sentences.append(sheet.text("answer.unit-bound", confidence=evidence.confidence, bound=bound))
    if fleet.demands:
        worst = unit_verdicts(fleet.demands)
        if failing := int(np.sum(worst == FAIL)):
            sentences.append(sheet.text("answer.units-failing", count=failing))
        if doubtful := int(np.sum(worst == ON_ESTIMATE)):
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
    missing = unit_verdicts(inherited) == FAIL
    values = [demand.value for demand in inherited]
    count = sheet.computed("units_missing", int(missing.sum()), EXTENSION, "units-missing", values)
    names = [fleet.names[row] for row in np.flatnonzero(missing)]
    sheet.checks.record("fleet-misses", count <= 0, count=Shown(count.si, digits=9), units=names)


def check_fleet_states(sheet: Sheet, table: FleetTable) -> None:
    for code, key, suspects in (
        ("damage-in-fleet", "units_damaged", table.damaged),
        ("out-of-service", "units_out_of_service", table.out_of_service),
    ):
        if suspects is None or not in_force(code):
            continue
        names = [table.names[row] for row in np.flatnonzero(suspects.rows)]
        count = sheet.computed(key, len(names), EXTENSION, "counted", [sheet.read(table.given)])
        sheet.checks.record(
            code,
            count <= 0,
            count=Shown(count.si, digits=9),
            units=names,
            heading=quoted(suspects.heading),
            cell=quoted(suspects.remark),
        )
