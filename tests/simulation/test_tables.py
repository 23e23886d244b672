"""Simulated tables, against proved ones and published ones."""

import polars as pl
import pytest

import crittables as ct
from crittables.inference import simulated_tables

SOME = {"simulations": 50_000}


@pytest.mark.parametrize(
    ("statistic", "dist", "r", "proved"),
    [
        ("ks", None, 12, ct.KolmogorovSmirnov(12)),
        ("ks", None, 7, ct.Renyi(12, over="ranks", r=7)),
        ("kuiper", None, 12, ct.Kuiper(12)),
        ("ks", "exponential", 7, ct.LillieforsExponential(12, r=7)),
        ("ks", "lognormal", 12, None),
    ],
    ids=range(5),
)
def test_the_interval_holds_the_proved_value(statistic, dist, r, proved):
    _, _, _, _, low, high, _ = ct.simulated_table(statistic, dist, 12, r, 0.05, **SOME).row(0)
    shipped = ct.load_table("lilliefors-normal").filter(n=12, alpha=0.05)["critical_value"].item()
    assert low < (proved.isf(0.05) if proved else shipped) < high < 1.02 * low


@pytest.mark.parametrize(
    ("statistic", "dist", "published"),
    [
        ("cramer-von-mises", None, 0.45415),
        ("watson", None, 0.183),
        ("anderson-darling", "normal", 0.752 / 1.0975),
    ],
)
def test_published_points_for_ten_observations(statistic, dist, published):
    """Those of Csörgő and Faraway (1996), and of Stephens."""
    assert ct.simulated_table(statistic, dist, 10, alpha=0.05, **SOME)["estimate"].item() == pytest.approx(
        published, rel=0.02
    )


def test_a_row_depends_neither_on_the_workers_nor_on_the_other_rows(monkeypatch):
    monkeypatch.setattr(simulated_tables, "_VALUES_IN_A_TASK", 20_000)
    alone = ct.simulated_table("watson", "weibull", 8, 6, simulations=5000, jobs=1)
    monkeypatch.setattr(simulated_tables, "_SECONDS_FOR_A_VALUE", 2e-5)
    assert (
        ct.simulated_table("watson", "weibull", [5, 8], [4, 6], simulations=5000, jobs=2)
        .filter(n=8, r=6)
        .equals(alone)
    )


@pytest.mark.parametrize("suffix", ["txt", "md", "tex", "html", "csv"])
def test_every_output_says_that_it_is_simulated(crittables, tmp_path, suffix):
    out = tmp_path / f"table.{suffix}"
    assert (
        crittables(
            "simulate",
            "anderson-darling",
            "--n",
            "5,6",
            "--simulations",
            4000,
            "--seed",
            271828,
            "--out",
            out,
        ).status
        == 0
    )
    text = out.read_text(encoding="utf-8")
    assert ["simulated" in text, "271828" in text, "4000" in text.replace(",000", "000")] == [True] * 3
    assert suffix != "csv" or pl.read_csv(out).height == 6


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("table anderson-darling --n 20", "crittables simulate anderson-darling"),
        ("simulate ks --fit gamma --n 20", "unknown shape"),
        ("simulate ks --fit genextreme --n 20", "unknown shape"),
        ("simulate pyke --n 20", "has a proved table"),
        ("simulate ks --fit normal --n 20 --r 2", "needs r ≥ 3"),
        ("simulate ks --n 20 --alpha 1e-6", "20,000,000 simulations"),
    ],
)
def test_refusals(crittables, line, message):
    result = crittables(*line.split())
    assert (result.status, message in result.err) == (2, True)
