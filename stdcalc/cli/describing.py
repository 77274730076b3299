"""`procedures`, `new` and `schema`."""

import json
from typing import Annotated

import typer

from stdcalc.cli.console import TEXTS, column_headings, say, show_table, worded
from stdcalc.cli.options import Language
from stdcalc.errors import StdcalcError
from stdcalc.messages import user_language


def procedures(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A procedure to describe.")] = None,
) -> None:
    """List the procedures, or describe one."""
    from stdcalc.engine import description, registry

    language = user_language()
    if name is None:
        show_table(column_headings("procedure", "answers"), description.procedure_rows(language), unbroken=(0,))
        say("")
        say(TEXTS.text("examples"))
        return
    procedure = registry.find(name)
    texts = procedure.catalogue
    say(f"{name}: {worded(texts.text('title'))}", "bold")
    say(texts.text("question"))
    say(texts.text("method"))
    say("")
    rows = [(row.key, row.meaning, row.takes, row.default) for row in description.input_rows(procedure, language)]
    show_table(column_headings("input", "meaning", "takes", "default"), rows, unbroken=(0, 3))
    say("")
    say(TEXTS.text("how-to-start", name=name))


def new(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A procedure, or a shipped example.")] = None,
    language: Annotated[Language | None, typer.Option(help="The language of the case's report and errors.")] = None,
) -> None:
    """Print a commented case that runs, or list the examples."""
    from stdcalc.case.language import stated_language
    from stdcalc.engine.description import starter

    if name is None:
        _list_examples()
        return
    text = starter(name, language.value if language else None)
    own_language = stated_language(text.encode())
    if language and language != own_language:
        raise StdcalcError(TEXTS.error("example-keeps-its-language", name=name, language=own_language))
    print(text, end="")


def _list_examples() -> None:
    from stdcalc.case.case import parse_case
    from stdcalc.engine.description import examples

    rows = []
    for name, path in examples().items():
        case = parse_case(path.read_bytes(), name).root
        rows.append((name, str(case.find("procedure")), str(case.find("title") or "")))
    rows.sort(key=lambda row: (row[1], row[0]))
    show_table(column_headings("example", "procedure", "title"), rows, unbroken=(0, 1))
    say("")
    say(TEXTS.text("how-to-save"))


def schema() -> None:
    """Print the JSON Schema of a case, for editors."""
    from stdcalc.engine.description import json_schema

    print(json.dumps(json_schema(), indent=1, ensure_ascii=False))


COMMANDS = (procedures, new, schema)
