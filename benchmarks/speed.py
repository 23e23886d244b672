"""CPU time for one proved cell, averaged over a whole build on one core, beside SciPy in the same run."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from scipy import stats

from crittables.dataset import compute
from crittables.dataset.build import build
from crittables.dataset.guesses import Guesses
from crittables.dataset.spec import parse_spec

LEVELS = [0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.001]
SIZES = {100: "80..120", 1000: "900..1100 by 10", 10_000: "9000..11000 by 250"}
TENTHS = {"a": "0..0.9 by 0.1", "b": "0.1..1 by 0.1"}
PARTS = {"a": [0, 0.1], "b": [0.5, 0.9], "side": "greater"}

Peer = tuple[str, Callable[[float], object], float]  # the target in words, the call, and its multiple


def _ksone(n: int, multiple: float) -> Peer:
    return f"{multiple:g} × `ksone.isf`, n = {n:,}", lambda alpha: stats.ksone.isf(alpha, n), multiple


def _cases() -> list[tuple[str, dict[str, Any], Peer]]:
    x, y = np.random.default_rng(0).random(500), np.random.default_rng(1).random(700) + 0.05
    two_sided: dict[int, Peer] = {
        100: ("0.02 × `kstwo.isf`, n = 100", lambda alpha: stats.kstwo.isf(alpha, 100), 0.02),
        1000: _ksone(1000, 1),
        10_000: _ksone(10_000, 3),
    }
    exact: Peer = "20 × `ks_2samp`, exact", lambda _: stats.ks_2samp(x, y, method="exact"), 20
    return [
        *((f"two-sided, n near {n:,}", {"n": SIZES[n]}, two_sided[n]) for n in SIZES),
        ("two-sided, all ranges in tenths, n near 100", {"n": "95..105"} | TENTHS, two_sided[100]),
        (
            "two-sided, weight F, n near 100",
            {"n": SIZES[100], "weight": "F", "a": [0.1, 0.2, 0.5]},
            two_sided[100],
        ),
        (
            "two-sided, weight sd, n near 100",
            {"n": SIZES[100], "weight": "sd", "a": [0, 0.1]},
            two_sided[100],
        ),
        ("two-sided Kac, mean near 100", {"family": "kac", "mean": SIZES[100]}, two_sided[100]),
        *(
            (f"one-sided on [0, 1], n near {n:,}", {"n": SIZES[n], "side": "greater"}, _ksone(n, 0.2))
            for n in (1000, 10_000)
        ),
        *((f"one-sided on a part, n near {n:,}", {"n": SIZES[n]} | PARTS, two_sided[n]) for n in SIZES),
        ("Smirnov, m = 500, n near 700", {"family": "smirnov", "m": 500, "n": "690..710"}, exact),
        (
            "two-sample Rényi, the same, t = 100",
            {"family": "renyi2", "m": 500, "n": "690..710", "t": 100},
            exact,
        ),
    ]


def _cell_seconds(keys: dict[str, Any]) -> float:
    spec = parse_spec({"table": [{"name": "timed", "family": "renyi", "alpha": LEVELS} | keys]})
    compute._guesses = Guesses()  # a repeat must not start from the last one's answers
    with tempfile.TemporaryDirectory() as folder:
        started = time.process_time()
        build(spec, Path(folder), jobs=1)
        return (time.process_time() - started) / spec.cells


def _call_seconds(call: Callable[[float], object]) -> float:
    started = time.process_time()
    for alpha in LEVELS:
        call(alpha)
    return (time.process_time() - started) / len(LEVELS)


def measure() -> list[list[str]]:
    rows = [["cell", "ours, ms", "target", "target, ms", "ours / target"]]
    for label, keys, (target, call, multiple) in _cases():
        pairs = [(_cell_seconds(keys), multiple * _call_seconds(call)) for _ in range(6)][
            1:
        ]  # the first warms up
        ours, theirs = (median(times) for times in zip(*pairs, strict=True))
        ratio = f"{ours / theirs:.2f}" + " (missed)" * (ours > theirs)
        rows.append([label, f"{1e3 * ours:.3g}", target, f"{1e3 * theirs:.3g}", ratio])
    return rows
