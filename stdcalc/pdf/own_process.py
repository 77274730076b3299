"""Drawing pages in a process of their own, which ends when it has worked too long.

A few hundred bytes of patterns or masks can keep PDFium busy for days, and nothing can stop it within a process. As a
library stdcalc starts no process, so a program that takes files from strangers asks for one with
`drawing_in_own_process`.
"""

import atexit
import json
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import TypeVar

Word = TypeVar("Word", bound=str)

_LOOK_EVERY_SECONDS = 0.1
# PDFium is not safe for threads.
PDFIUM_LOCK = threading.Lock()

_has_own_process: ContextVar[bool] = ContextVar("has_own_process", default=False)


class NotDrawnError(Exception):
    """The process has run out of time, or has crashed."""


@contextmanager
def drawing_in_own_process() -> Iterator[None]:
    token = _has_own_process.set(True)
    try:
        yield
    finally:
        _has_own_process.reset(token)


def drawn(job: Callable[[], list[Word]], seconds: float) -> list[Word]:
    """The job's result. It must be picklable, and in a process of its own it has this much processor time."""
    with PDFIUM_LOCK:
        if not _has_own_process.get():
            return job()
        try:
            answer = _ask(_process(), job, seconds)
        except BaseException:
            _end(_process())
            _process.cache_clear()
            raise
    if "error" in answer:
        raise ValueError(answer["error"][0])
    return answer["result"]


@cache
def _process() -> "subprocess.Popen[bytes]":
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
    )
    atexit.register(_end, process)
    return process


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError, ValueError):
        process.communicate()


def _ask(process: "subprocess.Popen[bytes]", job: Callable[[], list[Word]], seconds: float) -> dict[str, list[Word]]:
    assert process.stdin is not None
    assert process.stdout is not None
    try:
        pickle.dump((job, seconds), process.stdin)
        process.stdin.flush()
        answer: dict[str, list[Word]] = json.loads(process.stdout.readline())
    except (OSError, ValueError):
        raise NotDrawnError from None
    return answer


def _serve() -> None:
    """It ends with its standard input."""
    while True:
        job, seconds = pickle.load(sys.stdin.buffer)
        is_done = threading.Event()
        threading.Thread(target=_end_when_overdue, args=(time.process_time() + seconds, is_done), daemon=True).start()
        try:
            answer = {"result": job()}
        except Exception as error:
            answer = {"error": [str(error)]}
        is_done.set()
        print(json.dumps(answer), flush=True)


def _end_when_overdue(deadline: float, is_done: threading.Event) -> None:
    while not is_done.wait(_LOOK_EVERY_SECONDS):
        if time.process_time() > deadline:
            os._exit(1)


if __name__ == "__main__":
    _serve()
