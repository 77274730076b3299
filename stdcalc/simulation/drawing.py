"""NumPy's own uniform and normal numbers, from the same generator, drawn in a compiled loop several times as fast.

NumPy calls a function for each number, and branches on the sign of each normal one. Here the SFC64 generator stays in
registers. Its ziggurat takes 99 % of normal numbers straight from a table of strips; the rest are left to NumPy's C
function. The table is measured on NumPy, and the loops are used only if they then repeat its numbers.
"""

import ctypes
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.arrays import Floats
from stdcalc.simulation.laws import Source
from stdcalc.simulation.machine_code import Routine, array_addresses, compiled

# Of the 64 random bits of a normal number, the lowest 8 choose a strip, one gives the sign, and 52 a place in it.
_STRIPS = 256
_PLACE_SHIFT = 9
_PLACE_BITS = 52
# A strip's edge is found to this many bits, and rounded inwards.
_EDGE_BITS = 10
_NUMBERS_COMPARED = 20_000

_WORDS = ("a", "b", "c", "counter")


def _each_word(line: str) -> str:
    return "\n".join(line.replace("WORD", word).replace("INDEX", str(index)) for index, word in enumerate(_WORDS))


def _loop(number: str) -> str:
    """`number` turns `%bits` into `%number`, and sets each `%WORD.after`, in a last block named `made`.

    The arrays are the generator's state, the numbers, and any that `number` needs.
    """
    addresses = "\n".join(array_addresses(5))
    return f"""
    declare i64 @llvm.fshl.i64(i64, i64, i64)
    define i64 @run(ptr %arrays, i64 %size) {{
    entry:
        {addresses}
        {_each_word("%WORD.place = getelementptr i64, ptr %array0, i64 INDEX")}
        {_each_word("%WORD.first = load i64, ptr %WORD.place")}
        br label %loop
    loop:
        %at = phi i64 [0, %entry], [%next, %made]
        {_each_word("%WORD = phi i64 [%WORD.first, %entry], [%WORD.after, %made]")}
        %sum = add i64 %a, %b
        %bits = add i64 %sum, %counter
        %b.shifted = lshr i64 %b, 11
        %a.next = xor i64 %b, %b.shifted
        %b.next = mul i64 %c, 9
        %c.turned = call i64 @llvm.fshl.i64(i64 %c, i64 %c, i64 24)
        %c.next = add i64 %c.turned, %bits
        %counter.next = add i64 %counter, 1
        {number}
        %target = getelementptr double, ptr %array1, i64 %at
        store double %number, ptr %target
        %next = add i64 %at, 1
        %more = icmp slt i64 %next, %size
        br i1 %more, label %loop, label %done
    done:
        {_each_word("store i64 %WORD.after, ptr %WORD.place")}
        ret i64 0
    }}"""


_UNIFORM = f"""
        br label %made
    made:
        {_each_word("%WORD.after = phi i64 [%WORD.next, %loop]")}
        %top = lshr i64 %bits, 11
        %whole = sitofp i64 %top to double
        %number = fmul double %whole, {2.0**-53:.17e}"""

# Its further arrays: the signed widths, the edges, and the addresses of NumPy's function and of its argument.
_NORMAL = f"""
        %strip = and i64 %bits, {2 * _STRIPS - 1}
        %high = lshr i64 %bits, {_PLACE_SHIFT}
        %place = and i64 %high, {2**_PLACE_BITS - 1}
        %width.place = getelementptr double, ptr %array2, i64 %strip
        %width = load double, ptr %width.place
        %whole = sitofp i64 %place to double
        %inner = fmul double %whole, %width
        %edge.place = getelementptr i64, ptr %array3, i64 %strip
        %edge = load i64, ptr %edge.place
        %is_inner = icmp ult i64 %place, %edge
        br i1 %is_inner, label %made, label %outer, !prof !{{!"branch_weights", i32 99, i32 1}}
    outer:
        {_each_word("store i64 %WORD, ptr %WORD.place")}
        %function = load ptr, ptr %array4
        %argument.place = getelementptr i64, ptr %array4, i64 1
        %argument = load ptr, ptr %argument.place
        %from_numpy = call double %function(ptr %argument)
        {_each_word("%WORD.left = load i64, ptr %WORD.place")}
        br label %made
    made:
        {_each_word("%WORD.after = phi i64 [%WORD.next, %loop], [%WORD.left, %outer]")}
        %number = phi double [%inner, %loop], [%from_numpy, %outer]"""


@dataclass(frozen=True, eq=False)
class _Loops:
    """By strip, the positive ones first: the number at place 1, and the place below which the table alone decides."""

    uniform: Routine
    normal: Routine
    widths: Floats
    edges: NDArray[np.int64]
    address_of_numpys_normal: int


class _CompiledGenerator:
    """Moves the state of `generator` as its own methods would."""

    def __init__(self, generator: np.random.Generator, loops: _Loops) -> None:
        self.triangular = generator.triangular
        self._generator = generator
        self._loops = loops
        call = [loops.address_of_numpys_normal, generator.bit_generator.ctypes.bit_generator.value]
        self._state = _state_of(generator)
        self._tables = [loops.widths, loops.edges, np.array(call, np.uint64)]

    def random(self, *, out: Floats) -> None:
        self._fill(self._loops.uniform, out)

    def standard_normal(self, *, out: Floats) -> None:
        self._fill(self._loops.normal, out)

    def _fill(self, routine: Routine, out: Floats) -> None:
        # Machine code checks nothing.
        assert out.dtype == np.float64 and out.flags.c_contiguous and out.size
        routine.bound([self._state, out, *self._tables], out.size)()


def quickened(generator: np.random.Generator) -> Source:
    """The generator itself on a system that cannot compile, or whose NumPy draws in another way."""
    loops = _loops() if isinstance(generator.bit_generator, np.random.SFC64) else None
    return _CompiledGenerator(generator, loops) if loops else generator


def _state_of(generator: np.random.Generator) -> NDArray[np.uint64]:
    """The generator's own memory, and no copy."""
    words = (ctypes.c_uint64 * len(_WORDS)).from_address(generator.bit_generator.ctypes.state_address)
    return np.frombuffer(memoryview(words), np.uint64)


def _new_generator() -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(0))


@cache
def _loops() -> _Loops | None:
    generator = _new_generator()
    uniform = compiled(_loop(_UNIFORM))
    normal = compiled(_loop(_NORMAL))
    address = _address_of_numpys_normal()
    is_state_as_expected = np.array_equal(_state_of(generator), generator.bit_generator.state["state"]["state"])
    if not (uniform and normal and address and is_state_as_expected):
        return None
    widths, edges = np.transpose([_measure_strip(generator, strip) for strip in range(_STRIPS)])
    loops = _Loops(uniform, normal, np.concatenate([widths, -widths]), np.tile(edges.astype(np.int64), 2), address)
    is_faithful = np.array_equal(_sample(_CompiledGenerator(_new_generator(), loops)), _sample(_new_generator()))
    return loops if is_faithful else None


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
        state[:] = (place << _PLACE_SHIFT | strip, 0, 0, 0)
        return generator.standard_normal()

    edge = 0
    for bit in range(1, _EDGE_BITS + 1):
        further = edge + (1 << _PLACE_BITS - bit)
        number_at(further)
        if state[-1] == 1:
            edge = further
    return number_at(1), edge


def _sample(source: Source) -> Floats:
    numbers = np.empty((2, _NUMBERS_COMPARED))
    source.standard_normal(out=numbers[0])
    source.random(out=numbers[1])
    return numbers
