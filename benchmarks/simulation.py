"""The simulated tests: their speed beside SciPy's, and their true size."""

import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from itertools import count, product
from typing import Any

import numpy as np
import polars as pl
from joblib import Parallel, delayed
from scipy import stats

import crittables as ct
from benchmarks.timing import side_by_side

DISTRIBUTIONS = {
    "norm": stats.norm(10, 1),
    "lognorm": stats.lognorm(0.5),
    "expon": stats.expon(),
    "weibull_min": stats.weibull_min(2),
    "gumbel_r": stats.gumbel_r(),
    "fisk": stats.fisk(5),
    "gamma": stats.gamma(3),
}
STOPS = {"complete": None, "at a count": "count", "at a time": "time"}
STEPS = (0, 0.25, 1)  # in standard deviations
_SEEDS = count()  # with the same seed, a test would use the last one's simulation
_SEEN, _TRIALS = 0.6, 2000


def speed() -> list[list[str]]:
    rows = [["for each simulated sample of 100", "ours, ms", "SciPy, ms", "ratio"]]
    for name, peers_count, known in (("weibull_min", 199, {"loc": 0}), ("norm", 9999, {})):
        x = DISTRIBUTIONS[name].rvs(100, random_state=0)

        def ours(name=name, x=x) -> float:
            started = time.process_time()
            ct.fit_test(x, name, method="simulated", simulations=49_999, seed=next(_SEEDS))
            return (time.process_time() - started) / 49_999

        def peer(name=name, x=x, samples=peers_count, known=known) -> float:
            started = time.process_time()
            stats.goodness_of_fit(
                getattr(stats, name), x, known_params=known, statistic="ks", n_mc_samples=samples
            )
            return (time.process_time() - started) / samples

        rows.append([f"`{name}`", *side_by_side(ours, peer)])
    three = list(np.random.default_rng(0).normal(size=(3, 100)))
    ours = _by_the_clock(lambda: ct.k_sample_test(three, simulations=9999), 9999)
    peer = _by_the_clock(
        lambda: stats.anderson_ksamp(three, variant="midrank", method=stats.PermutationMethod(999)), 999
    )
    rows.append(["a permutation of three such, beside `anderson_ksamp`", *side_by_side(ours, peer)])
    x = stats.genextreme(-0.1).rvs(100, random_state=0)
    ours = _by_the_clock(lambda: ct.fit_test(x, "genextreme", simulations=399), 399)
    peer = _by_the_clock(
        lambda: stats.goodness_of_fit(stats.genextreme, x, statistic="ks", n_mc_samples=99), 99
    )
    rows.append(["`genextreme`, by the clock", *side_by_side(ours, peer, 1)])
    return rows


def _by_the_clock(work: Callable[[], object], parts: int = 1) -> Callable[[], float]:
    def seconds() -> float:
        started = time.monotonic()
        work()
        return (time.monotonic() - started) / parts

    return seconds


def many() -> list[list[str]]:
    frame = pl.DataFrame(np.random.default_rng(0).normal(size=(180, 200)))
    single = _by_the_clock(lambda: ct.normality_test(frame[:, 0], method="simulated", seed=next(_SEEDS)))
    rows = [["200 columns of 180 values", "`run_tests`, ms", "one simulated test, ms", "ratio"]]
    for method, repeats in (("simulated", 3), ("exact", 1)):
        every = partial(ct.run_tests, frame, ct.normality_test, method=method)
        rows.append(
            [method, *side_by_side(_by_the_clock(lambda f=every: f(seed=next(_SEEDS))), single, repeats)]
        )
    return rows


def defaults() -> list[list[str]]:
    names = ("norm", "weibull_min", "gamma")
    rows = [
        [
            "n",
            "simulated samples",
            *(f"`{name}`, s" for name in names),
            "`weibull_min`, rounded",
            "`weibull_min`, half withdrawn",
            "most memory of arrays, MB",
        ]
    ]
    for n in (100, 1000, 100_000):
        seconds = []
        for name in names:
            x, started = DISTRIBUTIONS[name].rvs(n, random_state=0), time.process_time()
            result = ct.fit_test(x, name, method="simulated", seed=next(_SEEDS))
            seconds.append(f"{time.process_time() - started:.1f}")
        lives, ends = np.random.default_rng(0).weibull(2, (2, n))
        for sample, events in ((lives.round(1), None), (np.minimum(lives, ends), lives < ends)):
            started = time.process_time()
            ct.fit_test(sample, "weibull_min", events=events)
            seconds.append(f"{time.process_time() - started:.1f}")
        tracemalloc.start()
        ct.fit_test(sample, "weibull_min", events=events, simulations=19)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rows.append([f"{n:,}", f"{result.distribution.simulations:,}", *seconds, f"{peak / 1e6:.0f}"])
    return rows


def true_size(draw: Callable[[np.random.Generator], Any], trials: int = _TRIALS, **options: Any) -> str:
    """The share of true samples that are rejected at 5%, and the share that are refused or get a warning."""
    generator, verdicts, warned = np.random.default_rng(0), [], 0
    for trial in range(trials):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ct.PowerWarning)
            try:
                result = ct.fit_test(
                    draw(generator), method="simulated", seed=trial, **{"simulations": 99, **options}
                )
            except ValueError:  # too few distinct values
                warned += 1
                continue
        verdicts.append(result.reject)
        warned += any(each.category is ct.PowerWarning for each in caught)
    if not verdicts:
        return "refused"
    return f"{np.mean(verdicts):.1%}" + (
        f" ({warned / trials:.0%} flagged)" if warned >= 0.05 * trials else ""
    )


