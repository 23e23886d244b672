"""Scaled values, fixed decimals, and cells that are taken from the classic edition."""

import math
import shutil
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

import mpmath
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import crittables as ct
from crittables.common.precision import Precision, signed_square
from crittables.dataset import shipped
from crittables.dataset.build import build
from crittables.dataset.package import open_dataset
from crittables.dataset.spec import parse_spec
from crittables.independent import recheck
from crittables.verification import certificate
from crittables.verification.cells import Layout
from crittables.verification.verify import verify
from support import ROOT, label, reference


def spec_of(**keys):
    return parse_spec({"table": [{"name": "t", **keys}]})


@given(st.fractions(-(10**6), 10**6), st.integers(1, 12), st.booleans())
def test_a_root_is_rounded_up_to_the_least_decimal(square, digits, are_places):
    precision = Precision(digits, are_places)
    value = precision.root_above(square)
    assert value == precision.nearest(Fraction(value))
    assert signed_square(value) >= square
    assert not square or signed_square(precision.before(value)) < square


@pytest.mark.parametrize("row", reference("scaled-values"), ids=label)
def test_the_reference_values(row):
    keys = {name: text for name, text in row.items() if name != "scaled_value"}
    assert ct.table("renyi", **keys, scaled=True)["scaled_value"].item() == float(row["scaled_value"])


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_against_the_closed_form_of_the_far_tail(n):
    """P(T > c) = (1 − c)ⁿ on one side, once c ≥ 1 − 1/n."""
    with mpmath.workdps(50):
        scaled = Decimal(mpmath.nstr(mpmath.sqrt(n) * (1 - mpmath.root(mpmath.mpf("0.002"), n)), 40))
    table = ct.table("ks", side="greater", n=n, alpha=0.002, scaled=True, digits=14)
    assert table["scaled_value"].item() == float(Context(14, ROUND_CEILING).plus(scaled))


def test_a_scaled_value_that_is_a_decimal_is_not_rounded_further():
    """For n = 9 and this level, c = 14/15, which no decimal gives, and 3c = 2.8."""
    table = ct.table("ks", side="greater", n=9, alpha=Fraction(1, 15**9), scaled=True, decimals=3)
    assert table.select("critical_value", "scaled_value").row(0) == (0.93333334, 2.8)


def test_each_family_has_the_factor_of_its_limit():
    for family, keys, factor in [
        ("kac", {"mean": 7.5}, 7.5),
        ("smirnov", {"m": 6, "n": 9}, 3.6),
        ("pyke", {"n": 7}, 7),
    ]:
        value, scaled = (
            ct.table(family, **keys, alpha=0.1, scaled=True).select("critical_value", "scaled_value").row(0)
        )
        assert scaled == pytest.approx(math.sqrt(factor) * value, rel=2e-7)


def test_scaled_probabilities_are_scipys():
    table = ct.table("ks", n=[7, 9], c=[0.8, 1.3], event=">", scaled=True, decimals=6)
    truth = stats.kstwo.sf(table["c"] / table["n"].sqrt(), table["n"])
    assert table["probability"].to_list() == list(truth.round(6))


KINDS = [
    {
        "family": "renyi",
        "weight": ["F", "sd"],
        "side": "less",
        "a": "0.2",
        "b": "0.9",
        "n": [2, 9],
        "alpha": ["0.05", "0.9"],
    },
    {"family": "smirnov", "m": 5, "n": [4, 7], "alpha": "0.1"},
    {"family": "kac", "kind": "probability", "mean": [4, "2.5"], "c": [0, "0.5", 9], "event": ["<", ">"]},
    {"family": "ks", "kind": "power", "n": 6, "lehmann_k": 2, "alpha": "0.05"},
]
ROUNDINGS = [{"decimals": 0}, {"decimals": 3}, {"scaled": True}, {"scaled": True, "decimals": 2}]


def test_every_kind_and_rounding_passes_both_checks(tmp_path):
    tables = [
        kind | each | {"name": f"t{i}-{j}"}
        for i, kind in enumerate(KINDS)
        for j, each in enumerate(ROUNDINGS)
    ]
    build(parse_spec({"table": tables}), tmp_path)
    result = verify(tmp_path, sample=None)
    assert (result.faults, result.rechecked) == ([], result.rows)


