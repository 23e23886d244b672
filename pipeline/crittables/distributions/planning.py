"""The sample size that a test needs."""

from collections.abc import Callable

from crittables.common import activity, arguments
from crittables.common.arguments import Number
from crittables.common.formatting import format_exact
from crittables.crossing.probability import rational
from crittables.distributions.alternatives import Alternative
from crittables.distributions.critical import power_at
from crittables.distributions.distribution import Distribution, law_of
from crittables.distributions.law import Law
from crittables.distributions.parameters import N
from crittables.distributions.solver import Target, solve

LARGEST_TRIED = 2000


def least_n(
    statistic: Callable[[int], Distribution],
    alpha: Number,
    alternative: Alternative,
    power: Number,
    *,
    smallest: Number = 1,
    largest: Number = LARGEST_TRIED,
) -> int:
    """The first n from `smallest` on at which statistic(n) has at least this power at level alpha.

    Every n is tried in turn, so no smaller one will do. Where there are atoms, power is not monotone in
    n: a larger n can fall short again.
    """

    def law_at(n: int) -> Law:
        distribution = statistic(n) if callable(statistic) else None
        if not isinstance(distribution, Distribution):
            raise ValueError("statistic must be a function from n to a distribution, such as Renyi")
        return law_of(distribution)

    sizes = range(N.read("smallest", smallest), N.read("largest", largest) + 1)
    return first_with_power(law_at, sizes, alpha, alternative, power)


def first_with_power(
    law_at: Callable[[int], Law], sizes: range, alpha: Number, alternative: Alternative, power: Number
) -> int:
    target, wanted = Target(rational(arguments.level("alpha", alpha))), arguments.level("power", power)
    guesses, slope = [0.0, 0.0], 0.0  # the last two critical values
    for n in sizes:
        activity.begin(f"trying n = {n:,}, of {sizes.stop - 1:,} at most")
        law = law_at(n)
        # From one n to the next, the critical value changes by nearly the same factor.
        guess = guesses[1] ** 2 / guesses[0] if min(guesses) > 0 and max(guesses) < 1e100 else guesses[1]
        root = solve(law, target, 8, guess or law.guess(float(target.alpha)), slope)
        if power_at(law, root, alternative).compare(wanted) >= 0:
            return n
        guesses, slope = [guesses[1], 0.0 if root.threshold is None else float(root.value)], root.slope
    raise ValueError(
        f"no n from {sizes.start:,} to {sizes.stop - 1:,} reaches the power {format_exact(wanted)}; "
        "raise largest, or check that the side points towards the alternative"
    )
