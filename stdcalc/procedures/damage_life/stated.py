"""The damage process from stated values, from a load spectrum, or from observed lives."""

from stdcalc.extension import ONE, Column, Sheet, Shown, Value
from stdcalc.extension.functions import sqrt, sum_of_rows
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life.inputs import DamageLife
from stdcalc.procedures.damage_life.process import Process

_CYCLES = Column("cycles", ("цикли", "циклів", "кількість циклів", "циклы", "циклов", "число циклов"))
_ENDURANCE = Column("endurance", ("cycles to failure", "довговічність", "долговечность"))
_PARAMETER_SOURCES = {"r": PAPER.equation(19), "alpha": PAPER.equation("35, 47"), "beta": PAPER.equation(50)}


def stated_process(sheet: Sheet, inputs: DamageLife, block: Value) -> Process:
    if inputs.spectrum:
        limit, mean, sd = _from_spectrum(sheet, inputs, block)
    elif inputs.life_mean:
        limit, mean, sd = _from_lives(sheet, inputs, block)
    else:
        assert inputs.limit and inputs.mean_per_block and inputs.sd_per_block
        limit = sheet.read(inputs.limit)
        mean = sheet.step("mean_per_block", sheet.read(inputs.mean_per_block), PAPER.equation(6))
        sd = sheet.step("sd_per_block", sheet.read(inputs.sd_per_block), PAPER.equation(6))
    if inputs.correlation is None:
        return Process(limit, mean, sd)
    sheet.read(inputs.correlation.model)
    parameters = {
        key: sheet.step(key, sheet.read(getattr(inputs.correlation, key)), _PARAMETER_SOURCES[key])
        for key in inputs.correlation.stated("r", "alpha", "beta")
    }
    return Process(limit, mean, sd, inputs.correlation.model.word, parameters)


def _from_spectrum(sheet: Sheet, inputs: DamageLife, block: Value) -> tuple[Value, Value, Value]:
    """Linear summation of damage."""
    assert inputs.spectrum and inputs.sd_per_block
    table = inputs.spectrum.read(_CYCLES, _ENDURANCE)
    applied, endured = (table.numbers(key, ["cycles"], implied="cycles") for key in ("cycles", "endurance"))
    table.fault("cycles", applied.si < 0, "a number of cycles cannot be negative")
    table.fault("endurance", endured.si <= 0, "an endurance must be above 0")
    table.finish()
    if not applied.si.any():
        raise table.given.refusal("the spectrum has no cycles, so it does no damage")

    spectrum, source = sheet.read(table.given), PAPER.equation(2)
    part = sheet.part("spectrum")
    cycles = part.computed("cycles", applied.si, source, "from-table", [spectrum], applied.unit)
    part = part.over(cycles)
    endurance = part.computed("endurance", endured.si, source, "from-table", [spectrum], applied.unit)
    share = part.step("share", cycles / endurance, source)
    part.exhibits.table("spectrum", [cycles, endurance, share])
    if block.dimension == cycles.dimension and applied.si.sum() > block.si * (1 + 1e-9):
        sheet.notice(
            "spectrum-exceeds-block", total=Shown(block.unit.from_si(applied.si.sum()), block.unit), block=block
        )
    mean = sheet.step("mean_per_block", sum_of_rows(share), source)
    sd = sheet.step("sd_per_block", sheet.read(inputs.sd_per_block, ONE), PAPER.equation(6))
    return sheet.step("limit", 1, source), mean, sd


def _from_lives(sheet: Sheet, inputs: DamageLife, block: Value) -> tuple[Value, Value, Value]:
    """The method of moments."""
    assert inputs.limit and inputs.life_mean and inputs.life_sd
    if inputs.life_sd.si**2 >= 5 * inputs.life_mean.si**2:
        raise inputs.life_sd.refusal(
            "the model cannot give a deviation of √5 times the mean life or more; check both values"
        )
    limit, source = sheet.read(inputs.limit), PAPER.equation(13)
    m = sheet.step("observed_mean", sheet.read(inputs.life_mean, block.unit) / block, source)
    d = sheet.step("observed_sd", sheet.read(inputs.life_sd, block.unit) / block, source)
    w = sheet.step("w", (4 * m + sqrt(m**2 + 3 * d**2)) / (5 * m**2 - d**2), source)
    mean = sheet.step("mean_per_block", limit * w, source)
    # Mw − 1 cancels when the lives scatter little.
    excess = d.si**2 * (1 + 3 * m.si / (m.si + sqrt(m**2 + 3 * d**2).si)) / (5 * m.si**2 - d.si**2)
    stable = limit.si * (2 * w.si * excess) ** 0.5
    return limit, mean, sheet.step("sd_per_block", limit * sqrt(2 * w * (m * w - 1)), source, stable=stable)
