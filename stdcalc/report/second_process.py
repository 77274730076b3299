"""Laying out a PDF in a second process, which loads WeasyPrint while the first still computes the case.

Only the command line asks for this. On any failure there, the first process lays the report out itself, and so it is
the one that reports the fault.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stdcalc.document.report import Report
    from stdcalc.trace.document import Signatory

# It takes the search path from its arguments, so that it imports the very same packages.
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"

_waiting: ContextVar["subprocess.Popen[bytes] | None"] = ContextVar("second_process", default=None)


@contextmanager
def second_process() -> Iterator[None]:
    """The next PDF without a template that is made inside is laid out there."""
    command = [sys.executable, "-P", "-c", _PROGRAM, *sys.path]
    try:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    except OSError:
        yield
        return
    token = _waiting.set(process)
    with process:
        try:
            yield
        finally:
            _waiting.reset(token)
            process.kill()


def pdf_from_second_process(report: "Report", signoff: Sequence["Signatory"]) -> bytes | None:
    """None if no such process waits, or if it has failed."""
    process = _waiting.get()
    if process is None or process.poll() is not None:
        return None
    content, _ = process.communicate(pickle.dumps((report, signoff)))
    return content if process.returncode == 0 else None


def serve() -> None:
    # All that is made here stays alive to the end.
    gc.disable()
    from stdcalc.render.html.templating import Template
    from stdcalc.render.pdf.writing import warm_up
    from stdcalc.report.pdf_making import pdf_of

    warm_up()
    report, signoff = pickle.load(sys.stdin.buffer)
    sys.stdout.buffer.write(pdf_of(report, signoff, Template()))
    sys.stdout.buffer.flush()
    # The first process is waiting, and need not while the modules are taken apart.
    os._exit(0)
