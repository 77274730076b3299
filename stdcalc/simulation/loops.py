"""Several instructions of a program as the source of one loop, which takes eight trials at a time.

Only operations that IEEE 754 rounds exactly are here, so the loop gives NumPy's results to the last bit. The source
holds nothing of a case but the order of its operations: names never reach it, and constants come in an array.
"""

import struct
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.algebra.relations import TIE
from stdcalc.simulation.compiler import ByName, choose, either_missing
from stdcalc.simulation.machine_code import array_addresses
from stdcalc.simulation.program import Instruction, Operand, is_varying

WIDTH = 8

_NUMBERS = f"<{WIDTH} x double>"
_TRUTHS = f"<{WIDTH} x i1>"
_BYTES = f"<{WIDTH} x i8>"


def _everywhere(number: float) -> str:
    bits = struct.pack(">d", number).hex()
    return "<" + ", ".join([f"double 0x{bits}"] * WIDTH) + ">"


@dataclass(frozen=True)
class Form:
    """An operation in LLVM. `$r` is its result, `$a` to `$d` are its operands, N is a vector of numbers, T of truths.

    `truths` are the positions of the operands that are true or false.
    """

    code: str
    gives_truth: bool = False
    truths: tuple[int, ...] = ()


def _extreme(relation: str) -> Form:
    """As in NumPy, NaN on either side gives NaN."""
    return Form(
        f"""$r.first = fcmp {relation} N $a, $b
        $r.missing = fcmp uno N $a, $a
        $r.keep = or T $r.first, $r.missing
        $r = select T $r.keep, N $a, N $b"""
    )


def _comparison(relation: str, towards_tie: str) -> Form:
    """As `relations.meets`."""
    code = f"""$r.size = call N @llvm.fabs.v{WIDTH}f64(N $b)
        $r.tie = fmul N $r.size, {_everywhere(TIE)}
        $r.limit = {towards_tie} N $b, $r.tie
        $r = fcmp {relation} N $a, $r.limit"""
    return Form(code, gives_truth=True)


FORMS: Mapping[Callable[..., Any], Form] = {
    np.add: Form("$r = fadd N $a, $b"),
    np.subtract: Form("$r = fsub N $a, $b"),
    np.multiply: Form("$r = fmul N $a, $b"),
    np.divide: Form("$r = fdiv N $a, $b"),
    np.negative: Form("$r = fneg N $a"),
    np.square: Form("$r = fmul N $a, $a"),
    np.reciprocal: Form(f"$r = fdiv N {_everywhere(1.0)}, $a"),
    np.absolute: Form(f"$r = call N @llvm.fabs.v{WIDTH}f64(N $a)"),
    np.sqrt: Form(f"$r = call N @llvm.sqrt.v{WIDTH}f64(N $a)"),
    np.minimum: _extreme("olt"),
    np.maximum: _extreme("ogt"),
    ByName("lt"): _comparison("olt", "fsub"),
    ByName("le"): _comparison("ole", "fadd"),
    ByName("gt"): _comparison("ogt", "fadd"),
    ByName("ge"): _comparison("oge", "fsub"),
    np.logical_and: Form("$r = and T $a, $b", gives_truth=True, truths=(0, 1)),
    np.logical_or: Form("$r = or T $a, $b", gives_truth=True, truths=(0, 1)),
    either_missing: Form("$r = fcmp uno N $a, $b", gives_truth=True),
    choose: Form(
        f"""$r.chosen = select T $a, N $b, N $c
        $r = select T $d, N {_everywhere(np.nan)}, N $r.chosen""",
        truths=(0, 3),
    ),
}


