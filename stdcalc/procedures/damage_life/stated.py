"""The damage process from stated values, from a load spectrum, or from the moments of observed lives."""

from dataclasses import replace

from stdcalc.extension import EXTENSION, ONE, Column, Sheet, Shown, Value
from stdcalc.extension.functions import sqrt, sum_of_rows
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life.inputs import CORRELATION_KEYS, TEXTS, DamageLife
from stdcalc.procedures.damage_life.process import Process, distance_to_threshold, stated_deviation, unless_neutral

_CYCLES = Column(
    "cycles",
    ("цикли", "циклів", "кількість циклів", "циклы", "циклов", "число циклов"),
    title=TEXTS.text("column.cycles"),
)
_ENDURANCE = Column(
    "endurance", ("cycles to failure", "довговічність", "долговечность"), title=TEXTS.text("column.endurance")
)
_PARAMETER_SOURCES = {
    "r": PAPER.equation(19),
    "alpha": PAPER.equation("35, 47"),
    "beta": PAPER.equation(50),
    "r0": PAPER.equation(44),
}
# A spectrum may differ from its block by rounding.
_SPECTRUM_SLACK = 1e-9
_SHORT_SPECTRUM = 0.95


def stated_process(sheet: Sheet, inputs: DamageLife, block: Value) -> Process:
    value_power = unless_neutral(stated_term(sheet, inputs, "value_power"), 1)
    if inputs.spectrum:
        process = _from_spectrum(sheet, inputs, block)
    elif inputs.life_mean:
        process = _from_moments(sheet, inputs, block)
    else:
        process = _from_values(sheet, inputs, block, value_power)
    if inputs.correlation:
        sheet.read(inputs.correlation.model)
        process = replace(process, model=inputs.correlation.model.word, parameters=stated_parameters(sheet, inputs))

    # Without readings there is no power of them, and the limit only lends its unit to the deviations.
    start = process.limit
    if inputs.initial_value and inputs.threshold:
        start = sheet.read(inputs.initial_value, inputs.threshold.unit)
    deviations = {
        key: stated_deviation(sheet, key, sheet.read(getattr(inputs, key)), start, value_power)
        for key in inputs.stated("start_sd", "gauge_sd")
    }
    time_power = unless_neutral(stated_term(sheet, inputs, "time_power"), 1)
    return replace(process, start_sd=unless_neutral(deviations.get("start_sd"), 0), time_power=time_power)


def stated_term(sheet: Sheet, inputs: DamageLife, key: str) -> Value | None:
    stated = getattr(inputs, key)
    return None if stated is None else sheet.step(key, sheet.read(stated), EXTENSION)


def stated_parameters(sheet: Sheet, inputs: DamageLife) -> dict[str, Value]:
    """Of the correlation."""
    if inputs.correlation is None:
        return {}
    return {
        key: sheet.step(key, sheet.read(getattr(inputs.correlation, key)), _PARAMETER_SOURCES[key])
        for key in inputs.correlation.stated(*CORRELATION_KEYS)
    }


def _from_values(sheet: Sheet, inputs: DamageLife, block: Value, value_power: Value | None) -> Process:
    assert inputs.mean_per_block and inputs.sd_per_block
    if inputs.limit:
        limit = sheet.read(inputs.limit)
    else:
        assert inputs.threshold and inputs.initial_value
        threshold = sheet.read(inputs.threshold)
        start = sheet.read(inputs.initial_value, threshold.unit)
        if start == threshold:
            raise inputs.threshold.refusal(TEXTS.error("threshold-is-start"))
        limit = distance_to_threshold(sheet, start, threshold, value_power)
    mean = sheet.step("mean_per_block", sheet.read(inputs.mean_per_block), PAPER.equation(6))
    sd = sheet.step("sd_per_block", sheet.read(inputs.sd_per_block), PAPER.equation(6))
    return Process(block, limit, mean, sd)


def _from_spectrum(sheet: Sheet, inputs: DamageLife, block: Value) -> Process:
    """Linear summation of damage."""
    assert inputs.spectrum and inputs.sd_per_block
    table = inputs.spectrum.read(_CYCLES, _ENDURANCE)
    applied = table.numbers("cycles", ["cycles"], implied="cycles")
    endured = table.numbers("endurance", ["cycles"], implied="cycles")
    table.fault("cycles", applied.si < 0, TEXTS.error("negative-cycles"))
    table.fault("endurance", endured.si <= 0, TEXTS.error("no-endurance"))
    table.finish()
    if not applied.si.any():
        raise table.given.refusal(TEXTS.error("empty-spectrum"))

    spectrum = sheet.read(table.given)
    source = PAPER.equation(2)
    part = sheet.part("spectrum")
    cycles = part.computed("cycles", applied.si, source, "from-table", [spectrum], applied.unit)
    part = part.over(cycles)
    endurance = part.computed("endurance", endured.si, source, "from-table", [spectrum], applied.unit)
    share = part.step("share", cycles / endurance, source)
    part.exhibits.table("spectrum", [cycles, endurance, share])
    if block.dimension == cycles.dimension:
        _compare_with_block(sheet, float(applied.si.sum()), block)
    mean = sheet.step("mean_per_block", sum_of_rows(share), source)
    sd = sheet.step("sd_per_block", sheet.read(inputs.sd_per_block, ONE), PAPER.equation(6))
    return Process(block, sheet.step("limit", 1, source), mean, sd)


def _compare_with_block(sheet: Sheet, cycles: float, block: Value) -> None:
    """Either may be meant: one operation can give several load cycles, and harmless cycles are often left out."""
    total = Shown(block.unit.from_si(cycles), block.unit)
    if cycles > block.si * (1 + _SPECTRUM_SLACK):
        sheet.notice("spectrum-exceeds-block", total=total, block=block)
    elif cycles < block.si * _SHORT_SPECTRUM:
        sheet.notice("spectrum-short-of-block", beside_verdict=True, total=total, block=block)


def _from_moments(sheet: Sheet, inputs: DamageLife, block: Value) -> Process:
    """The method of moments."""
    assert inputs.limit and inputs.life_mean and inputs.life_sd
    if inputs.life_sd.si**2 >= 5 * inputs.life_mean.si**2:
        raise inputs.life_sd.refusal(TEXTS.error("lives-too-wide"))
    limit = sheet.read(inputs.limit)
    source = PAPER.equation(13)
    life = sheet.step("observed_mean", sheet.read(inputs.life_mean, block.unit) / block, source)
    deviation = sheet.step("observed_sd", sheet.read(inputs.life_sd, block.unit) / block, source)
    sheet.checks.estimate(life)
    sheet.checks.estimate(deviation)
    root = sqrt(life**2 + 3 * deviation**2)
    denominator = 5 * life**2 - deviation**2
    w = sheet.step("w", (4 * life + root) / denominator, source)
    mean = sheet.step("mean_per_block", limit * w, source)
    # Mw − 1 cancels when the lives scatter little.
    excess = deviation.si**2 * (1 + 3 * life.si / (life.si + root.si)) / denominator.si
    stable = limit.si * (2 * w.si * excess) ** 0.5
    sd = sheet.step("sd_per_block", limit * sqrt(2 * w * (life * w - 1)), source, stable=stable)
    return Process(block, limit, mean, sd)
