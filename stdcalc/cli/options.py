"""The options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stdcalc.messages import LANGUAGES

Language = StrEnum("Language", {language: language for language in LANGUAGES})  # type: ignore[misc]

Template = Annotated[Path | None, typer.Option(metavar="FOLDER", help="An organisation's report.html and custom.css.")]
