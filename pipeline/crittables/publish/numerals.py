"""Numbers as a table prints them. No entry shows a decimal that was not proved."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_DOWN, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from crittables.common.formatting import format_exact
from crittables.common.precision import Precision

DECIMALS = 5
LONGEST_FRACTION = 24
_SMALL_DIGITS = 3  # significant digits of a number that five decimals would hide
_FIGURE_SPACE = "\u2007"
_LAST_PLACE = Decimal(1).scaleb(-DECIMALS)


@lru_cache(maxsize=4096, typed=True)
def format_label(value: object) -> str:
    """A parameter as one would type it, or its float if that is too long. No two on an axis share one."""
    text = format_exact(value)
    return repr(float(value)) if isinstance(value, Fraction) and len(text) > LONGEST_FRACTION else text


def format_decimal(number: Decimal) -> str:
    magnitude = number.adjusted() if number else 0
    plain = magnitude >= -DECIMALS and (magnitude < 9 or _exponent(number) <= 0)
    text = f"{number.copy_abs():f}" if plain else f"{number.copy_abs():e}".replace("+", "")
    return "−" + text if number < 0 else text


def proved(value: float | str, precision: Precision) -> Decimal:
    """The decimal that a float or a text of the dataset stands for, with its trailing zeros."""
    return precision.padded(Decimal(str(value)))


def format_proved(number: Decimal, precision: Precision) -> str:
    return f"{number:f}".replace("-", "−") if precision.are_places else format_decimal(number)


def nearest_to_root(value: Decimal) -> Decimal:
    """For a value that was rounded up: the root is not above it, so an exact half goes down."""
    return _shortened(value, ROUND_HALF_DOWN if value > 0 else ROUND_HALF_UP)


def nearest(value: Decimal) -> Decimal:
    """For a value rounded to nearest. An exact half could have come from either side, so it is kept."""
    down = _shortened(value, ROUND_HALF_DOWN)
    return down if down == _shortened(value, ROUND_HALF_UP) else value.normalize(Context(60))


def upward(value: Decimal) -> Decimal:
    return _shortened(value, ROUND_CEILING)


def outward(bound: Decimal, lower: bool) -> Decimal:
    """An exact bound of a band, moved so that the band only widens."""
    return bound.quantize(_LAST_PLACE, ROUND_FLOOR if lower else ROUND_CEILING)


def is_shortened(value: Decimal) -> bool:
    """Whether more was proved than a table shows."""
    return _exponent(value) < _last_exponent(value)


def size_text(size: float) -> str:
    return f"{size:#.3g}".replace("e-0", "e-") if size else "0"


def local_level_text(level: float) -> str:
    """Rounded down, so that a test by it is conservative."""
    return size_text(float(Context(prec=3, rounding=ROUND_FLOOR).create_decimal(level)))


def aligned(texts: list[str]) -> list[str]:
    """Pads on the left with spaces as wide as a digit, so that the decimal points stand in one line."""
    wholes = [len(text.partition(".")[0]) if text[-1:].isdigit() and "/" not in text else 1 for text in texts]
    widest = max(wholes, default=0)
    return [
        text and _FIGURE_SPACE * (widest - whole) + text for text, whole in zip(texts, wholes, strict=True)
    ]


def _exponent(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def _last_exponent(value: Decimal) -> int:
    magnitude = value.adjusted()
    return magnitude + 1 - _SMALL_DIGITS if value and magnitude < -DECIMALS else -DECIMALS


def _shortened(value: Decimal, rounding: str) -> Decimal:
    last = _last_exponent(value)
    return (
        value.quantize(Decimal(1).scaleb(last), rounding, Context(400)) if _exponent(value) < last else value
    )
