"""An edition is its owner's: what the spec states is claimed everywhere, and nothing else is."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import frictionless
import polars as pl
import pyarrow.parquet as pq
import pytest
import yaml
from playwright.sync_api import expect
from pypdf import PdfReader

import crittables as ct
from crittables.dataset.package import CREATOR
from crittables.dataset.spec import EDITIONS, load_spec, parse_spec
from crittables.publish.citation import RELEASE_DATES
from publish.reading import broken_links, is_aside, parse, text
from support import ROOT

AUTHORS = ["A Test Group & {Co}", "Second <Author>"]


def book_of(site):
    return [" ".join(page.extract_text().split()) for page in PdfReader(site / "crittables.pdf").pages]


def test_every_output_is_written_from_the_spec(owned):
    downloads = owned.site / "downloads"
    package = json.loads((downloads / "datapackage.json").read_bytes())
    assert frictionless.validate(downloads / "datapackage.json").valid
    assert (package["name"], package["version"]) == ("renyis-tables-for-lodz-tromso", "2.1")
    assert (package["id"], package["licenses"][0]["name"]) == (
        "https://doi.org/10.5555/12345678",
        "CC-BY-4.0",
    )
    assert [each["title"] for each in package["contributors"]] == AUTHORS
    assert pq.read_schema(downloads / "scaled.parquet").metadata[b"license"] == b"CC-BY-4.0"

    cff = yaml.safe_load((downloads / "CITATION.cff").read_bytes())
    assert [cff[key] for key in ("type", "license", "doi")] == ["dataset", "CC-BY-4.0", "10.5555/12345678"]
    assert [each["name"] for each in cff["authors"]] == AUTHORS
    assert cff["references"][0]["authors"] == [{"name": CREATOR}]
    described = json.loads(
        parse(owned.site / "index.html").find(".//script[@type='application/ld+json']").text
    )
    assert [each["name"] for each in described["creator"]] == AUTHORS
    assert described["license"].endswith("/CC-BY-4.0.html")

    bibtex = (downloads / "CITATION.bib").read_text("ascii")
    assert r"{{A Test Group \& \textbraceleft{}Co\textbraceright{}} and {Second $<$Author$>$}}" in bibtex
    readme = (downloads / "README.md").read_text("utf-8")
    for words in (bibtex, readme, book_of(owned.site)[0], text(parse(downloads / "index.html"))):
        assert all(
            fact in words for fact in ("A Test Group", "2.1", "CC-BY-4.0", "10.5555/12345678", "crittables")
        )


def test_no_licence_is_claimed_where_none_is_stated(hostile):
    files = [path for path in hostile.site.rglob("*") if path.is_file()]
    claim = re.compile(rb"CC0|public domain|creativecommons|\"licenses?\"", re.IGNORECASE)
    assert [path.name for path in files if claim.search(path.read_bytes())] == []
    assert b"license" not in pq.read_schema(hostile.dataset / "one-cell.parquet").metadata
    assert "licence" not in " ".join(book_of(hostile.site))


def test_an_older_dataset_is_said_to_carry_a_claim(crittables, tmp_path):
    result = crittables("publish", ROOT / "tests/release/format-1-release-4", "--out", tmp_path, "--jobs", 1)
    assert "build it again" in result.err
    assert "CC0" not in (tmp_path / "index.html").read_text("utf-8")


@pytest.mark.parametrize("name", EDITIONS)
def test_our_editions_state_their_credit_like_anyone_else(name):
    credit = load_spec(name, is_built=True).credit
    assert (credit.authors, credit.licence, credit.version) == ((CREATOR,), "CC0-1.0", ct.__version__)
    assert str(credit.date) == RELEASE_DATES[ct.__version__]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"licence": "CC BY"}, "SPDX"),
        ({"licence": "MIT", "license": "MIT"}, "not both"),
        ({"authors": [{"name": "x"}]}, "each author must be text"),
        ({"doi": "12345"}, "doi must be"),
        ({"url": "javascript:alert(1)"}, "must start with https"),
        ({"table": [{"name": "t", "family": "kuiper", "authors": "x"}]}, "at the top of the spec"),
    ],
)
def test_wrong_credit_is_refused(keys, message):
    with pytest.raises(ValueError, match=message):
        parse_spec({"table": [{"name": "t", "family": "kuiper", "n": 5, "alpha": "0.1"}]} | keys)


def test_our_chapters_stay_out_but_their_addresses_answer(owned):
    book = book_of(owned.site)
    assert len(book) <= 5
    assert not re.search("Errata|Which statistic|Lehmann|†", " ".join(book))
    assert "R. Pyke (1959)" in book[-1]
    assert broken_links(owned.site) == []
    assert all((owned.site / page).is_file() for page in ("papers.html", "errata.html", "guide/index.html"))
    for path in owned.site.rglob("*.html"):
        if not is_aside(owned.site, path):
            assert not re.search(r'href="[^"]*(papers|errata|guide)', path.read_text("utf-8")), path


def test_a_scaled_table_is_shown_scaled_and_looked_up_unscaled(owned, visit):
    rows = pl.read_parquet(owned.dataset / "scaled.parquet").filter(n=20)
    entries = [f"{value:.3f}" for value in rows["scaled_value"]]
    page = visit(owned.site, "tables/scaled/index.html")
    expect(page.locator("#n-20 span")).to_have_text(entries)
    expect(page.locator(".usage")).to_contain_text("√n·T is greater than the entry")
    assert all(entry in " ".join(book_of(owned.site)) for entry in entries)
    page.goto(page.root + "index.html#table=scaled&n=20&alpha=0.05")
    expect(page.locator("#answer")).to_contain_text(str(rows["critical_value"][0]))


def test_a_new_project_builds_once_and_then_only_what_is_new(crittables, tmp_path):
    """.ci/wheel does the same with the installed wheel."""
    folder, tools = tmp_path / "my tables", Path(sys.executable).parent
    environment = os.environ | {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "DVC_NO_ANALYTICS": "1"}

    def run(line):
        return subprocess.run(
            line, shell=True, cwd=folder, env=environment, check=True, capture_output=True, text=True
        ).stdout

    assert crittables("init", folder).status == 0
    run("git init && dvc init && dvc repro")
    assert len(book_of(folder / "site")) <= 5
    assert "Running stage" not in run("dvc repro")
    spec = folder / "spec.toml"
    spec.write_bytes(spec.read_bytes().replace(b'"5..20"', b'"5..20", 150'))
    assert "3 cells computed, 66 reused" in run("dvc repro")
    assert 'id="n-150"' in (folder / "site/tables/kolmogorov-smirnov/index.html").read_text("utf-8")
    assert not re.search(r"site/|\.crittables", run("git status --short --untracked-files"))


def test_init_overwrites_nothing_and_writes_a_workflow_for_a_source(crittables, tmp_path):
    (tmp_path / "README.md").write_text("mine")
    assert "already has README.md" in crittables("init", tmp_path).err
    assert [path.name for path in tmp_path.iterdir()] == ["README.md"]
    assert crittables("init", tmp_path / "new", "--source", "https://example.org/a'b#c").status == 0
    workflow = yaml.safe_load((tmp_path / "new/.github/workflows/pages.yml").read_bytes())
    (install,) = (
        step["run"] for step in workflow["jobs"]["publish"]["steps"] if "pip" in step.get("run", "")
    )
    assert shlex.split(install) == ["pip", "install", "crittables[pipeline] @ git+https://example.org/a'b#c"]
