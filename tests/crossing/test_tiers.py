"""A kernel is compiled only when it pays, and results keep their promises on either side of that rule."""

import os
import subprocess
import sys
from contextlib import suppress
from decimal import Decimal
from itertools import chain, product

import pytest

import crittables as ct
from crittables.crossing import tiers
from crittables.distributions import FAMILIES
from crittables.distributions import distribution_of as distribution_for
from support import ROOT, distribution_of, label, reference

FIRST_USES = """
import sys
from crittables.cli import main
for line in sys.argv[1:]:
    assert main(line.split()) == 0
    assert "numba" not in sys.modules, line
"""


def test_a_first_answer_needs_no_compiler(tmp_path):
    lines = [
        "value renyi --n 100 --alpha 0.05",
        "probability kuiper --n 50 --c 0.2",
        "test examples/life-test.csv --dist expon --param scale=200",
        "band examples/two-designs.csv --column old --kind local-levels",
    ]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    subprocess.run([sys.executable, "-c", FIRST_USES, *lines], cwd=ROOT, env=environment, check=True)


def test_the_kernel_takes_over_once_balls_have_cost_as_much(monkeypatch):
    monkeypatch.setattr(tiers, "state", tiers._State())
    kernel = tiers.Kernel("made_up", "made_up", compile_seconds=10)
    assert [tiers.pays(kernel, False, seconds) for seconds in (4, 4, 4, 0)] == [False, False, True, True]
    assert not tiers.pays(kernel, True, 4)


SMALL = [
    row
    for row in reference("critical-values") + reference("more-families")
    if float(row.get("n") or row["mean"]) <= 40 and "lilliefors" not in row["family"]
]


@pytest.mark.one_in(3)
@pytest.mark.parametrize("row", SMALL[::3], ids=label)
def test_balls_give_what_kernels_give(row):
    law = distribution_of(row)
    with tiers.forced("balls"):
        found, tail = law.critical_value(row["alpha"]), law.sf(row["critical_value"])
    assert found.value == Decimal(row["critical_value"])
    assert tail == pytest.approx(law.sf(row["critical_value"]), rel=1e-10, abs=0)


def smallest_designs(family):
    names = {parameter.name for parameter in family.parameter_kinds}
    axes = {"side": ["two-sided", "less"], "m": [1, 4], "n": [1, 2, 4], "mean": [1, 3], "t": [1, 2]}
    axes = {name: values for name, values in axes.items() if name in names}
    for values in product(*axes.values()):
        with suppress(ValueError):  # too small for the family
            yield distribution_for(family.from_parameters(dict(zip(axes, values, strict=True))))


TIED = [
    family(m, n, ties=ties)
    for family in (ct.TwoSampleKuiper, ct.Smirnov)
    for m, n, ties in [(5, 5, [2] * 5), (2, 4, [3, 3]), (3, 3, [1, 4, 1]), (1, 5, [2, 2, 2]), (4, 4, [8])]
]


@pytest.mark.parametrize(
    "law", [*chain.from_iterable(map(smallest_designs, FAMILIES.values())), *TIED], ids=str
)
def test_the_smallest_designs_of_every_family_on_both_tiers(law):
    found = {}
    for tier in ("balls", "kernels"):
        with tiers.forced(tier):
            found[tier] = [*law.isf([0.05, 0.5, 0.9]), *law.sf([0, 0.3, 0.8, 1, 3])]
    assert found["kernels"] == pytest.approx(found["balls"], rel=1e-9, abs=0)


@pytest.mark.usefixtures("on_both_tiers")
def test_a_tail_that_is_exactly_zero_next_to_the_critical_value():
    assert ct.TwoSampleKuiper(5, 5, ties=[2] * 5).isf(0.05) == 0.8
