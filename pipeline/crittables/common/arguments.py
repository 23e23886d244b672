"""Reading arguments exactly, with errors that name the argument and what it may be."""

import difflib
import math
import numbers
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias

import numpy as np

from crittables.common.formatting import format_exact, format_quoted

Number: TypeAlias = int | float | Decimal | Fraction | str | SupportsFloat

# Fraction("1e999999999") would fill the memory.
_LARGEST_EXPONENT = 5000


def extended(name: str, value: object) -> Fraction | float:
    """An exact number, or ±inf as a float. A float stands for its shortest decimal."""
    if isinstance(value, float) and math.isfinite(value):  # the usual case, and so first
        return Fraction(*Decimal(str(value)).as_integer_ratio())
    if isinstance(value, Fraction):
        return value
    if getattr(value, "ndim", None) == 0 and hasattr(value, "__getitem__"):  # a NumPy array of one number
        value = value[()]
    try:
        if isinstance(value, bool):
            raise ValueError
        if isinstance(value, numbers.Integral):
            return Fraction(int(value))
        if isinstance(value, str) and "/" in value:
            numerator, denominator = value.split("/")
            return Fraction(int(numerator), int(denominator))
        if not isinstance(value, str | Decimal | numbers.Real):
            raise ValueError
        decimal = Decimal(str(value))
        if decimal.is_nan():
            raise ValueError
    except (ValueError, InvalidOperation, ZeroDivisionError):
        raise ValueError(
            f"{name} must be a number, such as 0.25 or '1/3', not {format_quoted(value)}"
        ) from None
    if decimal.is_infinite():
        return math.copysign(math.inf, decimal)
    if not decimal:
        return Fraction(0)
    if abs(decimal.adjusted()) > _LARGEST_EXPONENT:
        raise ValueError(
            f"{name} must have an exponent within ±{_LARGEST_EXPONENT}, not {format_quoted(value)}"
        )
    return Fraction(decimal)


def exact(name: str, value: object) -> Fraction:
    """A finite number."""
    number = extended(name, value)
    if isinstance(number, float):
        raise ValueError(f"{name} must be finite, not {format_quoted(value)}")
    return number


def integer(name: str, value: object, least: int, most: int) -> int:
    if type(value) is int and least <= value <= most:
        return value
    try:
        number = exact(name, value)
    except ValueError:
        number = Fraction(least - 1)
    if number.denominator != 1 or not least <= number <= most:
        raise ValueError(
            f"{name} must be a whole number from {least:,} to {most:,}, not {format_quoted(value)}"
        )
    return int(number)


def proportion(name: str, value: object) -> Fraction:
    """A number in [0, 1]."""
    number = exact(name, value)
    if not 0 <= number.numerator <= number.denominator:
        raise ValueError(f"{name} must be from 0 to 1, not {format_quoted(value)}")
    return number


def level(name: str, value: object) -> Fraction:
    """A number in (0, 1)."""
    number = exact(name, value)
    if not 0 < number.numerator < number.denominator:
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {format_quoted(value)}")
    return number


def interval(a: object, b: object) -> tuple[Fraction, Fraction]:
    """The ends of a range [a, b] within [0, 1]."""
    start, end = proportion("a", a), proportion("b", b)
    if start >= end:
        raise ValueError(f"a must be less than b, but a = {format_exact(start)} and b = {format_exact(end)}")
    return start, end


def elementwise(function: Callable[[object], float], values: Any) -> Any:
    """Arrays in, arrays out. Each number reaches the function in its own type, to be read exactly."""
    if isinstance(values, float):
        return function(values)
    if isinstance(values, Sequence) and not isinstance(values, str | bytes):
        values = np.array(values, dtype=object)
    elif isinstance(values, np.generic) or not hasattr(values, "__array__"):
        return function(values)
    array = np.asarray(values)
    results = np.array([function(value) for value in array.flat], dtype=float).reshape(array.shape)
    return results if results.ndim else float(results)


def choice(name: str, value: object, options: Sequence[str]) -> str:
    """One of the options, whatever its letter case."""
    if isinstance(value, str):
        if value in options:
            return value
        for option in options:
            if option.casefold() == value.strip().casefold():
                return option
    listed = ", ".join(repr(option) for option in options)
    raise ValueError(
        f"{name} must be one of {listed}, not {format_quoted(value)}{suggestion(value, options)}"
    )


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be true or false, not {format_quoted(value)}")
    return bool(value)


def text(name: str, value: object, longest: int = 200) -> str:
    """On one line, and without control characters."""
    if not isinstance(value, str) or len(value) > longest:
        raise ValueError(f"{name} must be text in quotes, of at most {longest} characters")
    return " ".join("".join(" " if unicodedata.category(x) in ("Cc", "Cs") else x for x in value).split())


def web_address(name: str, value: str) -> str:
    if not re.fullmatch(r"https?://[\w.-]+(:\d+)?([/?#]\S*)?", value.strip(), re.IGNORECASE):
        raise ValueError(f"{name} must start with https:// or http://, not {format_quoted(value)}")
    return value.strip()


def suggestion(word: object, options: Iterable[str]) -> str:
    """The end of a message that offers the nearest option, if one is near."""
    folded = {option.casefold(): option for option in options}
    near = difflib.get_close_matches(word.casefold(), folded, n=1) if isinstance(word, str) else []
    return f"; did you mean {folded[near[0]]!r}?" if near else ""
