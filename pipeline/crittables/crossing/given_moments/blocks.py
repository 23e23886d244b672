"""Runs of cells, with the real probabilities from which `kernels.moduli` bounds the transform.

Given the counts at a block's ends, its transform on the band is that of free arrivals, less that on leaving.
"""

import math
from functools import reduce
from itertools import pairwise
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from flint import arb

from crittables.common.arrays import Floats, Integers
from crittables.crossing.arithmetic import working_precision
from crittables.crossing.given_moments.cells import Cells

_BLOCK_COUNTS = (4, 6, 8, 11, 15, 20, 27, 38)  # long blocks are best near the origin, and short ones far out
_MOST_BLOCKS = 128
_TAIL_SPREAD = 1.3  # blocks in the tails are wide, so fewer observations serve there
_SLACK = 1e-6  # covers the rounding of a difference of two probabilities
_FAR = 1e100  # stands for an infinite edge


class Blocks(NamedTuple):
    """A place in a row is a count less the least one. Probabilities are those of a Poisson process."""

    edges: Floats
    densities: Floats  # φ at each edge
    masses: Floats
    least: Integers  # at each edge
    sizes: Integers  # of the row at each edge
    free: Floats  # [block, j − i + the widest row]: of going from the place i to the place j
    inside: Floats  # [block, i, j]: of doing so within the band
    exits: Floats  # of doing so, but not within it


def _free(cells: Cells, first: int, last: int, width: int) -> Floats:
    gained, mean = int(cells.least[last] - cells.least[first]), cells.n * math.fsum(cells.masses[first:last])
    fewest = max(gained - width, 0)
    likeliest = min(
        max(int(mean), fewest), gained + width - 1
    )  # from there on, only the negligible underflows
    peak = float(arb(mean) ** likeliest * arb(-mean).exp() / arb.fac_ui(likeliest))
    below = np.cumprod(np.append(peak, np.arange(likeliest, fewest, -1) / mean))
    above = np.cumprod(np.append(peak, mean / np.arange(likeliest + 1, gained + width)))
    free = np.zeros(2 * width)
    free[fewest - gained + width :] = np.append(below[:0:-1], above)
    return free


def partitions_of(cells: Cells) -> list[Blocks]:
    """From few blocks to many. The last has every cell apart, unless there are very many."""
    sizes, edges = cells.most - cells.least + 1, np.atleast_2d(cells.edges)[0].copy()
    width, count = int(sizes.max()), len(cells.masses)
    places = np.arange(width) - np.arange(width)[:, None] + width
    edges[0], edges[-1] = -_FAR, _FAR

    def between(first: int, last: int) -> Floats:
        return _free(cells, first, last, width)[places[: sizes[first], : sizes[last]]]

    def blocks(ends: Integers) -> Blocks:
        free = np.array([_free(cells, first, last, width) for first, last in pairwise(ends)])
        inside = np.zeros((len(free), width, width))
        for block, (first, last) in enumerate(pairwise(np.searchsorted(finest, ends))):
            product = reduce(np.matmul, within_finest[first:last])
            inside[block, : product.shape[0], : product.shape[1]] = product
        densities = np.array([0, *(float((-(arb(x) ** 2) / 2).exp() / root) for x in edges[ends[1:-1]]), 0])
        masses, exits = (
            np.add.reduceat(cells.masses, ends[:-1]),
            np.maximum(np.take(free, places, 1) * (1 + _SLACK) - inside, 0),
        )
        if len(free) == count:
            exits[:] = 0
        return Blocks(edges[ends], densities, masses, cells.least[ends], sizes[ends], free, inside, exits)

    def spread(number: int, among: Integers) -> Integers:
        wanted = [_TAIL_SPREAD * NormalDist().inv_cdf(k / number) for k in range(1, number)]
        return np.unique([0, *among[np.abs(edges[among, None] - wanted).argmin(axis=0)], count])

    every = np.arange(count + 1)
    finest = every if count <= 2 * _MOST_BLOCKS else spread(_MOST_BLOCKS, every)
    with working_precision(64):
        root = (2 * arb.pi()).sqrt()
        within_finest = [
            reduce(np.matmul, (between(cell, cell + 1) for cell in range(first, last)))
            for first, last in pairwise(finest)
        ]
        return [
            *(blocks(spread(number, finest)) for number in _BLOCK_COUNTS if number < count),
            blocks(finest),
        ]
