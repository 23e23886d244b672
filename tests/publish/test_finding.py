"""A visitor finds each table of the classic edition, and sees its numbers at once."""

import json
import re
import shlex
from functools import cache
from urllib.parse import urlsplit

import pytest
from markupsafe import Markup
from playwright.sync_api import expect
from pypdf import PdfReader

from crittables.dataset.spec import load_spec
from crittables.publish.site.planning import plans
from crittables.publish.site.prose import with_mathematics
from publish.reading import SOURCE, parse, sheet_pages, text

TABLES = load_spec("classic", is_built=True).tables
page_at = cache(parse)


def visible_links(path):
    """Read without parsing the tables, which hold no links to other sheets."""
    for address, label in re.findall(
        r'<a [^>]*?href="([^"]+)"[^>]*>(.*?)</a>', path.read_text("utf-8"), re.S
    ):
        url = urlsplit(address)
        if re.sub("<[^>]*>", "", label).strip() and url.path.endswith(".html") and not url.scheme:
            yield url.path


def test_links_with_visible_text_lead_from_the_home_page_to_every_sheet(classic_site):
    reached, waiting, followed = set(), {classic_site / "index.html"}, set()
    while waiting:
        reached.add(path := waiting.pop())
        new = {(path.parent, link) for link in visible_links(path)} - followed
        followed |= new
        waiting |= {(folder / link).resolve() for folder, link in new} - reached
    assert set(sheet_pages(classic_site)) - reached == set()
    assert set(classic_site.rglob("*.html")) == reached


def test_every_table_shows_numbers_one_click_from_the_list_and_before_any_code(classic_site):
    listing = classic_site / "tables/index.html"
    pages = {(listing.parent / link).resolve() for link in visible_links(listing)}
    for table in TABLES:
        path = classic_site / f"tables/{table.name}/index.html"
        assert path in pages
        page = page_at(path)
        tags = [element.tag for element in page.iter()]
        assert tags.index("samp") < tags.index("pre")
        assert tags.count("samp") > 10
        assert ["open" in each.attrib for each in page.iter("details")] == [True, False, False, False]
        assert "_" not in "".join(text(each) for each in page.iter() if each.tag in ("li", "dt", "h2"))


@pytest.mark.parametrize(
    ("words", "names"),
    [
        ("normality", {"lilliefors-normal", "lilliefors-normal-small"}),
        ("angles", {"kuiper", "kuiper-two-sample", "watson-two-sample"}),
        ("two samples renyi", {"renyi-two-sample"}),
        ("Allen and Beekman's tables", {"kac", "allen-beekman"}),
        ("censored exponential", {"lilliefors-censored"}),
        ("Birnbaum Lientz truncated", {"truncated", "power"}),
        ("zzz", set()),
    ],
)
def test_the_search_box_finds_authors_and_everyday_words(classic_site, visit, words, names):
    page = visit(classic_site, "method.html")
    page.get_by_label("Search the tables").fill(words)
    page.keyboard.press("Enter")
    expect(page.locator("#found")).to_contain_text("match")
    assert {
        link.get_attribute("href").split("/")[-2] for link in page.locator("section a:visible").all()
    } == names


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("kolmogorov-smirnov n=20", "kolmogorov-smirnov/index.html#n-20"),
        ("kolmogorov 5%", "kolmogorov-smirnov/index.html"),
        ("K-S 95% n = 37", "kolmogorov-smirnov/index.html#n-37"),
        ("two sample", "smirnov/index.html"),
        ("2-sample ks", "smirnov/index.html"),
        ("Table 4", "renyi/index.html"),
        ("two-tailed", "kolmogorov-smirnov/index.html"),
        ("gaussian", "lilliefors-normal/index.html"),
        ("normality n=7", "lilliefors-normal-small/index.html#n-7"),
        ("type II censoring", "censored/index.html"),
    ],
)
def test_the_search_puts_the_likeliest_table_first(classic_site, visit, words, first):
    page = visit(classic_site, "tables/index.html")
    page.locator("#filter").fill(words)
    expect(page.locator("section a:visible").first).to_have_attribute("href", f"../tables/{first}")


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("weibull", "--fit"),
        ("misprints", "See the errata"),
        ("kuiper n=5000", "crittables table"),
        ("zzz", "calculator"),
    ],
)
def test_without_a_table_the_search_says_what_to_do(classic_site, visit, words, advice):
    page = visit(classic_site, "tables/index.html")
    page.locator("#filter").fill(words)
    expect(page.locator(".callout:visible")).to_contain_text(advice)


def test_back_keeps_the_query(classic_site, visit):
    page = visit(classic_site, "tables/index.html")
    page.locator("#filter").fill("angles")
    page.locator("section a:visible").first.click()
    page.go_back()
    expect(page.locator("#filter")).to_have_value("angles")
    expect(page.locator("section a:visible")).to_have_count(3)


def test_all_digits_fit_a_window_of_1280_pixels(classic_site, visit):
    page = visit(classic_site, viewport={"width": 1280, "height": 800})
    for table in TABLES:
        page.goto(f"{page.root}tables/{table.name}/index.html")
        page.get_by_label("Show all digits").check()
        assert page.locator(".numbers .scrolling:not(.fits)").count() == 0, table.name


