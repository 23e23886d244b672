"""The files of a published site, read without a browser."""

import gzip
import hashlib
import json
import math
import re
import shlex
import zipfile
from fractions import Fraction
from xml.etree import ElementTree

import frictionless
import polars as pl
import pytest
import yaml
from scipy import stats

from crittables.dataset.package import CREATOR, open_dataset
from crittables.distributions import FAMILIES, PykeLaw
from crittables.papers.errata import ERRATA
from crittables.publish.examples import EXAMPLES
from crittables.publish.site import sitemap
from crittables.publish.site.papers import papers_of
from crittables.publish.site.snippets import snippets_of
from publish.reading import broken_links, check_page, is_aside, parse, sheet_pages, sheet_rows, text
from support import ROOT, reference

TRUNCATED = "tables/truncated/weight-one_side-two-sided_over-F_a-0_b-1.html"


def by_id(page, name):
    return page.find(f".//*[@id='{name}']")


def test_no_link_is_broken_and_no_page_is_heavy(edition, hostile):
    assert broken_links(edition.site) == broken_links(hostile.site) == []
    pages = list(edition.site.rglob("*.html"))
    assert len(pages) == edition.pages
    assert max(page.stat().st_size for page in pages) < 300_000


def test_every_row_of_the_parquet_files_is_shown_rightly(edition):
    shown = set().union(*(check_page(edition.site, page) for page in sheet_pages(edition.site)))
    assert len(shown) == sum(pl.read_parquet(path).height for path in edition.dataset.glob("*.parquet"))


def test_each_sheet_has_its_own_rows_as_csv(edition):
    files = list(edition.site.glob("tables/*/*.csv"))
    assert len(files) == len([page for page in sheet_pages(edition.site) if "-to-" not in page.name])
    for path in files:
        rows = sheet_rows(edition.site, path).frame
        assert pl.read_csv(path, schema=rows.schema).equals(rows)


@pytest.mark.parametrize(
    "address",
    [
        "tables/truncated/weight-one_side-greater_over-F_a-1over3_b-0.5.html",
        "tables/long/side-greater.html",
        "tables/long/side-greater_n-100-to-1000.html",
        "tables/long/side-greater_n-10-to-20.html",
        "tables/index/side-two-sided_m-4_t-2.html",
        "tables/index/side-two-sided_m-4_t-2_null_k-2.html",
        "tables/chances/side-two-sided_a-0_b-1_event-ge.html",
        "tables/power/side-two-sided_m-4_t-2_lehmann_form-max_alpha-0.1.html",
        "tables/bands/band-optimal_n-6.html",
        "statistics/renyi_weight-F_over-F.html",
        "statistics/kac.html",
        "guide/stopped-at-a-time.html",
    ],
)
def test_addresses_are_kept(edition, address):
    assert (edition.site / address).is_file()


def test_the_limit_row_is_scaled_and_labelled(edition):
    page = parse(edition.site / TRUNCATED)
    limit, remark = page.find(".//tfoot")
    assert list(map(text, limit)) == ["∞", *(f"{stats.kstwobign.isf(x):.5f}" for x in (0.01, 0.05, 0.1))]
    assert text(remark) == "approximate limit of √n·T"
    assert "√λ·T" in text(parse(edition.site / "tables/kac/side-two-sided_a-0_b-1.html").find(".//tfoot"))


@pytest.mark.parametrize(
    ("address", "reason"),
    [
        ("index/side-two-sided_m-4_t-2", "needs more than n to grow"),
        ("index/side-two-sided_m-4_t-2_null_k-2", "Lehmann null"),
        ("weighted/weight-F_side-greater_over-F_a-0_b-1", "weight vanishes"),
        ("index/side-two-sided_m-4_t-7", "not defined for these values of m, n, t"),
        ("no-rows/weight-1-Fn_side-greater_over-Fn_a-0_b-1", "+∞: T is infinite"),
        ("chances/side-two-sided_a-0_b-1_event-lt", "k exceeds λ"),
    ],
)
def test_what_is_missing_says_why(edition, address, reason):
    page = parse(edition.site / f"tables/{address}.html")
    assert page.find(".//tfoot") is None
    assert reason in text(page.find(".//*[@class='notes']"))


