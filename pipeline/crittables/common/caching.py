"""Compiling with numba, with a cache if one can be written."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

from crittables.common.activity import state

Function = TypeVar("Function", bound=Callable[..., Any])


class _Compilations(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        state.compilations += 1

    def on_end(self, _: object) -> None:
        state.compilations -= 1


event.register("numba:compile", _Compilations())


def cached(function: Function, **options: Any) -> Function:
    """Compiles on first use. Where no folder can hold the cache, every process compiles for itself."""
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Function, njit(**options)(function))
