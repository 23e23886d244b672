"""What each release promised still holds. Never edit a release-N.json: add one for a new release."""

import json
import shutil
from itertools import takewhile
from pathlib import Path

import pytest

from release import surface

RECORDS = sorted(Path(__file__).parent.glob("release-*.json"))


@pytest.fixture(params=RECORDS, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_bytes())


def accepts_every_call_of(old, new):
    old = [each for each in old if not each.startswith("_")]
    positional = list(takewhile(lambda each: each[0] != "*", old))
    keywords = {each.lstrip("*") for each in old[len(positional) :]}
    later = {each.lstrip("*") for each in new[len(positional) :]}
    added_are_optional = all("=" in each for each in later - keywords)
    kept = [
        each if "=" in earlier else each.partition("=")[0]
        for earlier, each in zip(positional, new, strict=False)
    ]
    return kept == positional and keywords <= later and added_are_optional


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        (["n", "a=0", "r=None", "*b=1"], True),
        (["n=1", "a=0", "*b=1"], True),
        (["n", "r=None", "a=0", "*b=1"], False),
        (["n", "a=1", "*b=1"], False),
        (["n", "a=0"], False),
        (["n", "a=0", "*b=1", "*r"], False),
    ],
)
def test_a_broken_signature_is_noticed(new, accepted):
    assert accepts_every_call_of(["n", "a=0", "*b=1"], new) == accepted


def test_python_names_and_signatures(released):
    today = surface.python_names()
    assert released["python"].keys() - today.keys() == set()
    called = {name: old for name, old in released["python"].items() if old is not None}
    assert [name for name, old in called.items() if not accepts_every_call_of(old, today[name])] == []


def test_options(released):
    today = surface.command_options()
    for command, options in released["options"].items():
        assert set(options) - set(today[command]) == set(), command


def test_json_keys(released):
    for command, keys in released["json"].items():
        assert set(keys) - set(surface.json_keys(command)) == set(), command


def test_the_keys_of_a_report(released, crittables, tmp_path):
    stored = Path(__file__).with_name("format-1")
    crittables("verify", stored, "--sample", 0, "--jobs", 1, "--report", tmp_path / "report.json")
    assert set(released["report"]["verify"]) <= set(json.loads((tmp_path / "report.json").read_bytes()))


def test_the_classic_rows_and_table_numbers(released):
    assert {table: surface.table_rows(table) for table in released["rows"]} == released["rows"]
    manifest = json.loads((surface.ROOT / "tables" / "classic" / "datapackage.json").read_bytes())
    order = [table["name"] for table in manifest["crittables"]["spec"]["table"]]
    assert order[: len(released["rows"])] == list(released["rows"])


def test_the_classic_addresses(released, classic_site):
    today = surface.addresses(classic_site)
    assert {name for names in released["pages"].values() for name in names} - set(today) == set()
    sheets = {table: surface.digest(surface.sheets_of(table, today)) for table in released["sheets"]}
    assert sheets == released["sheets"]


@pytest.mark.parametrize("name", sorted(path.name for path in Path(__file__).parent.glob("format-*")))
def test_a_stored_dataset_verifies_and_publishes(crittables, tmp_path, name):
    """Never rebuild these: they stand for the datasets that users have stored."""
    stored = shutil.copytree(Path(__file__).with_name(name), tmp_path / "stored")
    assert crittables("verify", stored, "--all", "--jobs", 1).status == 0
    assert crittables("publish", stored, "--out", tmp_path / "site").status == 0
