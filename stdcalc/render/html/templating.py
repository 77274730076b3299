"""Filling the templates. An organisation's folder is searched first, and all of it runs in Jinja's sandbox."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import jinja2
from jinja2 import meta, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from stdcalc.document.blocks import Contents, Heading
from stdcalc.errors import StdcalcError, printable
from stdcalc.files import shipped
from stdcalc.render.html.writer import BlockWriter
from stdcalc.render.images import data_url
from stdcalc.render.texts import TEXTS

_OVERRIDES = ("report.html", "custom.css")


def check_template(folder: Path) -> None:
    if not any((folder / name).is_file() for name in _OVERRIDES):
        raise StdcalcError(TEXTS.error("empty-template", folder=str(folder)))


def own_files(folder: Path) -> list[Path]:
    """The pages and style sheets in the folder, and every other file of it that they can include."""
    files = sorted(path for path in folder.iterdir() if path.suffix in (".html", ".css") and path.is_file())
    # The list grows while it is read.
    for file in files:
        for name in meta.find_referenced_templates(_parsed(file)):
            files += [path for path in _possibly_included(folder, name) if path.is_file() and path not in files]
    return files


def _possibly_included(folder: Path, name: str | None) -> list[Path]:
    """A name that the template computes is None, and may be that of any file. Jinja loads none from outside."""
    if name is None:
        return sorted(folder.rglob("*"))
    return [] if ".." in name else [folder / name]


def replaced_blocks(folder: Path) -> set[str]:
    """The blocks that an organisation's pages name."""
    check_template(folder)
    return {block.name for file in own_files(folder) for block in _parsed(file).find_all(nodes.Block)}


def _parsed(file: Path) -> nodes.Template:
    try:
        return _own_environment().parse(file.read_text("utf-8"))
    except (jinja2.TemplateSyntaxError, OSError, UnicodeError):
        # If the report uses this file, filling it will say what is wrong.
        return _own_environment().parse("")


@dataclass(frozen=True)
class Template:
    """Ours, or an organisation's `folder`. `variables` gives what such a folder's pages can use beside the report."""

    folder: Path | None = None
    variables: Callable[[BlockWriter], Mapping[str, object]] = lambda _writer: {}

    @property
    def names_fonts(self) -> bool:
        return self.folder is not None and any(b"font-family" in path.read_bytes() for path in own_files(self.folder))

    def fill(self, writer: BlockWriter, body_classes: Sequence[str] = ()) -> str:
        report = writer.report
        variables = {
            "report": _ReportView(writer),
            "medium": writer.medium.name,
            "fonts": writer.medium.font_urls,
            "logo": data_url(report.logo.media_type, report.logo.content) if report.logo else "",
            "data_url": data_url,
            "body_classes": " ".join(body_classes),
        }
        if self.folder is None:
            return _own_environment().get_template("report.html").render(variables)
        check_template(self.folder)
        # Its files may have changed since the last report, and macros that they import see only globals.
        environment = _environment(self.folder)
        environment.globals |= {**variables, **self.variables(writer)}
        with _failures_explained(self.folder):
            return environment.get_template("report.html").render()


def _environment(folder: Path | None) -> jinja2.Environment:
    folders = [folder, shipped("templates")] if folder else [shipped("templates")]
    return ImmutableSandboxedEnvironment(
        loader=jinja2.FileSystemLoader(folders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


@cache
def _own_environment() -> jinja2.Environment:
    return _environment(None)


def compile_own_templates() -> None:
    for name in ("report.html", "base.html", "common.css", "pdf.css", "custom.css"):
        _own_environment().get_template(name)


@contextmanager
def _failures_explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except StdcalcError:
        raise
    except jinja2.TemplateSyntaxError as error:
        place = {"folder": str(folder), "line": str(error.lineno), "file": error.name or ""}
        raise StdcalcError(TEXTS.error("template-fails-at", cause=printable(error.message or ""), **place)) from None
    except Exception as error:
        raise StdcalcError(TEXTS.error("template-fails", folder=str(folder), cause=printable(str(error)))) from None


class _ReportView:
    """The report as `base.html` sees it."""

    def __init__(self, writer: BlockWriter) -> None:
        report = writer.report
        self._writer = writer
        self._shown: set[str] = set()
        self.language = report.language
        self.layout = report.layout
        self.title = report.title
        self.organisation = report.organisation
        self.identity = [(fact.label, Markup(writer.inline.content(fact.content))) for fact in report.identity]
        self.date = report.date
        self.program = report.program
        self.running = report.running
        self.page_word = report.page_word
        self.of_word = report.of_word

    def parts(self, *names: str) -> Markup:
        self._shown.update(names)
        return Markup("\n".join(self._writer.sequence(self._writer.report.parts[name]) for name in names))

    def parts_left_out(self, *names: str) -> Markup:
        """Those that a replaced block has not shown. A template written without them must not lose them."""
        return self.parts(*(name for name in names if name not in self._shown))

    @property
    def contents(self) -> Contents:
        return next(block for block in self._writer.report.parts["contents"] if isinstance(block, Contents))

    @property
    def sections(self) -> list[Heading]:
        return [heading for heading in self.contents.headings if heading.level == 1]
