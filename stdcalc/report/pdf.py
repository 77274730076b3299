"""The report as PDF/A-3b, with the case and the trace attached. The same trace gives the same bytes."""

import dataclasses
import datetime
import json
import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from markupsafe import Markup

from stdcalc.errors import StdcalcError, quoted
from stdcalc.pdf.fields import add_fields
from stdcalc.report import rendering
from stdcalc.report.drawing_ahead import drawing_ahead
from stdcalc.report.formulas import Formulas, Line
from stdcalc.report.notation import packed
from stdcalc.report.page import Attachment, Page
from stdcalc.report.pango import load_weasyprint
from stdcalc.report.resources import PAGE_FONTS
from stdcalc.report.templating import fill
from stdcalc.trace.trace import Trace

_LINE_EMS = 41
# PDF/A wants a date on attachments, and the clock must not supply it.
_UNDATED = "2000-01-01"
# Keeps a table inside the margins whatever it holds, but triples the time of its layout.
_BREAK_WORDS = "th, td { overflow-wrap: anywhere }"


def render_pdf(trace: Trace, language: str, template: Path | None) -> bytes:
    fonts = {name: path.as_uri() for name, path in PAGE_FONTS.items()}
    with drawing_ahead(trace.figures, language) as figure_urls:
        weasyprint = load_weasyprint()
        from stdcalc.report.typesetting import Typesetter

        typesetter = Typesetter()

        def set_line(line: Line) -> Markup:
            return Markup("<br>").join(map(typesetter.image, packed(line, _LINE_EMS)))

        page = Page(trace, language, Formulas(trace, language, _LINE_EMS), set_line, figure_urls)
        html = fill(page, template, "pdf", fonts)

    date = datetime.datetime.fromisoformat(trace.document.date or _UNDATED).replace(tzinfo=datetime.UTC)
    record = json.dumps(dataclasses.asdict(rendering.current(language, template)), indent=1).encode()
    attachments = [
        weasyprint.Attachment(
            string=item.content, name=item.name, created=date, modified=date, relationship=item.relationship
        )
        for item in (*page.attachments, Attachment(rendering.RENDERING_FILE, record, "Supplement"))
    ]
    with _failed_images() as failures, _fixed_font_dates():
        content: bytes = weasyprint.HTML(string=html, url_fetcher=_fetcher(weasyprint, set(fonts.values()))).write_pdf(
            font_config=weasyprint.text.fonts.FontConfiguration(),
            finisher=lambda document, pdf: add_fields(document, pdf, trace.document.signoff),
            pdf_variant="pdf/a-3b",
            attachments=attachments,
            cache=typesetter.images,
            stylesheets=[weasyprint.CSS(string=_BREAK_WORDS)] if _has_long_word(html, trace) else [],
        )
    if failures:
        raise StdcalcError(f"an image cannot be drawn ({quoted(failures[0])}); check the logo and the template")
    return content


def _has_long_word(html: str, trace: Trace) -> bool:
    cells = re.findall(r"<t[dh][ >].*?</t[dh]>", html.replace(trace.digest, ""), re.DOTALL)
    return any(re.search(r"[^ \n]{28}", re.sub(r"<[^>]*>", " ", cell)) for cell in cells)


def _fetcher(weasyprint: Any, fonts: set[str]) -> Any:
    class OwnFilesOnly(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if not url.startswith("data:") and url not in fonts:
                raise ValueError("a report fetches no outside file")
            return super().fetch(url, headers)

    return OwnFilesOnly(allowed_protocols=("data", "file"))


@contextmanager
def _failed_images() -> Iterator[list[str]]:
    """WeasyPrint only logs an image that it drops; a report must not lose one silently."""
    failures: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if "image" in str(record.msg).lower():
                failures.append(str(record.args[-1]) if isinstance(record.args, tuple) and record.args else "")

    handler, logger = Collector(logging.ERROR), logging.getLogger("weasyprint")
    logger.addHandler(handler)
    try:
        yield failures
    finally:
        logger.removeHandler(handler)


@contextmanager
def _fixed_font_dates() -> Iterator[None]:
    """Without harfbuzz-subset, fontTools stamps the embedded fonts with the clock unless this is set."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