class Loop:
    """The loop over `instructions`, which are keyed by the numbers of their results.

    Its arrays are the `constants`, then those that it `reads`, then those that it `writes`. `truths` holds the numbers
    of the results that are true or false. No array that it writes may be one that it reads.
    """

    def __init__(self, instructions: Mapping[int, Instruction], writes: Sequence[int], truths: set[int]) -> None:
        operands = [operand for each in instructions.values() for operand in each.operands if is_varying(operand)]
        self.reads = [number for number in dict.fromkeys(operands) if number not in instructions]
        self.writes = list(writes)
        self._truths = truths
        self._constants: list[float] = []
        self._before = array_addresses(1 + len(self.reads) + len(self.writes))
        self._body: list[str] = []
        for array, number in enumerate(self.reads, start=1):
            self._load(number, array)
        for number, instruction in instructions.items():
            self._compute(number, instruction)
        for array, number in enumerate(self.writes, start=1 + len(self.reads)):
            self._store(number, array)
        self.constants = np.array(self._constants, dtype=float)

    @property
    def source(self) -> str:
        """The last eight trials overlap the eight before, so any size from eight upwards will do."""
        lines = [
            f"declare {_NUMBERS} @llvm.fabs.v{WIDTH}f64({_NUMBERS})",
            f"declare {_NUMBERS} @llvm.sqrt.v{WIDTH}f64({_NUMBERS})",
            "define i64 @run(ptr %arrays, i64 %size) {",
            "entry:",
            *self._before,
            f"%last = sub i64 %size, {WIDTH}",
            "br label %loop",
            "loop:",
            "%at = phi i64 [0, %entry], [%next, %loop]",
            *self._body,
            f"%ahead = add i64 %at, {WIDTH}",
            "%fits = icmp slt i64 %ahead, %last",
            "%next = select i1 %fits, i64 %ahead, i64 %last",
            "%more = icmp slt i64 %at, %last",
            "br i1 %more, label %loop, label %done",
            "done:",
            "ret i64 0",
            "}",
        ]
        return "\n".join(lines)

    def _place(self, number: int, array: int) -> str:
        item = "i8" if number in self._truths else "double"
        self._body.append(f"%place{array} = getelementptr {item}, ptr %array{array}, i64 %at")
        return f"ptr %place{array}, align 1"

    def _load(self, number: int, array: int) -> None:
        place = self._place(number, array)
        if number in self._truths:
            self._body.append(f"%v{number}.bytes = load {_BYTES}, {place}")
            self._body.append(f"%v{number} = icmp ne {_BYTES} %v{number}.bytes, zeroinitializer")
        else:
            self._body.append(f"%v{number} = load {_NUMBERS}, {place}")

    def _store(self, number: int, array: int) -> None:
        place = self._place(number, array)
        if number in self._truths:
            self._body.append(f"%v{number}.bytes = zext {_TRUTHS} %v{number} to {_BYTES}")
            self._body.append(f"store {_BYTES} %v{number}.bytes, {place}")
        else:
            self._body.append(f"store {_NUMBERS} %v{number}, {place}")

    def _compute(self, number: int, instruction: Instruction) -> None:
        code = FORMS[instruction.function].code.replace(" N ", f" {_NUMBERS} ").replace("(N ", f"({_NUMBERS} ")
        code = code.replace(" T ", f" {_TRUTHS} ").replace("$r", f"%v{number}")
        for letter, operand in zip("abcd", instruction.operands, strict=False):
            code = code.replace(f"${letter}", self._name_of(operand))
        self._body.append(code)

    def _name_of(self, operand: Operand) -> str:
        if is_varying(operand):
            return f"%v{operand}"
        index = len(self._constants)
        name = f"%c{index}"
        self._constants.append(float(operand))
        self._before += [
            f"{name}.place = getelementptr double, ptr %array0, i64 {index}",
            f"{name}.one = load double, ptr {name}.place",
            f"{name}.first = insertelement {_NUMBERS} undef, double {name}.one, i32 0",
            f"{name} = shufflevector {_NUMBERS} {name}.first, {_NUMBERS} undef, <{WIDTH} x i32> zeroinitializer",
        ]
        return name
