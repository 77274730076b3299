"""Counting values into the bins of a tally.

A bin is the leading bits of a value's distance from a centre, as a float32 in units of the centre's size.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from stdcalc.models.arrays import Floats
from stdcalc.simulation.machine_code import array_addresses, compiled

DROPPED_BITS = 13
BINS = 1 << (32 - DROPPED_BITS)
FARTHEST = 1e38

_ADDRESSES = "\n".join(array_addresses(4))
# Takes the centre and the inverse scale, the values, the table of counts, and room for the bins. It lists each bin when
# it first meets it, and returns how many it has listed.
_COUNTING_LOOP = f"""
define i64 @run(ptr %arrays, i64 %size) {{
entry:
    {_ADDRESSES}
    %centre = load double, ptr %array0
    %second = getelementptr double, ptr %array0, i64 1
    %factor = load double, ptr %second
    br label %loop
loop:
    %at = phi i64 [0, %entry], [%next, %loop]
    %listed = phi i64 [0, %entry], [%now_listed, %loop]
    %place = getelementptr double, ptr %array1, i64 %at
    %value = load double, ptr %place
    %distance = fsub double %value, %centre
    %scaled = fmul double %distance, %factor
    %short = fptrunc double %scaled to float
    %bits = bitcast float %short to i32
    %bin = lshr i32 %bits, {DROPPED_BITS}
    %row = zext i32 %bin to i64
    %counter = getelementptr i32, ptr %array2, i64 %row
    %count = load i32, ptr %counter
    %raised = add i32 %count, 1
    store i32 %raised, ptr %counter
    %list_end = getelementptr i32, ptr %array3, i64 %listed
    store i32 %bin, ptr %list_end
    %is_new = icmp eq i32 %count, 0
    %gain = zext i1 %is_new to i64
    %now_listed = add i64 %listed, %gain
    %next = add i64 %at, 1
    %more = icmp slt i64 %next, %size
    br i1 %more, label %loop, label %done
done:
    ret i64 %now_listed
}}
"""


def scale_of(centre: float) -> float:
    return abs(centre) or 1.0


class Binner:
    """Holds the memory for up to `size` values, since asking the system for it anew costs more than the counting."""

    def __init__(self, size: int, *, compiles: bool = False) -> None:
        self._spare = np.empty(size)
        self._keys = np.empty(size, np.uint32)
        self._routine = compiled(_COUNTING_LOOP) if compiles else None
        self._table = np.zeros(BINS if self._routine else 0, np.int32)

    def count(self, values: Floats, centre: float, farthest: float) -> tuple[NDArray[np.uint32], NDArray[np.int32]]:
        """The occupied bins and their counts. There is at least one value, and none lies beyond `farthest`."""
        scale = scale_of(centre)
        if self._routine is None or farthest > FARTHEST * scale:
            return self._count_with_numpy(values, centre, is_clipped=farthest > FARTHEST * scale)
        assert 0 < len(values) <= len(self._keys)
        arrays = [np.array([centre, 1 / scale]), np.ascontiguousarray(values, float), self._table, self._keys]
        bins = self._keys[: self._routine.bound(arrays, len(values))()].copy()
        counts = self._table[bins]
        self._table[bins] = 0
        return bins, counts

    def _count_with_numpy(self, values: Floats, centre: float, *, is_clipped: bool) -> tuple[Any, Any]:
        scale = scale_of(centre)
        distance = np.subtract(values, centre, out=self._spare[: len(values)])
        if is_clipped:
            np.clip(distance, -FARTHEST * scale, FARTHEST * scale, out=distance)
        keys = self._keys[: len(values)]
        np.multiply(distance, 1 / scale, out=keys.view(np.float32), casting="same_kind")
        keys >>= DROPPED_BITS
        wide_keys = distance.view(np.int64)
        wide_keys[:] = keys
        counts = np.bincount(wide_keys)
        bins = np.flatnonzero(counts > 0)
        return bins.astype(np.uint32), counts[bins].astype(np.int32)