def test_a_statistic_has_its_formulas_source_and_plots(edition):
    path = edition.site / "statistics/renyi_weight-one_over-F.html"
    page = parse(path)
    assert [text(formula) for formula in page.iter("math")] == [
        "T=supa≤F(x)≤b(Fn(x)−F(x))",
        "T=supx(Fn(x)−F(x))",
        "T=supa≤F(x)≤b|Fn(x)−F(x)|",
        "T=supx|Fn(x)−F(x)|",
    ]
    assert "Birnbaum and Lientz 1969, 1.1.2" in text(page)
    pictures = list(page.iter("picture"))
    assert len(pictures) == 3
    for dark, light in pictures:
        assert len(light.get("alt")) > 40
        assert (path.parent / dark.get("srcset")).read_bytes() != (
            path.parent / light.get("src")
        ).read_bytes()


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_a_worked_example_agrees_with_its_commands(edition, example, crittables, monkeypatch):
    monkeypatch.chdir(edition.site / "guide")
    page = parse(edition.site / example.address)
    value, test = (json.loads(crittables(*shlex.split(text(x))[1:], "--json").out) for x in page.iter("pre"))
    deviations = [text(cell).replace("−", "-") for cell in page.iterfind(".//td[@class='deviation']")]
    assert (
        max(filter(None, deviations), key=float)
        == f"{test['statistic']:.5f}"
        == text(by_id(page, "statistic"))
    )
    assert value["value"] == test["critical_value"]["value"] == float(text(by_id(page, "exact")))
    assert text(by_id(page, "verdict")) == test["verdict"]


def test_the_life_test_lies_between_the_neighbours_that_it_quotes(edition):
    page = parse(edition.site / "guide/stopped-at-a-time.html")
    below, above = (float(text(entry)) for entry in page.iterfind(".//*[@class='entry']"))
    assert below < float(text(by_id(page, "exact"))) < above
    assert "Use the larger b" in text(page)


def test_the_papers_tables_stand_beside_ours(edition):
    page = parse(edition.site / "papers.html")
    *allen_beekman, approach, areas, ranks = page.iter("table")

    def pairs(*tables):
        return [
            (text(x.find(".//span")), text(x.find(".//b"))) for y in tables for x in y.iter("td") if text(x)
        ]

    rows = reference("allen-beekman-1967-table1")
    assert sorted(pairs(*allen_beekman)) == sorted((x["printed"], f"{float(x['exact']):.5f}") for x in rows)
    assert [text(mark) for mark in page.iter("mark")] == ["0.99891†0.99898"]
    assert all(abs(float(one) - float(other)) < 0.002 for one, other in pairs(areas) if one != "—")
    assert [one == other for one, other in pairs(ranks)] == [True] * 20
    *_, large, limit = (
        [float(text(cell)) for cell in row.iter("td")] for row in approach.iter("tr") if row[0].get("scope")
    )
    assert large == pytest.approx(limit, abs=0.01)


def test_the_errata_and_the_verifiers_result_are_given(edition):
    assert [text(x) for x in parse(edition.site / "errata.html").iter("pre")] == [
        x.command for paper in papers_of([]) for x in ERRATA if x in paper.errata
    ]
    assert sum(len(paper.errata) for paper in papers_of([])) == len(ERRATA)
    method = text(parse(edition.site / "method.html"))
    assert re.search(r"On 200 of the [\d,]+ cells \(a random sample with seed 0\)", method)
    assert hashlib.sha256((edition.dataset / "datapackage.json").read_bytes()).hexdigest() in method


def test_the_downloads_are_the_dataset_and_validate_where_they_are(edition, hostile):
    downloads = edition.site / "downloads"
    for path in edition.dataset.glob("[!.]*"):
        assert (downloads / path.name).read_bytes() == path.read_bytes()
    assert frictionless.validate(hostile.site / "downloads/datapackage.json").valid
    sums, page = (
        (downloads / "SHA256SUMS.txt").read_text().splitlines(),
        text(parse(downloads / "index.html")),
    )
    assert len(sums) == 2 * len(edition.spec.tables)
    for digest, name in map(str.split, sums):
        assert hashlib.sha256((downloads / name).read_bytes()).hexdigest() == digest
    assert "SHA256SUMS.txt" in page
    with zipfile.ZipFile(downloads / "crittables-dataset.zip") as archive:
        packed = {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}
    assert packed == {
        path.name: path.read_bytes() for path in downloads.iterdir() if path.suffix not in (".zip", ".html")
    }


def test_each_table_has_its_own_snippets(edition):
    pages = {f"tables/{table.name}/index.html": table for table in edition.spec.tables}
    for address, table in (pages | {"downloads/index.html": edition.spec.tables[0]}).items():
        page = parse(edition.site / address)
        for snippet in snippets_of(table):
            shown = [code.text for code in by_id(page, snippet.tool.lower()).iter("code")]
            assert shown == [snippet.parquet, snippet.csv]


def test_the_script_stays_small(edition):
    assert len(gzip.compress((edition.site / "static/calculator.js").read_bytes())) < 80_000


