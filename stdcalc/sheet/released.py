"""The names under which release 0.1.0 offered what now belongs to a part of the sheet. Plug-ins may use them."""

from operator import attrgetter
from typing import TYPE_CHECKING, Any

_MOVED = {
    "cite": "sources.cite",
    "column": "exhibits.column",
    "depart": "sources.depart",
    "equation": "model.equation",
    "prefix": "_scope.prefix",
    "row_names": "_scope.row_names",
    "table": "exhibits.table",
    "texts": "_scope.texts",
    "valid_while": "model.valid_while",
    "variable": "model.variable",
}


class ReleasedNames:
    # Hidden from the type checker, so that our own code cannot lean on the old names.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in _MOVED:
                raise AttributeError(f"'Sheet' object has no attribute '{name}'")
            return attrgetter(_MOVED[name])(self)

        def note(self, given: Any, named: Any = None) -> Any:
            return self.read(given, named=named)
