"""All the parameters together, and what page one says."""

from dataclasses import dataclass

from stdcalc.extension import Argument, Sheet, Text, Value
from stdcalc.models.parametric.probabilities import log_all_hold
from stdcalc.papers import RYKUNICH_RESERVE as PAPER
from stdcalc.procedures.common.parameters.joint import joint_probability, limiting_parameter
from stdcalc.procedures.parametric_reserve import bounds
from stdcalc.procedures.parametric_reserve.inputs import COEFFICIENTS
from stdcalc.procedures.parametric_reserve.records import Design, Service


@dataclass(frozen=True)
class Together:
    """`bound` and `confidence` are None where every coefficient is stated."""

    probability: Value
    log_risk: float
    limiting: Value
    bound: Value | None
    confidence: Value | None


def take_together(sheet: Sheet, designs: list[Design], service: Service, confidence: Value | None) -> Together | None:
    """There is a joint probability only if every parameter has its initial mean."""
    outcomes = [design.outcome for design in designs if design.outcome]
    if len(outcomes) < len(designs):
        return None
    sheet.section("together")
    probability = joint_probability(sheet, outcomes)
    limiting = limiting_parameter(sheet, outcomes, PAPER.passage("limiting"))
    sheet.results.explain_gaps(probability)
    bound = None
    if confidence is not None and probability.exists:
        bound = bounds.of_all(sheet, designs, service, confidence)
        sheet.checks.estimate(probability, lower=bound, confidence=confidence)
    log_risk = float(log_all_hold([outcome.logs for outcome in outcomes]).outside)
    return Together(probability, log_risk, limiting, bound, confidence)


def conclude(
    sheet: Sheet, designs: list[Design], own_bounds: list[Value | None], service: Service, together: Together | None
) -> None:
    headline: list[Value | None] = []
    for design, bound in zip(designs, own_bounds, strict=True):
        headline += [*design.required_means, bound]
        if _life_is_shown(design):
            headline.append(design.allowed_life)
    if together:
        sentences = _probability(sheet, service, together)
        if together.bound is not None and any(design.parameter.stated(*COEFFICIENTS) for design in designs):
            sentences.append(sheet.text("answer.partly-stated"))
        headline += [together.probability, together.bound]
    else:
        unjudged = [design for design in designs if design.outcome is None]
        sentences = [_required_mean(sheet, design, service) for design in unjudged]
        labels: list[Argument] = [design.label for design in unjudged]
        sheet.notice("not-judged", beside_verdict=True, labels=labels)
    sheet.answer(sentences, *(value for value in headline if value is not None))


def _life_is_shown(design: Design) -> bool:
    """A fitted life beyond the end of the tests is no answer, and stays among the steps."""
    if design.allowed_life is None or design.analogue is None or not design.parameter.is_fitted:
        return True
    return not design.allowed_life.si > design.analogue.readings.times[-1]


def _probability(sheet: Sheet, service: Service, together: Together) -> list[Text]:
    life = service.life
    probability = together.probability
    if not probability.exists:
        return [sheet.text("answer.none", life=life, label=together.limiting)]
    estimated = sheet.text("answer", life=life, probability=probability, label=together.limiting)
    # In place of the usual caveat before the answer, the bound is withheld. A joint shortfall contradicts nothing.
    if sheet.checks.caveat("joint-below-required"):
        return [estimated, sheet.text("answer.contradicted")]
    if together.bound is None or together.confidence is None:
        return [estimated, sheet.text("answer.stated")]
    if not together.bound.exists:
        return [estimated, sheet.text("answer.no-bound")]
    return [estimated, sheet.text("answer.bound", confidence=together.confidence, bound=together.bound)]


def _required_mean(sheet: Sheet, design: Design, service: Service) -> Text:
    means = design.required_means
    label = design.label
    if not all(mean.exists for mean in means) or means[0] > means[-1]:
        return sheet.text("answer.no-mean", label=label, life=service.life)
    if len(means) == 2:
        return sheet.text("answer.mean-between", label=label, life=service.life, least=means[0], greatest=means[1])
    key = "answer.mean-below" if design.sides[0].is_upper else "answer.mean-above"
    return sheet.text(key, label=label, life=service.life, mean=means[0])
