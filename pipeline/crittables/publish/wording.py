"""Sentences that the site, the book and a plain table share."""

from collections.abc import Collection

from crittables.dataset.schema import BAND, CRITICAL, POWER, PROBABILITY, K
from crittables.dataset.table import Table
from crittables.publish.sheets import Section, symbol

DASH = "—"
_AN_ATOM = "* marks an atom, which is a value that T takes with positive probability."
_TRUE_SIZE = "the test's true size, which is its chance of rejecting a true hypothesis."
ATOM = (
    f"{_AN_ATOM} It is rounded up or given as a fraction, and a T equal to it does not reject. "
    f"The small figure is {_TRUE_SIZE}"
)
ATOM_IN_FULL = f"{_AN_ATOM} A T equal to it does not reject. In brackets is {_TRUE_SIZE}"
ATOM_MARK = "* T can equal this critical value, and then does not reject. The true size may be below α."
POWERLESS_MARK = "‡ T never exceeds this value, so no test of this kind can reject at that level."
SIZE_ZERO = "A size of 0 means that no test of this kind can reject at that level."
FEW_DIGITS = "Where no more than five decimals were proved, the entry is the proved value itself, rounded up."
PLUS_INFINITY = "+∞: T is infinite with a probability above α, so no test at that level can reject."
MINUS_INFINITY = (
    "−∞: with probability at least 1 − α the range is empty or T is otherwise −∞, "
    "so there is no finite critical value, and any finite T rejects."
)
NO_POWER = "none: there is no finite critical value, so no power is given."
BEYOND_ONE = DASH + " or a row left out: k exceeds {size}, and thresholds above 1 are not tabulated."
BEYOND_N = "Rows with r above n are left out."
LOCAL_LEVEL = (
    "In brackets is the local level exp(−c), rounded down. The test rejects if the p-value of any one "
    "ordered observation is below that level. For two sides, double each such p-value first."
)
UNDEFINED = DASH + " or a row left out: the statistic is not defined for these values of {names} together."
NO_LIMIT = "No row {size} = ∞ is given: {reason}."
NOT_ALONE = (
    "the limiting distribution needs more than {size} to grow, and the other parameters stay fixed down a "
    "column"
)

_HAZARDS = {
    ("min",): "the true hazard rate is k times that of G",
    ("max",): "the true distribution function is Gᵏ",
    ("max", "min"): (
        "the true hazard rate is k times that of G (proportional hazards), or the true distribution "
        "function is Gᵏ (proportional reversed hazards)"
    ),
}


def limit_row(table: Table) -> str:
    size = symbol(table.size_name)
    what = "comes from" if table.scale else f"is the critical value of √{size}·T in"
    advice = "" if table.scale else f" Divide it by √{size} to compare it with T."
    return (
        f"The row {size} = ∞ is an approximation, and is not proved. It {what} the limiting "
        f"distribution.{advice}"
    )


def where_to_look(section: Section) -> str:
    across = "the significance level α" if section.across == "alpha" else symbol(section.across)
    return f"Find {symbol(section.down)} down the side and {across} across the top."


def what_an_entry_is(table: Table) -> str:
    if table.kind is CRITICAL:
        statistic = f"{table.scale}·T" if table.scale else "the statistic T, not scaled by √n,"
        return f"Reject the hypothesis when {statistic} is greater than the entry."
    if table.kind is PROBABILITY:
        threshold = f", with c = k/{symbol(table.size_name)}" if K in table.keys else ""
        return f"An entry is the probability of the heading's event under the hypothesis{threshold}."
    if table.kind is POWER:
        return (
            f"An entry is the chance that the test at level α rejects when "
            f"{_HAZARDS[table.axes['lehmann_form']]}. G is the hypothesised distribution, or that of the "
            "second sample." + (f" The critical value is that of {table.scale}·T." if table.scale else "")
        )
    return (
        "Sort the n observations. With a probability of at least the level, F at the i-th smallest lies "
        "between the lower and the upper bound, for every i at once. The area is the band's expected area "
        "on the scale of F."
    )


def rounding(section: Section, upward: Collection[bool]) -> str:
    """Of a sheet's entries. `upward` says of its critical values whether they are rounded up."""
    table = section.table
    if table.kind is BAND:
        return "Bounds are rounded outward, so the printed band keeps its coverage."
    if table.kind is not CRITICAL:
        return "Entries are rounded to nearest."
    if section.is_printed_as_stored or table.rounding.decimals is not None:
        return f"Entries have {table.rounding.of_text}, and are rounded up."
    if False not in upward:
        return "Entries are rounded up."
    exception = ", except where a note says that they are rounded up" if True in upward else ""
    return (
        f"Entries are rounded to nearest at five decimals{exception}. If T is that close, use all the digits."
    )


def with_all_digits(table: Table) -> str:
    """How the dataset's values are rounded."""
    digits = table.rounding.of_text
    return {
        CRITICAL.name: f"Critical values are rounded up to {digits}, and every digit is proved.",
        PROBABILITY.name: f"Probabilities are rounded to nearest at {digits}.",
        POWER.name: f"Critical values are rounded up, and power to nearest, at {digits}.",
        BAND.name: "The bounds are exact.",
    }[table.kind.name]


PROOF = (
    "With one sample, the event T ≤ c says that each ordered observation lies between two bounds. With two "
    "samples, it says that their ordering stays within a corridor. A recursion gives the probability of such "
    "an event. It is of the kind that Durbin 1968, Noé 1972 and Pomeranz 1974 introduced, in the form for a "
    "Poisson process that Moscovich and Nadler 2017 describe. It adds no negative terms, so its rounding "
    "error has a bound that is derived in advance. That bound turns a floating-point result into an interval "
    "that holds the true probability. With estimated parameters, the same recursion runs on complex numbers "
    "inside a Fourier inversion, whose errors are bounded as well.",
    "A critical value c is published only when two inequalities are proved: P(T > c) ≤ α < P(T > the "
    "decimal before c). If the interval is too wide to decide one of them, the work is repeated with about "
    "30 digits, then in the interval arithmetic of Arb (Johansson 2017), and at last in exact fractions.",
    "The proof rests on IEEE 754 arithmetic and on the FLINT library. The error bound is proved on paper and "
    "tested against exact fractions. It has not been checked by a proof assistant.",
)
