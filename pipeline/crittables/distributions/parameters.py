"""A family's parameters, from which specs, the command line, the schema and the site learn them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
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

    def __call__(self, value: object) -> Any:
        return self.read(self.name, value)


def one_of(name: str, description: str, options: Sequence[str], default: str | None) -> Parameter:
    return Parameter(
        name,
        "string",
        description,
        lambda key, value: arguments.choice(key, value, options),
        default,
        options,
    )


def count(name: str, description: str, most: int) -> Parameter:
    return Parameter(name, "integer", description, lambda key, value: arguments.integer(key, value, 1, most))


SIDE = one_of(
    "side", "The direction: Fn − F for greater, F − Fn for less, or either for two-sided.", SIDES, "two-sided"
)
N = count("n", "The sample size, censored observations included.", LARGEST_SAMPLE)
A = Parameter("a", "number", "The lower end of the range, included.", arguments.proportion, Fraction(0))
B = Parameter("b", "number", "The upper end of the range, included.", arguments.proportion, Fraction(1))

SIDE_WORDS = {"greater": "one-sided (greater)", "less": "one-sided (less)", "two-sided": "two-sided"}


def signed_difference(side: str, empirical: str, reference: str) -> str:
    """The deviation that a side measures, in LaTeX."""
    if side == "two-sided":
        return rf"\left|{empirical} - {reference}\right|"
    return f"{empirical} - {reference}" if side == "greater" else f"{reference} - {empirical}"


def bracketed_difference(side: str, empirical: str, reference: str) -> str:
    """The same, fit to follow a supremum: in bars or in parentheses."""
    difference = signed_difference(side, empirical, reference)
    return difference if side == "two-sided" else rf"\left({difference}\right)"
