"""The recipe for a family in docs/architecture.md is enough."""

import polars as pl
import pytest

from crittables.crossing.band import Band
from crittables.crossing.fences import fence_of
from crittables.distributions import FAMILIES
from crittables.distributions.one_sample import BandLaw
from crittables.distributions.parameters import N
from crittables.distributions.suprema import Supremum
from crittables.presentation import Presentation


class Smallest(BandLaw):
    family, title, description = "smallest", "The smallest observation", "One less the smallest observation"
    parameter_kinds = (N,)

    def __init__(self, n):
        self.n = N(n)

    @property
    def effective_size(self):
        return self.n

    def band(self, threshold, strict):
        return Band(self.n, fence_of([1 - threshold] * self.n), None)

    def supremum(self, sample):
        return Supremum(1 - sample[0], 1, 0, sample[0])


class SmallestShown(Presentation, of=Smallest):
    formula, source = "1 - U_{(1)}", "Folklore"


def test_a_new_family_needs_two_classes_and_one_line(crittables, tmp_path, monkeypatch):
    monkeypatch.setitem(FAMILIES, Smallest.family, Smallest)
    spec, tables = tmp_path / "new.toml", tmp_path / "tables"
    spec.write_text('[[table]]\nname = "new"\nfamily = "smallest"\nn = "1..3"\nalpha = 0.25\n')
    assert "0.75" in crittables("value", "smallest", "--n", 1, "--alpha", 0.25).out
    assert crittables("build", spec, "--out", tables).status == 0
    values = pl.read_csv(tables / "new.csv")["critical_value"].to_list()
    assert values == pytest.approx([0.75 ** (1 / n) for n in (1, 2, 3)], abs=1e-8)
    assert "no formulas to recheck these tables by: new" in crittables("verify", tables).out
    assert crittables("publish", tables, "--out", tmp_path / "site").status == 0
    assert "Folklore" in (tmp_path / "site" / "statistics" / "smallest.html").read_text(encoding="utf-8")
