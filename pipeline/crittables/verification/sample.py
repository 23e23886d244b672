"""Drawing the cells to recheck independently: one for each table and decade of n, and the rest at random."""

import random
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

import polars as pl

from crittables.dataset.package import Dataset
from crittables.dataset.table import Table
from crittables.verification import second_opinion
from crittables.verification.cells import Layout, Row, decade, read_cells

_SLOWEST = 2.0  # seconds; a sample passes over a cell that would take longer
_SLOWEST_FOR_A_DECADE = 60.0  # unless its decade has no cheaper one
_CANDIDATES = 20  # for each cell that is wanted
_CANDIDATES_OF_A_DECADE = 200


class Draw(NamedTuple):
    rows: list[Row]
    too_slow: int  # cells that were drawn and passed over
    seconds: float


def shares(cells: Mapping[str, Counter[int]], sample: int) -> dict[str, int]:
    """How many cells each table gives, from how many it has in each decade."""
    given = dict.fromkeys(cells, 0)
    for turn in range(max(map(len, cells.values()), default=0)):
        for name, decades in cells.items():
            if turn < len(decades) and sample:
                given[name] += 1
                sample -= 1
    spare = [0, *accumulate(decades.total() - given[name] for name, decades in cells.items())]
    marks = [min(sample, spare[-1]) * so_far // max(spare[-1], 1) for so_far in spare]
    return {
        name: given[name] + end - start for name, (start, end) in zip(cells, pairwise(marks), strict=True)
    }


def _candidates(dataset: Dataset, table: Table, share: int, seed: int) -> list[Row]:
    """The first cells of a random order, with the first of each decade among them."""
    generator = random.Random(f"{seed} {table.name}")
    pool: list[pl.DataFrame] = []  # one frame, once there are cells
    place = pl.col("luck").rank("ordinal")
    is_early = (place <= _CANDIDATES * share) | (place.over("decade") <= _CANDIDATES_OF_A_DECADE)
    for cells in read_cells(dataset, table):
        luck = pl.Series([generator.random() for _ in range(cells.height)], dtype=pl.Float64)
        pool = [pl.concat([*pool, cells.with_columns(decade(table), luck=luck)]).filter(is_early)]
    return [row for cells in pool for row in cells.sort("luck").iter_rows(named=True)]


def draw(dataset: Dataset, table: Table, share: int, seed: int) -> Draw:
    layout, rows = Layout.of(table), _candidates(dataset, table, share, seed) if share else []
    seconds = [second_opinion.seconds(layout, row) for row in rows]
    for_decade: dict[int, int] = {}  # the first that is affordable, or else the cheapest
    for place, row in enumerate(rows):
        best = for_decade.setdefault(row["decade"], place)
        if seconds[best] > _SLOWEST and seconds[place] < seconds[best]:
            for_decade[row["decade"]] = place
    chosen = set([place for place in for_decade.values() if seconds[place] <= _SLOWEST_FOR_A_DECADE][:share])
    too_slow = 0
    for place in range(len(rows)):
        if len(chosen) == share:
            break
        if seconds[place] <= _SLOWEST:
            chosen.add(place)
        elif place not in chosen:
            too_slow += 1
    return Draw([rows[place] for place in sorted(chosen)], too_slow, sum(seconds[place] for place in chosen))
