"""Everyday files. Those in inputs/ are made up, and their right answers were computed apart."""

import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

INPUTS = Path(__file__).with_name("inputs")
N, K, FEW = "--dist norm --fit", "--statistic kuiper --period", "--simulations 999"
VALUES = [f"{x:.4f}" for x in np.random.default_rng(0).normal(50, 4, 12)]


@pytest.fixture
def run(crittables, tmp_path):
    def run(line, content=None):
        name, *options = shlex.split(line)
        if content:
            (tmp_path / name).write_text(content, encoding="utf-8")
        return crittables("test", (tmp_path if content else INPUTS) / name, *options)

    return run


def record(run, line, content=None):
    result = run(f"{line} --json", content)
    assert result.status == 0, result.err
    return json.loads(result.out)


@pytest.mark.parametrize(
    ("line", "statistic", "pvalue"),
    [
        (f"dollars.txt {N}", 0.16424926, 0.0080),
        (f"minus-99.csv {N} --missing -99", 0.17240435, 0.1176),
        (f"two-level-factor.csv --column length {N}", None, 0.403),
        (f"survived-column.csv --column weight {N}", None, 0.403),
        (f"three-digit-columns.txt --column a {N}", 0.14328458, 0.3366),
        (f"three-line-names.dat --column B {N}", 0.1094599, None),
        (f"blank-in-aligned.txt --column 3 {N}", None, 0.403),
        (f"wrapped-list.txt --column all {N}", 0.12260306, 0.0571),
        (f"timestamps.csv {K} 24", 0.28858796, 0.0879),
        (f"equal-compass.csv {K} 360 {FEW}", None, 1),
    ],
)
def test_right_answers_without_a_warning(run, line, statistic, pvalue):
    found = record(run, line)
    assert statistic is None or found["statistic"] == pytest.approx(statistic)
    assert pvalue is None or found["pvalue"] == pytest.approx(pvalue, abs=5e-4)
    assert found["warnings"] == []


@pytest.mark.parametrize(
    ("line", "step"),
    [(f"rounded-grams.csv {N}", 1), ("binned-magnitudes.csv --dist expon --fit --param loc=1.95", 0.1)],
)
def test_rounded_files(run, line, step):
    found = record(run, f"{line} {FEW}")
    assert (found["resolution"], found["pvalue"] > 0.9, found["textbook"]["pvalue"] < 0.05) == (
        step,
        True,
        True,
    )
    text = run(f"{line} {FEW}").out
    for words in (f"rounded to the nearest {step}", "simulated from 999 samples; 99% interval", "bootstrap"):
        assert words in text


def test_one_mistyped_time_does_not_switch_the_guard_off(run):
    result = run(f"hhmm-one-typo.csv {K} 24")
    assert (result.status, "colon" in result.err) == (2, True)


def test_a_quoted_hash_is_no_comment(run):
    assert (
        record(run, "quoted-hash.arff --column hours --dist expon --fit")["design"] == "complete sample of 5"
    )


def test_each_group_has_a_row(run):
    text = run(f"by-group.csv --column length --by line {N}").out
    assert re.search(r"A .*0\.925.*\n.*B .*0\.56[56].*\n.*C .*0\.368", text)
    assert "not adjusted" in text


def test_a_group_that_cannot_be_tested_stops_no_other(run):
    result = run(f"x --by lot {N}", "lot,x\n" + "".join(f"a,{x}\n" for x in VALUES) + "b,1.5\n")
    assert (result.status, "needs 4 observations" in result.out, "not reject" in result.out) == (
        0,
        True,
        True,
    )


def test_each_column_has_a_row(run):
    found = run(f"three-digit-columns.txt --column a --column b {N}")
    assert (found.status, "0.3366" in found.out, "not adjusted" in found.out) == (0, True, True)


