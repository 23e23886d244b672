"""The sums over ranks and Birnbaum and Hall's statistic: their distributions, and their tests of data."""

import json
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import crittables as ct
from crittables.independent import recheck
from support import ROOT, label, reference

CLASSES = {
    each.family: each
    for each in (ct.TwoSampleCramerVonMises, ct.TwoSampleWatson, ct.TwoSampleAndersonDarling, ct.BirnbaumHall)
}
X, Y, Z = np.random.default_rng(0).normal([[0], [0.3], [1.5]], size=(3, 12))
FEW = {"simulations": 1999}
LABORATORIES = [  # Scholz and Stephens 1987
    [38.7, 41.5, 43.8, 44.5, 45.5, 46.0, 47.7, 58.0],
    [39.2, 39.3, 39.7, 41.4, 41.8, 42.9, 43.3, 45.8],
    [34.0, 35.0, 39.0, 40.0, 43.0, 43.0, 44.0, 45.0],
    [34.0, 34.8, 34.8, 35.4, 37.2, 37.8, 41.2, 42.8],
]


@pytest.mark.parametrize("row", reference("rank-statistics"), ids=label)
def test_reference_values_and_their_recheck(row):
    distribution = CLASSES[row["family"]](row["samples"] or row["m"], row["n"])
    found = distribution.critical_value(row["alpha"])
    assert (found.exact, found.size) == (Fraction(row["exact"]), pytest.approx(float(row["size"]), rel=1e-9))

    def faults(exact):
        question = row["family"], distribution.parameters, Fraction(row["alpha"])
        return recheck.critical_value_faults(*question, Fraction(found.value), 8, found.size, True, exact)

    assert (faults(found.exact), len(faults(found.exact + Fraction(1, 10**20)))) == ([], 1)


@pytest.mark.parametrize("statistic", ["cramer-von-mises", "watson", "anderson-darling"])
@pytest.mark.parametrize(("m", "n"), [(1, 6), (4, 4), (5, 3)])
def test_every_pvalue_by_enumeration(statistic, m, n):
    results = [
        ct.two_sample_test(x, sorted({*range(m + n)} - {*x}), statistic=statistic)
        for x in combinations(range(m + n), m)
    ]
    values = np.array([each.exact_statistic for each in results])
    assert [each.pvalue for each in results] == pytest.approx([np.mean(values >= value) for value in values])


def test_cramer_von_mises_is_scipys():
    ours, scipys = (
        ct.two_sample_test(X, Y[:9], statistic="cramer-von-mises"),
        stats.cramervonmises_2samp(X, Y[:9], "exact"),
    )
    assert (*ours, ours.method) == (pytest.approx(scipys.statistic), pytest.approx(scipys.pvalue), "exact")


@pytest.mark.parametrize("statistic", ["cramer-von-mises", "watson", "anderson-darling", "several"])
def test_permutations_agree_with_the_proof(statistic):
    def test(**options):
        if statistic == "several":
            return ct.k_sample_test([X, Y, Z - 1], "kolmogorov-smirnov", **options)
        return ct.two_sample_test(X, Y, statistic=statistic, **options)

    proved, permuted = test(method="exact"), test(method="simulated", **FEW)
    assert permuted.statistic == pytest.approx(proved.statistic)
    assert permuted.pvalue_interval[0] < proved.pvalue < permuted.pvalue_interval[1]


def test_scholz_and_stephenss_example():
    result = ct.k_sample_test(LABORATORIES, simulations=19_999)
    assert (result.statistic, result.method) == (pytest.approx(8.3926, abs=5e-5), "simulated")
    assert result.pvalue_interval[0] < 0.0022 < result.pvalue_interval[1]
    assert "sample 1 and sample 4 differ most" in str(result)


@pytest.mark.filterwarnings("ignore:p-value floored")
@pytest.mark.parametrize("places", [0, 9])
def test_anderson_darling_is_scipys_before_it_standardises(places):
    sets = [[each.round(places) + shift * k for k, each in enumerate((X, Y[:7], Z))] for shift in (0, 1, 2)]
    ours = [ct.k_sample_test(each, simulations=19).statistic for each in sets]
    scipys = [
        stats.anderson_ksamp(each, variant="continuous" if places else "midrank").statistic for each in sets
    ]
    assert (np.array(ours) - 2) / scipys == pytest.approx((ours[0] - 2) / scipys[0])


def test_watsons_needs_no_origin():
    one, other = (
        ct.two_sample_test(60 * X + turn, 60 * Z + turn, statistic="watson", period=360) for turn in (0, 200)
    )
    assert (one.exact_statistic, one.pvalue) == (other.exact_statistic, other.pvalue)


def test_the_limit_follows_the_work():
    assert ct.TwoSampleAndersonDarling(2, 200).sf(2.5) == pytest.approx(0.05, abs=0.01)
    with pytest.raises(ValueError, match="too many orderings"):
        ct.TwoSampleAndersonDarling(30, 30)
    assert (
        ct.two_sample_test(np.arange(30), np.arange(30) + 0.5, statistic="anderson-darling", **FEW).pvalue
        > 0.9
    )


def test_a_third_sample_is_sent_to_the_right_function():
    with pytest.raises(ValueError, match="k_sample_test"):
        ct.two_sample_test(X, Y, Z)


def test_the_command(crittables, tmp_path):
    (tmp_path / "wide.csv").write_text(
        "a,b,c\n" + "".join(f"{x},{y},{z}\n" for x, y, z in zip(X, Y, Z, strict=True)), encoding="utf-8"
    )
    (tmp_path / "long.csv").write_text(
        "lot,x\n" + "".join(f"{lot},{x}\n" for lot, each in zip("abc", (X, Y, Z), strict=True) for x in each),
        encoding="utf-8",
    )
    for file, options in (("wide.csv", "--column a --column b --column c"), ("long.csv", "--group lot")):
        out = crittables(
            "test", tmp_path / file, *options.split(), "--simulations", 999, "--plot", tmp_path / "all.svg"
        ).out
        assert f"T = {ct.k_sample_test([X, Y, Z], **FEW).statistic:.8g}" in out
        assert "and 'c' differ most." in out
    options = ["--column", "old", "--column", "new", "--statistic", "cramer-von-mises", "--json"]
    found = json.loads(crittables("test", ROOT / "tests/reference/more-samples.csv", *options).out)
    assert (found["statistic"], found["pvalue"]) == pytest.approx((0.245, 0.21792), abs=5e-6)