def _size_after_a_stop(name: str, stop: str | None, step: float, n: int = 100) -> str:
    truth = DISTRIBUTIONS[name]
    step, end = step * truth.std(), truth.ppf(_SEEN) if stop == "time" else None
    if step and end:
        end = round(end / step) * step

    def draw(generator: np.random.Generator) -> Any:
        x = np.sort(truth.rvs(n, random_state=generator))
        x = x[x <= end] if stop == "time" else x[: round(_SEEN * n)] if stop else x
        return np.round(x / step) * step if step else x

    return true_size(draw, dist=name, n=n, stopped_at=end)


def sizes() -> list[list[str]]:
    designs = list(product(DISTRIBUTIONS, STOPS))
    cases = [(name, STOPS[stop], step) for (name, stop), step in product(designs, STEPS)]
    found = iter(Parallel(-1)(delayed(_size_after_a_stop)(*case) for case in cases))
    rows = [["distribution", "stop", "unrounded", *(f"steps of {step:g} sd" for step in STEPS[1:])]]
    return rows + [[f"`{name}`", stop, *(next(found) for _ in STEPS)] for name, stop in designs]


def _two_figures(x: Any) -> Any:
    return np.array([float(f"{value:.2g}") for value in x])


def _at_inspections(x: Any) -> Any:
    times = np.array([24, 48, 168, 500, 1000, 2000, 5000, 20_000])
    return times[np.searchsorted(times[:-1], x)]


# The true distribution, how its values are recorded, the direction that the test is told, and the sizes.
HARD_CASES = {
    "gamma(0.3, scale 10), in whole numbers": (stats.gamma(0.3, scale=10), np.round, "nearest", (100, 5000)),
    "lognormal(1.5), rounded up": (stats.lognorm(1.5), np.ceil, "up", (100, 20_000)),
    "Weibull(0.7, scale 2), rounded down": (stats.weibull_min(0.7, scale=2), np.floor, "down", (100, 1000)),
    "normal(60, 4), whole minutes as hours to two places": (
        stats.norm(1, 4 / 60),
        lambda x: (np.round(60 * x) / 60).round(2),
        "nearest",
        (100, 1000),
    ),
    "normal(170, 8), whole inches as whole cm": (
        stats.norm(170, 8),
        lambda x: (np.round(x / 2.54) * 2.54).round(),
        "nearest",
        (100, 1000),
    ),
    "Weibull(2, scale 7), whole mph as m/s to one place": (
        stats.weibull_min(2, scale=7),
        lambda x: (np.round(x / 0.44704) * 0.44704).round(1),
        "nearest",
        (100, 1000),
    ),
    "lognormal(1, scale 50), to two significant figures": (
        stats.lognorm(1, scale=50),
        _two_figures,
        "nearest",
        (300, 1000),
    ),
    "Weibull(0.8, scale 500), found at uneven inspections": (
        stats.weibull_min(0.8, scale=500),
        _at_inspections,
        "up",
        (100, 1000),
    ),
}


def _size_of_a_hard_case(case: str, n: int) -> str:
    truth, recorded, rounding, _ = HARD_CASES[case]

    def draw(generator: np.random.Generator) -> Any:
        return recorded(truth.rvs(n, random_state=generator))

    return f"{true_size(draw, 1000, dist=truth.dist.name, rounding=rounding)} at n = {n:,}"


def sizes_in_hard_cases() -> list[list[str]]:
    cases = [(case, n) for case, (*_, sizes) in HARD_CASES.items() for n in sizes]
    found = iter(Parallel(-1)(delayed(_size_of_a_hard_case)(*case) for case in cases))
    return [
        ["true distribution, and how it was recorded", "size", "size"],
        *([case, next(found), next(found)] for case in HARD_CASES),
    ]


def _size_with_withdrawals(n: int, failing: float, step: float) -> str:
    """Lives are Weibull with the shape 1.5, and withdrawals have the same shape."""

    def draw(generator: np.random.Generator) -> Any:
        lives, ends = generator.weibull(1.5, (2, n)) * np.array(
            [[1], [(failing / (1 - failing)) ** (1 / 1.5)]]
        )
        times, unit = np.minimum(lives, ends), step * failing ** (1 / 1.5)
        return stats.CensoredData.right_censored(
            np.round(times / unit) * unit if step else times, lives > ends
        )

    return true_size(draw, 2000, dist="weibull")


def sizes_with_withdrawals() -> list[list[str]]:
    designs = list(product((20, 100, 300), (0.1, 0.4, 0.8)))
    cases = [(*design, step) for design in designs for step in (0, 0.15)]
    found = iter(Parallel(-1)(delayed(_size_with_withdrawals)(*case) for case in cases))
    rows = [[str(n), f"{failing:.0%}", next(found), next(found)] for n, failing in designs]
    return [["units", "that fail", "unrounded", "steps of 0.25 sd"], *rows]


def _size_with_scipys_fit(name: str, shape: float) -> str:
    truth = getattr(stats, name)(shape, loc=30, scale=5)
    return true_size(lambda generator: truth.rvs(50, random_state=generator), 400, dist=name, simulations=19)


def sizes_with_scipys_fit() -> list[list[str]]:
    cases = [("genextreme", -0.1), ("genpareto", 0.1)]
    found = Parallel(-1)(delayed(_size_with_scipys_fit)(*case) for case in cases)
    rows = [[f"`{name}`, with c = {shape}", size] for (name, shape), size in zip(cases, found, strict=True)]
    return [["400 samples of 50, all three parameters estimated", "size"], *rows]
