"""One table, made in a line or loaded by its name."""

import itertools
import os
import re
import subprocess
import sys
import tempfile
from fractions import Fraction

import numpy as np
import polars as pl
import pytest
from scipy import stats

import crittables as ct
from crittables.dataset.spec import load_spec, parse_spec


def test_a_table_has_scipys_values_and_leaves_nothing_on_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    table = ct.table("ks", n=range(30, 9, -10), alpha=np.array([0.1, 0.05], np.float32))
    assert table.select("n", "alpha").rows() == [(n, alpha) for n in (10, 20, 30) for alpha in (0.05, 0.1)]
    assert table["critical_value"].to_list() == pytest.approx(stats.kstwo.isf(table["alpha"], table["n"]))
    assert list(tmp_path.iterdir()) == []


def test_python_the_command_and_the_classic_edition_have_the_same_rows(crittables, tmp_path):
    keys = {"weight": "F", "side": "greater", "a": Fraction(1, 5), "n": [5, range(10, 13)]}
    made = ct.table("renyi", **keys)
    classic = ct.load_table("renyi").filter(a=0.2, b=1)
    assert made.equals(classic.join(made, on=["n", "alpha"], how="semi"))
    for name, read in {"t.csv": pl.read_csv, "t.PARQUET": pl.read_parquet}.items():
        options = "--weight", "F", "--side", "greater", "--a", "1/5", "--n", 5, "--n", "10..11, 12"
        assert crittables("table", "renyi", *options, "--out", tmp_path / name).status == 0
        assert read(tmp_path / name).equals(made)


def test_a_first_table_needs_no_compiler(tmp_path):
    code = (
        "import sys, crittables; crittables.table('ks', n=range(10, 20)); assert 'numba' not in sys.modules"
    )
    subprocess.run(
        [sys.executable, "-c", code], env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, check=True
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ct.table("ks", n=range(1, 10**12)), "^n must be a whole number from 1 to 1,000,000"),
        (lambda: ct.table("ks", n=np.arange(2_000_000)), "^n has more than 1,000,000 values"),
        (lambda: ct.table("ks", n=itertools.count()), "^n has more than 1,000,000 values"),
        (lambda: ct.table("ks", n=5, alfa=0.1), "did you mean 'alpha'"),
        (lambda: ct.table("ks", n=5, weight="F"), "has no weight"),
        (lambda: ct.table("ks", n=[]), "empty list"),
        (lambda: ct.load_table("normal"), "'kolmogorov-smirnov', 'censored', .*'lilliefors-normal-small'"),
        (lambda: ct.load_table("t", dataset="nowhere"), "nowhere is not a dataset"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_table_of_ones_own_dataset_is_loaded(built):
    assert ct.load_table("power", dataset=str(built)).equals(pl.read_parquet(built / "power.parquet"))


def test_the_plain_statistic_has_its_own_name_everywhere(crittables):
    assert ct.KolmogorovSmirnov(9, "less") == ct.Renyi(9, side="less")
    assert repr(ct.KolmogorovSmirnov(9)) == "KolmogorovSmirnov(side='two-sided', n=9)"
    reports = {
        crittables("value", name, "--n", 9, "--alpha", 0.05).out
        for name in ("ks", "kolmogorov-smirnov", "renyi")
    }
    assert [report.splitlines()[:2] for report in reports] == [
        ["Statistic       Kolmogorov–Smirnov statistic, two-sided", "Parameters      n = 9"]
    ]
    (two_samples,) = parse_spec(
        {"table": [{"name": "t", "family": "ks", "m": 3, "n": 4, "alpha": 0.1}]}
    ).tables
    assert two_samples.family.family == "smirnov"


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("n = [5, 10..20]", 'n = [5, "10..20"]'),
        ("alpha = [.05]  # usual", "alpha = [0.05]"),
        ("family = renyi", 'family = "renyi"'),
        ("a = 1/3, .5", 'a = ["1/3", 0.5]'),
        ("title = One, two", 'title = "One, two"'),
        ("print = False", "print = false"),
    ],
)
def test_a_misspelt_line_of_a_spec_is_shown_rightly(line, right, tmp_path):
    (tmp_path / "spec.toml").write_text(f'[[table]]\nname = "t"\n{line}\n', encoding="utf-8")
    with pytest.raises(ValueError, match=re.escape(f"write the line as {right}")):
        load_spec(str(tmp_path / "spec.toml"))
