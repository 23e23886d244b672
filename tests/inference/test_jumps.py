"""Discrete and mixed hypotheses, against every possible sample and against simulation."""

import math
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement

import numpy as np
import pytest
from scipy import special, stats

import crittables as ct

pytestmark = pytest.mark.filterwarnings(
    "ignore::crittables.EstimatesWarning", "ignore::crittables.RoundingWarning"
)
SIDES = {"greater": [1], "less": [-1], "two-sided": [1, -1]}
SIXTH = Fraction(1, 6)


def every_sample(masses, n, side, seen):
    """Each sorted sample with its statistic, over the first `seen` values, and its probability."""
    for sample in combinations_with_replacement(range(len(masses)), n):
        counts = [sample.count(value) for value in range(len(masses))]
        gaps = [
            Fraction(count, n) - level
            for count, level in zip(accumulate(counts), accumulate(masses), strict=True)
        ]
        chance = math.factorial(n) * math.prod(
            p**k / math.factorial(k) for p, k in zip(masses, counts, strict=True)
        )
        yield sample, max(sign * gap for gap in [0, *gaps[:seen]] for sign in SIDES[side]), chance


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(
    ("cdf", "masses", "n", "stop"),
    [
        (stats.randint(0, 6), [SIXTH] * 6, 4, None),
        (dict.fromkeys(range(6), 1 / 6), [SIXTH] * 6, 3, 2.5),
        (
            {0: "1/2", 1: 0.2, 2: 0, 3: "0.3"},
            [Fraction(1, 2), Fraction(1, 5), Fraction(0), Fraction(3, 10)],
            5,
            None,
        ),
        (
            stats.Binomial(n=3, p=0.4) if hasattr(stats, "Binomial") else stats.binom(3, 0.4),  # SciPy 1.16
            [math.comb(3, k) * Fraction(2, 5) ** k * Fraction(3, 5) ** (3 - k) for k in range(4)],
            5,
            1,
        ),
        # Its levels are no short fractions, and its mirror image must still tie with it.
        (stats.betabinom(4, math.pi, math.pi), None, 4, None),
    ],
    ids=range(5),
)
def test_against_every_sample(cdf, masses, n, stop, side):
    if masses is None:
        first, second = (Fraction(cdf.pmf(k)) for k in (0, 1))
        masses = [first, second, 1 - 2 * (first + second), second, first]
    cases = [
        case for case in every_sample(masses, n, side, None if stop is None else int(stop) + 1) if case[2]
    ]
    values = sorted({value for _, value, _ in cases})
    critical = next(
        c for c in values if sum(chance for _, value, chance in cases if value > c) <= Fraction(1, 10)
    )
    for sample, statistic, _ in cases[::3]:
        failures = [x for x in sample if stop is None or x <= stop]
        result = ct.one_sample_test(failures, cdf, n, stop, side=side, alpha=0.1)
        assert result.statistic == pytest.approx(float(statistic), abs=1e-14)
        assert result.pvalue == pytest.approx(
            float(sum(p for _, value, p in cases if value >= statistic)), rel=1e-9
        )
        assert result.reject == (statistic > critical)
    assert float(result.critical_value) == pytest.approx(float(critical), abs=1e-8)


@pytest.mark.parametrize(
    ("values", "counts", "cdf", "side", "statistic", "pvalue"),
    [
        (range(7), [4, 9, 11, 8, 5, 2, 1], stats.poisson(2), "two-sided", 0.08100585, 0.58258776),
        (range(1, 7), [2, 3, 2, 4, 9, 10], stats.randint(1, 7), "two-sided", 0.3, 0.0029837932),
        (range(1, 7), [2, 3, 2, 4, 9, 10], dict.fromkeys(range(1, 7), "1/6"), "less", 0.3, 0.0014918966),
    ],
)
def test_reference_values(values, counts, cdf, side, statistic, pvalue):
    assert tuple(ct.one_sample_test(values, cdf, counts=counts, side=side)) == pytest.approx(
        (statistic, pvalue), rel=1e-7
    )


