"""Covering the quarter plane of nodes by squares, each with a bound on |G| at all of its nodes."""

from typing import NamedTuple

import numpy as np

from crittables.common.arrays import Floats, Integers
from crittables.crossing import modulus_kernels
from crittables.crossing.given_moments.blocks import Blocks

SMALLEST = 8  # a side, in nodes; a batch of the kernel
_FINEST_SHARE = 1 / 128  # of a square's distance from the origin; halving it further gains little
_FEW_CELLS = 64  # then the bounds cost so little beside the nodes that more of them are tried
_UNDERFLOW = 1e-250


class Cover(NamedTuple):
    """In order of falling bounds, which are as `patch_bounds` scales them."""

    squares: Floats  # rows of the indices of the first s and t, and the side
    bounds: Floats
    partitions: Integers  # which of them gave the bound


def patches_of(squares: Floats, spacing: tuple[float, float]) -> Floats:
    s, t, side = squares.T
    return np.asarray(np.column_stack((s, s + side - 1, t, t + side - 1)) * np.repeat(spacing, 2))


def _quarters(squares: Floats) -> Floats:
    s, t, half = squares[:, 0], squares[:, 1], squares[:, 2] / 2
    return np.concatenate(
        [np.column_stack((s + i * half, t + j * half, half)) for i in (0, 1) for j in (0, 1)]
    )


def cover(partitions: list[Blocks], spacing: tuple[float, float], doublings: int, allowed: float) -> Cover:
    """Of the nodes whose indices are below SMALLEST · 2^doublings. A square is halved while it matters."""
    sides = SMALLEST * 2.0 ** np.arange(doublings)
    rings = (np.column_stack((i * sides, j * sides, sides)) for i, j in ((1, 0), (0, 1), (1, 1)))
    squares, found = np.concatenate([[[0.0, 0.0, SMALLEST]], *rings]), []
    best, reach = np.zeros(len(squares), np.int64), len(partitions)
    has_few_cells = len(partitions[-1].masses) <= _FEW_CELLS
    share = 1 / (20_000 if has_few_cells else 2000)  # of the allowed sum, that one square may be left with
    while len(squares):
        patches, bounds, around = patches_of(squares, spacing), np.full(len(squares), np.inf), best.copy()
        negligible = allowed * share / squares[:, 2] ** 2
        for index, blocks in enumerate(partitions):
            is_promising = (abs(around - index) <= reach) | (has_few_cells and blocks is partitions[-1])
            tried = np.flatnonzero(is_promising & (bounds > negligible))
            others = modulus_kernels.patch_bounds(blocks, patches[tried], False)[0] + _UNDERFLOW
            best[tried[others < bounds[tried]]] = index
            bounds[tried] = np.fmin(bounds[tried], others)
        is_coarse = squares[:, 2] > np.maximum(squares[:, :2].max(axis=1) * _FINEST_SHARE, SMALLEST)
        halved = is_coarse & (bounds > negligible)
        found.append((squares[~halved], bounds[~halved], best[~halved]))
        squares, best, reach = _quarters(squares[halved]), np.tile(best[halved], 4), 1
    squares, bounds, best = (np.concatenate(parts) for parts in zip(*found, strict=True))
    order = np.argsort(-bounds, kind="stable")
    return Cover(squares[order], bounds[order], best[order])
