"""Standard output for results; standard error for errors and progress."""

import gc
import io
import logging
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING

from rich.console import Console, RenderableType
from rich.text import Text

from stdcalc import messages
from stdcalc.errors import Cause, printable
from stdcalc.simulation.execution import Watcher, watched_by

if TYPE_CHECKING:
    from rich.progress import Progress

TEXTS = messages.Catalogue.beside(__file__)

# Exit statuses
HOLDS = 0
FAILS = 1
BAD_INPUT = 2
INTERRUPTED = 130

_PIPE_COLUMNS = 160
_QUIET_SECONDS = 0.5


def prepare_process() -> None:
    # Libraries' logs would otherwise reach the terminal, tracebacks and all.
    logging.getLogger().addHandler(logging.NullHandler())
    # Imports and page layout make millions of objects that all stay alive; collecting often finds nothing.
    gc.set_threshold(1_000_000, 20, 20)
    # Redirected output is UTF-8 on every system, so that `new > case.yaml` and `--json` can be read back.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


def show(items: Iterable[RenderableType]) -> None:
    console = Console(width=None if sys.stdout.isatty() else _PIPE_COLUMNS, highlight=False, markup=False, emoji=False)
    for item in items:
        console.print(item, soft_wrap=isinstance(item, Text))


def worded(text: Cause) -> str:
    """In the language of the user's locale."""
    return messages.say(text, messages.user_language())


def say(line: Cause, style: str = "") -> None:
    show([Text(printable(worded(line)), style=style)])


def show_table(
    headings: Sequence[messages.Argument], rows: Iterable[Sequence[messages.Argument]], unbroken: Sequence[int] = ()
) -> None:
    """The columns whose indices are in `unbroken` are not wrapped."""
    from stdcalc.render.terminal import grid

    def in_words(cells: Sequence[messages.Argument]) -> list[str]:
        return [messages.say(cell, messages.user_language()) for cell in cells]

    show([grid(in_words(headings), map(in_words, rows), unbroken)])


def column_headings(*keys: str) -> list[messages.Argument]:
    """An empty key gives a column without a heading."""
    return [TEXTS.text(f"column.{key}") if key else "" for key in keys]


def complain(message: object) -> None:
    print(printable(str(message)), file=sys.stderr)


def internal_error(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return worded(TEXTS.error("out-of-memory"))
    return worded(TEXTS.error("internal", error=repr(error)))


class ProgressBar(Watcher):
    """Appears on a terminal, and only once the work has proved slow."""

    def __init__(self, label: Cause) -> None:
        self._label = label
        self._started = monotonic()
        self._bar: Progress | None = None

    def progress(self, done: int, total: int) -> None:
        if self._bar is None and sys.stderr.isatty() and monotonic() - self._started > _QUIET_SECONDS:
            from rich.progress import Progress

            self._bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty())
            self._bar.add_task(worded(self._label))
            self._bar.start()
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=done, total=total)

    def message(self, text: Cause) -> None:
        complain(worded(text))

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()


@contextmanager
def progress(label: Cause) -> Iterator[ProgressBar]:
    bar = ProgressBar(label)
    try:
        with watched_by(bar):
            yield bar
    finally:
        bar.close()