@pytest.mark.parametrize("step", [-0.001, 0.001, 0.0001])
def test_both_checks_notice_a_wrong_scaled_value(step):
    keys = {"n": 11, "alpha": "0.05", "scaled": True, "decimals": 3}
    row = ct.table("ks", **keys).row(0, named=True)
    wrong = round(row["scaled_value"] + step, 4)
    layout = Layout.of(spec_of(family="ks", **keys).tables[0])
    law = ct.distributions.law_of(ct.KolmogorovSmirnov(11))
    assert list(certificate.row_faults(layout, law, row)) == []
    assert list(certificate.row_faults(layout, law, row | {"scaled_value": wrong}))
    assert recheck.scaled_value_faults(
        "renyi", layout.parameters(row), Fraction(1, 20), Fraction(str(wrong)), 3, places=True
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"family": "ks", "n": 5, "digits": 4, "decimals": 3}, "digits or decimals, not both"),
        ({"family": "ks", "n": 5, "scaled": "yes"}, "true or false"),
        ({"family": "berk-jones", "n": 5, "scaled": True}, "cannot be scaled"),
        ({"family": "kac", "mean": 5, "k": 2, "scaled": True}, "give c"),
        ({"n": 5, "level": 0.9, "decimals": 2}, "neither scaled nor decimals"),
        (
            {"family": "renyi", "weight": "F", "n": 5, "alpha": 0.013, "decimals": 15},
            "ask for fewer decimals",
        ),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(ValueError, match=message):
        ct.table(**keys)


SHIPPED = [
    {
        "family": "renyi",
        "weight": "F",
        "side": "greater",
        "a": ["0", "0.2"],
        "n": "3..25",
        "alpha": ["0.05", "0.07"],
    },
    {"family": "kac", "side": "less", "mean": "1..9", "alpha": "0.1"},
    {"family": "smirnov", "m": 5, "n": "3..9", "alpha": "0.1"},
    {"family": "kac", "kind": "probability", "mean": "1..6", "event": "<", "k": "1..6"},
]


@pytest.mark.parametrize(
    "rounding", [{}, {"digits": 3}, {"decimals": 7}, {"scaled": True, "decimals": 6}], ids=str
)
def test_shipped_cells_are_those_that_would_be_computed(rounding, tmp_path):
    tables = [
        keys | rounding | {"name": f"t{i}"} for i, keys in enumerate(SHIPPED[: 4 - ("scaled" in rounding)])
    ]
    spec = parse_spec({"table": tables})
    taken, fresh = build(spec, tmp_path / "taken"), build(spec, tmp_path / "fresh", fresh=True)
    assert taken.computed < 75  # of which 69 have a = 0 or a level that is not shipped
    assert fresh.computed == spec.cells
    for table in spec.tables:
        assert len({(tmp_path / each / table.files[1]).read_bytes() for each in ("taken", "fresh")}) == 1


def test_lillieforss_table_is_neither_computed_nor_proved_again(tmp_path, crittables, monkeypatch):
    law = type(ct.distributions.law_of(ct.LillieforsNormal(10)))
    monkeypatch.setattr(certificate, "row_faults", None)
    monkeypatch.setattr(law, "polished", None)
    spec = spec_of(family="lilliefors-normal", n="6..30", alpha=["0.1", "0.05", "0.01"], decimals=3)
    assert build(spec, tmp_path / "dataset").computed == 0
    assert crittables("publish", tmp_path / "dataset", "--out", tmp_path / "site", "--jobs", 1).status == 0


@pytest.fixture
def damaged_classic(tmp_path, monkeypatch):
    """With one bit flipped in the middle of a file."""
    for name in ("datapackage.json", "kuiper.parquet"):
        shutil.copy(ROOT / "tables/classic" / name, tmp_path)
    content = bytearray((tmp_path / "kuiper.parquet").read_bytes())
    content[len(content) // 2] ^= 1
    (tmp_path / "kuiper.parquet").write_bytes(content)
    monkeypatch.setattr(shipped, "classic_edition", lambda: open_dataset(tmp_path))
    return tmp_path


def test_nothing_damaged_is_read_as_a_value(damaged_classic):
    with pytest.raises(ValueError, match=r"kuiper\.parquet is missing or damaged"):
        ct.load_table("kuiper", damaged_classic)
    right = pl.read_parquet(ROOT / "tables/classic/kuiper.parquet")
    assert ct.table("kuiper", n=range(1, 101), alpha=right["alpha"].unique()).equals(right)
