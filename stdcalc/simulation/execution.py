"""Running numbered tasks on threads or on a cluster. Results come back in order, so nothing depends on who ran them."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

from stdcalc.errors import UnplacedError, quoted

Result = TypeVar("Result")

_CONNECT_SECONDS = 5
_WORKER_WAIT_SECONDS = 30


@dataclass(frozen=True)
class Execution:
    workers: int | None = None
    scheduler: str | None = None


class Watcher:
    """Hears what a long calculation is doing. This one ignores it."""

    def progress(self, done: int, total: int) -> None:
        pass

    def message(self, text: str) -> None:
        pass


_execution = ContextVar("execution", default=Execution())  # noqa: B039
watcher = ContextVar("watcher", default=Watcher())  # noqa: B039


@contextmanager
def executing(execution: Execution) -> Iterator[None]:
    token = _execution.set(execution)
    try:
        yield
    finally:
        _execution.reset(token)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_tasks(task: Callable[[int], Result], count: int) -> Iterator[Result]:
    """task(0), task(1), … with few in flight, so that memory is bounded and Ctrl-C is prompt."""
    execution = _execution.get()
    results = (
        _on_cluster(task, count, execution.scheduler) if execution.scheduler else _on_threads(task, count, execution)
    )
    for done, result in enumerate(results, 1):
        watcher.get().progress(done, count)
        yield result


def _windowed(submit: Callable[[int], Any], wait: Callable[[Any], Result], count: int, window: int) -> Iterator[Result]:
    pending: deque[Any] = deque()
    try:
        for index in range(count):
            pending.append(submit(index))
            if len(pending) >= window:
                yield wait(pending.popleft())
        while pending:
            yield wait(pending.popleft())
    finally:
        for future in pending:
            future.cancel()


def _on_threads(task: Callable[[int], Result], count: int, execution: Execution) -> Iterator[Result]:
    workers = min(execution.workers or cores(), count)
    with ThreadPoolExecutor(workers) as pool:
        yield from _windowed(lambda index: pool.submit(task, index), lambda future: future.result(), count, 3 * workers)


def _on_cluster(task: Callable[[int], Result], count: int, address: str) -> Iterator[Result]:
    try:
        import distributed
    except ImportError:
        raise UnplacedError("--scheduler needs dask.distributed; install stdcalc with its 'cluster' extra") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise UnplacedError(
            f"no scheduler answers at {quoted(address)}; start one with 'dask scheduler' and give its tcp:// address"
        ) from None

    def wait(future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=_WORKER_WAIT_SECONDS)
            except TimeoutError:
                if not client.nthreads():
                    raise UnplacedError(
                        f"the scheduler at {quoted(address)} has no worker; start 'dask worker'"
                    ) from None
            except Exception as error:
                raise UnplacedError(
                    f"the cluster at {quoted(address)} failed ({quoted(repr(error))}); "
                    "check that it is running, with the same stdcalc on every worker"
                ) from None

    with client:
        # A worker with other libraries could draw other numbers from the same seed.
        checked = _SameLibraries(task, _libraries())
        window = 4 * max(sum(client.nthreads().values()), 2)
        yield from _windowed(lambda index: client.submit(checked, index, pure=False), wait, count, window)


def _libraries() -> tuple[str, str]:
    import numpy

    from stdcalc.version import __version__

    return __version__, numpy.__version__


@dataclass(frozen=True)
class _SameLibraries:
    task: Callable[[int], Any]
    expected: tuple[str, str]

    def __call__(self, index: int) -> Any:
        if _libraries() != self.expected:
            raise RuntimeError("stdcalc {}, numpy {}".format(*_libraries()))
        return self.task(index)
