import json
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import duckdb
import frictionless
import polars as pl
import pyarrow.parquet as pq
import pytest

import crittables as ct
from crittables.common import output
from crittables.dataset.build import build
from crittables.dataset.spec import load_spec, parse_spec
from support import ROOT, changed_copy, published, reference

CLASSIC = ROOT / "tables" / "classic"


def kolmogorov(name="t", **keys):
    """At a level that the package does not ship."""
    return parse_spec({"table": [{"name": name, "family": "renyi", "n": "1..30", "alpha": 0.04} | keys]})


def test_rows_are_what_the_interface_gives(built):
    frame = pl.read_parquet(built / "truncated.parquet")
    assert frame.columns == [
        *["weight", "side", "over", "n", "a", "b", "alpha"],
        "critical_value",
        "size",
        "atom",
        "exact",
    ]
    assert frame.equals(pl.read_csv(built / "truncated.csv"))
    assert 0 < frame.height < 240  # 1 − Fn is infinite on ranges that reach 1
    for row in frame.iter_rows(named=True):
        a = Fraction(row["a"]).limit_denominator(10)
        found = ct.Renyi(row["n"], row["weight"], row["side"], a=a, b=row["b"]).critical_value(row["alpha"])
        assert (Decimal(repr(row["critical_value"])), row["atom"]) == (found.value, found.atom)
        assert row["exact"] == (None if found.exact is None else str(found.exact))
        assert row["size"] == pytest.approx(found.size, rel=1e-9)


def test_frictionless_validates_the_package(built):
    report = frictionless.validate(built / "datapackage.json")
    assert report.valid, report.flatten(["type", "message"])
    assert len(report.tasks) == 10
    assert json.loads((built / "datapackage.json").read_text(encoding="utf-8"))["$schema"].endswith(
        "2.0/datapackage.json"
    )
    metadata = pq.read_schema(built / "truncated.parquet").metadata
    assert b"8 significant digits" in metadata[b"rounding"]
    assert b"T > critical_value" in metadata[b"rejection_rule"]


def test_the_classic_edition_holds_allen_and_beekman_table_1():
    ours = pl.read_csv(CLASSIC / "allen-beekman.csv").select("mean", "k", "probability").rows()
    theirs = [
        (int(r["lambda"]), int(r["k"]), float(r["exact"])) for r in reference("allen-beekman-1967-table1")
    ]
    assert ours == theirs


def test_a_filter_reads_few_row_groups():
    path = CLASSIC / "truncated.parquet"
    metadata = pq.read_metadata(path)
    sides, sizes = (
        [metadata.row_group(i).column(j).statistics for i in range(metadata.num_row_groups)] for j in (1, 3)
    )
    needed = [side.min == "greater" and n.min <= 10 <= n.max for side, n in zip(sides, sizes, strict=True)]
    assert 0 < sum(needed) < len(needed)
    query = "select critical_value from read_parquet(?) where side = 'two-sided' and n = 10"
    query += " and a = 0 and b = 1 and alpha = 0.05"
    assert duckdb.execute(query, [str(path)]).fetchall() == [(0.40924609,)]


def test_a_rerun_computes_only_what_is_missing(tmp_path):
    folder, grown = tmp_path / "out", kolmogorov("renamed", n="1..40", alpha=[0.04, 0.03], a=[0, 0.5])
    assert [build(spec, folder).computed for spec in (kolmogorov(), kolmogorov(), grown)] == [30, 0, 130]
    assert build(grown, tmp_path / "new").computed == 160
    assert published(folder) == published(tmp_path / "new")
    assert build(kolmogorov(digits=9), folder).computed == 30
    assert build(grown, folder, fresh=True).computed == 160


