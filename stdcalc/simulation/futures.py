"""Waiting for many futures, few at a time."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

Result = TypeVar("Result")


def in_order(submit: Callable[[int], Any], wait: Callable[[Any], Result], count: int, window: int) -> Iterator[Result]:
    """The results of `count` futures, of which at most `window` are pending at a time."""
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
