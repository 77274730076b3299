"""Running numbered tasks on threads or on a cluster. Results come back in order, so nothing depends on who ran them."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from typing import Generic, TypeVar

from stdcalc.errors import Cause
from stdcalc.simulation.cluster import on_cluster
from stdcalc.simulation.futures import in_order

Result = TypeVar("Result")


@dataclass(frozen=True)
class Execution:
    """`workers` threads, by default one for each core; or else the dask.distributed `scheduler`."""

    workers: int | None = None
    scheduler: str | None = None


class Watcher:
    """Hears what a long calculation is doing, and may stop it by raising. This one ignores it."""

    def progress(self, done: int, total: int) -> None:
        pass

    def message(self, text: Cause) -> None:
        pass

    def poll(self) -> None:
        """Called many times a second, from any thread, inside work that has no progress to tell for a long time."""


class _TaskWatcher(Watcher):
    """Keeps a task quiet, and stops it once its result is not wanted any more."""

    def __init__(self, outer: Watcher) -> None:
        self._outer = outer
        self.abandoned = threading.Event()

    def poll(self) -> None:
        if self.abandoned.is_set():
            raise CancelledError
        self._outer.poll()


_execution = ContextVar("execution", default=Execution())  # noqa: B039
watcher = ContextVar("watcher", default=Watcher())  # noqa: B039


@contextmanager
def executing(execution: Execution) -> Iterator[None]:
    token = _execution.set(execution)
    try:
        yield
    finally:
        _execution.reset(token)


@contextmanager
def watched_by(listener: Watcher) -> Iterator[None]:
    token = watcher.set(listener)
    try:
        yield
    finally:
        watcher.reset(token)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_tasks(task: Callable[[int], Result], count: int) -> Iterator[Result]:
    """task(0), task(1), … with few in flight, so that memory is bounded and Ctrl-C is prompt."""
    execution = _execution.get()
    workers = min(execution.workers or cores(), count)
    if execution.scheduler:
        results = on_cluster(_Alone(task, Watcher()), count, execution.scheduler)
    elif workers > 1:
        results = _on_threads(task, count, workers)
    else:
        results = map(_Alone(task, _TaskWatcher(watcher.get())), range(count))
    for done, result in enumerate(results, 1):
        watcher.get().progress(done, count)
        yield result


@dataclass(frozen=True)
class _Alone(Generic[Result]):
    """A task that runs its own tasks one by one and quietly, so that no pool starts inside another."""

    task: Callable[[int], Result]
    listener: Watcher

    def __call__(self, index: int) -> Result:
        with executing(Execution(workers=1)), watched_by(self.listener):
            return self.task(index)


def _on_threads(task: Callable[[int], Result], count: int, workers: int) -> Iterator[Result]:
    listener = _TaskWatcher(watcher.get())
    with ThreadPoolExecutor(workers) as pool:
        try:
            yield from in_order(
                lambda index: pool.submit(copy_context().run, _Alone(task, listener), index),
                lambda future: future.result(),
                count,
                window=3 * workers,
            )
        finally:
            # The pool waits for its running tasks, so they must hear of an error or of Ctrl-C.
            listener.abandoned.set()
