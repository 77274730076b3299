"""Writing the reports of many cases, on all cores. A bad case stops no other."""

import multiprocessing
import os
import signal
import unicodedata
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from stdcalc.cli.console import BAD_INPUT, FAILS, HOLDS, complain, internal_error, prepare_process, progress, say
from stdcalc.errors import StdcalcError
from stdcalc.files import case_files
from stdcalc.simulation.execution import cores

_REPORT_SUFFIXES = (".pdf", ".html", ".htm")


@dataclass(frozen=True)
class Options:
    language: str | None
    template: Path | None
    workers: int | None
    scheduler: str | None


Outcome = tuple[int, str]


def write_reports(paths: Sequence[Path], output: str | None, options: Options) -> int:
    jobs = _jobs(case_files(paths), output)
    statuses = []
    with progress("Reports" if len(jobs) > 1 else "Simulating") as bar:
        for status, message in _outcomes(jobs, options):
            (complain if status == BAD_INPUT else say)(message)
            statuses.append(status)
            if len(jobs) > 1:
                bar.progress(len(statuses), len(jobs))
    if len(jobs) > 1:
        say(f"{len(jobs) - statuses.count(BAD_INPUT)} of {len(jobs)} reports written")
    return max(statuses)


def _jobs(cases: Sequence[Path], output: str | None) -> list[tuple[Path, Path]]:
    target = Path(output or ".")
    if output and not output.endswith(("/", os.sep)) and not os.path.isdir(target) and target.suffix:  # noqa: PTH112
        if len(cases) == 1:
            return [(cases[0], target)]
        if target.suffix.lower() in _REPORT_SUFFIXES:
            raise StdcalcError(f"{target}: {len(cases)} cases cannot share one file; give -o a folder")
    # Names that differ only in case or in Unicode form are one file on Windows and macOS.
    owners: dict[str, Path] = {}
    for case in cases:
        owner = owners.setdefault(unicodedata.normalize("NFC", case.stem).casefold(), case)
        if owner is not case:
            raise StdcalcError(
                f"{owner} and {case} would both be written to {target / case.stem}.pdf; "
                "rename one, or report them into different folders. Nothing was written"
            )
    try:
        target.mkdir(exist_ok=True)
    except OSError as error:
        raise StdcalcError(f"{target}: the folder cannot be made: {error.strerror}; choose another with -o") from None
    return [(case, target / f"{case.stem}.pdf") for case in cases]


def _outcomes(jobs: Sequence[tuple[Path, Path]], options: Options) -> Iterator[Outcome]:
    processes = min(options.workers or cores(), len(jobs))
    if processes == 1:
        yield from (_write(case, target, options) for case, target in jobs)
        return
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), initializer=_start_worker)
    try:
        futures = [pool.submit(_write, case, target, replace(options, workers=1)) for case, target in jobs]
        for (case, _), future in zip(jobs, futures, strict=True):
            try:
                yield future.result()
            except BrokenExecutor:
                yield BAD_INPUT, f"{case}: not written: a worker process died, perhaps for lack of memory"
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


def _write(case: Path, target: Path, options: Options) -> Outcome:
    from stdcalc import api

    try:
        if api.is_stored(case):
            if case.resolve() == target.resolve():
                raise StdcalcError(f"{case}: the report would replace its own source; name another file with -o")
            trace = api.read_trace(case)
        else:
            trace = api.calculate(case, workers=options.workers, scheduler=options.scheduler)
        api.write_report(trace, target, language=options.language, template=options.template)
    except StdcalcError as error:
        return BAD_INPUT, str(error)
    except Exception as error:
        if os.environ.get("STDCALC_DEBUG"):
            raise
        return BAD_INPUT, f"{case}: {internal_error(error)}"
    missed = "" if all(item.met for item in trace.expectations) else "; results differ from 'expect'"
    return HOLDS if trace.holds else FAILS, f"{target}: written; verdict: {trace.verdict}{missed}"
