"""LLVM's share of the work, done once for a whole kernel.

numba optimises every function and turns it into machine code, and does both again in each of its callers.
That was most of the time that a kernel took to compile.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from crittables.common import activity


class HelperLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into other code."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self.codegen._data_layout  # noqa: SLF001

    def _optimize_final_module(self) -> None:
        """Only enough to keep small what is inlined many times."""
        passes = binding.create_new_module_pass_manager()
        passes.add_always_inliner_pass()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
        passes.add_global_dead_code_eliminate_pass()
        passes.run(self._final_module, self.codegen._pass_builder(opt=0))  # noqa: SLF001

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _EntryLibrary(JITCodeLibrary):  # type: ignore[misc]
    _optimize_functions = HelperLibrary._optimize_functions  # noqa: SLF001

    def _optimize_final_module(self) -> None:
        # Two processes can give one name to different helpers, so no stored kernel may use another's.
        for function in self._final_module.functions:
            if function.linkage == binding.Linkage.linkonce_odr and not function.is_declaration:
                function.linkage = binding.Linkage.internal
        super()._optimize_final_module()


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """The compiler makes millions of objects that stay alive, so collecting only costs it time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class EntryCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _EntryLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        with activity.compiling(), _without_collecting_garbage():
            return super().compile_extra(function)
