"""Compiled functions that only other compiled code calls. They get no machine code of their own."""

import inspect
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeAlias, cast

from numba import types
from numba.core import compiler
from numba.core.registry import cpu_target
from numba.core.typing.templates import infer, infer_global, make_intrinsic_template

from crittables.compiling.entries import Function
from crittables.compiling.libraries import HelperLibrary

Chooser: TypeAlias = Callable[..., Any]  # gets the types of the arguments; returns Python code, or None


@cache
def _call_of(code: Callable[..., Any], kinds: tuple[Any, ...], allocates: bool) -> tuple[Any, Any]:
    """The signature of a call, and what generates it."""
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
    flags.nrt, flags.forceinline, flags.error_model = allocates, not allocates, "numpy"
    contexts = cpu_target.typing_context, cpu_target.target_context
    library = HelperLibrary(contexts[1].codegen(), code.__qualname__)
    result = compiler.compile_extra(*contexts, code, kinds, None, flags, {}, library)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        context.add_linking_libs([library])
        return context.call_internal(builder, result.fndesc, signature, arguments)

    return result.signature, generate


def defines(function: Callable[..., Any], definition: Callable[..., Any]) -> None:
    """Teaches numba a function or an operator. `definition` is as for numba's `intrinsic`."""
    template = make_intrinsic_template(function, definition, function.__name__)
    infer(template)
    infer_global(function, types.Function(template))


def extends(function: Callable[..., Any], chooser: Chooser, allocates: bool = False) -> None:
    """Gives a function or an operator the code that the chooser picks."""
    signature = inspect.signature(chooser)

    def definition(_: Any, *arguments: Any, **keywords: Any) -> Any:
        kinds = tuple(map(types.unliteral, signature.bind(*arguments, **keywords).args))
        code = choose(*kinds)
        return code and _call_of(code, kinds, allocates)

    choose, context = cache(chooser), inspect.Parameter("context", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    definition.__signature__ = inspect.Signature([context, *signature.parameters.values()])  # type: ignore[attr-defined]
    defines(function, definition)


def generic(chooser: Chooser, allocates: bool = False) -> Callable[..., Any]:
    """A function whose code the chooser picks."""

    def function(*_: Any) -> Any:
        raise TypeError(f"{chooser.__name__} runs only in compiled code")

    function.__name__ = function.__qualname__ = chooser.__name__
    extends(function, chooser, allocates)
    return function


def inlined(function: Function) -> Function:
    """It makes and returns no array, so it does without numba's reference counts, a fifth of the time."""
    return cast(Function, generic(wraps(function)(lambda *_: function)))


def subroutine(function: Function) -> Function:
    """It may make and return arrays, and LLVM decides whether to inline it."""
    return cast(Function, generic(wraps(function)(lambda *_: function), allocates=True))
