"""`run` and `report`."""

from pathlib import Path
from typing import Annotated

import typer

from stdcalc.cli.console import FAILS, HOLDS, TEXTS, progress, show
from stdcalc.cli.options import Language, Template

Workers = Annotated[
    int | None, typer.Option(min=1, max=1024, help="Cores to use; by default, all. No result depends on it.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Simulate on this dask.distributed scheduler.")]


def run(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A YAML case.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the trace alone.")] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Compute a case and show its steps, verdict and answer."""
    from stdcalc.api import calculate

    with progress(TEXTS.text("progress.calculating")):
        trace = calculate(case, workers=workers, scheduler=scheduler)
    if as_json:
        print(trace.to_json(), end="")
    else:
        from stdcalc.document.summary import summary_blocks
        from stdcalc.render.terminal import render_terminal

        show(render_terminal(summary_blocks(trace)))
    raise typer.Exit(HOLDS if trace.holds else FAILS)


def report(
    cases: Annotated[list[Path], typer.Argument(metavar="CASE...", help="Cases, folders of cases, or stored traces.")],
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE_OR_FOLDER", help="A .pdf, .html, .docx or folder."),
    ] = None,
    language: Annotated[Language | None, typer.Option(help="The report's language; by default, the case's.")] = None,
    template: Template = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Write each case's report: by default a PDF of the same name, in the current folder."""
    from stdcalc.cli.batch import Options, write_reports

    options = Options(language.value if language else None, template, workers, scheduler)
    raise typer.Exit(write_reports(cases, output, options))


COMMANDS = (run, report)
