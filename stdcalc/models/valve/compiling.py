"""Compiling the solver with numba, and keeping the machine code between runs."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba import extending
from numba.core import event

from stdcalc import limits

Function = TypeVar("Function", bound=Callable[..., Any])

# Division by zero gives inf, which rejects the step.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """For use inside the solver."""
    return cast(Function, extending.register_jitable(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """For the innermost loops, where a call would cost more than the work."""
    return cast(Function, extending.register_jitable(forceinline=True, **_OPTIONS)(function))


def merged(function: Function) -> Function:
    """Compiled as a part of its one caller. On its own it would have all that it calls optimised once more."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """Compiled at its first call, and run without the GIL.

    numba keeps the machine code beside the sources or, where they are read-only, in the user's cache folder.
    """
    # The cache is named after the function, and by itself watches only the file that holds it.
    function.__qualname__ += f"_{_sources_stamp()}"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:
        # No folder can be written to, so each process compiles for itself.
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))


def _sources_stamp() -> str:
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    sizes = f"{limits.SOLVER_STEPS} {limits.VALVE_BLOCKS}".encode()
    return hashlib.sha256(b"".join([*sources, sizes])).hexdigest()[:12]


class _CompileListener(event.Listener):  # type: ignore[misc]
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = announce
        self._has_announced = False

    def on_start(self, _event: object) -> None:
        if not self._has_announced:
            self._has_announced = True
            self._announce()

    def on_end(self, _event: object) -> None:
        pass


def on_compiling(announce: Callable[[], None]) -> Any:
    """A context in which `announce` is called once, if the cache does not hold the compiled solver."""
    return event.install_listener("numba:compile", _CompileListener(announce))
