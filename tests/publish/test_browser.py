"""The site in Chromium. The `visit` fixture fails a test on any console error or outside request."""

import json
import math
import shlex

import polars as pl
import pytest
from playwright.sync_api import expect

import crittables as ct
from publish.chromium import PHONE, serious_findings, tab_to
from publish.forms import choose
from publish.reading import parse

ATOMS = "tables/weighted/weight-F_side-greater_over-F_a-0.2_b-1.html"
EACH_KIND_OF_PAGE = [
    "index.html#table=truncated&b=0.55&n=200000",
    "guide/index.html",
    "guide/stopped-at-a-time.html",
    "statistics/index.html",
    "statistics/renyi2.html",
    "tables/index.html",
    "tables/truncated/index.html",
    ATOMS,
    "tables/long/side-greater_n-100-to-1000.html",
    "tables/bands/band-optimal_n-6.html",
    "method.html",
    "errata.html",
    "papers.html",
    "downloads/index.html",
]


def stored(edition, name, **cell):
    return pl.read_parquet(edition.dataset / f"{name}.parquet").filter(**cell)["critical_value"].item()


@pytest.fixture(params=["file", "sub-path"])
def root(request, edition, served):
    return served if request.param == "sub-path" else edition.site


def test_the_lookup_gives_the_value_rule_size_and_a_link(root, visit):
    page = visit(root)
    page.select_option("#table", "weighted")
    expect(page.locator("#answer")).to_contain_text("n=20")
    choose(page, a=0.2, n=100, alpha="5%")
    expect(page.locator(".rule")).to_have_text("Reject when T > 2/5, but not when T equals it.")
    assert float(page.inner_text(".value")) == 0.4
    assert "(size): 0.04729553" in page.inner_text(".size")
    link = page.get_by_text("Link to this choice").get_attribute("href")
    assert page.url.endswith(link)

    again = visit(root, f"index.html{link}")
    expect(again.locator("#answer")).to_have_text(page.text_content("#answer"))
    again.get_by_role("link", name="Table 2.2").click()
    expect(again.locator("tr:target th")).to_have_text("100")


def test_it_loads_only_the_slice_it_needs(edition, visit):
    page = visit(edition.site, "index.html#table=long&n=55&alpha=0.125")
    expect(page.locator(".value")).to_have_text(f"{stored(edition, 'long', n=55, alpha=0.125):#.8g}")
    assert [address for address in page.requested if address.startswith("tables/")] == [
        "tables/index.js",
        "tables/long/index.js",
        "tables/long/side-greater_n-50-to-60.js",
    ]


def test_off_the_grid_it_computes_what_its_python_lines_give(root, visit):
    page = visit(root, "index.html#table=truncated&n=47&a=1/3&b=0.4047&alpha=0.05&c=0.204")
    expect(page.locator("#answer .pvalue")).to_be_visible()
    *definitions, critical, pvalue = page.inner_text("#answer pre").splitlines()
    exec("\n".join(definitions), names := {})
    assert names["distribution"] == ct.Renyi(47, a="1/3", b="0.4047")
    assert page.inner_text(".value") == str(eval(critical, names).value)
    assert page.inner_text(".pvalue") == f"p-value: {eval(pvalue, names):.6g}"
    assert page.inner_text(".verdict") == "Reject the hypothesis at the 5% level."


