import json

import polars as pl
import pytest

from crittables.dataset.package import checksum
from support import ROOT

CELL = {"weight": "F", "side": "greater", "n": 20, "a": 0.5, "b": 1.0, "alpha": 0.1}
CELL_NAME = "truncated[weight=F, side=greater, over=F, n=20, a=0.5, b=1.0, alpha=0.1]"


def forge(folder, name, change, suffixes=("parquet", "csv")):
    """Rewrites a table, and makes the checksums and row counts fit."""
    frame = change(pl.read_parquet(folder / f"{name}.parquet"))
    manifest = json.loads((folder / "datapackage.json").read_text())
    for suffix in suffixes:
        path = folder / f"{name}.{suffix}"
        getattr(frame, f"write_{suffix}")(path)
        resource = next(resource for resource in manifest["resources"] if resource["path"] == path.name)
        resource |= {"hash": checksum(path), "rows": frame.height}
    (folder / "datapackage.json").write_text(json.dumps(manifest))


def setting(column, value, **cell):
    return lambda frame: frame.with_columns(pl.when(**cell).then(value).otherwise(column).alias(column))


def nudged(column, by, **cell):
    return setting(column, (pl.col(column) + by).round(12), **cell)


def test_a_sound_dataset_passes_in_full(crittables, built, tmp_path):
    result = crittables("verify", built, "--all", "--jobs", 1, "--report", tmp_path / "report.json")
    report = json.loads((tmp_path / "report.json").read_text())
    assert (result.status, report["faults"]) == (0, [])
    assert report["rechecked"] == report["rows"] - 6  # two bands of four rows


def test_thresholds_beyond_all_reach(crittables, tmp_path):
    spec = '[[table]]\nname = "far"\nkind = "probability"\nfamily = "kac"\nside = ["less", "two-sided"]\n'
    (tmp_path / "far.toml").write_text(spec + 'mean = "1/3"\nevent = ["<", ">"]\nc = [-1e30, 1e30]\n')
    assert crittables("build", tmp_path / "far.toml", "--out", tmp_path / "far").status == 0
    assert pl.read_csv(tmp_path / "far" / "far.csv")["probability"].to_list() == [0, 1, 1, 0] * 2
    assert crittables("verify", tmp_path / "far", "--all").status == 0


def test_a_report_replaces_only_a_report(crittables, dataset):
    before = (dataset / "power.csv").read_bytes()
    assert crittables("verify", dataset, "--report", dataset / "power.csv").status == 2
    assert (dataset / "power.csv").read_bytes() == before
    for seed in (1, 2):
        crittables("verify", dataset, "--sample", 1, "--seed", seed, "--report", dataset / "report.json")
        assert json.loads((dataset / "report.json").read_text())["seed"] == seed


def test_the_released_classic_edition_opens_and_passes(crittables):
    assert crittables("verify", ROOT / "tables" / "classic", "--sample", 40).status == 0


@pytest.mark.parametrize("by", [1e-8, -1e-8])
def test_a_last_digit_changed_by_one_is_caught(crittables, dataset, by):
    forge(dataset, "truncated", nudged("critical_value", by, **CELL))
    assert crittables("verify", dataset, "--sample", 0).status == 0  # only the formulas can tell
    result = crittables("verify", dataset, "--all", "--jobs", 1)
    assert result.status == 1
    assert {line.split(": ")[0] for line in result.out.splitlines()[:-1]} == {CELL_NAME}


@pytest.mark.parametrize(
    ("name", "change", "fault"),
    [
        (
            "chances",
            nudged("probability", 1e-8, mean=2.0, event="<", k=2),
            "chances[side=two-sided, mean=2.0",
        ),
        ("power", nudged("power", -1e-6, n=10, lehmann_k=2.0), "the power is"),
        ("collaboration", nudged("size", -1e-9, m=6, t=3), "size is"),
        ("bands", nudged("lower", 0.01, band="optimal", i=4), "below the level"),
    ],
)
def test_every_kind_is_rechecked(crittables, dataset, name, change, fault):
    forge(dataset, name, change)
    result = crittables("verify", dataset, "--all", "--jobs", 1)
    assert result.status == 1
    assert fault in result.out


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
    (dataset / "datapackage.json").write_text(text)
    result = crittables("verify", dataset)
    assert result.status == 2
    assert named in result.err
