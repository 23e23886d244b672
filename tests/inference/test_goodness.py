import itertools
import math
import re
import statistics
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from crittables import DataWarning
from crittables.inference.api.one_sample import kac_test, one_sample_test
from crittables.inference.api.two_samples import two_sample_test
from crittables.inference.hypotheses.function import Function

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SIDES = ["two-sided", "greater", "less"]


def uniform(x):
    return np.clip(x, 0, 1)


def test_two_samples_known_answers():
    assert two_sample_test([3, 5], [6, 7, 8, 9]).pvalue == pytest.approx(2 / 15, rel=1e-12)
    tied = two_sample_test([10, 20, 20, 30, 30], [10, 20, 30, 30, 40, 50, 60])
    assert tied.pvalue == pytest.approx(8 / 33, rel=1e-12)
    assert (tied.exact_statistic, tied.location) == (Fraction(3, 7), 30)

    result = two_sample_test([*np.arange(1, 10) / 10, 5], [0.05, *np.arange(11, 19) / 10])
    assert result.exact_statistic == Fraction(71, 90)
    assert result.pvalue == pytest.approx(0.002749572409015, rel=1e-12)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("n", [1, 2, 7, 40, 140])
def test_agrees_with_scipy(n, side):
    chance = np.random.default_rng(n)
    x, y = chance.normal(0.2, size=n), chance.normal(size=n // 2 + 3)
    for ours, theirs in [
        (
            one_sample_test(x, stats.norm(), side=side),
            stats.ks_1samp(x, stats.norm.cdf, alternative=side, method="exact"),
        ),
        (two_sample_test(x, y, side), stats.ks_2samp(x, y, alternative=side, method="exact")),
    ]:
        assert ours.statistic == pytest.approx(theirs.statistic, abs=1e-14)
        assert ours.pvalue == pytest.approx(theirs.pvalue, rel=1e-9)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("t", [None, 3])
def test_with_ties_the_pvalue_is_the_share_of_permutations(side, t):
    pooled = [1, 1, 2, 3, 3, 3, 4, 5]
    results = [
        two_sample_test([pooled[i] for i in chosen], np.delete(pooled, chosen), side, t, alpha="1/7")
        for chosen in itertools.combinations(range(8), 3)
    ]
    for result in results:
        share = Fraction(
            sum(other.exact_statistic >= result.exact_statistic for other in results), len(results)
        )
        assert result.pvalue == pytest.approx(float(share), rel=1e-12)
        assert result.reject == (share <= Fraction(1, 7))


def stopped_at_a_time(u, **options):
    return one_sample_test(u[u <= 0.5], uniform, len(u), 0.5, **options)


def stopped_at_a_count(u, **options):
    return one_sample_test(np.sort(u)[:4], uniform, len(u), **options)


def complete(u, **options):
    return one_sample_test(u, uniform, **options)


def poisson(u, **options):
    return kac_test(u, uniform, 8, **options)


@pytest.mark.one_in(3)
@pytest.mark.parametrize(
    ("run", "options"),
    [
        (stopped_at_a_time, {}),
        (stopped_at_a_time, {"weight": "sd", "a": 0.1}),
        (stopped_at_a_count, {}),
        (stopped_at_a_count, {"weight": "1-Fn", "side": "less"}),
        (complete, {"weight": "Fn", "over": "Fn", "a": 0.25}),
        (poisson, {"b": 0.75}),
    ],
)
def test_the_size_in_simulation(run, options, monkeypatch):
    monkeypatch.setattr(
        Function, "refuse_jumps", lambda *_: None
    )  # most of a call's time, and tested elsewhere
    chance, trials = np.random.default_rng(1953), 1500
    sizes = chance.poisson(8, trials) if run is poisson else [8] * trials
    results = [run(chance.random(size), alpha=0.3, **options) for size in sizes]
    size = results[0].critical_value.size
    assert 0.1 < size <= 0.3
    assert np.mean([result.reject for result in results]) == pytest.approx(
        size, abs=3.5 * math.sqrt(0.21 / trials)
    )


def test_a_statistic_on_the_critical_atom_is_not_rejected():
    def with_early_failures(count):
        u = [*np.linspace(0.001, 0.19, count), *np.linspace(0.5, 0.999, 100 - count)]
        return one_sample_test(u, uniform, weight="F", side="greater", a=0.2)

    result = with_early_failures(28)
    assert result.exact_statistic == result.critical_value.exact == Fraction(2, 5)
    assert result.pvalue == pytest.approx(0.0523, abs=5e-5)
    assert result.verdict == "Do not reject the hypothesis at the 5% level."
    assert with_early_failures(29).verdict == "Reject the hypothesis at the 5% level."


def test_a_pvalue_equal_to_alpha():
    assert two_sample_test([1, 2, 3], [4, 5, 6], "greater").reject  # exactly 1/20
    assert not two_sample_test([1, 2, 3], [4, 5, 6], "greater", alpha="0.04999999999999999999").reject
    assert not one_sample_test([0.05], uniform, weight="F", side="greater").reject  # T = 19 = c*
    assert one_sample_test([0.0499999999], uniform, weight="F", side="greater").reject


def test_a_statistic_between_the_critical_value_and_its_rounding_is_rejected():
    result = one_sample_test([0.33333333331], uniform, side="greater", alpha="1/3")
    assert 2 / 3 < result.statistic < result.critical_value.value
    assert result.reject


def test_no_failure_before_the_stop():
    result = one_sample_test([], stats.expon(scale=100), n=5, stopped_at=80, side="less")
    assert result.statistic == pytest.approx(1 - math.exp(-0.8))
    assert result.pvalue == pytest.approx(math.exp(-4))
    assert result.location == 80
    assert kac_test([], uniform, 3, "less").pvalue == pytest.approx(math.exp(-3))


def test_designs():
    timed = one_sample_test([0.1, 0.2], uniform, 10, 0.4)
    assert timed.distribution.parameters.items() >= {"n": 10, "over": "F", "b": Fraction(2, 5)}.items()
    counted = one_sample_test([0.1, 0.2], uniform, 10)
    assert counted.distribution.parameters.items() >= {"n": 10, "over": "ranks", "b": Fraction(1, 5)}.items()
    assert counted.design == "stopped at a failure count, 2 of 10 units"


def test_empty_ranges_and_infinite_statistics():
    empty = {"over": "ranks", "a": 0.1, "b": 0.2}
    for options, statistic in [
        (empty, 0),
        (empty | {"side": "less"}, -math.inf),
        ({"weight": "Fn"}, math.inf),
    ]:
        result = one_sample_test([0.3, 0.6], uniform, **options)
        assert (result.statistic, result.pvalue, result.reject) == (statistic, 1, False)


def test_what_the_hypothesis_rules_out_gets_a_warning():
    with pytest.warns(DataWarning):
        result = one_sample_test([-1, 2], stats.expon(), weight="F", side="greater")
    assert (result.statistic, result.pvalue, result.reject) == (math.inf, 0, True)


@pytest.mark.parametrize(
    "cdf",
    [
        stats.norm,
        stats.norm().cdf,
        stats.Normal(),
        statistics.NormalDist(),
        lambda x: (1 + math.erf(x / 2**0.5)) / 2,
    ],
)
def test_forms_of_the_arguments(cdf):
    result = one_sample_test(iter(["1/4", Decimal("-1"), np.float32(2), Fraction(1, 2)]), cdf)
    assert result.statistic == pytest.approx(stats.norm.cdf(0.25) - 0.25)
    assert result.location == 0.25


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cdf": lambda x: stats.poisson.cdf(x, 3)}, "cdf jumps"),
        ({"cdf": stats.expon.sf}, "must not decrease"),
        ({"cdf": lambda x: x}, "cdf(2) = 2"),
        ({"cdf": stats.gamma}, "all its parameters"),
        ({"cdf": stats.expon(scale=-1)}, "cdf(1) = nan"),
        ({"cdf": 0.5}, "cdf must be a function"),
        ({"sample": []}, "sample is empty"),
        ({"sample": [1, math.nan]}, "sample[1] must be a finite number"),
        ({"sample": [1, "one"]}, "sample[1] must be a number"),
        ({"sample": np.ones((2, 2))}, "one dimension"),
        ({"sample": np.ma.masked_equal([1, 2], 2)}, "masked"),
        ({"sample": "123"}, "sequence of numbers"),
        ({"n": 2}, "n must be a whole number from 3"),
        ({"stopped_at": 4}, "stopped_at needs n"),
        ({"n": 5, "stopped_at": 2.5}, "only the failures up to"),
        ({"n": 5, "b": 0.7}, "b must be at most"),
        ({"n": 5, "a": 0.6}, "a must be less than"),
        ({"n": 5, "over": "F"}, "over must be 'ranks'"),
        ({"side": "grater"}, "did you mean 'greater'?"),
        ({"alpha": 5}, "alpha must"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        one_sample_test(**({"sample": [1, 2, 3], "cdf": stats.expon()} | arguments))
