"""`serve`."""

from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from stdcalc.cli.console import complain, worded
from stdcalc.errors import StdcalcError

_EXTRA_LIBRARIES = ("starlette", "uvicorn")


def serve(
    folder: Annotated[Path, typer.Argument(metavar="[FOLDER]", help="The folder of the cases.")] = Path(),
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="By default 8646 or the next free one; 0 for any.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the workbench: a form beside the live report, in the browser."""
    from stdcalc.workbench.texts import TEXTS

    if not all(map(find_spec, _EXTRA_LIBRARIES)):
        raise StdcalcError(TEXTS.error("extra-missing"))
    import threading
    import webbrowser

    from stdcalc.workbench.server import Workbench

    workbench = Workbench(folder, port)
    print(workbench.url, flush=True)
    complain(worded(TEXTS.text("serving", folder=str(workbench.workspace.root))))
    if not no_browser:
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=(workbench.url,), daemon=True).start()
    # Ctrl-C is the way to end it, and no failure.
    with suppress(KeyboardInterrupt):
        workbench.serve_until_stopped()


COMMANDS = (serve,)
