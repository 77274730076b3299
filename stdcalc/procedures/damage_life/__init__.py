"""Life from accumulated damage: STU-252, as Rykunich-D presents it."""

import math

import numpy as np
from scipy import special

from stdcalc.extension import EXTENSION, Case, Catalogue, Procedure, Sheet, Shown, Source, Value, shipped
from stdcalc.extension.functions import normal_cdf, normal_density, normal_quantile, sqrt
from stdcalc.models.life_laws import LOG_ROOT_TWO_PI
from stdcalc.papers import RYKUNICH_DAMAGE as PAPER
from stdcalc.procedures.damage_life import figures, fitted
from stdcalc.procedures.damage_life.inputs import DamageLife
from stdcalc.procedures.damage_life.paths import read_paths
from stdcalc.procedures.damage_life.process import Process, Variance, sources
from stdcalc.procedures.damage_life.simulated import simulate
from stdcalc.procedures.damage_life.stated import stated_process

_QUANTILE = PAPER.equation(25).corrected("quantile")
# With fewer blocks to failure, the sum is too short for the central limit theorem.
_FEW_BLOCKS = 10
_FAR_BEYOND = 3


def gamma_percent_life(sheet: Sheet, process: Process, variance: Variance, block: Value, gamma: Value) -> Value:
    limit, m, s = process.limit, process.mean, process.sd
    u = sheet.step("U_gamma", normal_quantile(gamma), PAPER.equation(25))
    blocks = process.law.life_at_reserve(u.si)
    if math.isnan(blocks):
        sheet.notice("no-gamma-life", gamma=gamma)
        return sheet.absent("gamma_life", _QUANTILE, block.unit)
    if process.model in ("independent", "constant") and abs(u) > 1e-3:
        r, source = process.parameters.get("r"), PAPER.equation(26)
        a = m**2 if r is None else m**2 - u**2 * s**2 * r
        b = 2 * m * limit + (u**2 * s**2 if r is None else (1 - r) * u**2 * s**2)
        a = sheet.step("a", a, source if r is None else source.corrected("quadratic"), limit.unit**2)
        b = sheet.step("b", b, source, limit.unit**2)
        root = sqrt(b**2 - 4 * a * limit**2)
        n = sheet.step("gamma_blocks", 2 * limit**2 / (b + root if u > 0 else b - root), _QUANTILE, stable=blocks)
    else:
        n = sheet.root("gamma_blocks", blocks, lambda n: (limit - n * m, u * sqrt(variance.at(n)[0])), _QUANTILE)
    return sheet.step("gamma_life", n * block, PAPER.equation(25))


def moments_of_life(sheet: Sheet, process: Process, block: Value) -> Value:
    limit, m, s, r = process.limit, process.mean, process.sd, process.parameters.get("r")
    if r is not None and r > 0:
        reach = m / (s * sqrt(r))
        never = sheet.probability("never_failing", normal_cdf(-reach), EXTENSION, log=special.log_ndtr(-reach.si))
        sheet.notice("no-mean-life", share=never)
        mean = sheet.absent("mean_life", EXTENSION, block.unit)
        sheet.absent("life_sd", EXTENSION, block.unit)
        sheet.absent("life_cv", EXTENSION)
        return mean
    if process.model in ("independent", "constant"):
        source = PAPER.equation(12)
        mean = sheet.step("mean_life", block * (limit / m + s**2 / (2 * m**2)), source)
        sd = sheet.step("life_sd", block * sqrt(limit * s**2 / m**3 + 5 * s**4 / (4 * m**4)), source)
    else:
        source, uses, (first, second) = (
            EXTENSION,
            [limit, m, s, *process.parameters.values(), block],
            process.law.moments(),
        )
        mean = sheet.computed("mean_life", first * block.si, source, "quadrature", uses, block.unit)
        sd = sheet.computed("life_sd", second * block.si, source, "same-quadrature", uses, block.unit)
    sheet.step("life_cv", sd / mean, source)
    return mean


