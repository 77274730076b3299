"""Drawing the figures on a second core while WeasyPrint is imported and the formulas are set."""

import multiprocessing
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from stdcalc.report.resources import data_url
from stdcalc.trace.exhibits import Figure


def figure_urls(figures: Sequence[Figure], language: str, *, live_text: bool) -> list[str]:
    if not figures:
        return []
    from stdcalc.report.figures import draw

    return [data_url("image/svg+xml", draw(figure, language, live_text=live_text)) for figure in figures]


def _send(pipe: Connection, figures: Sequence[Figure], language: str) -> None:
    # On any failure the parent draws them itself, and reports it.
    with suppress(BaseException):
        pipe.send(figure_urls(figures, language, live_text=True))


@contextmanager
def drawing_ahead(figures: Sequence[Figure], language: str) -> Iterator[Callable[[], list[str]]]:
    """Gives a function that waits for the figures. It forks only where that is safe, and saves matplotlib's import."""

    def here() -> list[str]:
        return figure_urls(figures, language, live_text=True)

    alone = threading.active_count() == 1 and multiprocessing.parent_process() is None
    if not (figures and alone and sys.platform == "linux" and "matplotlib" not in sys.modules):
        yield here
        return
    context = multiprocessing.get_context("fork")
    incoming, outgoing = context.Pipe(duplex=False)
    child = context.Process(target=_send, args=(outgoing, figures, language), daemon=True)
    child.start()
    outgoing.close()

    def received() -> list[str]:
        try:
            return list(incoming.recv())
        except EOFError:
            return here()

    try:
        yield received
    finally:
        incoming.close()
        child.kill()
        child.join()
