"""Lets compiled code read and write a ctypes structure as Python does: `work.body[1].force = 0`.

A structure or an array is one bare pointer, with no length, negative index or reference count. That is several times
quicker to compile than numba's own arrays and tuples, and quicker to run.
"""

import ctypes
import operator
from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import extending, types
from numba.core.typing.templates import AttributeTemplate

_NUMBERS = {ctypes.c_double: types.float64, ctypes.c_int64: types.int64, ctypes.c_bool: types.boolean}
_BYTE_POINTER = ir.IntType(8).as_pointer()
# Its linear algebra has loops of a known length, which do gain by unrolling.
_UNROLLED_MODULE = "stepping"


class _Place(types.Type):  # type: ignore[misc]
    """The address of a structure, or of an array of structures or of arrays."""

    def __init__(self, layout: Any) -> None:
        self.layout = layout
        super().__init__(f"{layout.__module__}.{layout.__name__}")

    def field(self, name: str) -> Any:
        return dict(self.layout._fields_)[name]


@extending.register_model(_Place)
class _PlaceModel(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Place) -> None:
        super().__init__(manager, kind, _BYTE_POINTER)


def _kind_of(layout: Any) -> Any:
    if layout in _NUMBERS:
        return _NUMBERS[layout]
    item = getattr(layout, "_type_", None)
    return types.CPointer(_NUMBERS[item]) if item in _NUMBERS else _Place(layout)


def _pointer_to(context: Any, builder: Any, layout: Any, address: Any) -> Any:
    return builder.bitcast(address, context.get_data_type(_kind_of(layout)).as_pointer())


def _read(context: Any, builder: Any, layout: Any, address: Any) -> Any:
    if issubclass(layout, ctypes.Array | ctypes.Structure):
        return builder.bitcast(address, context.get_value_type(_kind_of(layout)))
    return context.unpack_value(builder, _kind_of(layout), _pointer_to(context, builder, layout, address))


def _keep_small(function: Any) -> None:
    """Loops over a valve's blocks run a few times. Unrolled or copied, they take long to compile and run no faster."""
    if _UNROLLED_MODULE not in function.name:
        function.attributes.add("optsize")
    if "alwaysinline" not in function.attributes:
        function.attributes.add("noinline")


def _address_of_field(builder: Any, kind: _Place, structure: Any, name: str) -> Any:
    _keep_small(builder.function)
    return builder.gep(structure, [ir.IntType(64)(getattr(kind.layout, name).offset)], inbounds=True)


@extending.infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Place

    def generic_resolve(self, kind: _Place, name: str) -> Any:
        return _kind_of(kind.field(name))


@extending.lower_getattr_generic(_Place)  # type: ignore[untyped-decorator]
def _get_field(context: Any, builder: Any, kind: _Place, structure: Any, name: str) -> Any:
    return _read(context, builder, kind.field(name), _address_of_field(builder, kind, structure, name))


@extending.lower_setattr_generic(_Place)  # type: ignore[untyped-decorator]
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    kind, given = signature.args
    structure, value = arguments
    layout = kind.field(name)
    pointer = _pointer_to(context, builder, layout, _address_of_field(builder, kind, structure, name))
    context.pack_value(builder, _kind_of(layout), context.cast(builder, value, given, _kind_of(layout)), pointer)


@extending.type_callable(operator.getitem)  # type: ignore[untyped-decorator]
def _type_item(_context: Any) -> Any:
    def kind_of_item(array: Any, index: Any) -> Any:
        is_ours = isinstance(array, _Place) and isinstance(index, types.Integer)
        return _kind_of(array.layout._type_) if is_ours else None

    return kind_of_item


@extending.lower_builtin(operator.getitem, _Place, types.Integer)  # type: ignore[untyped-decorator]
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array, index = arguments
    item = signature.args[0].layout._type_
    offset = builder.mul(index, index.type(ctypes.sizeof(item)))
    return _read(context, builder, item, builder.gep(array, [offset], inbounds=True))


def reader_of(layout: Any) -> Any:
    """A function for compiled code, which takes an address and gives the structure or the array that lies there."""

    def read(_typing: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return _read(context, builder, layout, builder.inttoptr(arguments[0], _BYTE_POINTER))

        return _kind_of(layout)(types.int64), generate

    return extending.intrinsic(read)