@pytest.mark.one_in(2)
@pytest.mark.parametrize(
    ("choice", "law"),
    [
        ("table=long&n=175", ct.Pyke(175, "greater")),
        ("table=truncated&side=less&weight=sd", ct.Renyi(20, "sd", "less")),
        ("table=truncated&over=ranks&n=47&r=12", ct.Renyi(47, over="ranks", r=12)),
        ("table=index&n=9&t=3&null_k=3&alpha=5%", ct.TwoSampleRenyi(4, 9, 3, null=ct.Lehmann(3))),
        ("family=kuiper&n=1e2", ct.Kuiper(100)),
        ("family=kac&mean=7,5", ct.Kac(7.5)),
    ],
    ids=str,
)
def test_it_computes_what_no_table_lists_and_links_to_it(edition, visit, choice, law):
    page = visit(edition.site, f"index.html#{choice}")
    expect(page.locator(".value")).to_have_text(str(law.critical_value(0.05).value))
    exec(page.inner_text("#answer pre"), names := {})
    assert names["distribution"] == law
    again = visit(edition.site, "index.html" + page.get_by_text("Link to this choice").get_attribute("href"))
    expect(again.locator(".value")).to_have_text(page.inner_text(".value"))


def test_long_work_shows_progress_and_yields_to_a_newer_question(edition, visit):
    page = visit(edition.site, "index.html#family=renyi&weight=sd&n=100000&alpha=1e-100")
    expect(page.locator("#answer progress")).to_be_visible()
    choose(page, n=30, alpha=0.05)
    expect(page.locator(".value")).to_have_text(str(ct.Renyi(30, "sd").critical_value(0.05).value))


def test_a_family_that_is_not_computed_gives_neighbours_and_the_command(by_rank, visit, crittables):
    page = visit(by_rank.site, "index.html#table=local&n=10&b=0.75&alpha=0.05")
    below, above = (stored(by_rank, "local", n=10, b=b) for b in (0.5, 1))
    expect(page.locator(".neighbours a")).to_have_text([f"{below:#.8g}", f"{above:#.8g}"])
    expect(page.locator("tr:has(mark) td").first).to_have_text("1")
    expect(page.locator("#answer")).to_contain_text("only looks values up")
    result = crittables(*shlex.split(page.locator("#answer pre").first.inner_text())[1:], "--json")
    assert below < json.loads(result.out)["value"] < above

    choose(page, n=7)
    expect(page.locator(".neighbours a")).to_have_count(4)
    expect(page.locator(".advice")).to_have_text("No neighbour is known to be conservative.")
    choose(page, n=10, r=5)
    expect(page.locator(".local-level")).to_contain_text(f"{math.exp(-below):.5g}")


def test_without_r_lillieforss_sample_is_complete(by_rank, visit):
    page = visit(by_rank.site, "index.html#table=fitted&n=5&r=3")
    expect(page.locator(".value")).to_have_text(f"{stored(by_rank, 'fitted', n=5, r=3):#.8g}")
    choose(page, r="")
    expect(page.locator(".value")).to_have_text(f"{stored(by_rank, 'fitted', n=5, r=5):#.8g}")


