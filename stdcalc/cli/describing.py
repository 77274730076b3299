"""`procedures`, `new` and `schema`."""

import json
from typing import Annotated

import typer

from stdcalc.cli.console import say, show


def procedures(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A procedure to describe.")] = None,
) -> None:
    """List the procedures, or describe one."""
    from stdcalc.engine import description, registry
    from stdcalc.report.terminal import grid

    if name is None:
        show([grid(("Procedure", "Answers"), description.procedure_rows(), unbroken=(0,))])
        return
    procedure = registry.find(name)
    say(f"{name}: {procedure.catalogue.text('title').en}", "bold")
    say(f"{procedure.catalogue.text('question').en}\n{procedure.catalogue.text('method').en}\n")
    rows = [(row.key, row.meaning, row.takes, row.default) for row in description.input_rows(procedure)]
    show([grid(("Input", "Meaning", "Takes", "Default"), rows, unbroken=(0, 3))])
    say(f"\n'stdcalc new {name}' prints a case to start from; running it shows the results' names.")


def new(name: Annotated[str, typer.Argument(metavar="NAME", help="A procedure, or a shipped example.")]) -> None:
    """Print a commented case that runs."""
    from stdcalc.engine.description import starter

    print(starter(name), end="")


def schema() -> None:
    """Print the JSON Schema of a case, for editors."""
    from stdcalc.engine.description import json_schema

    print(json.dumps(json_schema(), indent=1, ensure_ascii=False))


COMMANDS = (procedures, new, schema)
