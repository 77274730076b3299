"""The method, in the paper's order: the damage process, the law of life, then the simulation."""

from dataclasses import replace

from scipy import special

from stdcalc.extension import EXTENSION, Case, Sheet, Text, Value, in_force
from stdcalc.extension.functions import normal_cdf
from stdcalc.models.damage_bounds import Bounds, path_bounds
from stdcalc.models.damage_likelihood import fitted_law
from stdcalc.models.damage_pivots import DRAWS
from stdcalc.procedures.damage_life import checks, comparison, figures, life, units
from stdcalc.procedures.damage_life.fitted import FittedPaths, fit_paths
from stdcalc.procedures.damage_life.inputs import TEXTS, DamageLife
from stdcalc.procedures.damage_life.life import Answers
from stdcalc.procedures.damage_life.observed import fit_observed_lives
from stdcalc.procedures.damage_life.process import Process
from stdcalc.procedures.damage_life.simulated import simulate
from stdcalc.procedures.damage_life.stated import stated_process
from stdcalc.procedures.damage_life.variance import Variance

# A median life beyond this many lengths of the longest path gets a notice.
_FAR_BEYOND = 3


def run(sheet: Sheet, case: Case[DamageLife]) -> None:
    inputs = case.inputs
    if not case.head.simulation and not inputs.increment_law.default:
        raise inputs.increment_law.refusal(TEXTS.error("law-needs-simulation"))
    block = sheet.read(inputs.block)
    gamma = sheet.read(inputs.gamma)
    sheet.section("process")
    if inputs.paths:
        _from_paths(sheet, case, block, gamma)
    elif inputs.lives:
        _from_lives(sheet, case, block, gamma)
    else:
        _from_stated_process(sheet, case, block, gamma)


def _from_stated_process(sheet: Sheet, case: Case[DamageLife], block: Value, gamma: Value) -> None:
    process = stated_process(sheet, case.inputs, block)
    answers = _law_of_life(sheet, case.inputs, process, gamma)
    simulation = simulate(sheet, case, process, answers)
    checks.check_stated_process(sheet, process, answers, simulation)
    _answer(sheet, answers, [sheet.text("answer.from-moments")] if case.inputs.life_mean else [])


def _from_lives(sheet: Sheet, case: Case[DamageLife], block: Value, gamma: Value) -> None:
    observed = fit_observed_lives(sheet, case.inputs, block)
    answers = _law_of_life(sheet, case.inputs, observed.process, gamma)
    confidence = sheet.read(case.inputs.confidence)
    answers = _with_bounds(
        sheet, answers, block, observed.bounds(confidence.si), "lives-bound", observed.table, confidence
    )
    sheet.section("compared")
    comparison.write_answers(sheet, observed.laws, [observed.process.mean], block, gamma, answers.life)
    simulation = simulate(sheet, case, observed.process, answers)
    checks.check_lives(sheet, observed, answers, simulation)
    _answer(sheet, answers, [sheet.text("answer.from-lives"), _bounds_sentence(sheet, answers, confidence)])


def _from_paths(sheet: Sheet, case: Case[DamageLife], block: Value, gamma: Value) -> None:
    fitted = fit_paths(sheet, case.inputs, block)
    figures.draw_paths(sheet, fitted.data, fitted.law, fitted.fit, block, fitted.threshold)
    units.describe_increments(sheet, fitted)
    answers = _law_of_life(sheet, case.inputs, fitted.process, gamma, fitted.fit.terms.value_power)
    sentences = [_extrapolation(sheet, fitted, answers)]
    if in_force("wear-terms"):
        confidence = sheet.read(case.inputs.confidence)
        bounds = path_bounds(fitted.data.paths, fitted.question, fitted.choice, fitted.law, confidence.si)
        answers = _with_bounds(sheet, answers, block, bounds, "paths-bound", fitted.table, confidence)
        sentences.append(_bounds_sentence(sheet, answers, confidence))
        _compare_with_paper(sheet, fitted, answers)
    sentences.append(units.unit_lives(sheet, fitted, gamma))
    simulation = simulate(sheet, case, fitted.process, answers)
    checks.check_paths(sheet, fitted, answers, simulation)
    _answer(sheet, answers, sentences)


def _law_of_life(sheet: Sheet, inputs: DamageLife, process: Process, gamma: Value, value_power: float = 1) -> Answers:
    is_straight = process.time_power is None and value_power == 1 and not inputs.has_value_power
    sheet.assume("stationary" if is_straight else "stationary-with-powers", "normal-sum")
    sheet.assume("model", model=sheet.text(f"word.{process.model}"))
    if process.origin is not None:
        sheet.assume("running-in", time=process.origin)

    sheet.section("life")
    variance = Variance.on(sheet, process)
    answers = Answers(
        gamma=gamma,
        median_life=life.median_life(sheet, process),
        gamma_life=life.gamma_percent_life(sheet, process, variance, gamma),
        mean_life=life.moments_of_life(sheet, process),
    )
    if inputs.service_life:
        if process.origin is not None and inputs.service_life.si <= process.origin.si * (1 + 1e-12):
            raise inputs.service_life.refusal(TEXTS.error("service-within-running-in", time=process.origin))
        sheet.section("service")
        service_life = sheet.read(inputs.service_life, process.block.unit)
        reliability = life.at_service_life(sheet, process, variance, service_life)
        answers = replace(answers, life=service_life, reliability=reliability)
    elif process.model == "gaussian":
        sheet.sources.depart("gaussian")
    marks = [answers.gamma_life, answers.median_life, answers.life]
    figures.draw_law(sheet, process, [mark for mark in marks if mark is not None and mark.exists])
    return answers


