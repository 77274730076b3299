"""Long work, done one piece at a time beside the server, and dropped when nobody waits for it any more."""

import asyncio
import json
import queue
import threading
from collections.abc import AsyncIterator, Callable
from concurrent.futures import Future

from stdcalc.errors import StdcalcError
from stdcalc.simulation.execution import Watcher, watched_by
from stdcalc.workbench.texts import TEXTS

_SECONDS_BETWEEN_NEWS = 0.3


class _Dropped(BaseException):
    """Not an `Exception`, so that no procedure takes it for a failure of its own."""


class Job(Watcher):
    def __init__(self, work: Callable[[], object]) -> None:
        self._work = work
        self._dropped = threading.Event()
        self.result: Future[object] = Future()
        self.share_done: float | None = None

    def progress(self, done: int, total: int) -> None:
        self.share_done = done / total
        self.poll()

    def poll(self) -> None:
        if self._dropped.is_set():
            raise _Dropped

    def drop(self) -> None:
        self._dropped.set()

    def run(self) -> None:
        if not self.result.set_running_or_notify_cancel():
            return
        try:
            self.poll()
            with watched_by(self):
                self.result.set_result(self._work())
        except _Dropped:
            self.result.set_exception(StdcalcError(TEXTS.error("stopped")))
        except Exception as error:
            self.result.set_exception(error)


class Worker:
    """One thread does all calculating and typesetting, so that a newer edit never competes with an older one."""

    def __init__(self) -> None:
        self._waiting: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._current: Job | None = None
        self._is_closed = False
        threading.Thread(target=self._serve, name="workbench", daemon=True).start()

    def _serve(self) -> None:
        while job := self._waiting.get():
            self._current = job
            if self._is_closed:
                job.drop()
            job.run()
            self._current = None

    def start(self, work: Callable[[], object]) -> Job:
        job = Job(work)
        self._waiting.put(job)
        return job

    def close(self) -> None:
        self._is_closed = True
        if job := self._current:
            job.drop()
        self._waiting.put(None)


async def finished(job: Job) -> object:
    return await asyncio.wrap_future(job.result)


async def news_of(
    worker: Worker, work: Callable[[], object], explain: Callable[[Exception], str]
) -> AsyncIterator[bytes]:
    """Lines of JSON: the progress now and then, and last the result or the error.

    The page stops a job by closing the connection, which also covers a reload and a closed tab.
    """
    job = worker.start(work)
    result = asyncio.wrap_future(job.result)
    # The error of a dropped job is of interest to nobody.
    result.add_done_callback(lambda done: done.cancelled() or done.exception())
    try:
        while not result.done():
            await asyncio.wait([result], timeout=_SECONDS_BETWEEN_NEWS)
            if not result.done():
                yield _line({"progress": job.share_done, "waiting": not job.result.running()})
        try:
            yield _line({"result": result.result()})
        except Exception as error:
            yield _line({"error": explain(error)})
    finally:
        job.drop()


def _line(data: object) -> bytes:
    return json.dumps(data).encode() + b"\n"