@pytest.mark.parametrize("all_digits", [False, True])
def test_headings_stay_in_view_on_a_phone(classic_site, visit, all_digits):
    page = visit(classic_site, "tables/kuiper/index.html", viewport={"width": 360, "height": 640})
    page.get_by_label("Show all digits").set_checked(all_digits)
    page.evaluate("scrollBy(0, document.getElementById('n-60').getBoundingClientRect().top - 300)")
    expect(page.locator("#n-60")).to_be_in_viewport()
    expect(page.locator("thead th").nth(1)).to_be_in_viewport()


def test_a_copied_atom_is_its_number_and_a_sheets_file_has_its_tables_name(classic_site, visit):
    page = visit(classic_site, "tables/smirnov/index.html")
    copied = "cell => { getSelection().selectAllChildren(cell); return getSelection().toString(); }"
    assert page.locator("#n-10 td").nth(3).evaluate(copied).strip() == "0.60000"
    names = [
        re.findall(r'download="([^"]+)"', path.read_text("utf-8"))
        for path in classic_site.glob("tables/*/all.html")
    ]
    assert sorted(names) == [
        ["kuiper_all.csv"],
        ["lilliefors-normal-small_all.csv"],
        ["lilliefors-normal_all.csv"],
    ]


def test_only_a_critical_value_opens_in_the_calculator(classic_site):
    for name, opens in {"kuiper": True, "allen-beekman": False, "power": False}.items():
        assert (
            "Open in the calculator" in text(page_at(classic_site / f"tables/{name}/index.html"))
        ) == opens


def test_each_of_durbins_misprints_links_to_its_own_entry(classic_site):
    entries = {each.get("id"): text(each) for each in page_at(classic_site / "errata.html").iter()}
    marked = [
        (text(row[0]), text(cell.find("span")), cell.find("a").get("href").partition("#")[2])
        for row in page_at(classic_site / "tables/pyke/side-greater.html").iterfind(".//tbody/tr")
        for cell in row.iter("td")
        if "†" in text(cell)
    ]
    assert len(marked) == 18
    for n, right, anchor in marked:
        assert re.fullmatch(rf"n = {n}, .* As printed: (?!{right})\S+ Right: {right}\.", entries[anchor])
    assert "As printed" not in entries["allen-and-beekman-1967-table-1"]


def test_each_paper_has_its_tables_and_errata(classic_site):
    page = (classic_site / "papers.html").read_text("utf-8")
    parts = dict(re.findall(r'<h2 id="([\w-]+)">(.*?)(?=<h2)', page, re.S))
    for paper, table in {
        "birnbaum-and-lientz-1969": "renyi",
        "allen-and-beekman-1967": "allen-beekman",
        "eicker-1970": "truncated",
        "steck-1971": "bands",
        "steck-1974": "smirnov",
    }.items():
        assert f"tables/{table}/index.html" in parts[paper]
        assert f"errata.html#{paper}" in parts[paper]


def test_the_misprinted_cell_is_marked(classic_site):
    page = page_at(classic_site / "tables/allen-beekman/index.html")
    assert [text(cell.find("span")) for cell in page.iter("td") if "†" in text(cell)] == ["0.99898"]
    assert "errata.html#allen-and-beekman-1967-table-1-35-k-21" in page.find(".//td/a").get("href")
    assert "print 0.99891" in text(page)


def test_a_sheet_says_how_its_own_entries_are_rounded(classic_site):
    for name, rounding in {"smirnov": "are rounded up.", "kuiper": "are rounded to nearest"}.items():
        assert rounding in text(
            page_at(classic_site / f"tables/{name}/index.html").find(".//*[@class='usage']")
        )


def test_the_plain_statistic_goes_by_its_name_and_the_source_is_linked(classic_site):
    page = page_at(classic_site / "tables/kolmogorov-smirnov/index.html")
    assert not re.search(r"Rényi|range|a = 0", text(page.find(".//main")))
    assert page.find(f".//footer//a[@href='{SOURCE}']") is not None


def test_a_sheets_link_opens_the_book_at_that_table(classic_site):
    book = PdfReader(classic_site / "crittables.pdf")
    page = (classic_site / "tables/kuiper/index.html").read_text("utf-8")
    destination = book.named_destinations[re.search(r"pdf#nameddest=([\w.-]+)", page)[1]]
    assert "Table 25.1" in book.pages[book.get_destination_page_number(destination)].extract_text()
    assert book.metadata.creation_date.year >= 2026
    assert "Are my data normal?" in "".join(page.extract_text() for page in book.pages[2:5])


@pytest.mark.parametrize("plan", plans(), ids=lambda plan: plan.family_and_options)
def test_the_guides_sample_sizes_are_what_its_commands_print(plan, crittables):
    found = json.loads(crittables(*shlex.split(plan.command)[1:], "--json").out)
    assert (found["distribution"]["n"], found["power"]) == (plan.test.n, pytest.approx(plan.power))


def test_only_symbols_are_set_as_mathematics():
    html = Markup('<p title="n">Fn at a = r/n, a <em>word</em>, it\'s t.csv</p><code>n</code>')
    assert with_mathematics(html) == (
        '<p title="n"><var>F<sub>n</sub></var> at <var>a</var> = <var>r</var>/<var>n</var>, '
        "a <em>word</em>, it's t.csv</p><code>n</code>"
    )


def test_the_lookup_finds_a_row_in_another_table_of_the_family(classic_site, visit):
    page = visit(classic_site, "index.html#table=lilliefors-normal&n=8&alpha=0.05")
    expect(page.locator("#answer .value")).to_have_text("0.288")
