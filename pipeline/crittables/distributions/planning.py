"""The sample size that a test needs."""

from collections.abc import Callable

from crittables import _arguments
from crittables._arguments import Number
from crittables.crossing.probability import rational
from crittables.distributions.alternatives import Alternative
from crittables.distributions.base import Distribution
from crittables.distributions.parameters import N
from crittables.distributions.solver import Target, solve


def least_n(
    statistic: Callable[[int], Distribution],
    alpha: Number,
    alternative: Alternative,
    power: Number,
    *,
    smallest: Number = 1,
    largest: Number = 2000,
) -> int:
    """The first n from `smallest` on at which statistic(n) has at least this power at level alpha.

    Every n is tried in turn, so no smaller one will do. Where there are atoms, power is not monotone in
    n: a larger n can fall short again.
    """
    target, wanted = Target(rational(_arguments.level("alpha", alpha))), _arguments.level("power", power)
    first, last = N.read("smallest", smallest), N.read("largest", largest)
    guess = 0.0
    for n in range(first, last + 1):
        law = statistic(n) if callable(statistic) else None
        if not isinstance(law, Distribution):
            raise ValueError("statistic must be a function from n to a distribution, such as Renyi")
        root = solve(law, target, 8, guess or law._guess(float(target.alpha)))
        if law._power_at(root, alternative).compare(wanted) >= 0:
            return n
        guess = 0.0 if root.key is None else float(root.value)
    raise ValueError(
        f"no n from {first:,} to {last:,} reaches the power {_arguments.written(wanted)}; "
        "raise largest, or check that the side points towards the alternative"
    )
