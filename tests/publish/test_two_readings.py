"""Texts that can be read in two ways. The command and the page give the right sample, or ask first."""

import json
import shlex
from typing import NamedTuple

import numpy as np
import pytest
from playwright.sync_api import expect

from publish.forms import fill
from support import ROOT

INPUTS = ROOT / "tests/cli/two-readings"
NORMAL, WEIBULL = "--dist norm --fit", "--dist weibull --fit"
THIRTY, LIFE_TEST = "complete sample of 30", "stopped at a time, 200, when 28 of 40 units had failed"


class Case(NamedTuple):
    file: str
    options: str
    design: str
    advice: str = ""  # what the command asks for, and is then given
    click: str = ""  # the answer to the page's question
    roles: tuple[tuple[str, str], ...] = ()  # chosen on the page
    estimate: float | None = None  # the mean, or Weibull's shape
    pvalue: float | None = None


CASES = [
    Case(
        "unit-after.txt", NORMAL, "complete sample of 24", "--delimiter none", "One number", estimate=5234.23
    ),
    Case("euro-thousands.txt", NORMAL, THIRTY, "--decimal comma", "It is 49074"),
    Case("total-and-mean.txt", NORMAL, THIRTY, "--rows 2-31", "Leave them out", pvalue=0.807),
    Case("average-row.txt", f"--column h {NORMAL}", THIRTY, "--rows 2-31", "Leave it out"),
    Case("bare-decimal-commas.txt", NORMAL, THIRTY, "--delimiter none", "a decimal comma"),
    Case("accounting.txt", NORMAL, THIRTY),
    Case("comma-and-plus.txt", WEIBULL, LIFE_TEST, estimate=1.58),
    Case(
        "type-column.txt",
        f"--column Hours {WEIBULL}",
        LIFE_TEST,
        "--event 'Type'",
        roles=(("Type", "event"),),
        estimate=1.58,
        pvalue=0.46,
    ),
    Case(
        "pass-fail.txt",
        f"--column Hours --event Result {WEIBULL}",
        LIFE_TEST,
        roles=(("Result", "failed=fail"),),
        estimate=1.58,
    ),
    Case("all-quoted.csv", "--column x --dist expon --fit", "complete sample of 3"),
]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.file)


@each_case
def test_the_command(crittables, case):
    line = ["test", INPUTS / case.file, *shlex.split(case.options), "--json"]
    if case.advice:
        asked = crittables(*line)
        assert (asked.status, case.advice.split()[0] in asked.err) == (2, True), asked.err
    result = json.loads(crittables(*line, *shlex.split(case.advice)).out)
    assert result["design"] == case.design
    if case.estimate:
        assert next(iter(result["fitted"].values())) == pytest.approx(case.estimate, abs=0.005)
    if case.pvalue:
        assert result["pvalue"] == pytest.approx(case.pvalue, abs=0.015)


@each_case
def test_the_page(hostile, visit, case):
    page = visit(hostile.site)
    against = {"norm": "normal", "expon": "exponential"}.get(case.options.split()[-2], "weibull")
    fill(page, {"against": against, "sample": (INPUTS / case.file).read_text(encoding="utf-8")})
    if case.click or case.roles:
        expect(page.locator("#test-answer .wrong")).to_be_visible()
    if case.click:
        page.locator("#test-answer").get_by_role("button", name=case.click).click()
    for column, role in case.roles:
        page.get_by_label(f"Column “{column}”").select_option(role)
    expect(page.locator(".design")).to_have_text(case.design)
    if case.pvalue:
        assert float(page.inner_text(".pvalue").split()[1]) == pytest.approx(case.pvalue, abs=0.015)


def test_a_total_is_found_once_the_codes_are_gone(crittables, hostile, visit):
    path = INPUTS / "code-and-total.txt"
    assert "may be the total" in crittables("test", path, *NORMAL.split(), "--missing", "-999").err
    page = visit(hostile.site)
    fill(page, {"sample": path.read_text()})
    for words in ("looks like a code", "may be the total"):
        expect(page.locator("#test-answer")).to_contain_text(words)
        page.locator("#test-answer").get_by_role("button", name="Leave it out").click()
    expect(page.locator(".design")).to_have_text("complete sample of 30")


def test_two_doses_are_groups_and_no_sample(crittables, hostile, visit):
    path = INPUTS / "numeric-groups.txt"
    asked = crittables("test", path, "--column", "dose", "--column", "value")
    assert (asked.status, "--group" in asked.err) == (2, True)
    assert "0.176326" in crittables("test", path, "--column", "value", "--group", "dose").out
    page = visit(hostile.site)
    fill(page, {"against": "second", "sample": path.read_text()})
    expect(page.locator("#test-answer .wrong")).to_contain_text("Column “dose”")
    page.get_by_label("Column “dose”").select_option("group")
    expect(page.locator(".pvalue")).to_have_text("p-value: 0.176326")


@pytest.mark.one_in(3)
@pytest.mark.parametrize("seed", range(5))
def test_a_real_outlier_at_the_end_gets_its_verdict(crittables, hostile, visit, tmp_path, seed):
    values = [*np.sort(np.random.default_rng(seed).normal(50, 4, 30)), 140.5]
    (path := tmp_path / "sorted").write_text("\n".join(f"{value:.2f}" for value in values))
    assert json.loads(crittables("test", path, *NORMAL.split(), "--json").out)["reject"]
    page = visit(hostile.site)
    fill(page, {"sample": path.read_text()})
    expect(page.locator("#test-answer .verdict")).to_contain_text("Reject")
