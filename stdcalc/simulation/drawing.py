"""Rows of standard uniform and normal numbers: by NumPy, or the very same numbers by a compiled loop, twice as fast.

NumPy calls a function for each number, and branches on the sign of each normal one. The loop keeps the SFC64 generator
in registers. NumPy's ziggurat takes 99 % of normal numbers straight from a table of strips, and so does the loop; it
leaves the rest to NumPy's C function. The table is measured on NumPy, and the loop is used only if it then repeats
NumPy's numbers.
"""

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.arrays import Floats
from stdcalc.simulation.drawing_loop import PLACE_BITS, PLACE_SHIFT, SOURCE, STRIPS, WORDS
from stdcalc.simulation.machine_code import Routine, compiled

# A strip's edge is found to this many bits, and rounded inwards.
_EDGE_BITS = 10
_NUMBERS_COMPARED = 20_000


def draw_standard(generator: np.random.Generator, is_uniform: Sequence[bool], draws: Floats) -> None:
    """Row after row."""
    for row, is_row_uniform in zip(draws, is_uniform, strict=True):
        if is_row_uniform:
            generator.random(out=row)
        else:
            generator.standard_normal(out=row)


@dataclass(frozen=True, eq=False)
class _Loop:
    """By strip, the positive ones first: the number at place 1, and the place below which the table alone decides."""

    routine: Routine
    widths: Floats
    edges: NDArray[np.int64]
    address_of_numpys_normal: int


class Drawer:
    """Does `draw_standard` into the same `draws` again and again, for one thread. With a `loop`, it uses that."""

    def __init__(self, is_uniform: Sequence[bool], draws: Floats, loop: _Loop | None = None) -> None:
        self._is_uniform = is_uniform
        self._draws = draws
        self._generator = _new_generator()
        self._routine = None
        if loop and is_uniform:
            # Machine code checks nothing.
            assert len(draws) == len(is_uniform) and draws.dtype == np.float64 and draws[0].flags.c_contiguous
            call = [loop.address_of_numpys_normal, self._generator.bit_generator.ctypes.bit_generator.value, len(draws)]
            tables = [loop.widths, loop.edges, np.array(call, np.uint64), np.array(is_uniform, bool)]
            self._routine = loop.routine.bound([_state_of(self._generator), *tables, *draws], draws.shape[1])

    def start_as(self, generator: np.random.Generator) -> None:
        """Go on from where this SFC64 generator stands. It is not moved itself."""
        self._generator.bit_generator.state = generator.bit_generator.state

    def fill(self, size: int) -> None:
        """The first `size` numbers of each row."""
        if self._routine:
            self._routine(size)
        else:
            draw_standard(self._generator, self._is_uniform, self._draws[:, :size])


@cache
def compiled_loop() -> _Loop | None:
    """None on a system that cannot compile, or whose NumPy draws in another way."""
    generator = _new_generator()
    routine = compiled(SOURCE)
    address = _address_of_numpys_normal()
    is_state_as_expected = np.array_equal(_state_of(generator), generator.bit_generator.state["state"]["state"])
    if not (routine and address and is_state_as_expected):
        return None
    widths, edges = np.transpose([_measure_strip(generator, strip) for strip in range(STRIPS)])
    loop = _Loop(routine, np.concatenate([widths, -widths]), np.tile(edges.astype(np.int64), 2), address)
    return loop if np.array_equal(_sample(loop), _sample(None)) else None


def _state_of(generator: np.random.Generator) -> NDArray[np.uint64]:
    """The generator's own memory, and no copy."""
    words = (ctypes.c_uint64 * len(WORDS)).from_address(generator.bit_generator.ctypes.state_address)
    return np.frombuffer(memoryview(words), np.uint64)


def _new_generator() -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(0))


def _address_of_numpys_normal() -> int | None:
    """NumPy's manual shows this way to its C functions, under "Extending via CFFI"."""
    try:
        function = ctypes.CDLL(np.random._generator.__file__).random_standard_normal
    except (AttributeError, OSError):
        return None
    return ctypes.cast(function, ctypes.c_void_p).value


def _measure_strip(generator: np.random.Generator, strip: int) -> tuple[float, float]:
    """Its width and its edge. From the state (a, 0, 0, 0) the next bits are a, and the last word counts the draws."""
    state = _state_of(generator)

    def number_at(place: int) -> float:
        state[:] = (place << PLACE_SHIFT | strip, 0, 0, 0)
        return generator.standard_normal()

    edge = 0
    for bit in range(1, _EDGE_BITS + 1):
        further = edge + (1 << PLACE_BITS - bit)
        number_at(further)
        if state[-1] == 1:
            edge = further
    return number_at(1), edge


def _sample(loop: _Loop | None) -> Floats:
    draws = np.empty((2, _NUMBERS_COMPARED))
    Drawer([False, True], draws, loop).fill(_NUMBERS_COMPARED)
    return draws