def _extrapolation(sheet: Sheet, fitted: FittedPaths, answers: Answers) -> Text:
    block = fitted.process.block
    longest = fitted.data.paths.times.max() * block.si
    tested = sheet.computed("longest_path", longest, EXTENSION, "from-table", [fitted.table], block.unit)
    ratio = sheet.step("extrapolation", answers.median_life / tested, EXTENSION)
    if ratio > _FAR_BEYOND:
        sheet.notice("extrapolated", tested=tested)
    return sheet.text("answer.from-paths", tested=tested, ratio=ratio)


def _with_bounds(
    sheet: Sheet, answers: Answers, block: Value, bounds: Bounds | None, method: str, table: Value, confidence: Value
) -> Answers:
    """Without `bounds` the steps exist and have no value, so that a requirement on one fails."""
    sheet.section("bounds")
    how = sheet.text(f"method.{method}", draws=DRAWS)
    if bounds is None:
        sheet.notice("no-bound")
    if bounds is None or not answers.gamma_life.exists:
        lower = sheet.absent("gamma_life_lower", EXTENSION, block.unit)
    else:
        blocks = bounds.life(special.ndtri(answers.gamma.si))
        si = min(blocks * block.si, answers.gamma_life.si)
        lower = sheet.computed("gamma_life_lower", si, EXTENSION, how, [table, answers.gamma, confidence], block.unit)
    sheet.checks.estimate(answers.gamma_life, lower=lower, confidence=confidence)
    answers = replace(answers, gamma_life_lower=lower)
    if answers.life is None or answers.reliability is None:
        return answers

    if bounds is None:
        lower = sheet.absent("reliability_lower", EXTENSION, probability=True)
    else:
        reserve = min(bounds.reserve(answers.life.si / block.si), sheet.results["u"].si)
        u = sheet.computed("u_lower", reserve, EXTENSION, "same-draws", [table, answers.life, confidence])
        logs = {"log": special.log_ndtr(u.si), "log_complement": special.log_ndtr(-u.si)}
        lower = sheet.probability("reliability_lower", normal_cdf(u), EXTENSION, **logs)
    sheet.checks.estimate(answers.reliability, lower=lower, confidence=confidence)
    return replace(answers, reliability_lower=lower)


def _compare_with_paper(sheet: Sheet, fitted: FittedPaths, answers: Answers) -> None:
    paths = fitted.data.paths
    choice = fitted.choice
    if fitted.fit.terms == choice.paper.terms and not fitted.law.start_sd:
        return
    sheet.section("compared")
    block = fitted.process.block
    laws = {"chosen": fitted.law}
    if choice.other_power and choice.is_rival:
        other = "value_power" if "time_power" in choice.entered else "time_power"
        laws[f"with-{other}"] = fitted_law(paths, choice.other_power, fitted.question.start_sd)
        sheet.notice("two-ways-of-speeding-up")
    laws["paper"] = fitted_law(paths, choice.paper, start_sd=0.0)
    comparison.write_answers(sheet, laws, [fitted.process.mean], block, answers.gamma, answers.life)


def _bounds_sentence(sheet: Sheet, answers: Answers, confidence: Value) -> Text:
    lower_life = answers.gamma_life_lower
    lower_reliability = answers.reliability_lower
    sentences = []
    if lower_life is not None and lower_life.exists:
        sentences.append(sheet.text("answer.life-bound", confidence=confidence, life=lower_life))
    if lower_reliability is not None and lower_reliability.exists:
        sentences.append(sheet.text("answer.reliability-bound", confidence=confidence, reliability=lower_reliability))
    return Text.joined(" ", sentences) if sentences else sheet.text("answer.no-bound")


def _answer(sheet: Sheet, answers: Answers, further: list[Text]) -> None:
    key = "answer" if answers.gamma_life.exists else "answer.median"
    sentences = [sheet.text(key, median=answers.median_life, gamma=answers.gamma, life=answers.gamma_life)]
    if answers.life is not None and answers.reliability is not None:
        sentences.append(sheet.text("answer.service", life=answers.life, reliability=answers.reliability))
    results = [
        answers.gamma_life_lower,
        answers.mean_life,
        answers.reliability,
        answers.reliability_lower,
        sheet.results.get("simulated.gamma_life"),
    ]
    shown = [result for result in results if result is not None and result.exists]
    sheet.answer([*sentences, *further], answers.median_life, answers.gamma_life, *shown)
