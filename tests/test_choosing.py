"""The powers that back the advice on which statistic to choose, in the manual and on the site."""

import re
from itertools import pairwise
from math import pi, sin
from statistics import NormalDist

import pytest

import crittables as ct
from support import ROOT

N, ALPHA, NORMAL = 100, 0.05, NormalDist()


def from_normal(truth):
    return lambda u: truth(NORMAL.inv_cdf(u)) if 0 < u < 1 else u


TRUTHS = [
    from_normal(NormalDist(0.3).cdf),
    from_normal(NormalDist(0, 1.3).cdf),
    from_normal(lambda x: 0.97 * NORMAL.cdf(x) + 0.03 * NORMAL.cdf(x + 3)),
    lambda u: u + 0.4 * sin(2 * pi * u) / (2 * pi),
]
BANDS = {
    "Kolmogorov–Smirnov": ct.Renyi(N),
    "Berk–Jones": ct.BerkJones(N),
    "equal local levels": ct.LocalLevels(N),
    "higher criticism": ct.Renyi(N, "sd", "greater", "ranks", b=0.5),
}


def printed(name):
    """The row of powers that the manual and the site's guide agree on."""
    rows = []
    for path in ("docs/statistics.md", "site/templates/guide.html"):
        lines = (ROOT / path).read_text(encoding="utf-8").splitlines()
        figures = (re.findall(r"\b0\.\d\d\b", line) for line in lines if name in line)
        rows += [[float(each) for each in row] for row in figures if len(row) == len(TRUTHS)]
    assert len(rows) == 2
    assert rows[0] == rows[1]
    return rows[0]


def kuiper_power(truth, steps=50):
    """Bounds on it. Where D⁺ is in (x, y], V ≤ c follows from D⁻ ≤ c − y and implies D⁻ ≤ c − x."""
    c = ct.Kuiper(N).isf(ALPHA)

    def within(above, below):
        lower = [truth(max((i + 1) / N - above, 0)) for i in range(N)]
        return ct.rectangle_probability(lower, [truth(min(i / N + below, 1)) for i in range(N)])

    cuts = list(pairwise(c * step / steps for step in range(steps + 1)))
    least = sum(within(y, c - y) - within(x, c - y) for x, y in cuts)
    most = sum(within(y, c - x) - within(x, c - x) for x, y in cuts)
    return 1 - most, 1 - least


@pytest.mark.parametrize("name", BANDS)
def test_the_powers_of_bands(name):
    assert printed(name) == [round(BANDS[name].power(ALPHA, truth), 2) for truth in TRUTHS]


def test_the_powers_of_kuiper():
    middles = [sum(kuiper_power(truth)) / 2 for truth in TRUTHS]
    assert printed("Kuiper") == pytest.approx(middles, abs=0.006)


def test_the_squeeze_holds_the_size():
    least, most = kuiper_power(lambda u: u)
    assert least < ALPHA < most < least + 0.02
