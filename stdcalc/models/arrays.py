"""What the kernels share."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def quiet(kernel: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Silence NumPy in a kernel that computes both sides of a branch and keeps the sound one."""

    @wraps(kernel)
    def silenced(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with np.errstate(all="ignore"):
            return kernel(*arguments, **keywords)

    return silenced