@pytest.mark.parametrize(
    "damage", [lambda data: data[: len(data) // 2], lambda data: b"", lambda data: data[::-1]]
)
def test_a_damaged_shard_is_computed_again(dataset, built, every_kind, damage, monkeypatch):
    monkeypatch.setattr("crittables.dataset.build.shipped_cells", lambda table: {})
    shard = max(dataset.rglob("*.json.gz"), key=lambda path: path.stat().st_size)
    shard.write_bytes(damage(shard.read_bytes()))
    for table in dataset.glob("*.parquet"):
        table.unlink()
    assert build(load_spec(str(every_kind)), dataset).computed == 60
    assert published(dataset) == published(built)


def test_other_numerical_code_computes_everything_again(dataset, every_kind, tmp_path):
    command = [sys.executable, "-m", "crittables", "build", every_kind, "--out", dataset]
    shards = set(dataset.rglob("*.json.gz"))
    output = subprocess.run(
        command, env=changed_copy(tmp_path), capture_output=True, encoding="utf-8", check=True
    )
    assert "259 cells computed, 0 reused" in output.stdout
    assert not shards.intersection(dataset.rglob("*.json.gz"))


def test_a_comment_outside_the_numerical_code_keeps_every_row(dataset, every_kind, tmp_path):
    command = [sys.executable, "-m", "crittables", "build", every_kind, "--out", dataset]
    environment = changed_copy(tmp_path, "dataset/readme.py")
    assert b"0 cells computed, 259 reused" in subprocess.check_output(command, env=environment)


def test_a_clone_reuses_the_rows_of_its_dataset_unless_they_were_touched(
    dataset, built, every_kind, tmp_path
):
    shutil.rmtree(dataset / output.WORK)
    assert build(load_spec(str(every_kind)), dataset).computed == 0
    assert published(dataset) == published(built)

    folder = tmp_path / "clone"
    build(kolmogorov(), folder)
    shutil.rmtree(folder / output.WORK)
    assert build(kolmogorov(n="1..31"), folder).computed == 1
    shutil.rmtree(folder / output.WORK)
    pl.read_parquet(folder / "t.parquet").with_columns(critical_value=0.5).write_parquet(folder / "t.parquet")
    assert build(kolmogorov(n="1..31"), folder).computed == 31


def test_a_cell_that_fails_is_named_with_its_table(tmp_path):
    spec = {"name": "far", "family": "lilliefors-exponential", "n": 100, "r": 50, "alpha": 1e-6, "digits": 15}
    with pytest.raises(ValueError, match=r"table 'far': at .*n = 100, r = 50: digits"):
        build(parse_spec({"table": [spec]}, is_built=True), tmp_path)


@pytest.mark.parametrize("theirs", ["notes.txt", "mine/notes.txt"])  # a folder rules out the one-step swap
def test_only_our_own_files_are_replaced(dataset, theirs):
    (dataset / theirs).parent.mkdir(exist_ok=True)
    (dataset / theirs).write_text("keep")
    build(kolmogorov(), dataset)
    assert (dataset / theirs).read_text(encoding="utf-8") == "keep"
    assert set(published(dataset)) - {theirs} == {"t.csv", "t.parquet", "datapackage.json", "README.md"}
    assert [path.name for path in dataset.parent.iterdir()] == [dataset.name]


@pytest.mark.parametrize("with_record", [True, False], ids=["built here", "fresh clone"])
def test_the_readme_gives_the_types_and_follows_the_spec(dataset, with_record):
    if not with_record:
        shutil.rmtree(dataset / output.WORK)
    assert "| `power` | number |" in (dataset / "README.md").read_text(encoding="utf-8")
    build(kolmogorov(), dataset)
    readme = (dataset / "README.md").read_text(encoding="utf-8")
    assert "| `weight` | string |" in readme
    assert "`power`" not in readme


def test_a_readme_of_theirs_stays_even_in_the_place_of_ours(dataset):
    (dataset / "README.md").write_text("mine")
    for _ in range(2):
        build(kolmogorov(), dataset)
        assert (dataset / "README.md").read_text(encoding="utf-8") == "mine"


def test_a_site_and_a_dataset_leave_each_other_alone(dataset, built, every_kind):
    with output.locked_output(dataset, "site") as site:
        (site.staging / "index.html").write_text("home")
        site.commit(last="index.html")
    build(load_spec(str(every_kind)), dataset)
    assert published(dataset) == published(built) | {"index.html": b"home"}


def test_what_is_left_out_or_removed_is_said(crittables, dataset, tmp_path):
    (tmp_path / "t.toml").write_text('[[table]]\nname="t"\nfamily="renyi"\nweight="Fn"\nn=5\nalpha=0.05\n')
    said = crittables("build", tmp_path / "t.toml", "--out", dataset).out
    assert "No row for 1 cell whose critical value is not finite" in said
    assert "no longer has them: truncated.parquet, truncated.csv" in said


@pytest.mark.parametrize("name", ["t.csv", "datapackage.json"])
def test_a_file_of_theirs_is_never_overwritten(tmp_path, name):
    (tmp_path / name).write_text("{}")
    with pytest.raises(ValueError, match=f"{name} is in the way"):
        build(kolmogorov(), tmp_path)
    assert published(tmp_path) == {name: b"{}"}


@pytest.mark.parametrize("failing", [1, 6, 12, 14])
def test_a_failed_move_puts_the_old_dataset_back(dataset, built, monkeypatch, failing):
    replace, moves = Path.replace, []

    def unreliable(source, target):
        if source.suffix != ".partial":
            moves.append(source)
            if len(moves) == failing:
                raise OSError("the disk failed")
        return replace(source, target)

    monkeypatch.setattr(output, "_system_exchange", lambda: None)
    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(OSError, match="the disk failed"):
        build(kolmogorov(), dataset)
    assert published(dataset) == published(built)