def lines(*cells):
    return "\n".join(cells) + "\n"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (lines("x", *VALUES, "-99"), N),
        (lines("x", *VALUES[:5], "NA", *VALUES[5:]), N),
        (lines("x", *VALUES[:5], "5012.5", *VALUES[5:]), N),
        (lines("2019", *VALUES), N),
        (lines("x", *VALUES, f"{sum(map(float, VALUES)):.4f}"), N),
        (lines("x", *(f"{x[0]},{x[-3:]}" for x in VALUES)), N),
        (lines(*(f"{x[:2]},{x[-1]}" for x in VALUES)), f"{N} --column 1"),
        (lines(*(" ".join(VALUES[start : start + 4]) for start in (0, 4, 8))), N),
        (
            lines("hours,relapse", *(f"{x},{row % 2}" for row, x in enumerate(VALUES))),
            "--column hours --dist expon --fit",
        ),
        (lines("x,w", *(f"{x},{row % 5 + 1}" for row, x in enumerate(sorted(VALUES)))), f"{N} --column x"),
        (lines("t,end", *(f"{x},a" for x in VALUES), "70,b", "70,b", "70,b"), "--dist weibull --fit"),
    ],
    ids=range(11),
)
def test_every_remedy_that_a_message_names_works(run, content, options):
    options += " --method simulated"  # which is quicker
    first = run(f"x {options} {FEW}", content)
    remedies = re.findall(
        r"--[a-z-]+(?: (?:'[^']*'|-?\d[\d.-]*|all|none|space|comma|point)(?!\w))?(?: --failed '\w+')?",
        first.err + first.out,
    )
    remedies = [each for each in remedies if " " in each or each == "--skip-missing"]
    assert remedies, first
    for remedy in remedies:
        result = run(f"x {options} {FEW} {remedy}", content)
        assert result.status == 0, (remedy, first.err, result.err)


def test_a_spreadsheets_dates_are_not_taken_for_hours(run):
    content = lines("when", *(f"{46000 + float(x):.4f}" for x in VALUES))
    assert "the period is 1" in run(f"x {K} 24", content).err
    assert run(f"x {K} 1", content).status == 0


def test_a_band_on_coarse_values_says_what_it_holds_for(crittables):
    assert "holds for the rounded values" in crittables("band", INPUTS / "rounded-grams.csv").err
    assert "warning" not in crittables("band", INPUTS / "dollars.txt").err


def test_skipped_rows_of_a_life_test_may_be_survivors(run):
    content = lines("x", "NA", *VALUES)
    assert "survivors" in run(f"x --dist weibull --fit --skip-missing {FEW}", content).err
    assert run(f"x --dist logistic --fit --skip-missing {FEW}", content).err == ""


BLOCK = [" ".join(VALUES[start : start + 4]) for start in (0, 4, 8)]
COUNTS = [1, 12, 2, 1, 3, 1, 2, 10, 1, 2, 1, 6]


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (lines("2020 2021 2022 2023", *BLOCK), f"{N} --column all", "give --rows 2- if so"),
        (lines("1.5 2.1 3.6", "4.2 1.1 5.3"), f"{N} --column all", "may hold totals"),
        (lines("x", *VALUES, "998", "999"), N, "looks like a code"),
        (lines("x", *VALUES, "-9", "-9"), N, "looks like a code"),
        (lines("x", *VALUES, "512.5", "512.5"), N, "lies far from all the other values"),
        (lines("part,x", *(f"a,{x}" for x in VALUES), "Std. deviation,4.1"), N, "marks a summary"),
        (lines("qty,x", *map("{},{}".format, COUNTS, VALUES)), N, "give --count none"),
        (
            lines("t,count", "100,42", "200,25", "300,14", "400,8", "500,5", "600,3"),
            "--dist expon --fit",
            "give --rounding up",
        ),
    ],
    ids=range(8),
)
def test_what_may_have_decided_the_verdict_is_named(run, content, options, words):
    assert words in run(f"x {options} {FEW} --method simulated", content).err


@pytest.mark.parametrize(
    ("line", "pvalue"),
    [
        (f"na-first-row.csv {N} --skip-missing", 0.759),
        ("thousands.csv --dist lognormal --fit", 0.970),
        ("format-row.txt --column flow --dist lognormal --fit --rows 4-", 0.957),
        ("sections.txt --column 2 --dist gumbel_r --fit --rows 5-19", 0.33),
    ],
)
def test_untidy_files_get_their_verdict(run, line, pvalue):
    assert record(run, f"../two-readings/{line}")["pvalue"] == pytest.approx(pvalue, abs=0.008)


def test_remarks_are_true_and_needed(run):
    def said(line):
        result = run(f"../two-readings/{line} --dist lognormal --fit")
        return result.out + result.err

    assert "give --rows 4-" in said("format-row.txt --column flow")
    assert ("31000" in said("outlier-named.csv")) == ("52000" in said("outlier-named.csv"))
    assert "--event" not in said("needless-survivors.csv")


@pytest.mark.parametrize("options", [N, f"--column hours --by lot {N}", "--column hours --group lot"])
def test_a_header_alone_is_refused(run, options):
    assert run(f"x {options}", "hours,failed,lot\n").status == 2