@pytest.mark.parametrize("side", SIDES)
def test_a_mass_at_zero_against_simulation(side):
    def cdf(x):
        return np.where(x < 0, 0, 1 - 0.7 * np.exp(-np.maximum(x, 0)))

    random, n, draws = np.random.default_rng(8), 9, 40_000
    x = np.sort(random.exponential(size=(draws, n)) * (random.random((draws, n)) > 0.3))
    ranks = np.arange(1, n + 1)
    deviations = {1: ranks / n - cdf(x), -1: np.where(x > 0, cdf(x), 0) - (ranks - 1) / n}
    statistics = np.max([deviations[sign].max(axis=1) for sign in SIDES[side]], axis=0)
    for sample, statistic in zip(x[:8], statistics, strict=False):
        mixed = ct.one_sample_test(sample, "expon", jumps={0: 0.3}, side=side)
        assert tuple(ct.one_sample_test(sample, cdf, jumps=[0], side=side)) == pytest.approx(tuple(mixed))
        assert mixed.statistic == pytest.approx(statistic)
        assert (statistics >= statistic - 1e-12).mean() == pytest.approx(
            mixed.pvalue, abs=4.5 * 0.5 / draws**0.5
        )


def test_a_value_that_the_hypothesis_does_not_take_is_named():
    with pytest.warns(ct.DataWarning, match=r"2\.5"):
        ct.one_sample_test([1, 2.5, 4], stats.poisson(3))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cdf": {1: 0.5, 2: 0.4}}, "must add up to 1, not 0.9"),
        ({"cdf": "expon", "jumps": {1: 0.7, 2: 0.4}}, "1 or less"),
        ({"cdf": "expon", "jumps": [0]}, "does not jump at 0"),
        ({"jumps": {0: 0.1}}, "discrete already"),
        ({"weight": "F"}, "weight does not apply"),
        ({"statistic": "kuiper"}, "only to a continuous"),
        ({"n": 9}, "no distribution is proved for this design"),
        ({"cdf": stats.betabinom(10**7, 1, 1)}, "more than 2,000,000 values"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        ct.one_sample_test(**({"sample": [1, 2, 3], "cdf": stats.poisson(3)} | arguments))


def test_a_second_mode_far_out_is_not_smoothed_over():
    sample, u_shaped = [0, 0, 12_000, 12_000], stats.betabinom(12_000, 1e-6, 2e-6)
    result = ct.one_sample_test(sample, u_shaped)
    assert result.statistic == pytest.approx(1 / 6, abs=1e-4)
    assert result.pvalue == pytest.approx(49 / 81, abs=1e-3)


@pytest.mark.parametrize("loc", [0.3, -7.1, 1e6 + 0.1])
@pytest.mark.parametrize(
    "law", [stats.poisson(3), stats.rv_discrete(values=(range(8), [0.125] * 8))()], ids=range(2)
)
def test_a_shift_changes_nothing(law, loc):
    counts, shifted = [2, 6, 9, 9, 7, 4, 2, 1], law.dist(*law.args, loc=loc)
    expected = tuple(ct.one_sample_test(range(8), law, counts=counts))
    for values in (np.arange(8) + loc, (np.arange(8) + loc).round(1)):
        assert tuple(ct.one_sample_test(values, shifted, counts=counts)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(
    "law",
    [stats.zipf(2), stats.zipf(1.3), stats.geom(1e-4), stats.randint(0, 10**7), stats.dlaplace(0.01)],
    ids=range(5),
)
def test_a_long_tail_against_simulation(law, side):
    n, draws = 5, 20_000
    x, ranks = np.sort(law.rvs((draws, n), random_state=3)).astype(float), np.arange(1, n + 1)
    cdf = (
        (lambda k: 1 - special.zeta(*law.args, k + 1) / special.zeta(*law.args))
        if law.dist.name == "zipf"
        else law.cdf
    )
    deviations = {1: ranks / n - cdf(x), -1: cdf(x - 1) - (ranks - 1) / n}
    statistics = np.max([deviations[sign].max(axis=1) for sign in SIDES[side]], axis=0)
    result, error = ct.one_sample_test(x[0], law, side=side, alpha=0.2), 4.5 * 0.5 / draws**0.5
    assert result.statistic == pytest.approx(statistics[0])
    assert (statistics >= statistics[0] - 1e-12).mean() == pytest.approx(result.pvalue, abs=error)
    critical = result.critical_value
    assert (statistics > float(critical) + 1e-12).mean() == pytest.approx(critical.size, abs=error)


def test_a_far_observation_is_counted_among_all():
    with pytest.warns(ct.DataWarning, match="1 of 5"):
        ct.one_sample_test([0, 0, 0, 0, 900], "expon", jumps={0: 0.5})
