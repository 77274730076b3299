"""The command line. Each command imports what it needs, so that none pays for the others."""

import gc
import os
import sys
from typing import Annotated

import typer

from stdcalc.cli import auditing, calculating, describing, serving, signing
from stdcalc.cli.console import BAD_INPUT, INTERRUPTED, complain, internal_error, prepare_process
from stdcalc.errors import StdcalcError
from stdcalc.version import __version__

app = typer.Typer(
    name="stdcalc",
    help="Traced life and reliability calculations, as reports that people sign.",
    epilog=(
        "To start: 'stdcalc new residual-life > case.yaml', then 'stdcalc report case.yaml'.\n\n"
        "Exit status: 0 all holds; 1 a requirement, expectation, comparison or verification fails; 2 bad input."
    ),
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (*calculating.COMMANDS, *auditing.COMMANDS, *signing.COMMANDS, *describing.COMMANDS, *serving.COMMANDS):
    # Without a short help of its own, the list of commands cuts each sentence off.
    app.command(short_help=(_command.__doc__ or "").partition("\n")[0])(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"stdcalc {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    prepare_process()
    try:
        execute(sys.argv[1:])
    finally:
        # Spares the last collection at exit.
        gc.freeze()


def execute(arguments: list[str]) -> None:
    """Always ends in `SystemExit`."""
    try:
        app(arguments, prog_name="stdcalc")
    except StdcalcError as error:
        complain(error)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        if os.environ.get("STDCALC_DEBUG"):
            raise
        complain(internal_error(error))
        sys.exit(BAD_INPUT)
