"""The test on pasted data, in Chromium: reading it, and agreeing with Python."""

import json
import random
import warnings

import mpmath
import numpy as np
import pytest
from playwright.sync_api import expect

import crittables as ct
from publish.chromium import PHONE, serious_findings, tab_to
from publish.forms import fill
from support import ROOT

LIFE_TEST = ROOT / "examples/life-test.csv"
LAWS = {"exponential": [9], "weibull": [1.5, 9], "normal": [8, 5], "lognormal": [2, 0.8], "uniform": [-1, 40]}


def test_the_normal_law_is_accurate(engine):
    points = np.concatenate([np.linspace(-9, 9, 1441), np.linspace(-37, -9, 57)]).tolist()
    values = engine.run("(points) => points.map(use('samples/hypotheses.js').normalCdf)", points)
    with mpmath.workdps(40):
        assert max(abs(value / mpmath.ncdf(z) - 1) for z, value in zip(points, values, strict=True)) < 1.5e-15


def random_form(draw):
    """The fields of the page, and the samples that its Python line names."""
    sample = sorted(
        round(draw.expovariate(0.12), draw.choice([0, 3])) + 0.5 for _ in range(draw.randint(4, 30))
    )
    fields = {"against": draw.choice([*LAWS, "second", "second"])}
    options = {"side": draw.choice(["two-sided", "greater", "less"]), "alpha": draw.choice(["0.05", "0.5"])}
    if fields["against"] == "second":
        second = [round(draw.expovariate(0.1)) + 0.5 for _ in range(draw.randint(2, 30))]
        fields |= {"second": "\n".join(map(str, second)), "t": draw.choice(["", "5"])}
        return fields | options, {"first": sample, "second": second}
    fields |= {f"constant-{place}": str(value) for place, value in enumerate(LAWS[fields["against"]])}
    fields |= draw.choice(
        [
            {"stopped": "", "over": draw.choice(["F", "Fn", "ranks"]), "b": "0.8"},
            {"stopped": "time", "units": "35", "stop": str(sample[-1] + 1)},
            {"stopped": "count", "units": "35"},
            {"stopped": "poisson", "mean": "17.5"},
        ]
    )
    options |= {
        "rounding": "none",
        "weight": draw.choice(["one", "F", "1-F", "Fn", "1-Fn", "sd"]),
        "a": draw.choice(["", "0.05"]),
    }
    return fields | options, {"sample": sample, "failures": sample}


def shown(page):
    statistic = page.inner_text("#test-answer .statistic").removeprefix("T = ").partition(",")[0]
    pvalue = page.inner_text("#test-answer .pvalue").removeprefix("p-value: ").removeprefix("below ")
    return float(statistic.replace("−", "-").replace("∞", "inf")), float(pvalue)


def test_it_gives_what_its_python_line_gives(hostile, visit):
    page, draw = visit(hostile.site), random.Random(0)
    for _ in range(60):
        fields, names = random_form(draw)
        fill(page, fields | {"sample": "\n".join(map(str, next(iter(names.values()))))})
        assert page.locator("#test-answer .wrong").all_inner_texts() == [], fields
        *imports, call = page.inner_text("#test-answer pre").splitlines()
        exec("\n".join(imports), names)
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            result = eval(call, names)
        statistic, pvalue = shown(page)
        assert statistic == pytest.approx(result.statistic, rel=1e-7), call
        assert pvalue == pytest.approx(result.pvalue, rel=6e-6, abs=1e-279), call
        assert page.inner_text("#test-answer .verdict") == result.verdict, call
        assert page.locator("#test-answer .warning").count() == len(warned), call


def test_kuipers_test(hostile, visit):
    page, sample = visit(hostile.site), np.array([0.05, 0.1, 0.12, 0.9, 0.93, 0.99])
    law = {"against": "uniform", "constant-0": "0", "constant-1": "1"}
    fill(page, law | {"family": "kuiper", "sample": "\n".join(map(str, sample))})
    gaps = np.arange(1, 7) / 6 - sample
    statistic = gaps.max() - gaps.min() + 1 / 6
    assert shown(page) == pytest.approx((statistic, ct.Kuiper(6).pvalue(statistic)), rel=6e-6)


