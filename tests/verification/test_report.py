"""What a report keeps, what it spares, and what a sample covers."""

import json
import subprocess
import sys
from collections import Counter

import pytest

from crittables.dataset.build import build
from crittables.dataset.package import open_dataset
from crittables.dataset.spec import parse_spec
from crittables.independent.enclosure import UndecidedError
from crittables.publish.reliability import verified, what_was_checked
from crittables.verification import batches, second_opinion
from crittables.verification.sample import shares
from crittables.verification.verify import verify
from support import changed_copy
from verification.forging import CELL, forge, nudged

RELEASED_KEYS = ("dataset", "rows", "rechecked", "seed", "too_slow", "faults", "without_formulas")


@pytest.fixture
def examined(monkeypatch):
    """The names of the tables whose digits get checked."""
    names = set()

    def examine(batch):
        names.add(batch.layout.table)
        return batches.examine(batch)

    monkeypatch.setattr("crittables.verification.verify.examine", examine)
    return names


@pytest.fixture
def run(crittables, dataset, tmp_path, examined):
    def reported(*options):
        examined.clear()
        crittables("verify", dataset, "--jobs", 1, "--report", tmp_path / "report.json", *options)
        return (tmp_path / "report.json").read_bytes()

    return reported


def test_only_changed_tables_are_checked_again(run, dataset, examined):
    first = run("--all")
    assert (run("--all"), examined) == (first, set())
    forge(dataset, "power", lambda frame: frame)  # the same rows in other bytes
    reused = run("--all")
    assert examined == {"power"}
    assert (run("--all", "--fresh"), len(examined)) == (reused, 5)


def test_a_table_with_a_fault_is_never_spared(run, dataset):
    run("--all")
    forge(dataset, "truncated", nudged("critical_value", 1e-8, **CELL))
    first = run("--all")
    assert json.loads(first)["faults"] != []
    assert run("--all") == first


def test_a_changed_spec_is_a_changed_table(run, dataset, examined):
    run("--all")
    manifest = json.loads((dataset / "datapackage.json").read_bytes())
    manifest["crittables"]["spec"]["digits"] = 9
    (dataset / "datapackage.json").write_text(json.dumps(manifest), encoding="utf-8")
    assert "is too large" in run("--all").decode()
    assert "power" not in examined  # which has its own digits


def test_other_checking_code_checks_everything_again(run, dataset, tmp_path):
    run("--sample", 5)
    always_faults = "\n\ndef faults(layout, row):\n    return ['made up']\n"
    environment = changed_copy(tmp_path / "copy", "verification/second_opinion.py", always_faults)
    options = "--sample", "5", "--jobs", "1", "--report", tmp_path / "report.json"
    command = [sys.executable, "-m", "crittables", "verify", dataset, *options]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout.count("made up")) == (1, 5)


def test_a_grown_table_is_checked_only_where_it_is_new(crittables, monkeypatch, tmp_path):
    sizes, report = [], tmp_path / "report.json"

    def faults(layout, row, faults=second_opinion.faults):
        sizes.append(row["n"])
        return faults(layout, row)

    def checked(n, *options):
        build(parse_spec({"table": [{"name": "t", "family": "pyke", "n": n, "alpha": 0.1}]}), tmp_path / "t")
        sizes.clear()
        assert (
            crittables("verify", tmp_path / "t", "--all", "--jobs", 1, "--report", report, *options).status
            == 0
        )
        return sorted(sizes), report.read_bytes()

    monkeypatch.setattr(second_opinion, "faults", faults)
    checked("3..5")
    new, reused = checked("3..6")
    assert (new, checked("3..6", "--fresh")) == ([6], ([3, 4, 5, 6], reused))


def test_a_report_that_cannot_be_written_is_refused_before_the_work(crittables, dataset, examined):
    done = crittables("verify", dataset, "--jobs", 1, "--report", dataset / "power.csv" / "report.json")
    assert (done.status, examined) == (2, set())
    assert "power.csv" in done.err


def test_a_result_serves_only_the_same_request(run):
    sampled = run("--sample", 12)
    report = json.loads(run("--all"))
    assert report["rechecked"] == report["proved"]
    assert run("--sample", 12) == sampled


def test_a_released_report_gains_the_proofs(run, dataset, tmp_path):
    def released():
        report = json.loads(run("--sample", 5)) | {"faults": []}
        (tmp_path / "old.json").write_text(
            json.dumps({key: report[key] for key in RELEASED_KEYS}), encoding="utf-8"
        )
        return verified(open_dataset(dataset), tmp_path / "old.json", lambda *_: None)

    result = released()
    assert (result.proved, result.rechecked, result.sample) == (result.rows - 6, 5, 5)
    forge(dataset, "truncated", nudged("critical_value", 1e-8, **CELL))
    with pytest.raises(ValueError, match="is too large"):
        released()


def test_the_site_says_every_cell_only_if_it_is_so(built, monkeypatch):
    def words():
        return [" ".join(part) for part in what_was_checked(open_dataset(built), verify(built, None))]

    checked, unchecked = words()
    assert "On every cell" in checked
    assert "not recomputed" not in unchecked

    def undecided_power(layout, row, faults=second_opinion.faults):
        if layout.table == "power":
            raise UndecidedError
        return faults(layout, row)

    monkeypatch.setattr(second_opinion, "faults", undecided_power)
    checked, unchecked = words()
    assert "On every cell" not in checked
    assert "tried 4 of them, and could not decide" in unchecked
    assert "No digit was recomputed independently in: power." in unchecked


@pytest.mark.parametrize(
    ("sample", "expected"), [(0, [0, 0]), (2, [1, 1]), (4, [3, 1]), (54, [48, 6]), (10**6, [903, 101])]
)
def test_shares_serve_tables_first_and_then_decades(sample, expected):
    cells = {"wide": Counter({0: 900, 1: 2, 4: 1}), "narrow": Counter({2: 101})}
    assert list(shares(cells, sample).values()) == expected


def test_a_sample_covers_every_decade_or_says_so(crittables, tmp_path):
    keys = 'family = "renyi"\nn = ["1..40", 300, 10000]\nalpha = 0.05\n'
    (tmp_path / "wide.toml").write_text(f'[[table]]\nname = "wide"\n{keys}', encoding="utf-8")
    crittables("build", tmp_path / "wide.toml", "--out", tmp_path / "wide", "--jobs", 1)
    result = verify(tmp_path / "wide", 4)
    assert (result.rechecked, result.gaps(), result.faults) == (4, [], [])
    printed = crittables("verify", tmp_path / "wide", "--sample", 1, "--jobs", 1).out
    assert "No digit was rechecked independently in: wide (" in printed
    assert "10,000 ≤ n < 100,000)" in printed
