"""Filling the templates. An organisation's folder is searched first, and all of it runs in Jinja's sandbox."""

from pathlib import Path

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from stdcalc.errors import StdcalcError, printable
from stdcalc.files import shipped
from stdcalc.report.page import Page
from stdcalc.report.resources import data_url

OVERRIDES = ("report.html", "custom.css")


def check_template(folder: Path) -> None:
    if not any((folder / name).is_file() for name in OVERRIDES):
        raise StdcalcError(f"{folder}: a template folder must hold {' or '.join(OVERRIDES)}")


def fill(page: Page, template: Path | None, medium: str, font_urls: dict[str, str]) -> str:
    if template is not None:
        check_template(template)
    environment = ImmutableSandboxedEnvironment(
        loader=jinja2.FileSystemLoader([*filter(None, [template]), shipped("templates")]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "page": page,
        "trace": page.trace,
        "say": page.say,
        "word": page.word,
        "medium": medium,
        "fonts": font_urls,
        "logo": _logo_url(page),
        "data_url": data_url,
    }
    try:
        return environment.get_template("report.html").render()
    except Exception as error:
        if template is None:
            raise
        line = f", line {error.lineno} of {error.name}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        raise StdcalcError(printable(f"{template}{line}: the template fails: {error}")) from None


def _logo_url(page: Page) -> str:
    content = page.trace.contents.get(page.trace.document.logo)
    if content is None:
        return ""
    kind = {b"\x89P": "png", b"\xff\xd8": "jpeg"}.get(content[:2], "svg+xml")
    return data_url(f"image/{kind}", content)
