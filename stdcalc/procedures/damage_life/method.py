"""The method in the paper's order: first the damage process and its law of life, then the simulation."""

from dataclasses import replace

from stdcalc.extension import Case, Sheet, Shown, Value, in_force
from stdcalc.models.damage.likelihood import fitted_law
from stdcalc.procedures.damage_life import answer, bounds, checks, comparison, figures, life
from stdcalc.procedures.damage_life.fitted import FittedPaths, fit_paths
from stdcalc.procedures.damage_life.increments import describe_increments
from stdcalc.procedures.damage_life.inputs import TEXTS, DamageLife
from stdcalc.procedures.damage_life.life import Answers
from stdcalc.procedures.damage_life.observed import fit_observed_lives
from stdcalc.procedures.damage_life.process import Process
from stdcalc.procedures.damage_life.simulated import simulate
from stdcalc.procedures.damage_life.stated import stated_process
from stdcalc.procedures.damage_life.unit_lives import write_unit_lives
from stdcalc.procedures.damage_life.variance import Variance


def run(sheet: Sheet, case: Case[DamageLife]) -> None:
    inputs = case.inputs
    if not case.head.simulation and not inputs.increment_law.default:
        raise inputs.increment_law.refusal(TEXTS.error("law-needs-simulation"))
    block = sheet.read(inputs.block)
    gamma = sheet.read(inputs.gamma)
    if gamma.si < 0.5:
        sheet.notice("gamma-is-survival", beside_verdict=True, gamma=gamma, other=Shown(1 - gamma.si, digits=6))
    sheet.section("process")
    if inputs.paths:
        _from_paths(sheet, case, block, gamma)
    elif inputs.lives:
        _from_lives(sheet, case, block, gamma)
    else:
        _from_stated_process(sheet, case, block, gamma)


def _from_stated_process(sheet: Sheet, case: Case[DamageLife], block: Value, gamma: Value) -> None:
    """m and S are stated, or follow from a load spectrum (eq. 2) or from the moments of observed lives (eq. 13)."""
    process = stated_process(sheet, case.inputs, block)
    answers = _law_of_life(sheet, case.inputs, process, gamma)
    simulation = simulate(sheet, case, process, answers)
    checks.check_stated_process(sheet, process, answers, simulation)
    answer.give(sheet, answers, [sheet.text("answer.from-moments")] if case.inputs.life_mean else [])


def _from_paths(sheet: Sheet, case: Case[DamageLife], block: Value, gamma: Value) -> None:
    """m, S, the correlation and the law of the increments come from measured paths, as for the paper's poppet."""
    fitted = fit_paths(sheet, case.inputs, block)
    figures.draw_paths(sheet, fitted.data, fitted.law, fitted.fit, block, fitted.threshold)
    describe_increments(sheet, fitted)

    answers = _law_of_life(sheet, case.inputs, fitted.process, gamma, fitted.fit.terms.value_power)
    sentences = [answer.extrapolation(sheet, fitted, answers)]
    if in_force("wear-terms"):
        confidence = sheet.read(case.inputs.confidence)
        answers = bounds.from_paths(sheet, fitted, answers, confidence)
        sentences.append(answer.on_bounds(sheet, answers, confidence))
        _compare_with_paper(sheet, fitted, answers)
    sentences.append(write_unit_lives(sheet, fitted, gamma))

    simulation = simulate(sheet, case, fitted.process, answers)
    checks.check_paths(sheet, fitted, answers, simulation)
    answer.give(sheet, answers, sentences)


def _from_lives(sheet: Sheet, case: Case[DamageLife], block: Value, gamma: Value) -> None:
    """m, S and r come from observed lives, which are drawn over three models (fig. 14–16)."""
    observed = fit_observed_lives(sheet, case.inputs, block)
    answers = _law_of_life(sheet, case.inputs, observed.process, gamma)
    confidence = sheet.read(case.inputs.confidence)
    answers = bounds.from_lives(sheet, observed, answers, confidence)
    sheet.section("compared")
    comparison.write_answers(sheet, observed.laws, [observed.process.mean], block, gamma, answers.life)

    simulation = simulate(sheet, case, observed.process, answers)
    checks.check_lives(sheet, observed, answers, simulation)
    answer.give(sheet, answers, [sheet.text("answer.from-lives"), answer.on_bounds(sheet, answers, confidence)])


def _law_of_life(sheet: Sheet, inputs: DamageLife, process: Process, gamma: Value, value_power: float = 1) -> Answers:
    """The γ-percent life (eq. 25–26), the moments (eq. 12), and P, f and λ at the service life (eq. 10–11, 14)."""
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


def _compare_with_paper(sheet: Sheet, fitted: FittedPaths, answers: Answers) -> None:
    """The paper's model beside the chosen one, where the two differ."""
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
