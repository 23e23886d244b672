"""Several distributions, SciPy's own fits, frames, and what a result shows in a notebook."""

import json
import shutil

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure
from scipy import stats

import crittables as ct
from crittables.common import workers
from crittables.simulation import loop
from support import ROOT

INPUTS = ROOT / "tests" / "reference"
X = stats.weibull_min(2.5, scale=10).rvs(60, random_state=0)
FEW = {"simulations": 19}


def test_fits_are_ranked_by_their_aic():
    table = ct.compare_fits(X, ["expon", "weibull", "lognormal"], **FEW)
    likelihood = -stats.weibull_min.nnlf(stats.weibull_min.fit(X, floc=0), X)
    assert table["dist"].to_list() == ["weibull", "lognormal", "expon"]
    assert table.select("log_likelihood", "aic").row(0) == pytest.approx((likelihood, 4 - 2 * likelihood))
    assert table["pvalue"][0] == ct.fit_test(X, "weibull", **FEW).pvalue


def test_all_fits_share_a_rounding_that_one_needs():
    table = ct.compare_fits(np.append(X.round(2), 0), ["normal", "weibull"], **FEW)
    assert table["resolution"].to_list() == [0.01, 0.01]


def test_a_fit_that_is_refused_has_a_row():
    table = ct.compare_fits(X - 5, ["weibull", "normal"], **FEW)
    assert [error and "are positive" in error for error in table["error"]] == [None, True]


def test_scipy_fits_the_other_distributions():
    x = np.loadtxt(INPUTS / "extreme-fit.csv", skiprows=1)
    result = ct.fit_test(x, "genextreme", **FEW)
    assert result.statistic == pytest.approx(0.0889, abs=1e-4)
    assert result.log_likelihood == pytest.approx(-stats.genextreme.nnlf(stats.genextreme.fit(x), x))


@pytest.mark.parametrize("name", ["laplace", "uniform", "pearson3"])
def test_its_fit_to_rounded_values_is_near_the_truth(name):
    truth = getattr(stats, name)(*[0.8] * (name == "pearson3"), loc=10, scale=4)
    result = ct.fit_test(truth.ppf((np.arange(300) + 0.5) / 300).round(), name, **FEW)
    assert (result.resolution, result.reject) == (1, False)
    assert (result.fitted["loc"], result.fitted["scale"]) == pytest.approx((10, 4), rel=0.02)


def test_a_von_mises_fit_does_not_depend_on_the_origin():
    angles = np.random.default_rng(0).vonmises(3, 2, 40)
    one, other = (
        ct.fit_test(x, "vonmises", statistic="watson", **FEW) for x in (angles, (angles + 1) % (2 * np.pi))
    )
    assert one.statistic == pytest.approx(other.statistic)


def test_fits_that_fail_are_counted(monkeypatch):
    calls = iter(range(1000))

    def fit(x, *_, **__):
        if (call := next(calls)) > 7 and call % 4 == 3:
            raise stats.FitError
        return np.median(x), np.abs(x - np.median(x)).mean()

    monkeypatch.setattr(stats.laplace, "fit", fit)
    assert "the fit failed on 6 more" in str(ct.fit_test(X, "laplace", **FEW))


@pytest.mark.parametrize("library", [pd, pl])
def test_groups_of_a_frame(library):
    frame = library.read_csv(INPUTS / "option-twice.csv")
    table = ct.run_tests(frame, ct.normality_test, by=["line", "shift"], method="simulated", **FEW)
    last = ct.normality_test(frame["grams"].to_numpy()[(frame["line"] == "L2") & (frame["shift"] == "night")])
    assert type(table) is type(frame)
    assert (list(table["line"]), list(table["n"])) == (["L1", "L1", "L2", "L2"], [12] * 4)
    assert list(table["statistic"])[-1] == pytest.approx(last.statistic)


def test_columns_of_one_size_share_one_simulation(monkeypatch):
    runs, simulated = [], loop.simulated_afresh
    monkeypatch.setattr(loop, "simulated_afresh", lambda *given: runs.append(1) or simulated(*given))
    frame = pl.DataFrame(np.random.default_rng(0).normal(size=(30, 8)))
    assert len(ct.run_tests(frame, ct.normality_test, method="simulated", simulations=99, seed=77)) == 8
    assert runs == [1]


