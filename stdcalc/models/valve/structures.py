"""Lets compiled code read and write a ctypes structure as Python does: `work.body[1].force = 0`.

A field with a value for each lane gives them all at once. `in_lane(work, lane)` is the same memory as one trial sees
it: there such a field gives that lane's value.

A structure or an array is a bare pointer, with no length, negative index or reference count. That is several times
quicker to compile than numba's own arrays and tuples, and quicker to run.
"""

import ctypes
import operator
from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import extending, types
from numba.core.typing.templates import AttributeTemplate

from stdcalc.models.valve.lanes import FLAGS, NUMBERS, in_each_lane
from stdcalc.models.valve.workspace import LANES, CountEach, FlagEach, NumberEach

_SINGLE = {ctypes.c_double: types.float64, ctypes.c_int64: types.int64, ctypes.c_bool: types.boolean}
_ALL_LANES = {NumberEach: NUMBERS, FlagEach: FLAGS}
_ONE_LANE = {NumberEach: types.float64, FlagEach: types.boolean, CountEach: types.int64}

_BYTES = ir.VectorType(ir.IntType(8), LANES)
_INTEGER = ir.IntType(64)
_BYTE_POINTER = ir.IntType(8).as_pointer()
_ADDRESS_AND_LANE = ir.LiteralStructType([_BYTE_POINTER, _INTEGER])


class _Place(types.Type):  # type: ignore[misc]
    """Where a structure or an array lies, and the lane if it is seen by one trial."""

    def __init__(self, layout: Any, *, is_one_lane: bool = False) -> None:
        self.layout = layout
        self.is_one_lane = is_one_lane
        super().__init__(f"{layout.__module__}.{layout.__name__}{'.lane' if is_one_lane else ''}")

    def field(self, name: str) -> Any:
        return dict(self.layout._fields_)[name]

    def kind_of(self, part: Any) -> Any:
        """numba's type for one of its fields or items."""
        values = _SINGLE | (_ONE_LANE if self.is_one_lane else _ALL_LANES)
        return values.get(part) or _Place(part, is_one_lane=self.is_one_lane)


@extending.register_model(_Place)
class _PlaceModel(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Place) -> None:
        super().__init__(manager, kind, _ADDRESS_AND_LANE)


class _Part:
    """A field or an item, `offset` bytes into its owner, for the code that is being generated."""

    def __init__(self, context: Any, builder: Any, owner_kind: _Place, owner: Any, layout: Any, offset: Any) -> None:
        _keep_small(builder.function)
        self._context = context
        self._builder = builder
        self._owner = owner
        self._kind = owner_kind.kind_of(layout)
        self._address = builder.gep(builder.extract_value(owner, 0), [offset], inbounds=True)
        self._is_one_lane = owner_kind.is_one_lane and layout in _ONE_LANE

    def _pointer(self) -> Any:
        stored = _BYTES if self._kind == FLAGS else self._context.get_data_type(self._kind)
        pointer = self._builder.bitcast(self._address, stored.as_pointer())
        if self._is_one_lane:
            return self._builder.gep(pointer, [self._builder.extract_value(self._owner, 1)], inbounds=True)
        return pointer

    def read(self) -> Any:
        builder = self._builder
        if isinstance(self._kind, _Place):
            return builder.insert_value(self._owner, self._address, 0)
        value = builder.load(self._pointer(), align=1)
        is_truth = self._kind in (FLAGS, types.boolean)
        return builder.icmp_unsigned("!=", value, value.type(None)) if is_truth else value

    def write(self, value: Any, kind: Any) -> None:
        builder = self._builder
        pointer = self._pointer()
        if self._kind in (NUMBERS, FLAGS):
            value = in_each_lane(self._context, builder, value, kind, self._kind)
        else:
            value = self._context.cast(builder, value, kind, self._kind)
        if self._kind in (FLAGS, types.boolean):
            value = builder.zext(value, pointer.type.pointee)
        builder.store(value, pointer, align=1)


def _keep_small(function: Any) -> None:
    """Loops over a valve's blocks run a few times. Unrolled or copied, they take long to compile and run no faster."""
    function.attributes.add("optsize")
    if "alwaysinline" not in function.attributes:
        function.attributes.add("noinline")


def _field(context: Any, builder: Any, kind: _Place, structure: Any, name: str) -> _Part:
    return _Part(context, builder, kind, structure, kind.field(name), _INTEGER(getattr(kind.layout, name).offset))


def _item(context: Any, builder: Any, kind: _Place, array: Any, index: Any) -> _Part:
    layout = kind.layout._type_
    return _Part(context, builder, kind, array, layout, builder.mul(index, index.type(ctypes.sizeof(layout))))


@extending.infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Place

    def generic_resolve(self, kind: _Place, name: str) -> Any:
        return kind.kind_of(kind.field(name))


@extending.lower_getattr_generic(_Place)  # type: ignore[untyped-decorator]
def _get_field(context: Any, builder: Any, kind: _Place, structure: Any, name: str) -> Any:
    return _field(context, builder, kind, structure, name).read()


@extending.lower_setattr_generic(_Place)  # type: ignore[untyped-decorator]
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    _field(context, builder, signature.args[0], arguments[0], name).write(arguments[1], signature.args[1])


@extending.type_callable(operator.getitem)  # type: ignore[untyped-decorator]
def _type_get_item(_context: Any) -> Any:
    return lambda array, _index: array.kind_of(array.layout._type_) if isinstance(array, _Place) else None


@extending.type_callable(operator.setitem)  # type: ignore[untyped-decorator]
def _type_set_item(_context: Any) -> Any:
    return lambda array, _index, _value: types.none if isinstance(array, _Place) else None


@extending.lower_builtin(operator.getitem, _Place, types.Integer)  # type: ignore[untyped-decorator]
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _item(context, builder, signature.args[0], *arguments).read()


@extending.lower_builtin(operator.setitem, _Place, types.Integer, types.Any)  # type: ignore[untyped-decorator]
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    _item(context, builder, signature.args[0], *arguments[:2]).write(arguments[2], signature.args[2])


def reader_of(layout: Any) -> Any:
    """A function for compiled code, which takes an address and gives the structure or the array that lies there."""

    def read(_typing: Any, _address: Any) -> Any:
        def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return builder.insert_value(_ADDRESS_AND_LANE(None), builder.inttoptr(arguments[0], _BYTE_POINTER), 0)

        return _Place(layout)(types.int64), generate

    return extending.intrinsic(read)


def _in_lane(_typing: Any, place: Any, _lane: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.insert_value(*arguments, 1)

    return _Place(place.layout, is_one_lane=True)(place, types.int64), generate


in_lane: Any = extending.intrinsic(_in_lane)
floats_at = reader_of(ctypes.c_double * 0)
