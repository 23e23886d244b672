"""The papers' own tables, as printed, beside the same numbers computed here."""

import csv
import math
from fractions import Fraction
from typing import NamedTuple

from crittables.bands.steck import steck_table1
from crittables.common.resources import resource
from crittables.distributions import Event, Kac, Lehmann, LillieforsNormal, law_of
from crittables.distributions.events import rank_probability
from crittables.printing.grid import even_chunks

_MEANS = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 200, 1000)
_THRESHOLDS = (1.0, 1.5, 2.0, 2.5, 3.0)
_LEVELS = (0.1, 0.05, 0.01)
_ORDERINGS = 1680  # the common denominator of Steck's table of 1974


class Pair(NamedTuple):
    printed: str
    ours: str


class Comparison(NamedTuple):
    columns: list[str]
    rows: dict[str, list[Pair | None]]


def _printed(name: str) -> list[dict[str, str]]:
    with resource(f"site/printed/{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _allen_beekman_table1() -> list[Comparison]:
    """In their layout: k down and λ across, in three panels."""
    cells = {}
    for row in _printed("allen-beekman-1967-table1"):
        mean, k = int(row["lambda"]), int(row["k"])
        cells[k, mean] = Pair(
            row["printed"], f"{float(law_of(Kac(mean)).probability_at(Event.BELOW, Fraction(k, mean))):.5f}"
        )
    return [
        Comparison(
            list(map(str, means)),
            {
                str(k): [cells.get((k, mean)) for mean in means]
                for k in sorted({k for k, mean in cells if mean in means})
            },
        )
        for means in even_chunks(sorted({mean for _, mean in cells}), 6)
    ]


def _approach_to_the_limit() -> dict[str, list[str]]:
    """P(√λ·T ≤ x), then the true size of the limit law's test at each level."""
    rows = {}
    for mean in _MEANS:
        law = Kac(mean)
        probabilities = [law.cdf(x / math.sqrt(mean)) for x in _THRESHOLDS]
        rows[f"{mean:,}"] = [*probabilities, *(law.sf(law.limit().isf(alpha)) for alpha in _LEVELS)]
    rows["∞"] = [*(Kac(1).limit().cdf(x) for x in _THRESHOLDS), *_LEVELS]
    return {
        mean: [f"{probability:.5f}" for probability in probabilities] for mean, probabilities in rows.items()
    }


def _steck_1971_table1() -> Comparison:
    names = ("kolmogorov", "parallel", "ellipse", "modified_kolmogorov", "modified_ellipse", "optimal")
    rows: dict[str, list[Pair | None]] = {
        f"{printed['n']}, {printed['level']}": [Pair(printed.get(x, ""), f"{ours[x]:.4f}") for x in names]
        for printed, ours in zip(_printed("steck-1971-table1"), steck_table1(), strict=True)
    }
    return Comparison([name.replace("_", " ").replace("kol", "Kol") for name in names], rows)


def _steck_1974_table1() -> Comparison:
    printed, rows = _printed("steck-1974-table1"), {}
    ranks = [(int(row["r1"]), int(row["r2"])) for row in printed]
    for form, heading in (("max", "F = G³"), ("min", "F = 1 − (1 − G)³")):
        probabilities = (rank_probability(2, 3, pair, pair, Lehmann(3, form), exact=True) for pair in ranks)
        pairs: list[Pair | None] = [
            Pair(row[form], str(_ORDERINGS * probability))
            for row, probability in zip(printed, probabilities, strict=True)
        ]
        rows[heading] = pairs
    return Comparison([f"({one}, {two})" for one, two in ranks], rows)


def lilliefors_1967(sizes: range = range(6, 31)) -> Comparison:
    rows: dict[str, list[Pair | None]] = {}
    for printed in _printed("lilliefors-1967-table1"):
        n = int(printed.pop("n"))
        if n in sizes:
            law = LillieforsNormal(n)
            rows[str(n)] = [
                Pair(text, f"{law.critical_value(alpha, 3).value:.3f}") for alpha, text in printed.items()
            ]
    return Comparison([f"α = {alpha}" for alpha in printed], rows)


def comparisons() -> dict[str, object]:
    return {
        "allen_beekman": _allen_beekman_table1(),
        "approach": _approach_to_the_limit(),
        "thresholds": _THRESHOLDS,
        "levels": _LEVELS,
        "steck_1971": _steck_1971_table1(),
        "steck_1974": _steck_1974_table1(),
    }
