"""Traced life and reliability calculations, as reports that people sign."""

from importlib import import_module
from typing import TYPE_CHECKING

from stdcalc.errors import StdcalcError
from stdcalc.version import __version__

if TYPE_CHECKING:
    from stdcalc import extension
    from stdcalc.api import calculate, read_trace, write_report
    from stdcalc.trace.trace import Trace

__all__ = ["StdcalcError", "Trace", "__version__", "calculate", "extension", "read_trace", "write_report"]


def __getattr__(name: str) -> object:
    # Imported on first use, so that `stdcalc --help` does not wait for NumPy.
    if name not in __all__:
        raise AttributeError(f"module 'stdcalc' has no attribute '{name}'")
    return import_module("stdcalc.extension") if name == "extension" else getattr(import_module("stdcalc.api"), name)
