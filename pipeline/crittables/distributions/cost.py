"""The CPU seconds of one critical value in a build, to within a factor of about three.

The figure sizes a build's shards, predicts its time, announces slow steps, and limits the points of a plot.
It never changes a value, though it sets the limit of the families that count. The constants were fitted by
eye to `python -m benchmarks peers families digits`.
"""

import math
from collections.abc import Mapping
from typing import Any

Values = Mapping[str, Any]
_COSTLIER = {"berk-jones": 5, "local-levels": 5, "renyi2": 5}  # than the usual model, for their boundaries


def cell_seconds(family: str, values: Values, digits: int) -> float:
    model = _OWN_MODELS.get(family, _two_samples if "m" in values else _one_sample)
    return _COSTLIER.get(family, 1) * float(model(values, digits))


def _one_sample(values: Values, digits: int) -> Any:
    """The recursion takes n steps on a row of √n counts. More digits need slower arithmetic."""
    n, a = float(values.get("n") or values["mean"]), values.get("a", 0)
    b = values["r"] / n if values.get("r") else values.get("b", 1)
    if values.get("weight", "sd") not in (
        "one",
        "F",
        "1-F",
        "Fn",
        "1-Fn",
        "sd",
    ):  # each bound is a root in balls
        return 0.01 + 5e-4 * n * max(digits / 8, 1) + _one_sample({**values, "weight": "sd"}, digits)
    if (a, b) == (0, 1) and values.get("weight", "sd") != "sd" and values["side"] != "two-sided":
        return 50e-6 + 0.04e-6 * n  # a single sum
    seconds = 70e-6 + n * (0.4e-6 + 0.012e-6 * math.sqrt(n)) * (0.2 + 0.8 * (float(b) - float(a)))
    return seconds * (320 if digits > 17 else 8 if digits > 13 - math.log10(n + 1) else 1)


def _two_samples(values: Values, digits: int) -> Any:
    """The walk takes m + n steps on a row of about √min(m, n) states."""
    m, n = values["m"], values["n"]
    return 130e-6 + (m + n) * (0.15e-6 + 0.006e-6 * math.sqrt(min(m, n)))


def _two_circles(values: Values, digits: int) -> Any:
    """The orderings are counted in long integers, and with ties once for each run of them."""
    total = values["m"] + values["n"]
    return total * (3e-5 + 1e-10 * total**1.6) * (1 + len(values.get("ties", ())) / 100)


def _fitted_exponential(values: Values, digits: int) -> Any:
    """Censoring lengthens the Fourier integral."""
    n, r = values["n"], values.get("r") or values["n"]
    seconds = 0.01 + (1e-3 * min(n, 1000) if r > 0.95 * n else 1e-4 * n * math.sqrt(r))
    return seconds * (15 if digits > 9 else 1)


def _fitted_normal(values: Values, digits: int) -> Any:
    """A node costs n^1.5. The transform falls as the power −n/2, so a small n needs many nodes a digit."""
    n, extra_digits = values["n"], digits - 5.0
    if 0 < (c := float(values.get("c", 0))) < 1:  # a probability far below 0.05 counts as more digits
        scaled = c * (math.sqrt(n) + 0.85 / math.sqrt(n)) - 0.3
        extra_digits += max((scaled / 0.344) ** 2 / math.log(10) - 1.3, 0)
    for_five_digits, per_digit = 0.35 + 1.2e-4 * n**1.5 + 1.5 * (10 / n) ** 7, max(10 ** (4 / (n - 4)), 1.5)
    return for_five_digits * per_digit ** min(max(extra_digits, 0), 12)


def _squares(values: Values, digits: int = 0) -> Any:
    """Polynomials of a degree near (mn)²/gcd(m, n) are added at each node, and multiplied in the middle."""
    m, n = values["m"], values["n"]
    length = (m * n) ** 2 / math.gcd(m, n) * (8 + _log_binomial(m + n, m))
    return 1e-4 + 4e-6 * (m + 1) * (n + 1) + length * (6e-10 * min(m, n) + 2.5e-12 * m * n)


def _centred_squares(values: Values, digits: int = 0) -> Any:
    """The same, for each of mn rank sums."""
    m, n = values["m"], values["n"]
    return (
        3e-4 + 1e-6 * (m * n) ** 2 + 1.5e-12 * (m * n) ** 4 / math.gcd(m, n) * (8 + _log_binomial(m + n, m))
    )


def _weighted_squares(values: Values, digits: int = 0) -> Any:
    """Every half path is listed, with a sum of about m + n bits."""
    (m, n), half = sorted((values["m"], values["n"])), (values["m"] + values["n"] + 1) // 2
    if m > 30 or n > 3000:
        return math.inf
    listed, steps = (sum(math.comb(half + more, i + more) for i in range(m + 1)) for more in (0, 1))
    return 1e-3 + (2e-6 * listed + 1e-7 * steps) * (1 + (m + n) / 300)


def _several_samples(values: Values, digits: int = 0) -> Any:
    """A state is a sorted tuple of the samples' counts, and must fit one integer."""
    samples, n = values["samples"], values["n"]
    states = math.comb(n + samples, n) if (n + 1) ** samples < 2**62 else math.inf
    return samples * (5e-5 * n + 2e-7 * states * (1 + samples * n / 1000))


def _log_binomial(total: int, part: int) -> float:
    return math.lgamma(total + 1) - math.lgamma(part + 1) - math.lgamma(total - part + 1)


def refuse_if_too_many(family: str, values: Values, sizes: str) -> None:
    """For a family that counts all its orderings at once. Its model is then a fixed measure of that work."""
    model, most = _COUNTING[family]
    if model(values) > most:
        raise ValueError(
            f"{sizes} have too many orderings for {family} to count (docs/limits.md); a test of such data "
            "uses random permutations"
        )


# Each with the most seconds that it may take, at which it also needs nearly a gigabyte.
_COUNTING = {
    "cramer-von-mises2": (_squares, 14),
    "watson2": (_centred_squares, 4),
    "anderson-darling2": (_weighted_squares, 5.5),
    "birnbaum-hall": (_several_samples, 4),
}
_OWN_MODELS = {
    **{family: model for family, (model, _) in _COUNTING.items()},
    "kuiper2": _two_circles,
    "lilliefors-exponential": _fitted_exponential,
    "lilliefors-normal": _fitted_normal,
}
