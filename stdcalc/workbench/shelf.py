"""The last few things of a kind, kept in memory for the page to ask for again."""

import threading
from typing import Generic, TypeVar

from stdcalc.errors import UnplacedError
from stdcalc.workbench.texts import TEXTS

Item = TypeVar("Item")


class ForgottenError(UnplacedError):
    """The page has to send or compute it again."""


class Shelf(Generic[Item]):
    def __init__(self, size: int) -> None:
        self._size = size
        self._items: dict[str, Item] = {}
        self._lock = threading.Lock()

    def put(self, key: str, item: Item) -> str:
        with self._lock:
            self._items.pop(key, None)
            self._items[key] = item
            if len(self._items) > self._size:
                del self._items[next(iter(self._items))]
        return key

    def get(self, key: str) -> Item:
        item = self._items.get(key)
        if item is None:
            raise ForgottenError(TEXTS.error("forgotten"))
        self.put(key, item)
        return item
