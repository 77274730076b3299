"""The functions of the public API."""

import os
from collections.abc import Mapping
from pathlib import Path

from stdcalc import limits
from stdcalc.case.folder import Folder
from stdcalc.engine.runner import run_case
from stdcalc.errors import Place, StdcalcError, UnplacedError, errors_in, quoted, refusal
from stdcalc.files import read_bytes, write_atomically
from stdcalc.messages import LANGUAGES, Catalogue
from stdcalc.report import REPORT_SUFFIXES, render, render_for_word
from stdcalc.simulation.execution import Execution, executing
from stdcalc.trace.loading import StoredTrace, load
from stdcalc.trace.records import File
from stdcalc.trace.trace import Trace

__all__ = ["Trace", "calculate", "read_trace", "write_report"]

PathLike = str | os.PathLike[str]

_TEXTS = Catalogue.beside(__file__)


def calculate(
    case: PathLike | Mapping[str, object], *, workers: int | None = None, scheduler: str | None = None
) -> Trace:
    """Compute a case, given as a path or as a mapping with the keys of a case file.

    A simulation runs on `workers` threads (by default one per core), or on the dask.distributed `scheduler`;
    neither changes a result. Bad input raises `StdcalcError`.
    """
    if workers is not None and workers < 1:
        raise StdcalcError(_TEXTS.error("too-few-workers", workers=workers))
    with executing(Execution(workers=workers, scheduler=scheduler)):
        if isinstance(case, Mapping):
            from stdcalc.case.mappings import MAPPING, as_yaml

            return run_case(as_yaml(case), MAPPING, Folder(Path()))
        path = Path(case)
        return run_case(read_file(path, limits.CASE_BYTES), str(path), Folder(path.parent))


def read_trace(path: PathLike) -> Trace:
    """Open a stored trace: a JSON file, or the one attached to a PDF report. An altered trace is refused."""
    stored = read_stored(Path(path))
    if stored.altered:
        raise refusal(Place(str(path)), _TEXTS.error("altered", cause=stored.altered[0]))
    return stored.trace


def write_report(
    trace: Trace, path: PathLike, *, language: str | None = None, template: PathLike | None = None
) -> None:
    """Write a PDF, an HTML page or a Word file, as the name of `path` ends. A failure leaves an earlier file whole."""
    target = Path(path)
    suffix = target.suffix.lower()
    with errors_in(trace.language):
        if language not in (None, *LANGUAGES):
            raise StdcalcError(_TEXTS.error("unknown-language", language=quoted(language), known=list(LANGUAGES)))
        if suffix not in REPORT_SUFFIXES:
            raise StdcalcError(_TEXTS.error("unknown-format", target=str(target), suffixes=list(REPORT_SUFFIXES)))
        if suffix == ".pdf" and _is_signed(target):
            raise StdcalcError(_TEXTS.error("signed-report", target=str(target)))
        folder = None if template is None else Path(template)
        if suffix != ".docx":
            content = render(trace, language or trace.language, folder, pdf=suffix == ".pdf")
        elif folder is None:
            content = render_for_word(trace, language or trace.language)
        else:
            raise StdcalcError(_TEXTS.error("template-for-word", target=str(target)))
        write_atomically(target, content)


def _is_signed(path: Path) -> bool:
    return os.path.isfile(path) and b"/ByteRange" in read_file(path, limits.UNPACKED_BYTES)  # noqa: PTH113


def read_file(path: Path, limit: int) -> bytes:
    try:
        return read_bytes(path, limit)
    except UnplacedError as error:
        raise refusal(Place(str(path)), error) from None


def is_stored(path: Path) -> bool:
    """Whether the file is a trace or a report, not a case."""
    return path.suffix.lower() in (".json", ".pdf")


def read_stored(path: Path) -> StoredTrace:
    content = read_file(path, limits.UNPACKED_BYTES)

    def beside(file: File) -> bytes | None:
        # Only a table too large for the JSON is looked for, and only in the trace's own folder.
        neighbour = path.parent / Path(file.name).name
        if file.size > limits.CASE_BYTES and neighbour.is_file():
            return read_bytes(neighbour, limits.FILE_BYTES)
        return None

    try:
        if path.suffix.lower() == ".pdf" or content.startswith(b"%PDF"):
            from stdcalc.pdf.stored import StoredPdf

            return StoredPdf(content).trace()
        return load(content, beside)
    except UnplacedError as error:
        raise refusal(Place(str(path)), error) from None
