"""The page's simulated tests, held against Python's."""

import re
import warnings

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import stats

import crittables as ct
from crittables.inference.wording import rounding_in_words
from crittables.samples.grid import find_grid
from crittables.simulation.distribution import pvalue_interval
from publish.test_pasted_data import fill

TRUTHS = {
    "normal": stats.norm(10, 2),
    "lognormal": stats.lognorm(0.5, scale=4),
    "exponential": stats.expon(scale=3),
    "weibull": stats.weibull_min(1.6, scale=5),
}


def interval_shown(page):
    return tuple(map(float, re.search(r"interval (\S+) to (\S+)\)", page.inner_text(".pvalue")).groups()))


def check_against_its_python_line(page, sample):
    names = {"sample": sample, "failures": sample}
    *imports, call = page.inner_text("#test-answer pre").splitlines()
    exec("\n".join(imports), names)
    with warnings.catch_warnings(action="ignore"):
        result = eval(call.removesuffix(")") + ", method='simulated', simulations=3999)", names)
    statistic = page.inner_text("#test-answer .statistic").removeprefix("T = ").partition(",")[0]
    assert float(statistic) == pytest.approx(result.statistic, rel=2e-6)
    (low, high), (least, most) = interval_shown(page), result.pvalue_interval
    assert max(low, least) <= min(high, most)
    assert ("rounded" in page.inner_text(".hypothesis")) == bool(rounding_in_words(result))
    assert ("bootstrap" in page.inner_text("#test-answer .size")) == result.distribution.is_bootstrap


@pytest.mark.one_in(3)
@pytest.mark.parametrize("against", TRUTHS)
def test_every_stop_and_rounding(hostile, visit, against):
    page, x = visit(hostile.site), np.sort(TRUTHS[against].rvs(30, random_state=3))
    stop = np.ceil(x[20])
    designs = [
        (x, {}),
        (x[:21], {"stopped": "count", "units": "30"}),
        (x[x < stop], {"stopped": "time", "units": "30", "stop": str(stop)}),
    ]
    for (exact, design), rounding in zip(designs * 2, ["none"] * 3 + ["nearest", "down", "up"], strict=True):
        sample = {"none": np.array, "nearest": np.round, "down": np.floor, "up": np.ceil}[rounding](exact)
        fill(page, design | {"against": against, "rounding": rounding, "sample": "\n".join(map(str, sample))})
        check_against_its_python_line(page, sample)


@pytest.mark.one_in(3)
@pytest.mark.parametrize("stopped", ["", "count"])
@pytest.mark.parametrize("constants", [{}, {"constant-0": "10", "constant-1": "2"}], ids=["fitted", "given"])
def test_a_large_and_coarse_sample(hostile, visit, constants, stopped):
    page, x = visit(hostile.site), np.sort(TRUTHS["normal"].rvs(300, random_state=5)).round()
    sample = x[:230] if stopped else x
    fill(page, constants | {"stopped": stopped, "units": "300", "sample": "\n".join(map(str, sample))})
    check_against_its_python_line(page, sample)
    expect(page.locator(".textbook")).to_contain_text("if rounding is ignored")


@pytest.mark.one_in(3)
@pytest.mark.parametrize(
    ("against", "truth", "recorded", "rounding"),
    [
        ("lognormal", stats.lognorm(1.5), np.ceil, "up"),
        ("weibull", stats.weibull_min(0.7, scale=2), np.floor, "down"),
        ("exponential", stats.expon(), np.round, "nearest"),
        ("normal", stats.norm(60, 4), lambda x: (x.round() / 60).round(2), "nearest"),
        ("lognormal", stats.lognorm(1, scale=50), np.vectorize(lambda x: float(f"{x:.2g}")), "nearest"),
        ("weibull", stats.weibull_min(0.8, scale=9), lambda x: 3 ** np.ceil(np.log(x + 1) / np.log(3)), "up"),
    ],
    ids=["skewed up", "skewed down", "zeros", "converted", "two figures", "inspections"],
)
def test_hard_roundings(hostile, visit, against, truth, recorded, rounding):
    page, sample = visit(hostile.site), recorded(truth.ppf((np.arange(300) + 0.5) / 300))
    fill(page, {"against": against, "rounding": rounding, "sample": "\n".join(map(str, sample))})
    check_against_its_python_line(page, sample)
    expect(page.locator("#test-answer .verdict")).to_contain_text("Do not reject")