@pytest.mark.one_in(2)
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_life_test_of_the_readme_by_keyboard_on_a_phone(hostile, visit, crittables, scheme):
    page = visit(hostile.site, viewport=PHONE, color_scheme=scheme)
    expect(page.locator("#answer .value")).to_be_visible()
    requested = list(page.requested)
    tab_to(page, "test-sample")
    page.keyboard.insert_text(LIFE_TEST.read_text())
    tab_to(page, "test-against")
    for key in ("e", "Tab", "Space", "Shift+Tab", "2", "0", "0", "Enter"):
        page.keyboard.press(key)

    options = "--column", "hours", "--event", "failed", "--dist", "expon", "--param", "scale=200", "--json"
    result = json.loads(crittables("test", LIFE_TEST, *options).out)
    expect(page.locator(".statistic")).to_have_text(f"T = {result['statistic']:.8g}, {result['where']}")
    assert page.inner_text(".design") == result["design"]
    assert page.inner_text(".pvalue") == f"p-value: {result['pvalue']:.6g}"
    assert page.inner_text(".verdict") == result["verdict"]
    assert float(page.inner_text("#test-answer .value")) == result["critical_value"]["value"]
    expect(page.locator(".staircase polyline")).to_have_count(4)
    expect(page.get_by_text("fitted to the same data make the p-value invalid")).to_be_visible()
    assert page.url == page.root + "index.html"
    assert [address for address in page.requested if not address.startswith("blob:")] == requested
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert serious_findings(page) == []


def test_the_visitor_settles_what_is_ambiguous(hostile, visit):
    page = visit(hostile.site)
    fill(page, {"against": "exponential", "constant-0": "10"})
    page.fill("#test-sample", "5,1\n7,1\n9,0")
    expect(page.locator("#test-answer")).to_contain_text("one number with a decimal comma, or two?")
    page.get_by_text("Reading the numbers").click()
    page.select_option("#test-delimiter", "none")
    expect(page.locator(".design")).to_have_text("complete sample of 3")
    page.select_option("#test-delimiter", ",")
    page.get_by_label("Column 1").select_option("value")
    page.get_by_label("Column 2").select_option("event")
    expect(page.locator(".design")).to_have_text("stopped at a time, 9, when 2 of 3 units had failed")


def test_pasted_text_stays_text(hostile, visit):
    page = visit(hostile.site)
    page.fill("#test-sample", "a<img src=x>\tb<b>b</b>\n1\t2")
    expect(page.locator("#test-answer")).to_contain_text("Column “a<img src=x>”")
    expect(page.locator("#your-data img, #your-data b")).to_have_count(0)


@pytest.mark.parametrize(
    ("against", "constants"),
    [("exponential", ["6.13"]), ("normal", ["6.125", "3.94"]), ("uniform", ["1", "13"])],
)
def test_typed_estimates_get_the_commands_warning(hostile, visit, against, constants):
    page, fields = visit(hostile.site), {f"constant-{place}": text for place, text in enumerate(constants)}
    fill(page, fields | {"against": against, "sample": "1\n2.5\n4\n5\n6\n7.5\n10\n13"})
    expect(page.locator("#test-answer .warning").first).to_contain_text("the p-value is invalid")


def test_no_setting_outlives_its_data_or_its_law(hostile, visit):
    page = visit(hostile.site)
    fill(page, {"against": "exponential", "constant-0": "10"})
    page.fill("#test-sample", "a\tb\n5\t1,234\n7\t2,5")
    page.get_by_text("Reading the numbers").click()
    page.select_option("#test-mark", ",")
    page.get_by_label("Column “a”").select_option("value")
    page.get_by_label("Column “b”").select_option("ignore")
    expect(page.locator(".design")).to_have_text("complete sample of 2")
    page.fill("#test-sample", "a\tb\n5\t1,234\n8\t2,5")
    expect(page.get_by_label("Column “a”")).to_have_value("value")
    page.fill("#test-sample", "a\tb\n21\t3.5\n30\t4.5\n9\t7")
    expect(page.locator("#test-answer")).to_contain_text("Say what these hold")
    expect(page.locator("#test-mark")).to_have_value("")
    page.select_option("#test-against", "weibull")
    expect(page.locator("#test-constant-0")).to_have_value("")


