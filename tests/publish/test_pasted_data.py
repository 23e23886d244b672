"""The test on pasted data, in Chromium: reading it, and agreeing with Python."""

import json
import random
import warnings

import mpmath
import numpy as np
import pytest
from playwright.sync_api import expect

import crittables as ct
from publish.chromium import PHONE, serious_findings
from support import ROOT

LIFE_TEST = ROOT / "examples/life-test.csv"
LAWS = {"exponential": [9], "weibull": [1.5, 9], "normal": [8, 5], "lognormal": [2, 0.8], "uniform": [-1, 40]}
READ = """(text) => {
    const { guessRoles, sampleOf } = use("samples/columns.js");
    try {
        const pasted = use("samples/pasted.js").readPasted(text, "");
        const sample = sampleOf(pasted, guessRoles(pasted.columns), "");
        use("samples/design.js").designOf(sample, "", null, null);
        return sample;
    } catch (error) { return error.message; }
}"""


@pytest.mark.parametrize(
    ("text", "failures", "survivors"),
    [
        ("3.5\r\n1\r\n−2e1\r\n", [-20, 1, 3.5], []),
        ("Zeit in h\n12,5\n7,25", [7.25, 12.5], []),
        ("12,5\n7\n1.234,5", [7, 12.5, 1234.5], []),
        ("1.234\n0.5", [0.5, 1.234], []),
        ("1.5, 2.5, 4", [1.5, 2.5, 4], []),
        ("hours,failed\n5,1\n9,0", [5], [9]),
        ('"t";"censored"\n5,5;FALSE\n9;TRUE', [5.5], [9]),
        ("5\tF\n9\tS", [5], [9]),
        ("hours failed\n5,5 yes\n9 no", [5.5], [9]),
        ("count\thours\tevent\n2\t5\t1\n3\t9\t0", [5, 5], [9, 9, 9]),
        ("hours\tqty\n5\t2\n6\t0", [5, 5], []),
    ],
)
def test_what_is_read(engine, text, failures, survivors):
    sample = engine.run(READ, text)
    assert (sample["failures"], sample["survivors"]) == (failures, survivors)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("12,5\n13,1", "Line 1: “12,5” is ambiguous: one number, or two?"),
        ("x\n1,234\n2,345", "It is 1234 with a decimal point, and 1.234 with a decimal comma"),
        ("987\n1.234", "Line 2: “1.234” is ambiguous"),
        ("x\n1.5\n2,5", "different decimal marks"),
        ("5\t1\n9\t0", "Column 1, Column 2"),
        ("hours\tstatus\n5\t1\n9\t0", "Column “status”"),
        ("hours\tunits\n5\t2\n9\t3", "Column “units”"),
        ("5\n200+", "Line 2: “200+” is not a number"),
        ("<5\n7", "Line 1: “<5” is not a number"),
        ("NA\n7", "Line 1: “NA” is not a number"),
        ("x\n5\nTotal", "Line 3"),
        ("x\tcount\n5\t1.5", "is not a count"),
        ("x\tcount\n5\t100001", "up to 100,000"),
        ("x\tfailed\n5\t0\n9\t1", "The events seem reversed"),
        ("x\tfailed\n5\t1\n8\t0\n9\t0", "censored at 8 and another at 9"),
        ("x\n5\t1", "more cells than the first line"),
    ],
)
def test_what_is_refused_and_why(engine, text, words):
    assert words in engine.run(READ, text)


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
        "weight": draw.choice(["one", "F", "1-F", "Fn", "1-Fn", "sd"]),
        "a": draw.choice(["", "0.05"]),
    }
    return fields | options, {"sample": sample, "failures": sample}


def fill(page, fields):
    page.evaluate(
        """(fields) => {
            const form = document.getElementById("test");
            form.reset();
            for (const [name, value] of Object.entries(fields)) {
                document.getElementById(`test-${name}`).value = value;
            }
            form.dispatchEvent(new Event("input"));
        }""",
        fields,
    )
    page.wait_for_selector("#test-answer[aria-busy=false]")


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


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_life_test_of_the_readme_by_keyboard_on_a_phone(hostile, visit, crittables, scheme):
    page = visit(hostile.site, viewport=PHONE, color_scheme=scheme)
    expect(page.locator("#answer .value")).to_be_visible()
    requested = list(page.requested)
    while page.evaluate("document.activeElement.id") != "test-sample":
        page.keyboard.press("Tab")
    page.keyboard.insert_text(LIFE_TEST.read_text())
    for key in ("Tab", "Tab", "Tab", "Tab", "2", "0", "0", "Enter"):
        page.keyboard.press(key)

    options = "--column", "hours", "--event", "failed", "--dist", "expon", "--param", "scale=200", "--json"
    result = json.loads(crittables("test", LIFE_TEST, *options).out)
    expect(page.locator(".statistic")).to_have_text(f"T = {result['statistic']:.8g}, {result['where']}")
    assert page.inner_text(".design") == result["design"]
    assert page.inner_text(".pvalue") == f"p-value: {result['pvalue']:.6g}"
    assert page.inner_text(".verdict") == result["verdict"]
    assert float(page.inner_text("#test-answer .value")) == result["critical_value"]["value"]
    expect(page.locator(".staircase polyline")).to_have_count(4)
    expect(page.get_by_text("fitted to the same data void the p-value")).to_be_visible()
    assert page.url == page.root + "index.html"
    assert [address for address in page.requested if not address.startswith("blob:")] == requested
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert serious_findings(page) == []


def test_the_visitor_settles_what_is_ambiguous(hostile, visit):
    page = visit(hostile.site)
    page.fill("#test-constant-0", "10")
    page.fill("#test-sample", "5,1\n7,1\n9,0")
    expect(page.locator("#test-answer")).to_contain_text("one number, or two?")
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
