"""From a composed report to its PDF. It needs no trace, so a second process can do it without the engine."""

from collections.abc import Sequence
from dataclasses import replace

from stdcalc.document.report import Report
from stdcalc.pdf.fields import add_fields
from stdcalc.render.html.templating import Template
from stdcalc.render.pdf.writing import render_pdf
from stdcalc.report.rendering import record_of_rendering
from stdcalc.trace.document import Signatory


def pdf_of(report: Report, signoff: Sequence[Signatory], template: Template) -> bytes:
    record = record_of_rendering(report.language, template.folder)
    with_record = replace(report, attachments=(*report.attachments, record))
    return render_pdf(with_record, template, lambda pages, file: add_fields(pages, file, signoff))
