"""Compiling the loops in floats. The engine has its own way, which nothing here may import."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Loop = TypeVar("Loop", bound=Callable[..., Any])


def compiled(loop: Loop) -> Loop:
    machine_code = numba.njit(loop)
    with suppress(RuntimeError):  # no folder can hold the cache
        machine_code.enable_caching()
    return cast(Loop, machine_code)
