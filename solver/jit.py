"""The one way a function becomes a compiled kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bytes = NDArray[np.uint8]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use: serial, cached on disk, and without the GIL.

    Kernels are serial because the caller's threads supply the parallelism.
    """
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))
