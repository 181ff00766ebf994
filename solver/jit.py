"""The one way a function becomes a compiled kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from solver.jit_cache import KernelCache

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bytes = NDArray[np.uint8]

# Hides a constant from Numba, which would otherwise compile the kernel that receives it once more for that value.
int64 = cast(Callable[[int], int], np.int64)

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use: serial, cached on disk, and without the GIL.

    Kernels are serial because the caller's threads supply the parallelism.
    """
    return _compile(function, allocates=True)


def tight_kernel(function: Function) -> Function:
    """Like `kernel`, for a function that creates no array and calls none that does.

    It counts no references to arrays. In a loop with calls or many branches, that counting can take most of the time.
    """
    return _compile(function, allocates=False)


def _compile(function: Function, *, allocates: bool) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(nogil=True, error_model="numpy", _nrt=allocates)(function)
    compiled._cache = KernelCache(function)  # What `cache=True` does, with a cache of our own.
    return cast(Function, compiled)
