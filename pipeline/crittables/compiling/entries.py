"""Compiled functions that Python calls. Each signature is compiled on first use, and stored."""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from crittables.compiling import store
from crittables.compiling.libraries import EntryCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_LONGEST_WAIT = 120  # seconds, for another process that compiles the same function


class _Cache(NullCache):  # type: ignore[misc]
    """A file is named after all that its code depends on, and starts with a checksum of its name and code.

    numba's own cache numbers its files through an index, on which processes can disagree.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @property
    def folder(self) -> Path | None:
        return store.folder_of(self._function.__module__, self._function.__name__)

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        options = str(numba.config.OPT), numba.config.BOUNDSCHECK
        identity = repr((numba.__version__, codegen.magic_tuple(), options, str(signature)))
        return self.folder and self.folder / f"{hashlib.sha256(identity.encode()).hexdigest()[:24]}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """None if the file is missing or damaged, so that it is compiled again."""
        path = self._path(signature, context.codegen())
        with suppress(OSError):
            content = path.read_bytes() if path else b""
            if path and content[:32] == _checksum(path, content[32:]):
                rtsys.initialize(context)  # all that stored code needs; numba would load its compiler too
                return CompileResult._rebuild(context, *pickle.loads(content[32:]))  # noqa: SLF001
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        path = self._path(signature, result.codegen)
        if path and not result.library.has_dynamic_globals:
            code = dumps(result._reduce())  # noqa: SLF001
            with suppress(OSError):
                path.write_bytes(_checksum(path, code) + code)


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(f"{path.parent.name}/{path.name}".encode() + code).digest()


class _Entry(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        options = {
            "nopython": True,
            "no_cfunc_wrapper": True,
            "no_rewrites": True,
            "error_model": "numpy",
            "nogil": True,
        }
        super().__init__(function, targetoptions=options, pipeline_class=EntryCompiler)
        self._cache = _Cache(function)

    def compile(self, signature: Any) -> Any:
        """One process at a time, so that parallel workers load what the first of them compiled."""
        with global_compiler_lock, ExitStack() as stack:
            if folder := self._cache.folder:
                with suppress(OSError):  # also a time-out; the checksum still guards the file
                    folder.mkdir(parents=True, exist_ok=True)
                    stack.enter_context(FileLock(folder / "lock", timeout=_LONGEST_WAIT, is_singleton=True))
            return super().compile(signature)


def compiled(function: Function) -> Function:
    """A division by zero gives an infinity, and other threads run meanwhile."""
    return cast(Function, _Entry(function))
