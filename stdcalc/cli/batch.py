"""Writing the reports of many cases, on all cores. A bad case stops no other."""

import os
import signal
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from stdcalc.cli.console import (
    BAD_INPUT,
    FAILS,
    HOLDS,
    TEXTS,
    complain,
    internal_error,
    prepare_process,
    progress,
    say,
    worded,
)
from stdcalc.errors import StdcalcError
from stdcalc.files import case_files, system_cause
from stdcalc.report import REPORT_SUFFIXES
from stdcalc.simulation.execution import cores

if TYPE_CHECKING:
    from stdcalc.trace.trace import Trace


@dataclass(frozen=True)
class Options:
    language: str | None
    template: Path | None
    workers: int | None
    scheduler: str | None


@dataclass(frozen=True)
class _Job:
    case: Path
    target: Path


@dataclass(frozen=True)
class _Outcome:
    status: int
    message: str


def write_reports(paths: Sequence[Path], output: str | None, options: Options) -> int:
    """Gives the worst exit status."""
    jobs = _jobs(case_files(paths), output)
    is_batch = len(jobs) > 1
    statuses = []
    with progress(TEXTS.text("progress.reports" if is_batch else "progress.calculating")) as bar:
        for outcome in _outcomes(jobs, options):
            if outcome.status == BAD_INPUT:
                complain(outcome.message)
            else:
                say(outcome.message)
            statuses.append(outcome.status)
            if is_batch:
                bar.progress(len(statuses), len(jobs))
    if is_batch:
        say(TEXTS.text("written-count", written=len(jobs) - statuses.count(BAD_INPUT), total=len(jobs)))
    return max(statuses)


def _jobs(cases: Sequence[Path], output: str | None) -> list[_Job]:
    target = Path(output or ".")
    is_folder = not output or output.endswith(("/", os.sep)) or os.path.isdir(target)  # noqa: PTH112
    if not is_folder and target.suffix:
        if len(cases) == 1:
            return [_Job(cases[0], target)]
        if target.suffix.lower() in REPORT_SUFFIXES:
            raise StdcalcError(TEXTS.error("one-file-for-many", target=str(target), count=len(cases)))
    jobs = [_Job(case, target / f"{case.stem}.pdf") for case in cases]
    _refuse_shared_targets(jobs)
    try:
        target.mkdir(exist_ok=True)
    except OSError as error:
        raise StdcalcError(TEXTS.error("cannot-make-folder", target=str(target), cause=system_cause(error))) from None
    return jobs


def _refuse_shared_targets(jobs: Sequence[_Job]) -> None:
    """Names that differ only in letter case or in Unicode form are one file on Windows and macOS."""
    owners: dict[str, _Job] = {}
    for job in jobs:
        owner = owners.setdefault(unicodedata.normalize("NFC", job.target.name).casefold(), job)
        if owner is not job:
            raise StdcalcError(
                TEXTS.error("same-output", first=str(owner.case), second=str(job.case), target=str(job.target))
            )


def _outcomes(jobs: Sequence[_Job], options: Options) -> Iterator[_Outcome]:
    processes = min(options.workers or cores(), len(jobs))
    if len(jobs) == 1:
        return iter([_write_one(jobs[0], options)])
    if processes == 1:
        return (_write(job, options) for job in jobs)
    return _outcomes_in_parallel(jobs, replace(options, workers=1), processes)


def _outcomes_in_parallel(jobs: Sequence[_Job], options: Options, processes: int) -> Iterator[_Outcome]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), initializer=_start_worker)
    try:
        futures = [pool.submit(_write, job, options) for job in jobs]
        for job, future in zip(jobs, futures, strict=True):
            try:
                yield future.result()
            except BrokenExecutor:
                yield _Outcome(BAD_INPUT, worded(TEXTS.error("worker-died", case=str(job.case))))
    except KeyboardInterrupt:
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    prepare_process()
    # The parent handles Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _write_one(job: _Job, options: Options) -> _Outcome:
    """A lone PDF has a second core to spare for loading what lays it out."""
    is_own_pdf = job.target.suffix.lower() == ".pdf" and options.template is None
    if not is_own_pdf or (options.workers or cores()) == 1 or "weasyprint" in sys.modules:
        return _write(job, options)

    from stdcalc.report.second_process import second_process

    with second_process():
        return _write(job, options)


def _write(job: _Job, options: Options) -> _Outcome:
    from stdcalc import api

    try:
        if not api.is_stored(job.case):
            trace = api.calculate(job.case, workers=options.workers, scheduler=options.scheduler)
        elif job.case.resolve() == job.target.resolve():
            raise StdcalcError(TEXTS.error("replaces-source", case=str(job.case)))
        else:
            trace = api.read_trace(job.case)
        api.write_report(trace, job.target, language=options.language, template=options.template)
    except StdcalcError as error:
        return _Outcome(BAD_INPUT, str(error))
    except Exception as error:
        if os.environ.get("STDCALC_DEBUG"):
            raise
        return _Outcome(BAD_INPUT, f"{job.case}: {internal_error(error)}")
    return _Outcome(HOLDS if trace.holds else FAILS, _written_line(trace, job.target))


def _written_line(trace: "Trace", target: Path) -> str:
    verdict = TEXTS.text(f"verdict.{trace.outcome}")
    if any(check.accepted for check in trace.checks):
        verdict = TEXTS.text("with-waiver", verdict=verdict)
    is_as_expected = all(expectation.met for expectation in trace.expectations)
    return worded(
        TEXTS.text("written" if is_as_expected else "written-unexpected", target=str(target), verdict=verdict)
    )
