"""Whole commands: wall time, and the peak memory of all their processes together."""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil

from crittables.crossing import probability
from crittables.dataset.build import build
from crittables.dataset.spec import load_spec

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


def measure() -> list[list[str]]:
    rows = [["run", "wall time", "peak memory", "note"]]

    def row(label: str, result: tuple[float, int], note: str = "") -> None:
        rows.append([label, f"{result[0]:.{1 + (result[0] < 2)}f} s", f"{result[1] / 1e6:.0f} MB", note])

    for command in ("--help", "value renyi --n 100 --alpha 0.05"):
        results = [_run(*command.split()) for _ in range(5)]
        row(f"`crittables {command}`", (median(time for time, _ in results), results[-1][1]))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        classic, report = folder / "classic", folder / "report.json"
        both = _run("build", "classic", "--out", classic, "--jobs", 2)
        row("build classic, 2 jobs", both, f"{load_spec('classic').cells:,} cells")
        one = _run("build", "classic", "--out", folder / "one", "--jobs", 1)
        row("build classic, 1 job", one, f"2 jobs are {one[0] / both[0]:.2f} times as fast")
        row("build classic again", _run("build", "classic", "--out", classic), "every shard is stored")
        row("verify classic", _run("verify", classic, "--report", report), "every cell proved again")
        row("publish classic", _run("publish", classic, "--out", folder / "site", "--verification", report))
        for label, ends in (("a grid", "0.55..1 by 0.05"), ("ten times that grid", "0.505..1 by 0.005")):
            (spec := folder / "grid.toml").write_text(GRID.format(ends))
            row(
                f"build {label}, 2 jobs",
                _run("build", spec, "--out", folder / label, "--jobs", 2),
                f"{load_spec(str(spec)).cells:,} cells",
            )
        return rows + _slow_tiers(folder / "counted")


def _slow_tiers(folder: Path) -> list[list[str]]:
    """Counted in this process, over the classic edition."""
    spec, calls, seconds = load_spec("classic"), probability.slow_calls, probability.slow_seconds
    calls.clear()
    seconds.update(dict.fromkeys(seconds, 0.0))
    started = time.process_time()
    build(spec, folder, jobs=1)
    total = time.process_time() - started
    return [
        [
            f"of classic, in {tier} arithmetic",
            f"{seconds[tier]:.2f} s",
            "",
            f"{calls[tier]:,} calls, so at most {calls[tier] / spec.cells:.4%} of the cells; "
            f"{seconds[tier] / total:.2%} of the time",
        ]
        for tier in seconds
    ]