@pytest.mark.one_in(2)
@pytest.mark.parametrize("against", ["lognormal", "exponential"])
def test_a_row_of_the_edition_gives_the_verdict(by_rank, visit, against):
    page, verdicts = visit(by_rank.site), set()
    for seed in range(4):
        draw = np.random.default_rng(seed)
        if against == "exponential":
            sample = np.sort(draw.gamma(1 + 30 * (seed % 2), size=5))[:4]
            design, result = {"stopped": "count", "units": "5"}, ct.exponential_test(sample, 5)
        else:
            sample = draw.gamma(30 if seed % 2 else 0.3, size=30)
            design, result = {}, ct.normality_test(sample, log=True)
        fill(page, design | {"against": against, "sample": "\n".join(map(str, sample))})
        assert page.inner_text("#test-answer .verdict") == result.verdict
        assert "exact table" in page.inner_text("#test-answer .proof")
        low, high = interval_shown(page)
        assert low - (high - low) / 2 <= result.pvalue <= high + (high - low) / 2
        verdicts.add(result.reject)
    assert verdicts == {True, False}


def test_it_finds_the_commands_grid(engine):
    draw, samples = np.random.default_rng(0), []
    for step in (0.001, 0.1, 0.25, 1 / 3, 1, 2.54, 5):
        for n in (8, 40, 300):
            x = np.sort(np.round(draw.normal(20, 3, n)) * step)
            samples += [x.tolist(), x.round(1).tolist(), np.log(x).tolist()]
    script = (
        "(all) => { const g = use('samples/grid.js'); return all.map((x) => g.findGrid(g.distinct(x))); }"
    )
    for sample, found in zip(samples, engine.run(script, samples), strict=True):
        grid = find_grid(np.array(sample))
        assert (found and found["step"]) == (grid and pytest.approx(grid.step)), sample


@pytest.mark.parametrize("reaching", [0, 1, 47, 500, 999])
def test_its_interval_is_clopper_and_pearsons(engine, reaching):
    script = "([values, t]) => use('simulation/loop.js').simulatedVerdict(Float64Array.from(values), t, 0.05)"
    verdict = engine.run(script, [list(range(999)), 998.5 - reaching])
    low, high = map(float, re.search(r"interval (\S+) to (\S+)\)", verdict["pvalue"]).groups())
    least, most = pvalue_interval(reaching, 999)
    last_digit = 10.0 ** -max(len(f"{end:g}".partition(".")[2]) for end in (low, high))
    printed = float(re.search(r"[\d.]+", verdict["pvalue"])[0])  # the ends are widened to hold it
    assert (low, high) == pytest.approx((min(least, printed), max(most, printed)), abs=last_digit)
    assert low <= least <= most <= high
    assert bool(verdict["doubt"]) == (reaching == 47)


def test_the_lookup_asks_whether_parameters_were_estimated(by_rank, visit):
    page = visit(by_rank.site, "index.html#family=renyi&n=30&alpha=0.05")
    page.fill("#key-c", ".17")
    expect(page.locator("#answer")).to_contain_text("estimated from the same data?")
    page.get_by_role("link", name="No, they were known").click()
    expect(page.locator("#answer .verdict")).to_contain_text("Do not reject")
    page.go_back()
    page.get_by_role("link", name="Yes, for a normal").click()
    expect(page.locator("#answer .verdict")).to_have_text("Reject the hypothesis at the 5% level.")
