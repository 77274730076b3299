"""From a trace to the bytes of its report. Each medium is imported only when it is asked for."""

from pathlib import Path
from typing import TYPE_CHECKING

from stdcalc.errors import StdcalcError, errors_in
from stdcalc.messages import Catalogue

if TYPE_CHECKING:
    from stdcalc.document.report import Report
    from stdcalc.render.html.templating import Template
    from stdcalc.trace.trace import Trace

REPORT_SUFFIXES = (".pdf", ".html", ".htm", ".docx")

_TEXTS = Catalogue.beside(__file__)


def composed(
    trace: "Trace", language: str, *, line_width: float | None = None, gathers_figures: bool = False
) -> "Report":
    from stdcalc.document.composing import compose

    for file in trace.files:
        if file.name not in trace.contents:
            raise StdcalcError(_TEXTS.error("file-not-kept", file=file.name))
    return compose(trace, language, line_width=line_width, gathers_figures=gathers_figures)


def render(trace: "Trace", language: str, template: Path | None, *, pdf: bool) -> bytes:
    """A PDF, or else an HTML page. `template` is an organisation's folder."""
    with errors_in(trace.language):
        gathers_figures = template is not None and _wants_figures_apart(template)
        if not pdf:
            from stdcalc.render.html.screen import PIECE_WIDTH, render_html

            report = composed(trace, language, line_width=PIECE_WIDTH, gathers_figures=gathers_figures)
            return render_html(report, _template(trace, template, gathers_figures=gathers_figures))

        from stdcalc.report.second_process import pdf_from_second_process

        report = composed(trace, language, gathers_figures=gathers_figures)
        if template is None and (content := pdf_from_second_process(report, trace.document.signoff)):
            return content

        from stdcalc.report.pdf_making import pdf_of

        return pdf_of(report, trace.document.signoff, _template(trace, template, gathers_figures=gathers_figures))


def render_for_word(trace: "Trace", language: str) -> bytes:
    from stdcalc.render.word.steps import LINE_WIDTH
    from stdcalc.render.word.writing import render_word

    with errors_in(trace.language):
        return render_word(composed(trace, language, line_width=LINE_WIDTH))


def _wants_figures_apart(folder: Path) -> bool:
    """A template that replaces either of these blocks expects the figures in a block of their own."""
    from stdcalc.render.html.templating import replaced_blocks

    return bool(replaced_blocks(folder) & {"steps", "figures"})


def _template(trace: "Trace", folder: Path | None, *, gathers_figures: bool) -> "Template":
    from stdcalc.render.html.templating import Template

    if folder is None:
        return Template()

    from stdcalc.report.page import template_variables

    return Template(folder, lambda writer: template_variables(trace, writer, gathers_figures=gathers_figures))
