"""Compiling the loops in floats. The engine has its own way, which nothing here may import."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

Loop = TypeVar("Loop", bound=Callable[..., Any])


def compiled(loop: Loop) -> Loop:
    machine_code = numba.njit(loop)
    with suppress(RuntimeError):  # no folder can hold the cache
        machine_code.enable_caching()
    return cast(Loop, machine_code)