@pytest.mark.parametrize(
    "text", ["old\tnew\n1\t7\n3\t8\n4.5\t9\n6\t", "x,lot\n1,a\n7,b\n3,a\n8,b\n9,b\n4.5,a\n6,a"]
)
def test_two_samples_in_one_paste(hostile, visit, text):
    page = visit(hostile.site)
    fill(page, {"against": "second", "sample": text})
    assert shown(page) == pytest.approx((1, 2 / 35), rel=1e-5)


def test_each_example_gives_a_verdict_that_a_phone_shows(hostile, visit):
    page = visit(hostile.site, viewport=PHONE)
    for name, words in (("a life test", "Exponential, mean life 2000"), ("two samples", "Both samples")):
        page.get_by_role("button", name=name).click()
        expect(page.locator("#test-answer .hypothesis")).to_contain_text(words)
        expect(page.locator("#test-answer-cue")).to_have_text(page.inner_text("#test-answer .verdict"))
        expect(page.locator("#test-answer-cue")).to_be_in_viewport()
    page.click("#test-answer-cue")
    expect(page.locator("#test-answer .verdict")).to_be_in_viewport()


def test_no_example_replaces_a_paste(hostile, visit):
    page = visit(hostile.site)
    page.get_by_role("button", name="twelve weights").click()
    expect(page.locator(".meaning")).to_have_text(
        "These data are consistent with a normal distribution; that does not prove it."
    )
    page.fill("#test-sample", "1\n2.5\n4\n7")
    expect(page.locator("#test-examples")).to_be_hidden()


@pytest.mark.parametrize(
    ("text", "answer", "size"),
    [
        ("1.5\nNA\n2.1\n3.7\n4.2", "Leave them out", 4),
        ("1.5\n-99\n2.1\n3.7\n4.2", "Leave it out", 4),
        ("1.5\n-99\n2.1\n3.7\n4.2", "It was observed", 5),
        ("1.5 2.1 3.3\n3.7 4.2 0.1\n5.9 2.2", "Read all the numbers as one sample", 8),
        ((ROOT / "tests/cli/inputs/wrapped-list.txt").read_text(), "Read all the numbers as one sample", 50),
    ],
    ids=range(5),
)
def test_one_click_settles_a_doubt(hostile, visit, text, answer, size):
    page = visit(hostile.site)
    page.fill("#test-sample", text)
    page.get_by_role("button", name=answer).click()
    expect(page.locator(".design")).to_have_text(f"complete sample of {size}")
    assert page.input_value("#test-sample") == text


def test_a_confidence_level_is_not_taken_for_alpha(hostile, visit):
    page = visit(hostile.site)
    fill(page, {"sample": "1\n2.5\n4\n7", "alpha": "0.95"})
    expect(page.locator("#test-answer")).to_contain_text("Did you mean α = 0.05?")


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (
            {"sample": "2020 2021 2022\n1.5 2.5 4.1\n3.3 0.2 7.1", "delimiter": "all"},
            "seems to name the columns",
        ),
        ({"sample": "1 1.5 2.5\n2 3.3 0.2\n3 4.1 7.1", "delimiter": "all"}, "seems to number the rows"),
        (
            {"sample": "t,count\n10,42\n20,25\n30,14\n40,8\n50,5\n60,3", "against": "exponential"},
            "were rounded up",
        ),
    ],
    ids=range(3),
)
def test_what_may_have_decided_the_verdict_is_named(hostile, visit, fields, words):
    page = visit(hostile.site)
    fill(page, fields)
    expect(page.locator("#test-answer")).to_contain_text(words)
