"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

from numba import njit
from numba.extending import overload

from crittables.common.caching import Function, cached

# numba's cache notices a change only in a kernel's own file, so its name carries a hash of them all.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_VERSION = hashlib.sha256(_SOURCES).hexdigest()[:12]
# Helpers allocate nothing, so they can do without numba's reference counts, a fifth of the time.
_INLINE = {"forceinline": True, "error_model": "numpy", "_nrt": False}


def compiled(function: Function) -> Function:
    function.__qualname__ += f"_{_VERSION}"
    return cached(function, error_model="numpy", nogil=True)


def inlined(function: Function) -> Function:
    return cast(Function, njit(**_INLINE)(function))


def extends(function: Callable[..., Any]) -> Any:
    """Decorates a chooser, which gets the types of the function's arguments and returns code or None."""
    return overload(function, jit_options=_INLINE, strict=False)


def generic(chooser: Callable[..., Any]) -> Callable[..., Any]:
    """Makes a function for kernels, whose code the chooser picks by the types of its arguments."""

    def function(*_: Any) -> Any:
        raise TypeError(f"{chooser.__name__} runs only in a kernel")

    function.__name__ = function.__qualname__ = chooser.__name__
    extends(function)(chooser)
    return function
