import json

import polars as pl
import pytest

from crittables.dataset import reader
from crittables.verification.verify import verify
from verification.forging import CELL, CELL_NAME, forge, nudged, setting


def test_a_sound_dataset_passes_in_full(crittables, built, tmp_path):
    result = crittables("verify", built, "--all", "--jobs", 1, "--report", tmp_path / "report.json")
    report = json.loads((tmp_path / "report.json").read_text(encoding="utf-8"))
    assert (result.status, report["faults"]) == (0, [])
    assert report["rechecked"] == report["rows"] - 6  # two bands of four rows


def test_thresholds_beyond_all_reach(crittables, tmp_path):
    spec = '[[table]]\nname = "far"\nkind = "probability"\nfamily = "kac"\nside = ["less", "two-sided"]\n'
    (tmp_path / "far.toml").write_text(
        spec + 'mean = "1/3"\nevent = ["<", ">"]\nc = [-1e30, 1e30]\n', encoding="utf-8"
    )
    assert crittables("build", tmp_path / "far.toml", "--out", tmp_path / "far").status == 0
    assert pl.read_csv(tmp_path / "far" / "far.csv")["probability"].to_list() == [0, 1, 1, 0] * 2
    assert crittables("verify", tmp_path / "far", "--all").status == 0


def test_a_report_replaces_only_a_report(crittables, dataset):
    before = (dataset / "power.csv").read_bytes()
    assert crittables("verify", dataset, "--report", dataset / "power.csv").status == 2
    assert (dataset / "power.csv").read_bytes() == before
    for seed in (1, 2):
        crittables("verify", dataset, "--sample", 1, "--seed", seed, "--report", dataset / "report.json")
        assert json.loads((dataset / "report.json").read_text(encoding="utf-8"))["seed"] == seed


@pytest.mark.parametrize("by", [1e-8, -1e-8])
def test_a_last_digit_changed_by_one_is_caught_and_not_published(crittables, dataset, tmp_path, by):
    forge(dataset, "truncated", nudged("critical_value", by, **CELL))
    result = crittables("verify", dataset, "--sample", 0)
    assert result.status == 1
    assert [line.split(": ")[0] for line in result.out.splitlines()[:2]] == [CELL_NAME, "1 fault"]
    refusal = crittables("publish", dataset, "--out", tmp_path / "site")
    assert refusal.status == 2
    assert CELL_NAME in refusal.err


def no_atom(frame):
    cleared = {"atom": False, "exact": pl.lit(None, pl.String), "size": pl.col("alpha")}
    return frame.with_columns(**cleared)


@pytest.mark.parametrize(
    ("name", "change", "fault"),
    [
        ("truncated", nudged("critical_value", 1e-8, **CELL), "is too large"),
        ("truncated", nudged("critical_value", -1e-8, **CELL), "is too small"),
        ("truncated", setting("atom", True, **CELL), "is no atom"),
        ("collaboration", no_atom, "is an atom"),
        ("collaboration", setting("exact", pl.lit("1/7"), m=6, t=3), "exact is 1/7"),
        ("collaboration", nudged("size", -1e-9, m=6, t=3), "size is"),
        ("chances", nudged("probability", 1e-8, mean=2.0, event="<", k=2), "mean=2.0"),
        ("power", nudged("power", -1e-6, n=10, lehmann_k=2.0), "the power is"),
        ("bands", nudged("lower", 0.01, band="optimal", i=4), "below the level"),
        ("bands", nudged("coverage", 1e-8, band="optimal"), "coverage is"),
    ],
)
def test_the_engine_and_the_recheck_each_find_a_wrong_result(crittables, dataset, name, change, fault):
    forge(dataset, name, change)
    result = crittables("verify", dataset, "--all", "--jobs", 1)
    finders = {"by the independent recheck" in line for line in result.out.splitlines() if fault in line}
    assert (result.status, finders) == (1, {False, True})


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (nudged("lower", -1e-10, band="kolmogorov", i=4), "not the mirror image"),
        (nudged("area", 1e-8, band="optimal", i=2), "area is"),
    ],
)
def test_the_last_digit_of_a_band(crittables, dataset, change, fault):
    forge(dataset, "bands", change)
    assert fault in crittables("verify", dataset, "--sample", 0).out


@pytest.mark.parametrize("value", [0.0, 1e-8, -1e-8])
def test_a_critical_value_of_zero(crittables, tmp_path, value):
    # T is 0 or 1, each with chance 1/2.
    keys = 'family = "renyi"\nweight = "F"\nside = "less"\nn = 1\na = 0.5\nalpha = [0.5, 0.75]\n'
    (tmp_path / "zero.toml").write_text(f'[[table]]\nname = "zero"\n{keys}', encoding="utf-8")
    crittables("build", tmp_path / "zero.toml", "--out", tmp_path / "zero")
    forge(tmp_path / "zero", "zero", setting("critical_value", value, n=1))
    printed = crittables("verify", tmp_path / "zero", "--sample", 0).out
    assert printed.count("the value") == (2 if value else 0)
    assert ("No faults" in printed) == (value == 0)


