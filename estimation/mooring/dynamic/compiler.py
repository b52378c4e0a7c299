"""How the kernels are compiled.

numba renews a cached kernel only when its own file changes, so no kernel calls one in another file.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_LIBERTIES = {"contract", "arcp", "nsz"}
"""Those that leave NaN its meaning."""


def kernel(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Compiled on first use. A division by zero gives NaN or infinity, as in numpy."""
    jit = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath=_LIBERTIES)
    return cast(Callable[_Arguments, _Result], jit(function))
