"""Running tasks on a dask.distributed cluster."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from stdcalc.errors import StdcalcError, quoted
from stdcalc.messages import Catalogue
from stdcalc.simulation.futures import in_order
from stdcalc.version import __version__

Result = TypeVar("Result")

_TEXTS = Catalogue.beside(__file__)
_CONNECT_SECONDS = 5
_WORKER_WAIT_SECONDS = 30
_TASKS_PER_THREAD = 4


def on_cluster(task: Callable[[int], Result], count: int, address: str) -> Iterator[Result]:
    with _connect(address) as client:
        checked = _WithSameLibraries(task, _libraries())
        threads = max(sum(client.nthreads().values()), 2)
        yield from in_order(
            lambda index: client.submit(checked, index, pure=False),
            lambda future: _result(future, client, address),
            count,
            window=_TASKS_PER_THREAD * threads,
        )


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise StdcalcError(_TEXTS.error("needs-dask")) from None
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise StdcalcError(_TEXTS.error("no-scheduler", address=quoted(address))) from None


def _result(future: Any, client: Any, address: str) -> Any:
    while True:
        try:
            return future.result(timeout=_WORKER_WAIT_SECONDS)
        except TimeoutError:
            if not client.nthreads():
                raise StdcalcError(_TEXTS.error("no-worker", address=quoted(address))) from None
        except Exception as error:
            cause = quoted(repr(error))
            raise StdcalcError(_TEXTS.error("cluster-failed", address=quoted(address), cause=cause)) from None


def _libraries() -> str:
    return f"stdcalc {__version__}, numpy {np.__version__}"


@dataclass(frozen=True)
class _WithSameLibraries:
    """A worker with other libraries could draw other numbers from the same seed."""

    task: Callable[[int], Any]
    expected: str

    def __call__(self, index: int) -> Any:
        if _libraries() != self.expected:
            raise RuntimeError(_libraries())
        return self.task(index)
