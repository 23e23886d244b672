"""Sentences that the site and the book share."""

from typing import NamedTuple

from crittables.dataset.schema import BAND, CRITICAL, POWER, PROBABILITY, K
from crittables.publish.sheets import Section, symbol

DASH = "—"
ATOM = (
    "* marks an atom, a value that T takes with positive probability. It is rounded up or given as a "
    "fraction, and a T equal to it does not reject. The small figure is the test's true size."
)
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
    "In brackets is the local level exp(−c), rounded down: the test rejects if any one rank's own p-value, "
    "doubled on two sides, is below it."
)
UNDEFINED = DASH + " or a row left out: the statistic is not defined for these values of {names} together."
LIMIT = (
    "The row {size} = ∞ is an approximation, not proved: the critical value of √{size}·T under the "
    "limit law. Divide it by √{size} to compare it with T."
)
NO_LIMIT = "No row {size} = ∞ is given: {reason}."
NOT_ALONE = "the limit law needs more than {size} to grow, and the other parameters stay fixed down a column"

_ROUNDED = (
    "Entries are rounded to nearest at five decimals; if T comes that close to one, use all its digits."
)
_AS_STORED = (
    "Unlike other tables, this one is printed as stored: with {digits} significant digits, rounded up."
)
_HOW_TO_USE = {
    CRITICAL.name: (
        "Compute T, unscaled, and find {down} down the side and the level α across the top. Reject the "
        "hypothesis when T is greater than the entry. {rounding}"
    ),
    PROBABILITY.name: (
        "An entry is the probability, under the hypothesis, of the event in the table's heading{threshold}. "
        "Find {down} down the side and {across} across the top. Entries are rounded to nearest."
    ),
    POWER.name: (
        "An entry is the chance that the test at level α rejects under a Lehmann alternative: the truth is "
        "Gᵏ in the form max and 1 − (1 − G)ᵏ in the form min, G being the hypothesis or the law of the "
        "second sample. Find {down} down the side and k across the top. Entries are rounded to nearest."
    ),
    BAND.name: (
        "Sort the n observations. With a probability of at least the level, F at the i-th smallest lies "
        "between the lower and upper bounds for every i at once. Bounds are rounded outward, so the "
        "printed band keeps its coverage. The area is the band's expected area on the scale of F."
    ),
}


def how_to_use(section: Section) -> str:
    down, across = symbol(section.down), symbol(section.across)
    threshold = f", with c = k/{across}" if K in section.table.keys else ""
    rounding = _AS_STORED.format(digits=section.table.digits) if section.is_printed_as_stored else _ROUNDED
    return _HOW_TO_USE[section.table.kind.name].format(
        down=down, across=across, threshold=threshold, rounding=rounding
    )


class Reference(NamedTuple):
    authors: str
    year: int
    title: str
    journal: str
    place: str


_ANNALS = "Annals of Mathematical Statistics"
_JASA = "Journal of the American Statistical Association"
REFERENCES = (
    Reference("J. L. Allen and J. A. Beekman", 1967, "Distributions of a M. Kac statistic", _ANNALS, "38"),
    Reference(
        "Z. W. Birnbaum and B. P. Lientz",
        1969,
        "Exact distributions for some Rényi-type statistics",
        "Zastosowania Matematyki",
        "10, 179–192",
    ),
    Reference(
        "F. Eicker",
        1970,
        "On the probability that a sample distribution function lies below a line segment",
        _ANNALS,
        "41",
    ),
    Reference(
        "G. P. Steck",
        1971,
        "Rectangle probabilities for uniform order statistics and the probability that the empirical "
        "distribution function lies between two distribution functions",
        _ANNALS,
        "42, 1–11",
    ),
    Reference(
        "G. P. Steck",
        1974,
        "A new formula for P(Rᵢ ≤ bᵢ, 1 ≤ i ≤ m | m, n, F = Gᵏ)",
        "Annals of Probability",
        "2, 155–160",
    ),
    # Sources of the later statistics.
    Reference(
        "R. H. Berk and D. H. Jones",
        1979,
        "Goodness-of-fit test statistics that dominate the Kolmogorov statistics",
        "Zeitschrift für Wahrscheinlichkeitstheorie und verwandte Gebiete",
        "47, 47–59",
    ),
    Reference(
        "D. Donoho and J. Jin",
        2004,
        "Higher criticism for detecting sparse heterogeneous mixtures",
        "Annals of Statistics",
        "32",
    ),
    Reference(
        "J. Durbin",
        1975,
        "Kolmogorov–Smirnov tests when parameters are estimated with applications to tests of exponentiality "
        "and tests on spacings",
        "Biometrika",
        "62",
    ),
    Reference(
        "N. H. Kuiper",
        1960,
        "Tests concerning random points on a circle",
        "Proceedings of the Koninklijke Nederlandse Akademie van Wetenschappen, Series A",
        "63, 38–47",
    ),
    Reference(
        "H. W. Lilliefors",
        1967,
        "On the Kolmogorov–Smirnov test for normality with mean and variance unknown",
        _JASA,
        "62, 399–402",
    ),
    Reference(
        "H. W. Lilliefors",
        1969,
        "On the Kolmogorov–Smirnov test for the exponential distribution with mean unknown",
        _JASA,
        "64, 387–389",
    ),
    Reference(
        "A. B. Owen",
        1995,
        "Nonparametric likelihood confidence bands for a distribution function",
        _JASA,
        "90, 516–521",
    ),
)

PROOF = (
    "With one sample, the event T ≤ c says that each ordered observation lies between two bounds; with two, "
    "that their ordering keeps within a corridor. A recursion that adds only non-negative terms gives its "
    "probability in float64, and an error bound derived in advance turns that number into an enclosure of "
    "the truth. With estimated parameters, the same recursion runs on complex numbers inside a "
    "Fourier inversion, "
    "whose errors are bounded likewise.",
    "A critical value c is published only with its certificate, the two inequalities "
    "P(T > c) ≤ α < P(T > the decimal before c). Where the float64 enclosure cannot decide one, "
    "double-double arithmetic takes over, then ball arithmetic, and then exact rationals.",
    "The proof rests on IEEE 754 arithmetic and on the FLINT library. The error bound is proved on paper and "
    "tested against exact rationals; it is not machine-checked.",
)
