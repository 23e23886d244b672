"""The CPU seconds of one recheck, to within a factor of about five. A near tie can take ten times as long.

A sample uses the figure to pass over what it cannot afford. Each model is a power of the sample size, fitted
to the time at a size of 1,000.
"""

from collections.abc import Callable
from math import comb, gcd, lcm

from crittables.independent.definition import Given
from crittables.independent.tiers import LARGEST_WITHOUT_FLOATS

_MOST_DIGITS_IN_FLOATS = 9
# The seconds at 1,000 and the exponent, of the work that these families have of their own.
_ROOTS = {"berk-jones": (0.2, 1), "local-levels": (0.9, 1.3)}
_INVERSIONS = {"lilliefors-exponential": (1.5, 1.5), "lilliefors-normal": (10, 1.3)}
_COUNTING: dict[str, Callable[[int, int], float]] = {
    "cramer-von-mises2": lambda m, n: 1e-9 * (m * n) ** 2 * (m + n) ** 2 / gcd(m, n) / 8,
    "watson2": lambda m, n: 2e-11 * (m * n) ** 4 / gcd(m, n),
    "anderson-darling2": lambda m, n: 1e-6 * sum(comb((m + n + 1) // 2, i) for i in range(m + 1)),
}


def largest_sample(given: Given) -> float:
    return max(float(given.get(name) or 0) for name in ("m", "n", "mean"))


def seconds(family: str, parameters: Given, threshold: float = 0, digits: int = 8) -> float:
    """Roughly the time that one `critical_value_faults` takes. A confidence band's family is ""."""
    size = largest_sample(parameters)
    weight, is_two_sided = parameters.get("weight") or "one", parameters.get("side") in (None, "two-sided")
    is_in_floats = size > LARGEST_WITHOUT_FLOATS and digits <= _MOST_DIGITS_IN_FLOATS
    if family == "birnbaum-hall":
        return 1e-3 + 1e-6 * comb(int(size + parameters["samples"]), int(size))
    if family in _COUNTING:
        return 1e-3 + _COUNTING[family](*sorted((int(parameters["m"]), int(parameters["n"]))))
    if family == "kuiper2":
        m, n = int(parameters["m"]), int(parameters["n"])
        return m * n * (1e-5 + (1e-7 if m + n > 66 else 5e-9) * lcm(m, n) * min(abs(threshold), 1))
    if family in _INVERSIONS:  # for the normal distribution, a small sample needs many nodes
        return _power(size, *_INVERSIONS[family]) + (0.5 + 2e3 / size**3 if "normal" in family else 0)
    if parameters.get("m"):
        return _power(size, 0.2, 1.6 if is_two_sided else 2.6)
    if family == "kac":  # the counts run up to the threshold
        size = min(size * (1 + abs(threshold)), 10 * size + 1000)
    if weight not in ("one", "F", "1-F", "Fn", "1-Fn", "sd"):  # a formula
        return 0.3 + _power(size, 30, 1.1)
    is_whole = not parameters.get("a") and parameters.get("b") in (None, 1) and not parameters.get("r")
    if family in ("renyi", "pyke") and is_whole and not is_two_sided and weight != "sd":  # a single sum
        return _power(size, 0.05, 1.1)
    roots = _power(size, *_ROOTS[family]) if family in _ROOTS else 0
    if is_in_floats and parameters.get("over") != "points":
        return roots + _power(size, 0.05, 1.5)
    in_integers = 3.5 if family == "kac" else 5 if is_two_sided and weight != "one" else 1
    return roots + _power(size, in_integers, 2.7)


def _power(size: float, at_a_thousand: float, exponent: float) -> float:
    return float(0.001 + 0.05 * size / 1000 + at_a_thousand * (size / 1000) ** exponent)
