"""How the smoother's kernels are compiled."""

import hashlib
from collections.abc import Callable
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "arcp", "nsz"},
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


def part(function: _Function) -> _Function:
    """A kernel that only other kernels call. It is cached as a part of them, and allocates nothing."""
    return cast(_Function, numba.njit(**_OPTIONS)(function))


def fingerprint(*modules: ModuleType) -> str:
    """Of these modules' kernels and constants.

    numba renews a cached kernel when its own file or its closure changes, but not when a part does.
    """
    digest = hashlib.sha256()
    for module in modules:
        for value in vars(module).values():
            if hasattr(value, "py_func"):
                code = value.py_func.__code__
                digest.update(code.co_code + repr((code.co_consts, code.co_names)).encode())
            elif isinstance(value, int | float | tuple | np.ndarray):
                digest.update(repr(value).encode())
    return digest.hexdigest()
