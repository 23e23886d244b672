"""One proved cell of a build, beside SciPy's unproved value and beside the floor of two kernel passes."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from unittest import mock

import numpy as np
from scipy import stats

import crittables as ct
from benchmarks.timing import LEVELS, SIZES, Timer, call, cell, side_by_side
from crittables.crossing import band_kernels, path_sums
from crittables.crossing.kernels import recursion
from crittables.distributions import Event, law_of

_FORMULA = "(F*(1-F))^0.25"


def peers() -> list[list[str]]:
    generator = np.random.default_rng(0)
    x, y, lives = generator.random(500), generator.random(700) + 0.05, generator.exponential(size=100)
    two_samples = "`ks_2samp`, one exact p-value", call(lambda _: stats.ks_2samp(x, y, method="exact"))
    simulation = call(
        lambda _: stats.goodness_of_fit(stats.expon, lives, known_params={"loc": 0}, statistic="ks"), [0]
    )
    cases: list[tuple[str, Timer, str, Timer]] = []
    for n, sizes in SIZES.items():
        name = "`kstwo.isf`, an approximation" if n > 140 else "`kstwo.isf`"
        cases.append(
            (f"two-sided, n = {n:,}", cell(n=sizes), name, call(lambda a, n=n: stats.kstwo.isf(a, n)))
        )
    for n, sizes in SIZES.items():
        peer = call(lambda alpha, n=n: stats.ksone.isf(alpha, n))
        cases.append((f"one-sided, n = {n:,}", cell(n=sizes, side="greater"), "`ksone.isf`", peer))
    cases += [
        (
            "the weight `(F*(1-F))^0.25`, n = 100",
            cell(n="99..101", weight=_FORMULA),
            "`kstwo.isf`",
            call(lambda alpha: stats.kstwo.isf(alpha, 100)),
        ),
        ("Smirnov, 500 × 700", cell(family="smirnov", m=500, n="690..710"), *two_samples),
        (
            "two-sample Rényi, 500 × 700, t = 100",
            cell(family="renyi2", m=500, n="690..710", t=100),
            *two_samples,
        ),
        (
            "Lilliefors, exponential, n = 100",
            cell(family="lilliefors-exponential", n="99..101"),
            "`goodness_of_fit`, one simulated p-value",
            simulation,
        ),
    ]
    rows = [[label, name, *side_by_side(ours, peer)] for label, ours, name, peer in cases]
    return [["cell", "SciPy's", "ours, ms", "SciPy, ms", "ratio"], *rows]


def pvalues() -> list[list[str]]:
    """Whole tests on data, for which SciPy can only simulate."""
    generator, rows = np.random.default_rng(0), []
    for n in (100, 1000):
        samples = list(generator.normal(size=(5, n)))
        simulated = call(lambda x: stats.goodness_of_fit(stats.norm, x, statistic="ks"), samples)
        rows.append(
            [
                f"`normality_test`, n = {n:,}",
                "`goodness_of_fit`",
                *side_by_side(call(ct.normality_test, samples), simulated, 3),
            ]
        )
    for n in (100, 1000):
        samples, given = list(generator.normal(size=(200, n))), stats.norm(0.01, 1.02)
        ours, peer = (
            call(partial(test, cdf=given.cdf), samples) for test in (ct.one_sample_test, stats.kstest)
        )
        rows.append([f"`one_sample_test`, n = {n:,}", "`kstest`", *side_by_side(ours, peer, 3)])
    x, y = generator.normal(size=20), generator.normal(size=19)

    def counted_afresh(_: object) -> object:
        path_sums.by_squares.cache_clear()
        return ct.two_sample_test(x, y, statistic="cramer-von-mises")

    peer = call(lambda _: stats.cramervonmises_2samp(x, y, "exact"), [None])
    rows.append(
        [
            "Cramér–von Mises, 20 × 19",
            "`cramervonmises_2samp`",
            *side_by_side(call(counted_afresh, [None]), peer, 3),
        ]
    )
    angles = generator.random(1200) * 360
    for label, x in (("without ties", angles), ("in whole degrees", angles.round())):
        ours = call(lambda x: ct.two_sample_test(x[:500], x[500:], statistic="kuiper"), [x])
        smirnov = call(lambda x: stats.ks_2samp(x[:500], x[500:], method="exact"), [x])
        rows.append(
            [
                f"Kuiper, 500 × 700, {label}",
                "`ks_2samp`, an easier statistic",
                *side_by_side(ours, smirnov, 3),
            ]
        )
    return [["a proved p-value", "SciPy's", "ours, ms", "SciPy, ms", "ratio"], *rows]


def families() -> list[list[str]]:
    """Those that have no peer."""
    cases = {
        "all ranges in fifths": {"a": "0..0.8 by 0.2", "b": "0.2..1 by 0.2"},
        "weight F": {"weight": "F", "a": [0.1, 0.2, 0.5]},
        "weight sd": {"weight": "sd", "a": [0, 0.1]},
        "Kac": {"family": "kac"},
        "Kuiper": {"family": "kuiper"},
        "Berk–Jones": {"family": "berk-jones"},
        "equal local levels": {"family": "local-levels"},
        "Kolmogorov–Smirnov to 15 digits": {"digits": 15},
    }
    rows = [["two-sided cell", "n = 100", "n = 1,000"]]
    for label, keys in cases.items():
        size = "mean" if label == "Kac" else "n"
        timed = [side_by_side(cell(**keys, **{size: SIZES[n]}), cell(n=SIZES[n]), 3) for n in (100, 1000)]
        rows.append([label, *(ratio for _, _, ratio in timed)])
    return rows


def boundaries() -> list[list[str]]:
    """Those of a formula, for one threshold."""

    def of_size(n: int) -> Timer:
        law = law_of(ct.Renyi(n, _FORMULA))
        return call(
            lambda c: law.band(law.threshold_of(Fraction(c / n**0.5)), False).lower.floats(), [1.9, 2.1, 2.3]
        )

    rows = [[f"{n:,}", *side_by_side(of_size(n), of_size(100), 3)] for n in (1000, 10_000)]
    return [["n", "its boundaries, ms", "those for n = 100, ms", "ratio"], *rows]


def _kernel_pass(questions: list[Callable[[], object]]) -> Timer:
    """The one call of the kernel that each question makes, without the Python around it."""
    with mock.patch.object(band_kernels, "fixed_size", wraps=recursion.fixed_size) as spy:
        for question in questions:
            question()
    assert spy.call_count == len(questions)
    return call(lambda made: recursion.fixed_size(*made.args), spy.call_args_list)


def floor() -> list[list[str]]:
    return [["n", "a pass, ms", "a cell", "a lone `sf`", "a lone `critical_value`"], *map(_in_passes, SIZES)]


def _in_passes(n: int) -> list[str]:
    law, levels = ct.Renyi(n), LEVELS * (10_000 // n)
    points = {alpha: float(law.critical_value(alpha).value) for alpha in LEVELS}
    tails = {alpha: law_of(law).probability_at(Event.ABOVE, c) for alpha, c in points.items()}
    of_a_proof = _kernel_pass([partial(tails[alpha].compare, Fraction(str(alpha))) for alpha in levels])
    of_a_tail = _kernel_pass([partial(law.sf, points[alpha]) for alpha in levels])
    pairs = (
        (cell(n=SIZES[n]), of_a_proof),
        (call(law.sf, [points[alpha] for alpha in levels]), of_a_tail),
        (call(law.critical_value, levels), of_a_proof),
    )
    timed = [side_by_side(*pair, repeats=9) for pair in pairs]
    return [f"{n:,}", timed[0][1], *(ratio for _, _, ratio in timed)]


def digits() -> list[list[str]]:
    laws = {
        "`Renyi(100)`": ct.Renyi(100),
        "`Renyi(20000)`": ct.Renyi(20_000),
        '`Renyi(15000, "sd")`': ct.Renyi(15_000, "sd"),
        "`Kac(20000)`": ct.Kac(20_000),
        '`TwoSampleRenyi(500, 9500, 1, "greater")`': ct.TwoSampleRenyi(500, 9500, 1, "greater"),
        "`LocalLevels(5000)`": ct.LocalLevels(5000),
        "`LillieforsExponential(100)`": ct.LillieforsExponential(100),
    }
    rows = [["`critical_value(0.05, digits)`", "15 digits, ms", "6 digits, ms", "ratio"]]
    for label, law in laws.items():
        many, few = (call(partial(law.critical_value, digits=count), [0.05]) for count in (15, 6))
        rows.append([label, *side_by_side(many, few, 3)])
    return rows