def test_zero_is_not_taken_for_a_negative_value(crittables, tmp_path):
    keys = 'family = "pyke"\nside = "greater"\nn = 1\nalpha = 0.75\n'
    (tmp_path / "zero.toml").write_text(f'[[table]]\nname = "zero"\n{keys}', encoding="utf-8")
    crittables("build", tmp_path / "zero.toml", "--out", tmp_path / "zero")
    forge(tmp_path / "zero", "zero", setting("critical_value", 0.0, n=1))
    assert "is too large" in crittables("verify", tmp_path / "zero", "--sample", 0).out


def test_chunks_of_any_size_give_the_same_result(dataset, monkeypatch):
    forge(dataset, "truncated", setting("critical_value", 9.0, **CELL))
    forge(dataset, "truncated", lambda frame: frame.remove(side="greater", n=3))
    whole = verify(dataset, 30)
    monkeypatch.setattr(reader, "BATCH_ROWS", 7)
    in_chunks = verify(dataset, 30)
    assert (sorted(in_chunks.faults), in_chunks.tables) == (sorted(whole.faults), whole.tables)
    assert any("n=3" in fault and "has no row" in fault for fault in whole.faults)


def test_orders_that_need_not_hold_are_no_faults(crittables, tmp_path):
    tables = {
        "levels": 'family = "local-levels"\nside = ["greater", "two-sided"]\nn = [1, 3]\nr = "1..3"',
        "fitted": 'family = "lilliefors-exponential"\nside = "less"\nn = [3, 4]\nr = "2..4"',
    }
    spec = "".join(f'[[table]]\nname = "{name}"\nalpha = 0.001\n{keys}\n' for name, keys in tables.items())
    (tmp_path / "ranks.toml").write_text(spec, encoding="utf-8")
    crittables("build", tmp_path / "ranks.toml", "--out", tmp_path / "ranks", "--jobs", 1)
    result = verify(tmp_path / "ranks", None)
    assert (result.faults, result.rechecked) == ([], 13)
    forge(tmp_path / "ranks", "levels", setting("critical_value", 1.0, side="greater", n=3, r=3))
    assert any("neighbour at r=2" in fault for fault in verify(tmp_path / "ranks", 0).faults)


def test_a_csv_file_with_a_row_too_many(crittables, dataset):
    forge(dataset, "power", lambda frame: pl.concat([frame, frame.tail(1)]), ["csv"])
    assert "power.csv: its rows are not those" in crittables("verify", dataset, "--sample", 0).out


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda frame: frame.remove(**CELL), f"{CELL_NAME}: this cell has no row"),
        (lambda frame: pl.concat([frame, frame.filter(**CELL)]), f"{CELL_NAME}: this cell has two rows"),
        (lambda frame: frame.reverse(), "the rows are not sorted"),
        (lambda frame: frame.drop("size"), "its columns or their types"),
        (setting("n", 21, **CELL), "this cell is not in the spec"),
        (setting("critical_value", float("nan"), **CELL), "missing or not finite"),
        (setting("critical_value", 0.123456789, **CELL), "too many digits"),
        (setting("critical_value", 0.001, **CELL | {"a": 0.2}), "neighbour at b=0.5"),
        (setting("critical_value", 9.0, **CELL), "neighbour at a=0.333"),
        (setting("critical_value", 9.0, **CELL), "neighbour at alpha=0.05"),
        (setting("critical_value", 9.0, **CELL), "exceeds the two-sided value"),
        (setting("size", 0.2, **CELL), "do not fit alpha"),
        (setting("exact", pl.lit("1/0"), **CELL), "is not exact rounded up"),
    ],
)
def test_every_row_is_checked_without_a_sample(crittables, dataset, change, fault):
    forge(dataset, "truncated", change)
    result = crittables("verify", dataset, "--sample", 0)
    assert result.status == 1
    assert fault in result.out


def test_the_csv_must_equal_the_parquet(crittables, dataset):
    forge(dataset, "truncated", nudged("critical_value", 1e-8, **CELL), ["csv"])
    assert (
        f"{CELL_NAME}: this row is only in the CSV file" in crittables("verify", dataset, "--sample", 0).out
    )


def test_damaged_and_missing_files(crittables, dataset):
    (dataset / "power.csv").unlink()
    (dataset / "bands.parquet").write_bytes((dataset / "bands.parquet").read_bytes()[:-9])
    result = crittables("verify", dataset, "--sample", 20)
    assert result.status == 1
    assert "power.csv: the file is missing" in result.out
    assert "bands.parquet: its checksum is not" in result.out


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[]", "is damaged"),
        ("{", "cannot read"),
        ('{"crittables": {"format_version": 2}}', "upgrade crittables"),
    ],
)
def test_what_is_no_dataset_is_bad_input(crittables, dataset, text, named):
    (dataset / "datapackage.json").write_text(text, encoding="utf-8")
    result = crittables("verify", dataset)
    assert result.status == 2
    assert named in result.err
