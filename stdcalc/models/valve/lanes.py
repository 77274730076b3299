"""Arithmetic on all lanes at once, for compiled code: `+ - * /`, comparisons, `& | ~`, `abs`, `math.sqrt` and `[lane]`.

One trial is a long chain of divisions and roots, each waiting for the last, and the processor does eight as quickly as
one. Each operation is rounded on its own, so a lane gets the bits of a trial worked alone, on any processor.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir  # type: ignore[import-untyped]
from numba import extending, types
from numba.core import cgutils

from stdcalc.models.valve.workspace import LANES

# For annotations: a number for each lane, and a truth for each lane.
Numbers: TypeAlias = Any
Flags: TypeAlias = Any


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, item: Any, machine_item: Any) -> None:
        self.item = item
        self.vector = ir.VectorType(machine_item, LANES)
        super().__init__(f"stdcalc.lanes({item})")


@extending.register_model(_Lanes)
class _LanesModel(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        super().__init__(manager, kind, kind.vector)


NUMBERS = _Lanes(types.float64, ir.DoubleType())
FLAGS = _Lanes(types.boolean, ir.IntType(1))


def in_each_lane(context: Any, builder: Any, value: Any, kind: Any, wanted: Any = NUMBERS) -> Any:
    """A single value is repeated."""
    if kind == wanted:
        return value
    single = context.cast(builder, value, kind, wanted.item)
    first = builder.insert_element(wanted.vector(None), single, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _define_binary(function: Any, operands: _Lanes, result: _Lanes, generate: Callable[..., Any]) -> None:
    """`generate` takes the builder and the two vectors. One operand may be a single number."""

    @extending.type_callable(function)  # type: ignore[untyped-decorator]
    def kind_of_result(_context: Any) -> Any:
        return lambda left, right: result if operands in (left, right) else None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(arguments, signature.args, strict=True)
        return generate(builder, *[in_each_lane(context, builder, value, kind, operands) for value, kind in pairs])

    for kinds in ((operands, operands), (operands, types.Number), (types.Number, operands)):
        extending.lower_builtin(function, *kinds)(lower)


def _define_unary(function: Any, operand: _Lanes, generate: Callable[..., Any]) -> None:
    @extending.type_callable(function)  # type: ignore[untyped-decorator]
    def kind_of_result(_context: Any) -> Any:
        return lambda value: operand if value == operand else None

    @extending.lower_builtin(function, operand)  # type: ignore[untyped-decorator]
    def lower(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return generate(builder, *arguments)


def _comparison(relation: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(relation, left, right)


def _llvm_function(name: str) -> Callable[..., Any]:
    def call(builder: Any, value: Any) -> Any:
        signature = ir.FunctionType(NUMBERS.vector, [NUMBERS.vector])
        declared = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}f64")
        return builder.call(declared, [value])

    return call


def _define_operators() -> None:
    for plain, in_place, generate in (
        (operator.add, operator.iadd, ir.IRBuilder.fadd),
        (operator.sub, operator.isub, ir.IRBuilder.fsub),
        (operator.mul, operator.imul, ir.IRBuilder.fmul),
        (operator.truediv, operator.itruediv, ir.IRBuilder.fdiv),
    ):
        _define_binary(plain, NUMBERS, NUMBERS, generate)
        _define_binary(in_place, NUMBERS, NUMBERS, generate)
    for function, relation in ((operator.lt, "<"), (operator.le, "<="), (operator.gt, ">"), (operator.eq, "==")):
        _define_binary(function, NUMBERS, FLAGS, _comparison(relation))
    _define_binary(operator.and_, FLAGS, FLAGS, ir.IRBuilder.and_)
    _define_binary(operator.or_, FLAGS, FLAGS, ir.IRBuilder.or_)
    _define_unary(operator.invert, FLAGS, lambda builder, flags: builder.xor(flags, FLAGS.vector([1] * LANES)))
    _define_unary(operator.neg, NUMBERS, ir.IRBuilder.fneg)
    _define_unary(abs, NUMBERS, _llvm_function("fabs"))
    _define_unary(math.sqrt, NUMBERS, _llvm_function("sqrt"))


_define_operators()


@extending.type_callable(operator.getitem)  # type: ignore[untyped-decorator]
def _type_lane(_context: Any) -> Any:
    return lambda lanes, lane: lanes.item if isinstance(lanes, _Lanes) and isinstance(lane, types.Integer) else None


@extending.lower_builtin(operator.getitem, _Lanes, types.Integer)  # type: ignore[untyped-decorator]
def _get_lane(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    return builder.extract_element(*arguments)


def _where(_typing: Any, condition: Any, then: Any, otherwise: Any) -> Any:
    """As NumPy's, for lanes or for a single trial."""
    kind = NUMBERS if condition == FLAGS else types.float64

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        choices = zip(arguments[1:], signature.args[1:], strict=True)
        return builder.select(arguments[0], *[in_each_lane(context, builder, *choice, kind) for choice in choices])

    then, otherwise = (choice if choice == NUMBERS else types.float64 for choice in (then, otherwise))
    return kind(condition, then, otherwise), generate


def _repeated(_typing: Any, _number: Any) -> Any:
    """The same number in each lane."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return in_each_lane(context, builder, arguments[0], types.float64)

    return NUMBERS(types.float64), generate


def _with_lane(_typing: Any, _numbers: Any, _lane: Any, _number: Any) -> Any:
    """The numbers, with that of one lane replaced."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        numbers, lane, number = arguments
        return builder.insert_element(numbers, number, lane)

    return NUMBERS(NUMBERS, types.int64, types.float64), generate


def _in_any_lane(_typing: Any, _flags: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(arguments[0], ir.IntType(LANES))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(FLAGS), generate


where: Any = extending.intrinsic(_where)
repeated: Any = extending.intrinsic(_repeated)
with_lane: Any = extending.intrinsic(_with_lane)
in_any_lane: Any = extending.intrinsic(_in_any_lane)
