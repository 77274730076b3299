"""The findings on a report's calculation."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib import metadata

from stdcalc.assurance.findings import Finding, failed
from stdcalc.assurance.recomputation import facts
from stdcalc.assurance.recomputation.runs import Run, run_attached_case
from stdcalc.assurance.recomputation.sentences import same_numbers, same_words
from stdcalc.assurance.recomputation.supersession import Effects, effects_of, lacking_corrections
from stdcalc.assurance.recomputation.wording import wording_faults
from stdcalc.assurance.released.wording import FIRST_RELEASE, released_answer
from stdcalc.assurance.texts import TEXTS
from stdcalc.corrections import is_earlier
from stdcalc.errors import StdcalcError, quoted
from stdcalc.messages import Sayable, Text
from stdcalc.trace.loading import StoredTrace
from stdcalc.trace.trace import CASE_FILE, Trace
from stdcalc.version import __version__

WORDING_NOT_COMPARED = "wording-not-compared"
ANSWER_NOT_COMPARED = "answer-not-compared"

_MOST_FAULTS = 30


@dataclass(frozen=True)
class Recomputation:
    """`today` is what this version makes of the attached case; None if it refuses it."""

    findings: list[Finding]
    today: Trace | None = None
    effects: Effects = field(default_factory=Effects)


def recompute(stored: StoredTrace) -> Recomputation:
    report = stored.trace
    altered: list[Sayable] = [Text.of(cause) for cause in stored.altered]
    if CASE_FILE not in report.contents:
        return Recomputation([_altered(altered or [TEXTS.text("fault.no-case", name=CASE_FILE)])])
    if _has_other_files(report):
        # Whatever was put in their place says nothing of this report, and could take hours to compute.
        return Recomputation([_altered(altered)])
    today = run_attached_case(report)
    lacking = lacking_corrections(report, today)
    as_released = today
    if _needs_another_run(report, today, {correction.code for correction in lacking}):
        as_released = run_attached_case(report, without=[correction.code for correction in lacking])

    if fault := _disagreement(report, as_released, today, altered):
        return Recomputation([fault], today.trace)
    agreement = TEXTS.text(
        "calculation.agrees", formulas=f"{facts.FORMULA_TOLERANCE:g}", iterations=f"{facts.ITERATION_TOLERANCE:g}"
    )
    findings = [Finding("calculation", "ok", "recomputes", agreement)]
    assert as_released.trace is not None
    if report.stdcalc == __version__:
        return Recomputation(findings, today.trace)
    effects = effects_of(lacking, report, as_released, today)
    findings += _wording_findings(report, as_released.trace)
    findings += _findings_of_today(report, today, effects)
    return Recomputation(findings, today.trace, effects)


def _has_other_files(report: Trace) -> bool:
    attached = [file for file in report.files if file.name in report.contents]
    return any(hashlib.sha256(report.contents[file.name]).hexdigest() != file.sha256 for file in attached)


def _needs_another_run(report: Trace, today: Run, lacking: set[str]) -> bool:
    """Whether the case must also be computed without the corrections that the report lacks."""
    if not lacking & today.consulted:
        return False
    if today.trace is None or any(_fact_faults(report, today.trace)):
        return True
    # A correction may only add a step or a notice. The first release was worded otherwise in any case.
    return report.stdcalc != FIRST_RELEASE and any(wording_faults(report, today.trace))


def _fact_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    yield from facts.input_faults(report, fresh)
    yield from facts.step_faults(report, fresh)
    yield from facts.identity_faults(report, fresh)
    yield from facts.conclusion_faults(report, fresh)
    yield from facts.print_faults(report, fresh)


def _disagreement(report: Trace, as_released: Run, today: Run, altered: list[Sayable]) -> Finding | None:
    """None if the report is what its release computed. Other versions can move a step, but never an input."""
    fresh = as_released.result
    if isinstance(fresh, StdcalcError):
        faults: list[Sayable] = [TEXTS.text("fault.refused", version=__version__, cause=fresh)]
        may_be_due_to_versions = True
    else:
        faults = list(_fact_faults(report, fresh))
        may_be_due_to_versions = any(facts.step_faults(report, fresh)) and not any(facts.input_faults(report, fresh))
        if not faults and report.stdcalc == __version__:
            faults += wording_faults(report, fresh)
        elif not faults:
            faults += _answer_faults(report, fresh)
            faults += _hidden_waivers(report, today.trace)
    if not faults and not altered:
        return None
    if not altered and is_earlier(__version__, report.stdcalc) and may_be_due_to_versions:
        text = TEXTS.text("calculation.later-version", made_by=report.stdcalc, version=__version__)
        return failed("calculation", "unchecked", "later-version", text, *_cut_short(faults))
    if not altered and may_be_due_to_versions and (libraries := list(_other_libraries(report))):
        text = TEXTS.text("calculation.other-libraries", libraries=Text.joined("; ", libraries))
        return failed("calculation", "unchecked", "other-libraries", text, *_cut_short(faults))
    if not altered and isinstance(fresh, StdcalcError):
        # Nothing has been compared, so nothing is known to differ.
        return failed("calculation", "unchecked", "case-refused", *faults)
    return _altered([*altered, *faults])


def _altered(faults: Sequence[Sayable]) -> Finding:
    return failed(
        "calculation", "altered", "does-not-recompute", TEXTS.text("calculation.differs"), *_cut_short(faults)
    )


def _cut_short(faults: Sequence[Sayable]) -> list[Sayable]:
    shown = list(faults[:_MOST_FAULTS])
    if len(faults) > _MOST_FAULTS:
        shown.append(TEXTS.text("fault.more", count=len(faults) - _MOST_FAULTS))
    return shown


def _other_libraries(report: Trace) -> Iterator[Text]:
    for name, version in report.libraries[:_MOST_FAULTS]:
        # The results do not depend on the interpreter's own version.
        if name == "Python":
            continue
        try:
            installed = metadata.version(name)
        except (metadata.PackageNotFoundError, ValueError, OSError):
            yield TEXTS.text("library.absent", name=name, version=version)
            continue
        if installed != version:
            yield TEXTS.text("library.differs", name=name, version=version, here=installed)


def _hidden_waivers(report: Trace, today: Trace | None) -> Iterator[Text]:
    """A case can waive only a check that its version had, so a report of that case must print the waiver."""
    printed = {check.code for check in report.checks}
    for check in today.checks if today else ():
        if check.accepted and check.code not in printed:
            yield TEXTS.text("fault.hidden-waiver", code=quoted(check.code))


def _answer_faults(report: Trace, fresh: Trace) -> Iterator[Text]:
    """The answer of another version must be in words that are known here, with each number in its own place."""
    if _is_answer_proved(report, fresh):
        return
    released = released_answer(report, fresh)
    if released and (report.stdcalc == FIRST_RELEASE or same_words(report.answer, released)):
        yield TEXTS.text("fault.answer", answer=released)
    elif same_words(report.answer, fresh.answer):
        yield TEXTS.text("fault.answer", answer=fresh.answer)


def _is_answer_proved(report: Trace, fresh: Trace) -> bool:
    if report.answer == released_answer(report, fresh):
        return True
    return same_words(report.answer, fresh.answer) and same_numbers(report.answer, fresh.answer)


def _wording_findings(report: Trace, fresh: Trace) -> Iterator[Finding]:
    versions = {"made_by": report.stdcalc, "version": __version__}
    if not any(wording_faults(report, fresh)):
        yield Finding("version", "ok", "same-wording", TEXTS.text("version.same-wording", **versions))
    elif _is_answer_proved(report, fresh):
        yield Finding("version", "not checked", WORDING_NOT_COMPARED, TEXTS.text("version.other-wording", **versions))
    else:
        text = TEXTS.text("version.unknown-answer", answer=fresh.answer, **versions)
        if same_numbers(report.answer, fresh.answer):
            yield Finding("version", "not checked", ANSWER_NOT_COMPARED, text)
        else:
            yield failed("version", "unchecked", ANSWER_NOT_COMPARED, text)


def _findings_of_today(report: Trace, today: Run, effects: Effects) -> Iterator[Finding]:
    details: list[Sayable] = []
    for correction in effects.superseding:
        details.append(Text.of(correction.code, ": ", correction.what, " ", correction.what_to_do))
    for correction in effects.moving:
        details.append(TEXTS.text("today.moved", code=correction.code, what=correction.what))
    if isinstance(today.result, StdcalcError):
        details.append(TEXTS.text("today.refusal", cause=today.result))
    else:
        known = {notice.code for notice in report.notices}
        new_notices = [notice for notice in today.result.notices if notice.code not in known]
        if details or today.result.outcome != report.outcome:
            details.append(TEXTS.text("today.answer", answer=today.result.answer))
        details += [TEXTS.text("today.notice", notice=notice.texts) for notice in new_notices]

    if effects.is_superseded:
        yield failed("version", "superseded", "superseded", TEXTS.text("version.superseded"), *details)
    elif details:
        yield Finding(
            "version", "warning", "later-remarks", TEXTS.text("version.remarks"), tuple(details), is_remark=True
        )