@pytest.mark.parametrize("end", ["r=5", "b=0.5", "b=0.55"])
def test_a_table_by_rank_is_found_by_r_or_by_b(by_rank, visit, end):
    page = visit(by_rank.site, f"index.html#table=stopped&n=10&{end}&alpha=0.05")
    expect(page.locator(".value")).to_have_text(f"{stored(by_rank, 'stopped', n=10, r=5):#.8g}")
    expect(page.locator("#answer .links a").first).to_contain_text("Table 1.")


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ("table=long&n=100001", "computes for samples of up to 100,000"),
        ("table=truncated&n=1,000", "n = 1000,"),
        ("family=kac&mean=1,000", "ambiguous: write 1000 or 1."),
        ("table=truncated&r=5", "needs a range of ranks"),
        ("table=truncated&over=ranks&r=21", "r must be at most n"),
        ("table=truncated&over=points", "needs the side greater"),
        ("table=no-rows&n=30", "no finite critical value"),
        ("family=constructor", "no family called “constructor”"),
        ("table=no-rows&n=3", "no finite critical value"),
        ("table=index&n=1&t=7&alpha=0.1", "not defined for these values"),
        ("table=index&n=6&t=2&null_k=2&alpha=0.1", "Table 4.2"),
        ("table=truncated&a=0.9&b=0.2", "a must be less than b"),
        ("table=truncated&n=2.5", "n must be a whole number"),
        ("table=truncated&alpha=<img src=x>", "α must be a number between 0 and 1"),
        ("table=truncated&side=up", "side must be greater or less or two-sided here"),
        ("table=../elsewhere", "no table called “../elsewhere”"),
    ],
)
def test_the_lookup_explains_itself(edition, visit, choice, words):
    expect(visit(edition.site, f"index.html#{choice}").locator("#answer")).to_contain_text(words)


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        (
            "family=smirnov&m=6&n=6&c=0.6667",
            "does not prove it.p-value: 0.142857T is taken as 2/3",
        ),
        ("family=smirnov&m=6&n=6&c=0.6666", "T is taken as 2/3"),
        ("family=smirnov&m=6&n=6&c=0.577", "The nearest that T can be: 1/2 and 2/3"),
        ("family=renyi&n=25&c=1.2", "so there is no verdict.It is multiplied by √n"),
        ("table=normal&n=30&c=0.161", "not consistent with the hypothesis.p-value: between 0.01 and 0.05"),
        (
            "table=normal&n=30&c=0.15",
            "does not prove it.p-value: between 0.05 and 0.1",
        ),
        ("table=normal&n=30&c=0.158785", "cannot tell on which side of α = 0.05"),
        ("table=normal&n=30&alpha=0.02&c=0.25", "not consistent with the hypothesis.p-value: at most 0.01"),
        ("table=normal&n=31&c=0.25", "simulated from 19,999 samples"),
        ("table=two-circles&m=9&n=9&c=0.6667", "Do not reject the hypothesis at the 5% level"),
        ("table=two-circles&m=9&n=9&c=0.72", "The nearest that T can be: 2/3 and 7/9"),
        ("table=two-circles&m=9&n=6&c=0.8", "T is taken as 7/9"),
        ("table=normal&n=30&c=0.87", "It is multiplied by √n"),
        ("table=local&n=10&c=9", "Reject the hypothesis at the 5% level"),
        ("family=renyi&weight=F&a=0.1&n=20", "weight F, two-sided"),
    ],
    ids=range(15),
)
def test_the_verdict_on_a_typed_statistic(by_rank, visit, choice, words):
    expect(visit(by_rank.site, f"index.html#{choice}").locator("#answer")).to_contain_text(words)


def test_a_tie_beyond_the_exact_limit_still_has_digits(engine):
    """Under a Lehmann null, P(T > 0) is 1 − P(all X's come last), and here α is just that."""
    alpha = 1 - ct.rank_probability(1, 70, [71], [71], ct.Lehmann(2), exact=True)
    choice = {"m": "1", "n": "70", "side": "greater", "null_k": "2", "null_form": "max", "alpha": str(alpha)}
    (found,) = engine.answers("critical", [["smirnov", choice]])
    assert (float(found["least"]), float(found["value"])) == pytest.approx((0, 1 / 70))


def test_back_to_an_address_without_a_choice(edition, visit):
    page = visit(edition.site)
    first = page.inner_text(".subject")
    page.evaluate("location.hash = 'table=long&n=55'")
    expect(page.locator(".subject")).to_contain_text("n = 55")
    page.go_back()
    expect(page.locator(".subject")).to_have_text(first)


def test_statistics_are_grouped_by_question_and_open_the_calculator(by_rank, visit):
    page = visit(by_rank.site, "statistics/lilliefors-normal.html")
    page.get_by_role("link", name="Open this statistic in the calculator").click()
    expect(page.locator(".subject")).to_contain_text("Lilliefors's test of normality")
    assert page.get_attribute("optgroup:has([value=stopped])", "label").startswith("Censored")


