"""`procedures`, `new` and `schema`."""

import json
from typing import Annotated

import typer

from stdcalc.cli.console import TEXTS, say, show, worded
from stdcalc.messages import user_language


def procedures(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A procedure to describe.")] = None,
) -> None:
    """List the procedures, or describe one."""
    from stdcalc.engine import description, registry
    from stdcalc.render.terminal import grid

    def headings(*keys: str) -> list[str]:
        return [worded(TEXTS.text(f"heading.{key}")) for key in keys]

    language = user_language()
    if name is None:
        show([grid(headings("procedure", "answers"), description.procedure_rows(language), unbroken=(0,)), ""])
        say(TEXTS.text("examples", names=", ".join(description.examples())))
        return
    texts = registry.find(name).catalogue
    say(f"{name}: {worded(texts.text('title'))}", "bold")
    say(texts.text("question"))
    say(texts.text("method"))
    rows = [
        (row.key, row.meaning, row.takes, row.default) for row in description.input_rows(registry.find(name), language)
    ]
    show(["", grid(headings("input", "meaning", "takes", "default"), rows, unbroken=(0, 3)), ""])
    say(TEXTS.text("how-to-start", name=name))


def new(name: Annotated[str, typer.Argument(metavar="NAME", help="A procedure, or a shipped example.")]) -> None:
    """Print a commented case that runs."""
    from stdcalc.engine.description import starter

    print(starter(name), end="")


def schema() -> None:
    """Print the JSON Schema of a case, for editors."""
    from stdcalc.engine.description import json_schema

    print(json.dumps(json_schema(), indent=1, ensure_ascii=False))


COMMANDS = (procedures, new, schema)
