"""Whole commands: wall time, and the peak memory of all their processes together."""

import contextlib
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from unittest import mock

import psutil

from crittables.crossing import probability
from crittables.dataset import compute
from crittables.dataset.build import build
from crittables.dataset.spec import load_spec
from crittables.distributions.solver import solve

_FINER = {"rational": "exact fractions", "ball": "interval arithmetic", "double-double": "double-double"}
GRID = """[[table]]
name = "grid"
family = "renyi"
n = "1..100"
a = "0..0.45 by 0.05"
b = "{}"
alpha = [0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.001]
"""


def _run(*arguments: object) -> tuple[float, int]:
    started, peak = time.monotonic(), 0
    command = [sys.executable, "-m", "crittables", *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error, subprocess.TimeoutExpired):
            peak = max(
                peak, sum(one.memory_info().rss for one in (process, *process.children(recursive=True)))
            )
        time.sleep(0.01 if time.monotonic() - started < 2 else 0.2)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed")
    return time.monotonic() - started, peak


def _classic_in_two(folder: Path) -> tuple[Path, Path]:
    """The tables for normality and the later rank tables come last, and take longer than all the others."""
    text = (Path(__file__).parent.parent / "tables" / "classic.toml").read_text()
    cut = text.index('[[table]]\nname = "lilliefors-normal"')
    for name, part in (("quick.toml", text[:cut]), ("normal.toml", text[cut:])):
        (folder / name).write_text(part)
    return folder / "quick.toml", folder / "normal.toml"


def measure() -> list[list[str]]:
    rows = [["run", "wall time", "peak memory", "note"]]

    def row(label: str, result: tuple[float, int], note: str = "") -> None:
        rows.append([label, f"{result[0]:.1f} s", f"{result[1] / 1e6:.0f} MB", note])

    row("`crittables --help`", _run("--help"))
    row(
        "a probability of `lilliefors-normal`, n = 1,000",
        _run("probability", "lilliefors-normal", "--n", 1000, "--c", 0.03),
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        quick, normal = _classic_in_two(folder)
        out = folder / "quick"
        both = _run("build", quick, "--out", out, "--jobs", 2, "--fresh")
        row("build the first 30 tables of classic, 2 jobs", both, f"{load_spec(str(quick)).cells:,} cells")
        one = _run("build", quick, "--out", folder / "one", "--jobs", 1, "--fresh")
        row("the same, 1 job", one, f"2 jobs are {one[0] / both[0]:.2f} times as fast")
        row("build it again", _run("build", quick, "--out", out), "every shard is stored")
        row("verify it", _run("verify", out), "every cell proved again")
        row(
            "build the others (normality and the later rank tables), 2 jobs",
            _run("build", normal, "--out", folder / "normal", "--jobs", 2, "--fresh"),
            f"{load_spec(str(normal)).cells:,} cells",
        )
        for label, ends in (("a grid", "0.55..1 by 0.05"), ("ten times that grid", "0.505..1 by 0.005")):
            (spec := folder / "grid.toml").write_text(GRID.format(ends))
            row(
                f"build {label}, 2 jobs",
                _run("build", spec, "--out", folder / label, "--jobs", 2, "--fresh"),
                f"{load_spec(str(spec)).cells:,} cells",
            )
        return rows + _precisions(quick, folder / "counted")


def _precisions(path: Path, folder: Path) -> list[list[str]]:
    """Counted in this process."""
    finest: Counter[str] = Counter()

    def counted_solve(*arguments: object) -> object:
        probability.slow_calls.clear()
        root = solve(*arguments)
        finest[next((name for name in _FINER if probability.slow_calls[name]), "float")] += 1
        return root

    with mock.patch.object(compute, "solve", counted_solve):
        build(load_spec(str(path)), folder, jobs=1, fresh=True)
    names = {"float": "float64"} | dict(reversed(_FINER.items()))
    return [
        [f"proved in {words}", "", "", f"{finest[name]:,} values, {finest[name] / finest.total():.2%}"]
        for name, words in names.items()
    ]