def test_workers_give_the_same_rows(monkeypatch):
    frame = pl.DataFrame({"a": X, "b": X**2, "c": X + 1, "d": X * 0, "failed": X < 12})
    alone = ct.run_tests(frame[:, :4], ct.fit_test, dist="weibull", jobs=1, **FEW)
    monkeypatch.setattr(workers, "_WORTH_WORKERS", 0)
    assert ct.run_tests(frame, ct.fit_test, dist="weibull", jobs=2, **FEW).equals(alone)
    assert alone["error"].is_null().to_list() == [True, True, True, False]


def test_a_bound_stays_marked():
    result = ct.normality_test(stats.lognorm(3).rvs(400, random_state=0))
    assert (result.to_dict()["pvalue_is_bound"], "below" in result._repr_html_()) == (True, True)
    assert str(result).endswith(result.verdict)


@pytest.mark.parametrize("name", ["weibull_min", "lognorm", "norm", "gamma"])
def test_quantiles_lie_on_a_straight_line_on_their_paper(name):
    x = getattr(stats, name)(*[2] * (name != "norm")).ppf((np.arange(50) + 0.5) / 50)
    axes = ct.fit_test(x, name, **FEW).plot("probability", Figure().subplots())
    (points,) = (line for line in axes.lines if line.get_label() == "Observations")
    assert np.corrcoef(axes.transData.transform(points.get_xydata()).T)[0, 1] > 0.9999
    assert "50%" in [label.get_text() for label in axes.get_yticklabels()]


def test_a_censored_sample_has_kaplan_and_meiers_positions():
    failed = np.arange(60) % 3 > 0
    axes = ct.fit_test(X, "weibull", events=failed, **FEW).plot("probability", Figure().subplots())
    estimate = stats.ecdf(stats.CensoredData.right_censored(X, ~failed)).cdf.evaluate
    x, levels = next(line for line in axes.lines if line.get_label() == "Observations").get_data()
    assert levels == pytest.approx((estimate(x) + estimate(x - 1e-9)) / 2)


def test_the_command_tests_each_group_and_distribution(crittables, tmp_path):
    (tmp_path / "data.csv").write_text(
        (INPUTS / "option-twice.csv").read_text(encoding="utf-8").replace("L1", "=L1"), encoding="utf-8"
    )
    options = (
        "--by line --by shift --dist norm --dist logistic --fit --method simulated --simulations 99 --json"
    )
    out, plot = tmp_path / "tests.csv", tmp_path / "tests.svg"
    found = json.loads(
        crittables("test", tmp_path / "data.csv", *options.split(), "--out", out, "--plot", plot).out
    )
    assert [each["reject"] for each in found["tests"]] == [False] * 8
    assert "picked the best" in found["note"]
    assert pl.read_csv(out)["line"].to_list() == ["'=L1"] * 4 + ["L2"] * 4
    assert plot.read_text(encoding="utf-8").count('id="axes_') == 8


def test_the_command_reads_a_detection_limit_in_three_ways(crittables, tmp_path):
    frame = pl.read_csv(shutil.copy(INPUTS / "nondetects.csv", tmp_path))
    frame.rename({"below_limit": "flag"}).write_csv(tmp_path / "flags.csv")
    (tmp_path / "signs.txt").write_text(
        "lead\n" + "".join(f"{'<' * low}{x}\n" for x, low in frame.rows()), encoding="utf-8"
    )

    def run(file, *options):
        return crittables(
            "test", tmp_path / file, *options, "--dist", "lognormal", "--fit", "--simulations", 19, "--json"
        )

    runs = (
        run("nondetects.csv", "--censored", "below_limit"),
        run("flags.csv", "--below", "flag"),
        run("signs.txt"),
    )
    (design,) = {(found["design"], found["statistic"]) for found in (json.loads(each.out) for each in runs)}
    assert "6 lie below the detection limit 0.5" in design[0]
    assert "give --below" in run("flags.csv", "--censored", "flag").err