@pytest.mark.parametrize("most", [50_000, 3])
def test_a_url_gives_canonical_links_a_sitemap_and_absolute_downloads(publish_spec, monkeypatch, most):
    monkeypatch.setattr(sitemap, "_MOST_IN_A_SITEMAP", most)
    spec = '[[table]]\nname = "t"\nkind = "band"\nn = 1\nlevel = 0.9\n'
    site, url = (
        publish_spec(spec, "https://example.org/R&D tables").site,
        "https://example.org/R%26D%20tables/",
    )

    def listed(name):
        tree = ElementTree.parse(site / name)
        found = [each.text.removeprefix(url) for each in tree.iterfind(".//{*}loc")]
        return [page for each in found for page in (listed(each) if each.endswith(".xml") else [each])]

    pages = sorted(
        path.relative_to(site).as_posix() for path in site.rglob("*.html") if not is_aside(site, path)
    )
    assert listed("sitemap.xml") == pages
    assert (site / "sitemap-1.xml").exists() == (most == 3)
    for page in pages:
        assert parse(site / page).find(".//link[@rel='canonical']").get("href") == url + page
    described = json.loads(parse(site / "index.html").find(".//script[@type='application/ld+json']").text)
    assert described["url"] == url
    assert all(x["contentUrl"] == f"{url}downloads/{x['name']}" for x in described["distribution"])


def test_the_dictionary_and_json_ld_come_from_the_schema(edition):
    resources = open_dataset(edition.dataset).resources
    fields = {(x["name"], x["description"]) for file in resources.values() for x in file["schema"]["fields"]}
    described = json.loads(
        parse(edition.site / "index.html").find(".//script[@type='application/ld+json']").text
    )
    assert described["@type"] == "Dataset"
    assert {(x["name"], x["description"]) for x in described["variableMeasured"]} == fields
    assert {x["name"] for x in described["distribution"]} == {"datapackage.json", *resources}
    assert all((edition.site / x["contentUrl"]).is_file() for x in described["distribution"])
    dictionary = parse(edition.site / "downloads/index.html").find(
        ".//table[@class='plain dictionary']/tbody"
    )
    assert {(text(name), text(meaning).rpartition(".")[0] + ".") for name, _, meaning in dictionary} == fields


def test_a_users_title_stays_text_and_is_not_credited_to_us(hostile):
    home, title = parse(hostile.site / "index.html"), hostile.spec.title
    assert text(home.find(".//h1")) == text(home.find(".//title")) == title
    described = json.loads(home.find(".//script[@type='application/ld+json']").text)
    assert described["name"] == title
    assert "creator" not in described
    for path in hostile.site.rglob("*.html"):
        page = parse(path)
        assert all(script.get("src") or script.get("type") for script in page.iter("script"))
        assert all(image.get("src").endswith(".svg") for image in page.iter("img"))
    citation = yaml.safe_load((hostile.site / "downloads/CITATION.cff").read_text(encoding="utf-8"))
    assert (citation["title"], citation["authors"]) == (title, [{"name": "anonymous"}])
    assert all(re.fullmatch(r"[\w.-]+", path.name, re.ASCII) for path in hostile.site.rglob("*"))


def test_our_own_edition_is_cited_as_a_dataset(classic_site):
    record = yaml.safe_load((classic_site / "downloads/CITATION.cff").read_bytes())
    assert (record["type"], record["license"], record["authors"]) == (
        "dataset",
        "CC0-1.0",
        [{"name": CREATOR}],
    )
    assert (classic_site / "downloads/LICENSE.txt").read_bytes() == (ROOT / "tables/LICENSE").read_bytes()


class Newcomer(PykeLaw):
    family = "newcomer"
    description = "A newcomer"
    formula = r"\max_i \sqrt{U_{(i)}^2}"

    def limit(self):
        raise ValueError("nobody has found its limit")


def test_a_newly_registered_family_and_a_long_list_of_sheets_are_published(publish_spec, monkeypatch):
    monkeypatch.setitem(FAMILIES, Newcomer.family, Newcomer)
    made = publish_spec(
        '[[table]]\nname = "new"\nfamily = "newcomer"\nn = 1\nalpha = 0.05\n'
        '[[table]]\nname = "many"\nkind = "band"\nn = 1\nlevel = 0.9\n'
        '[[table]]\nname = "sheets"\nkind = "power"\nfamily = "newcomer"\nn = 1\nlehmann_k = 2\n'
        'alpha = "0.001..0.501 by 0.001"\nprint = false\n'
    )
    assert broken_links(made.site) == []
    assert len(list(made.site.glob("tables/sheets/from_*.html"))) == 1
    assert len(list(parse(made.site / "statistics/newcomer.html").iter("img"))) == 3
    page = made.site / "tables/new/side-two-sided.html"
    ((*_, value, _, _, _),) = check_page(made.site, page)
    assert math.isclose(value, (1 - Fraction(1, 20)) / 2)
    assert "nobody has found its limit" in text(parse(page))
    assert "do not cover their family: new, sheets" in text(parse(made.site / "method.html"))