def test_a_life_test_leads_from_the_home_page_to_its_number(classic_site, visit):
    page = visit(classic_site)
    page.locator("a[href='guide/stopped-at-a-time.html']").click()
    page.get_by_role("link", name="open this example in the lookup").click()
    example = parse(classic_site / "guide/stopped-at-a-time.html")
    expect(page.locator(".value")).to_have_text(example.find(".//*[@id='exact']").text)


def test_nothing_can_be_typed_into_the_fields_of_a_table_that_is_being_replaced(edition, visit):
    page = visit(edition.site)
    expect(page.locator("#key-n")).to_be_enabled()
    switch = """() => {
        const chooser = document.getElementById("table");
        chooser.value = "weighted";
        chooser.dispatchEvent(new Event("input", { bubbles: true }));
        return document.getElementById("key-n").disabled;
    }"""
    assert page.evaluate(switch)
    expect(page.locator("#key-n")).to_be_enabled()


def test_the_lookup_works_by_keyboard(edition, visit):
    page = visit(edition.site)
    expect(page.locator(".value")).to_be_visible()
    tab_to(page, "key-n")
    for key in ("7", "Enter"):
        page.keyboard.press(key)
    value = stored(edition, "truncated", side="two-sided", n=7, a=0, b=1, alpha=0.05)
    expect(page.locator(".value")).to_have_text(f"{value:#.8g}")


def test_downloads_arrive_whole(edition, served, visit):
    page = visit(served, "downloads/index.html")
    for name in ("truncated.parquet", "truncated.csv", "datapackage.json"):
        with page.expect_download() as download:
            page.get_by_role("link", name=name, exact=True).click()
        assert download.value.path().read_bytes() == (edition.dataset / name).read_bytes()


def test_a_table_reads_without_javascript_and_has_all_digits_within_reach(edition, visit):
    page = visit(edition.site, ATOMS, java_script_enabled=False)
    cell = page.locator("#n-100 td").nth(1)
    assert cell.inner_text().strip() == "0.40000* 0.0473"
    page.get_by_label("Show all digits").check()
    assert cell.inner_text().split() == ["0.400000000000000", "=", "2/5", "*", "0.0473"]


@pytest.mark.parametrize(
    "viewport", [{"width": 1280, "height": 250}, PHONE | {"height": 300}], ids=["desk", "phone"]
)
def test_headers_stick_and_print_leaves_out_the_controls(edition, visit, viewport):
    page = visit(
        edition.site, "tables/truncated/weight-one_side-greater_over-F_a-0_b-1.html", viewport=viewport
    )
    page.evaluate("document.getElementById('n-30').scrollIntoView({block: 'end'})")
    expect(page.locator("#n-1")).not_to_be_in_viewport()
    expect(page.locator("thead th").first).to_be_in_viewport()
    page.emulate_media(media="print")
    expect(page.locator(".masthead")).to_be_hidden()
    expect(page.locator("main .tools")).to_be_hidden()


@pytest.mark.one_in(2)
@pytest.mark.parametrize(
    "options", [{"viewport": PHONE, "color_scheme": "dark"}, {}], ids=["dark-phone", "desk"]
)
def test_every_kind_of_page_fits_and_is_accessible(edition, visit, options):
    page, findings = visit(edition.site, "method.html", **options), []
    for address in EACH_KIND_OF_PAGE:
        page.goto(page.root + address)
        if "#" in address:
            expect(page.locator(".neighbours")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), address
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)"), address
        findings += [(address, *finding) for finding in serious_findings(page)]
    assert findings == []


def test_a_hostile_title_stays_text_in_the_lookup(hostile, visit):
    page, (table,) = visit(hostile.site, viewport=PHONE), hostile.spec.tables
    expect(page.locator("#table > option")).to_have_text(table.title)
    expect(page.locator("#about")).to_have_text(table.description)
    for address in (
        "index.html",
        "tables/index.html",
        "tables/one-cell/side-two-sided.html",
        "downloads/index.html",
    ):
        page.goto(page.root + address)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), address
