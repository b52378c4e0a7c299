"""How the kernels are compiled.

numba renews a cached kernel only when its own file changes, so no kernel calls one in another file.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def kernel(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Compiled on first use. A division by zero gives NaN or infinity, as in numpy."""
    compiled = numba.njit(cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    return cast(Callable[_Arguments, _Result], compiled)
