"""The initial reliability of a whole valve, over criteria that are cases of their own (Timofeev)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from stdcalc.extension import (
    EXTENSION,
    Case,
    Catalogue,
    Confidence,
    IncludedCase,
    Inputs,
    NameKey,
    Problem,
    Procedure,
    Sheet,
    Shown,
    Text,
    Value,
    default,
    refusal,
    work_case,
)
from stdcalc.extension.functions import maximum, product, total
from stdcalc.extension.sampling import (
    failure_upper,
    no_failure_seen,
    required_shares,
    trials_to_settle,
    warn_if_unsettled,
)
from stdcalc.papers import TIMOFEEV

_PRODUCT = TIMOFEEV.passage("tasks")


class ValveReliability(Inputs):
    criteria: dict[NameKey, IncludedCase]
    confidence: Confidence = default("0.95")

    def check(self) -> Iterator[Problem]:
        if not self.criteria:
            yield self.problem("criteria", "is empty; name a case for each way in which the valve can fail")
        for case in self.criteria.values():
            if case.head.procedure == "valve-reliability":
                yield Problem(case.head.place, "a criterion cannot be a whole valve; name its criteria here instead")
            if case.head.expect and not case.path:
                yield Problem(case.head.place, "write this criterion's 'expect' in the valve's, as CRITERION.RESULT")


def _run_criterion(sheet: Sheet, name: str, case: Case[Inputs], outer: Case[ValveReliability]) -> Text:
    # What the valve requires of a criterion's step must count in that criterion's trials.
    require = dict(case.head.require or {})
    for key, limits in (outer.head.require or {}).items():
        criterion, _, step = key.partition(".")
        if criterion == name and step not in ("factor", "failure_upper"):
            require[step] = [*require.get(step, ()), *limits]
    inherited = {"simulation": case.head.simulation or outer.head.simulation, "require": require}
    inner = work_case(replace(case, head=case.head.model_copy(update=inherited))).results
    if not all(result in inner for result in ("trials", "failures", "probability")):
        raise refusal(
            case.head.place, f"the criterion '{name}' gives no probability; it needs a scattered input and a limit"
        )
    label = Text.of(case.head.title or name)
    sheet.results.include(inner, name, label, case.path)
    return label


def run(sheet: Sheet, case: Case[ValveReliability]) -> None:
    confidence, values = sheet.read(case.inputs.confidence), sheet.results
    labels = {name: _run_criterion(sheet, name, criterion, case) for name, criterion in case.inputs.criteria.items()}
    if case.head.simulation and all(each.head.simulation for each in case.inputs.criteria.values()):
        sheet.notice("own-simulations")
    sheet.assume("independent-criteria")
    sheet.section("together")

    def column(key: str) -> list[Value]:
        return [values[f"{name}.{key}"] for name in labels]

    level = 1 - (1 - confidence.si) / len(labels)
    method, risks, shares = sheet.text("method.shared-risk", level=Shown(level, digits=6)), [], []
    for number, (name, failures, trials) in enumerate(
        zip(labels, column("failures"), column("trials"), strict=True), 1
    ):
        part = sheet.part(name, labels[name], str(number))
        bound = failure_upper(int(failures.si), int(trials.si), level)
        risks.append(part.computed("failure_upper", bound, EXTENSION, method, [failures, trials, confidence]))
        if failures > 0:
            shares.append(part.probability("factor", values[f"{name}.probability"], _PRODUCT))
    lower = sheet.probability("probability_lower", maximum(1 - total(risks), 0), EXTENSION, named="joint-lower")
    if shares:
        probability = sheet.probability("probability", product(shares), _PRODUCT, named="joint-probability")
    else:
        probability = no_failure_seen(sheet, lower, column("failures"), min(int(each.si) for each in column("trials")))

    reserves = [values[key].si if (key := f"{name}.reserve_factor") in values else math.nan for name in labels]
    ranks = [
        (each.si, np.nan_to_num(reserve, nan=np.inf))
        for each, reserve in zip(column("probability"), reserves, strict=True)
    ]
    weakest = list(labels)[ranks.index(min(ranks))]
    limiting = sheet.computed(
        "limiting_criterion", weakest, EXTENSION, "limiting", column("probability"), shown=labels[weakest]
    )
    counts = {key: np.array([int(each.si) for each in column(key)]) for key in ("trials", "failures")}
    seen = np.where(counts["failures"] > 0, [each.si for each in column("probability")], np.nan)
    columns = [sheet.exhibits.column("criterion", list(labels), shown=tuple(labels.values()))]
    columns += [sheet.exhibits.column(key, count) for key, count in counts.items()]
    for key, numbers in (
        ("probability", seen),
        ("probability_lower", np.array([each.si for each in column("probability_lower")])),
    ):
        columns.append(sheet.exhibits.column(key, numbers, probability=True))
    sheet.exhibits.table("criteria", [*columns, sheet.exhibits.column("reserve_factor", np.array(reserves))])

    _warn_if_unsettled(sheet, case, probability, lower, counts)
    each = [
        values[key]
        for name in labels
        for result in ("probability", "reserve_factor")
        if (key := f"{name}.{result}") in values
    ]
    answer = sheet.text(
        "answer" if shares else "answer.none-failed",
        probability=probability,
        lower=lower,
        confidence=confidence,
        label=limiting,
    )
    sheet.answer(answer, *each, probability, lower)


def _warn_if_unsettled(
    sheet: Sheet, case: Case[ValveReliability], probability: Value, lower: Value, counts: dict[str, np.ndarray]
) -> None:
    """The valve's trials are taken as those of its least-simulated criterion."""
    trials, confidence = int(counts["trials"].min()), case.inputs.confidence.si
    for required in required_shares(sheet, probability, lower):
        if lower < required <= probability.si:
            level = 1 - (1 - confidence) / len(counts["trials"])
            needed = trials_to_settle(round((1 - probability.si) * trials), trials, required, level)
            warn_if_unsettled(sheet, required, max(needed, trials) * len(counts["trials"]))


PROCEDURE = Procedure(
    inputs=ValveReliability,
    run=run,
    texts=Catalogue.beside(__file__),
    starter=Path(__file__).with_name("starter.yaml"),
)
