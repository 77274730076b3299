"""From a trace to the bytes of its report. Each medium is imported only when it is asked for."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from stdcalc.errors import StdcalcError, errors_in
from stdcalc.messages import Catalogue
from stdcalc.trace.trace import Trace

if TYPE_CHECKING:
    from stdcalc.document.report import Report
    from stdcalc.render.html.writer import BlockWriter

_TEXTS = Catalogue.beside(__file__)


def composed(
    trace: Trace, language: str, *, line_width: float | None = None, gathers_figures: bool = False
) -> "Report":
    from stdcalc.document.composing import compose

    for file in trace.files:
        if file.name not in trace.contents:
            raise StdcalcError(_TEXTS.error("file-not-kept", file=file.name))
    return compose(trace, language, line_width=line_width, gathers_figures=gathers_figures)


def render(trace: Trace, language: str, template: Path | None, *, pdf: bool) -> bytes:
    """A PDF, or else an HTML page. `template` is an organisation's folder."""
    from stdcalc.render.html.templating import Template, replaced_blocks

    def variables(writer: "BlockWriter") -> Mapping[str, object]:
        from stdcalc.report.page import template_variables

        return template_variables(trace, writer, gathers_figures=gathers_figures)

    with errors_in(trace.language):
        # A template that replaces either of these blocks expects the figures in a block of their own.
        gathers_figures = template is not None and bool(replaced_blocks(template) & {"steps", "figures"})
        if not pdf:
            from stdcalc.render.html.screen import PIECE_WIDTH, render_html

            report = composed(trace, language, line_width=PIECE_WIDTH, gathers_figures=gathers_figures)
            return render_html(report, Template(template, variables))

        from stdcalc.pdf.fields import add_fields
        from stdcalc.render.pdf.writing import render_pdf
        from stdcalc.report.rendering import record_of_rendering

        report = composed(trace, language, gathers_figures=gathers_figures)
        report = replace(report, attachments=(*report.attachments, record_of_rendering(language, template)))
        return render_pdf(
            report, Template(template, variables), lambda pages, file: add_fields(pages, file, trace.document.signoff)
        )