def at_service_life(sheet: Sheet, process: Process, variance: Variance, block: Value, life: Value) -> Value:
    limit, m, law, cited = process.limit, process.mean, process.law, sources(process)
    n = sheet.step("blocks", life / block, cited.reliability)
    printed, printed_slope = variance.at(n)
    v = sheet.step(
        "variance", printed, cited.variance, limit.unit**2, stable=law.sd**2 * law.correlation.variance(n.si)
    )
    slope = sheet.step(
        "variance_slope", printed_slope, cited.slope, limit.unit**2, stable=law.sd**2 * law.correlation.slope(n.si)
    )
    u = sheet.step("u", (limit - n * m) / sqrt(v), cited.reliability)
    log_reliability = special.log_ndtr(u.si)
    reliability = sheet.probability(
        "reliability", normal_cdf(u), cited.reliability, log=log_reliability, log_complement=special.log_ndtr(-u.si)
    )
    decline = law.reserve_decline(n.si) / block.si
    log_density = np.log(abs(decline)) - u.si**2 / 2 - LOG_ROOT_TWO_PI
    formula = normal_density(u) / (block * sqrt(v)) * (m + (limit - n * m) * slope / (2 * v))

    def rate(name: str, formula: Value, source: Source, log: float) -> Value:
        stable = np.sign(decline) * np.exp(log)
        return sheet.step(name, formula, source, block.unit**-1, stable=stable, log=log if decline > 0 else math.nan)

    density = rate("density", formula, cited.density, log_density)
    rate("hazard", density / reliability, PAPER.equation(14).corrected("hazard"), log_density - log_reliability)
    if decline < 0:
        sheet.notice("negative-density")
    return reliability


def run(sheet: Sheet, case: Case[DamageLife]) -> None:
    inputs = case.inputs
    block, gamma = sheet.read(inputs.block), sheet.read(inputs.gamma)
    sheet.section("process")
    data = read_paths(inputs) if inputs.paths else None
    if data:
        process, fit = fitted.fitted_process(sheet, inputs, data, block)
        threshold = sheet.results["inputs.threshold"]
        figures.draw_paths(sheet, data, process, block, threshold)
        fitted.describe_increments(sheet, data, fit)
    else:
        process = stated_process(sheet, inputs, block)
    sheet.assume("stationary", "normal-sum", "model", model=sheet.text(f"word.{process.model}"))
    if process.law.median < _FEW_BLOCKS and not data:
        sheet.notice("few-blocks", blocks=process.law.median)

    sheet.section("life")
    variance = Variance.on(sheet, process)
    median = sheet.step("median_life", block * process.limit / process.mean, PAPER.equation(25))
    if data and process.law.median > _FAR_BEYOND * (last := max(path.times[-1] for path in data.paths.paths)):
        sheet.notice("extrapolated", tested=Shown(block.unit.from_si(last * block.si), block.unit))
    percent_life = gamma_percent_life(sheet, process, variance, block, gamma)
    headline, marks = [median, percent_life], [percent_life, median]
    sentences = [
        sheet.text("answer" if percent_life.exists else "answer.median", median=median, gamma=gamma, life=percent_life)
    ]
    if (mean := moments_of_life(sheet, process, block)).exists:
        headline.append(mean)
    if process.model == "gaussian" and not inputs.service_life:
        sheet.sources.depart("gaussian")
    if inputs.service_life:
        sheet.section("service")
        life = sheet.read(inputs.service_life, block.unit)
        headline.append(at_service_life(sheet, process, variance, block, life))
        sentences.append(sheet.text("answer.service", life=life, reliability=headline[-1]))
        marks.append(life)
    figures.draw_law(sheet, process, block, marks)
    if data:
        sentences.append(fitted.unit_lives(sheet, data, fit, threshold, block, gamma))
    if case.head.simulation:
        headline.append(simulate(sheet, case, process, block, gamma))
    elif not inputs.increment_law.default:
        raise inputs.increment_law.refusal(
            "only a simulation uses this; add simulation: {trials: 100000}, or remove it"
        )
    sheet.answer(sentences, *headline)


PROCEDURE = Procedure(
    inputs=DamageLife,
    run=run,
    texts=Catalogue.beside(__file__),
    starter=shipped("cases") / "damage-study-r0.2.yaml",
)
