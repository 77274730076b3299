"""Sums of vectors for compiled code, eight numbers at a time. `width` is a multiple of `LANES`.

A valve's state is so short that a plain loop over it would spend most of its time on being a loop. Each product and
each sum is rounded on its own, so the results do not depend on the processor.
"""

from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import extending, types
from numba.core import cgutils

from stdcalc.models.valve.workspace import LANES, MOST_STATES

_PACK = ir.VectorType(ir.DoubleType(), LANES)
_VECTOR = types.CPointer(types.float64)


def _pack_at(builder: Any, vector: Any, start: Any) -> Any:
    return builder.bitcast(builder.gep(vector, [start], inbounds=True), _PACK.as_pointer())


def _product(builder: Any, factor: Any, vector: Any, start: Any) -> Any:
    first = builder.insert_element(_PACK(None), factor, ir.IntType(32)(0))
    repeated = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
    return builder.fmul(repeated, builder.load(_pack_at(builder, vector, start), align=8))


def _each_pack(builder: Any, width: Any) -> Any:
    return cgutils.for_range_slice(builder, width.type(0), width, width.type(LANES))


def _copy(_typing: Any, target: Any, vector: Any, width: Any) -> Any:
    """target = vector"""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        target, vector, width = arguments
        with _each_pack(builder, width) as (start, _):
            pack = builder.load(_pack_at(builder, vector, start), align=8)
            builder.store(pack, _pack_at(builder, target, start), align=8)

    return types.void(_VECTOR, _VECTOR, types.int64), generate


def _add_rows(_typing: Any, target: Any, base: Any, weights: Any, rows: Any, count: Any, width: Any) -> Any:
    """target = base + Σ weights[j] · rows[j], over the first `count` rows of a matrix of the workspace"""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        target, base, weights, rows, count, width = arguments
        cells = builder.bitcast(rows, target.type)
        with _each_pack(builder, width) as (start, _):
            total = cgutils.alloca_once_value(builder, builder.load(_pack_at(builder, base, start), align=8))
            with cgutils.for_range(builder, count) as loop:
                weight = builder.load(builder.gep(weights, [loop.index]))
                cell = builder.add(builder.mul(loop.index, count.type(MOST_STATES)), start)
                builder.store(builder.fadd(builder.load(total), _product(builder, weight, cells, cell)), total)
            builder.store(builder.load(total), _pack_at(builder, target, start), align=8)

    return types.void(_VECTOR, _VECTOR, _VECTOR, rows, types.int64, types.int64), generate


copy: Any = extending.intrinsic(_copy)
add_rows: Any = extending.intrinsic(_add_rows)
