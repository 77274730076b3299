"""A trace as pages. Nothing here computes a result or knows a procedure."""

from pathlib import Path

from stdcalc.errors import StdcalcError
from stdcalc.trace.trace import Trace


def render(trace: Trace, language: str, template: Path | None, *, pdf: bool) -> bytes:
    for file in trace.files:
        if file.name not in trace.contents:
            raise StdcalcError(f"{file.name} is too large to be kept in a trace; put it in the trace's folder")
    if pdf:
        from stdcalc.report.pdf import render_pdf

        return render_pdf(trace, language, template)
    from stdcalc.report.web import render_html

    return render_html(trace, language, template)
