"""A family's parameters, from which specs, the command line, the schema and the site learn them."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from crittables.common import arguments

LARGEST_SAMPLE = 1_000_000
SIDES = ("greater", "less", "two-sided")


@dataclass(frozen=True, eq=False)
class Parameter:
    name: str
    type: Literal["string", "integer", "number"]
    description: str
    read: Callable[[str, object], Any]  # (name, what the user gave) → a str, an int or a Fraction
    default: str | int | Fraction | None = None  # None: it must be given
    options: Sequence[str] = ()
    optional: bool = False  # a table has this column only if its spec sets it
    replaces: str | None = None  # the parameter that this is another way to give
    is_open: bool = False  # it takes other words than its options too

    def __call__(self, value: object) -> Any:
        return self.read(self.name, value)


def one_of(name: str, description: str, options: Sequence[str], default: str | None) -> Parameter:
    return Parameter(
        name,
        "string",
        description,
        lambda called, value: arguments.choice(called, value, options),
        default,
        options,
    )


def count(name: str, description: str, most: int, least: int = 1) -> Parameter:
    return Parameter(
        name, "integer", description, lambda called, value: arguments.integer(called, value, least, most)
    )


SIDE = one_of(
    "side", "The direction: Fn − F for greater, F − Fn for less, or either for two-sided.", SIDES, "two-sided"
)
N = count("n", "The sample size, censored observations included.", LARGEST_SAMPLE)
A = Parameter("a", "number", "The lower end of the range, included.", arguments.proportion, Fraction(0))
B = Parameter("b", "number", "The upper end of the range, included.", arguments.proportion, Fraction(1))
R = replace(
    count(
        "r", "The last rank, as in a test stopped at the r-th failure. It stands for b = r/n.", LARGEST_SAMPLE
    ),
    optional=True,
    replaces="b",
)

SIDE_WORDS = {"greater": "one-sided (greater)", "less": "one-sided (less)", "two-sided": "two-sided"}


def side_or_alternative(side: object, alternative: object) -> str:
    """`alternative` is SciPy's name for the side, with the same meaning."""
    given = str(SIDE(side))
    if alternative is None:
        return given
    other = str(SIDE.read("alternative", alternative))
    if given not in (SIDE.default, other):
        raise ValueError("give side or alternative, not both: they mean the same")
    return other


def coupled_in_range(names: Collection[str]) -> tuple[str, ...]:
    return ("n", "a", "r") if "r" in names else ("a", "b")


def admits_range(values: Mapping[str, Any]) -> Any:
    if "r" not in values:
        return values["a"] < values["b"]
    # As floats, since a table holds them: a = r/n then compares as equal.
    return (values["r"] <= values["n"]) & (values["a"] * 1.0 < values["r"] / values["n"])


def rank_range(n: int, a: object, b: object, r: object) -> tuple[Fraction, Fraction]:
    """The ends of a range of i/n, whose end is b or r/n."""
    if r is not None:
        if arguments.proportion("b", b) != 1:
            raise ValueError("give b or r, not both: r stands for b = r/n")
        b = Fraction(arguments.integer("r", r, 1, n), n)
    start, end = arguments.interval(a, b)
    return _as_rank(a, start, n), _as_rank(b, end, n)


def _as_rank(given: object, value: Fraction, n: int) -> Fraction:
    """The float r/n stands for r/n, though its shortest decimal can lie on the wrong side of that."""
    if not isinstance(given, float):
        return value
    rank = Fraction(round(value * n), n)
    return rank if abs(rank - value) <= 4 * math.ulp(given) else value


def ranks_within(n: int, a: Fraction, b: Fraction) -> range:
    return range(max(math.ceil(n * a), 1), math.floor(n * b) + 1)


def rank_range_note(n: int, a: Fraction, b: Fraction, ranks: range) -> str:
    if not ranks:
        return "the range holds no i/n, so there is nothing to test"
    return f"the test looks at the ranks {ranks[0]} to {ranks[-1]}" if n * a % 1 or n * b % 1 else ""
