"""A kernel is compiled only when it pays, and results keep their promises on either side of that rule."""

import os
import subprocess
import sys
from decimal import Decimal

import pytest

from crittables.crossing import tiers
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


@pytest.mark.parametrize("row", SMALL[::3], ids=label)
def test_balls_give_what_kernels_give(row):
    law = distribution_of(row)
    with tiers.forced("balls"):
        found, tail = law.critical_value(row["alpha"]), law.sf(row["critical_value"])
    assert found.value == Decimal(row["critical_value"])
    assert tail == pytest.approx(law.sf(row["critical_value"]), rel=1e-10, abs=0)
