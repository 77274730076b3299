"""Compiling LLVM's intermediate language for this processor, in memory. Nothing is written to disk."""

import ctypes
import threading
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

_LOCK = threading.Lock()
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_int64)


class Routine:
    """The function `i64 @run(ptr %arrays, i64 %size)` of a module. Other threads go on while it runs."""

    def __init__(self, source: str) -> None:
        from llvmlite import binding  # type: ignore[import-untyped]

        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        binding.check_jit_execution()
        machine = binding.Target.from_triple(binding.get_process_triple()).create_target_machine(
            cpu=binding.get_host_cpu_name(), features=binding.get_host_cpu_features().flatten(), opt=1, jit=True
        )
        module = binding.parse_assembly(source)
        module.verify()
        # The engine owns the code, so it must live as long as the function.
        self._engine = binding.create_mcjit_compiler(module, machine)
        self._engine.finalize_object()
        self.function = _SIGNATURE(self._engine.get_function_address("run"))

    def bound(self, arrays: Sequence[Any], size: int) -> "BoundRoutine":
        """The caller answers for it that each array is contiguous, and of the type and size that the code expects."""
        return BoundRoutine(self, arrays, size)


class BoundRoutine:
    """A routine with its arrays, whose addresses take longer to find than a short loop takes to run."""

    def __init__(self, routine: Routine, arrays: Sequence[Any], size: int) -> None:
        self._routine = routine
        # Held, so that their memory outlives the addresses.
        self._arrays = tuple(arrays)
        self._addresses = (ctypes.c_void_p * len(arrays))(*[array.ctypes.data for array in arrays])
        self._size = size

    def __call__(self, size: int | None = None) -> int:
        """A `size` takes only the start of the arrays."""
        assert size is None or 0 < size <= self._size
        return int(self._routine.function(self._addresses, size or self._size))


def compiled(source: str) -> Routine | None:
    """None on a system that forbids generated code or lacks the compiler. NumPy then gives the same numbers."""
    with _LOCK:
        return _compiled(source)


@lru_cache(maxsize=64)
def _compiled(source: str) -> Routine | None:
    try:
        return Routine(source)
    except (ImportError, OSError, RuntimeError):
        return None


def array_addresses(count: int) -> list[str]:
    """The lines that name the arrays `%array0`, `%array1` and so on."""
    lines = []
    for index in range(count):
        lines.append(f"%slot{index} = getelementptr ptr, ptr %arrays, i64 {index}")
        lines.append(f"%array{index} = load ptr, ptr %slot{index}")
    return lines
