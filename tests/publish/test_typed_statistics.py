"""A statistic that the visitor has computed elsewhere, and types into the lookup."""

import pytest
from playwright.sync_api import expect
from scipy import stats

from publish.forms import choose

KNOWN = "No, they were known beforehand"


def follow(page, words):
    page.locator("#answer").get_by_role("link", name=words).first.click()


def pvalue(page):
    return float(page.inner_text("#answer .pvalue").split()[1])


def test_a_scaled_statistic_is_asked_about(classic_site, visit):
    page = visit(classic_site, "index.html#family=renyi&n=50&c=0.948")
    expect(page.locator("#answer")).to_contain_text("ordinary if it was multiplied by √n")
    expect(page.locator("#answer .verdict")).to_have_count(0)
    follow(page, "It is multiplied by √n")
    assert pvalue(page) == pytest.approx(stats.kstwo.sf(0.948 / 50**0.5, 50), rel=1e-5)
    page.get_by_label("My statistic is multiplied by √n").uncheck()
    follow(page, "It is T itself")
    assert pvalue(page) < 1e-60


@pytest.mark.parametrize("choice", ["m=13&n=17&c=1.29", "m=13&n=17&c=0.475285", "m=6&n=6&c=0.577"])
def test_all_advice_leads_to_a_verdict(classic_site, visit, choice):
    page = visit(classic_site, f"index.html#family=smirnov&{choice}")
    expect(page.locator("#answer .choices a").first).to_be_visible()
    for address in [each.get_attribute("href") for each in page.locator("#answer .choices a").all()]:
        expect(visit(classic_site, f"index.html{address}").locator("#answer .verdict")).to_be_visible()


@pytest.mark.parametrize("choice", ["n=80&c=.11", "n=80&over=ranks&r=40&c=.11", "n=80&b=0.5&c=.11"])
def test_every_verdict_states_its_assumption(classic_site, visit, choice):
    page = visit(classic_site, f"index.html#family=renyi&{choice}")
    expect(page.locator("#answer .verdict")).to_contain_text("Do not reject")
    follow(page, "Mine were estimated from the data")
    expect(page.locator("#answer .verdict")).to_have_count(0)
    follow(page, KNOWN)
    expect(page.locator("#answer .assumption")).to_be_visible()


def test_estimates_lead_to_lillieforss_verdict(classic_site, visit):
    page = visit(classic_site)
    choose(page, n=80, c=".11")
    follow(page, "Yes, for a normal distribution")
    expect(page.locator("#answer .verdict")).to_contain_text("Reject the hypothesis")


def test_the_censored_lookup_asks_too(classic_site, visit):
    page = visit(classic_site, "index.html#family=renyi&n=80&over=ranks&r=40")
    choose(page, c=".11")
    follow(page, KNOWN)
    expect(page.locator("#answer .verdict")).to_be_visible()


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ("family=smirnov&m=30&n=41&c=0.31", "round to 0.31 get the opposite verdict"),
        ("family=lilliefors-normal&n=150&c=.134", "Reject the hypothesis at the 5% level."),
        ("family=lilliefors-normal&n=150&c=.051", "Do not reject"),
    ],
)
def test_verdicts(classic_site, visit, choice, words):
    expect(visit(classic_site, f"index.html#{choice}").locator("#answer .verdict")).to_contain_text(words)
