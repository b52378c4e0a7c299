"""How per-sample loops are compiled with numba.

numba renews a cached kernel when its own file or its closure changes, but not when a function that it
calls does. So a kernel calls only into its own file, unless it closes over the others' `fingerprint`.
"""

import hashlib
import sys
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])

_LIBERTIES = {"contract", "arcp", "nsz"}
"""Those that leave NaN its meaning."""

PART_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": _LIBERTIES | {"reassoc"},
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


def kernel(function: _Function) -> _Function:
    """Compiled on first use, and cached. A division by zero gives NaN or infinity, as in numpy."""
    jit = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath=_LIBERTIES)
    return cast(_Function, jit(function))


def part(function: _Function) -> _Function:
    """A kernel that only other kernels call. It is cached as a part of them, and allocates nothing."""
    return cast(_Function, numba.njit(**PART_OPTIONS)(function))


def fingerprint(*modules: ModuleType) -> str:
    """Of the code and constants in these modules, and in those whose kernels they import by name."""
    digest, waiting, seen = hashlib.sha256(), list(modules), set(modules)
    while waiting:
        module = waiting.pop(0)
        for value in vars(module).values():
            if hasattr(value, "py_func") and (home := sys.modules[value.__module__]) not in seen:
                seen.add(home)
                waiting.append(home)
            for fact in _facts(value, module):
                digest.update(repr(fact).encode())
    return digest.hexdigest()


def _facts(value: object, module: ModuleType) -> Iterator[object]:
    if hasattr(value, "py_func"):
        value = value.py_func
    if isinstance(value, int | float | tuple | np.ndarray):
        yield value
    elif isinstance(value, FunctionType) and value.__module__ == module.__name__:
        yield from _facts(value.__code__, module)
    elif isinstance(value, type) and value.__module__ == module.__name__:
        for member in vars(value).values():
            yield from _facts(member, module) if isinstance(member, FunctionType) else ()
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names
        for constant in value.co_consts:
            yield from _facts(constant, module)
