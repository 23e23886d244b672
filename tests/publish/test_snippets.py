"""The code that loads a table runs on every classic table, and gives its Parquet file's values and types."""

import os
import shutil
import subprocess

import duckdb
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from crittables.dataset.package import open_dataset
from crittables.publish.site.snippets import snippets_of
from support import ROOT

CLASSIC = ROOT / "tables/classic"
TABLES = open_dataset(CLASSIC).spec.tables
R_TYPES = {pl.String: "character", pl.Int64: "integer", pl.Float64: "numeric", pl.Boolean: "logical"}


@pytest.fixture(autouse=True)
def _beside_the_files(monkeypatch):
    monkeypatch.chdir(CLASSIC)


def code_for(table, tool, form):
    return next(getattr(snippet, form) for snippet in snippets_of(table) if snippet.tool == tool)


def largest(frame, table):
    return frame.filter(pl.col(table.size_name) == float(table.axes[table.size_name][-1]))


@pytest.mark.parametrize("form", ["csv", "parquet"])
@pytest.mark.parametrize("tool", ["polars", "pandas", "DuckDB"])
def test_in_python(tool, form):
    if (tool, form) == ("pandas", "csv"):
        pytest.importorskip("pandas", "3.1", reason="earlier versions of pandas round a float's last digits")
    for table in TABLES:
        code, expected = code_for(table, tool, form), pl.read_parquet(table.files[0])
        if tool == "DuckDB":
            rows = duckdb.sql(code).pl()
        else:
            exec(code, names := {})
            whole, rows = (pl.DataFrame(names[name]) for name in ("table", "rows"))
            assert (whole.schema, whole.rows()) == (expected.schema, expected.rows()), table.name
        assert (rows.schema, rows.rows()) == (expected.schema, largest(expected, table).rows()), table.name


def run_r(script):
    if not shutil.which("Rscript"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("R is not installed")
    done = subprocess.run(["Rscript", "--vanilla", "-"], input=script, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("form", ["csv", "parquet"])
def test_in_r(form, tmp_path):
    if form == "parquet" and "TRUE" not in run_r('cat(requireNamespace("arrow", quietly = TRUE))'):
        pytest.skip("R lacks the package arrow, which Debian does not have")
    report = """
        cat(nrow(rows), sapply(table, class), "\\n")
        write.csv(table, file.path("{folder}", "{name}"), row.names = FALSE, na = "")
    """
    script = (code_for(x, "R", form) + report.format(folder=tmp_path.as_posix(), name=x.name) for x in TABLES)
    for table, line in zip(TABLES, run_r("".join(script)).splitlines(), strict=True):
        expected = pl.read_parquet(table.files[0])
        assert line.split() == [str(largest(expected, table).height), *map(R_TYPES.get, expected.dtypes)]
        assert_frame_equal(
            pl.read_csv(tmp_path / table.name, schema=expected.schema), expected, rel_tol=1e-14, abs_tol=0
        )
