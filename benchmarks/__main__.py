"""python -m benchmarks [SECTION ...] rewrites those tables of the manual. All of them take about an hour."""

import os
import platform
import re
import sys
import warnings
from pathlib import Path

import scipy

from benchmarks import accuracy, first_use, scale, simulation, speed
from crittables import EstimatesWarning
from crittables.crossing import tiers

DOCS = Path(__file__).parent.parent / "docs"
SECTIONS = {
    "first": first_use.commands,
    "publish": first_use.publishing,
    "peers": speed.peers,
    "pvalues": speed.pvalues,
    "simulation": simulation.speed,
    "defaults": simulation.defaults,
    "sizes": simulation.sizes,
    "hard-cases": simulation.sizes_in_hard_cases,
    "withdrawals": simulation.sizes_with_withdrawals,
    "scipys-fits": simulation.sizes_with_scipys_fit,
    "many": simulation.many,
    "floor": speed.floor,
    "families": speed.families,
    "boundaries": speed.boundaries,
    "digits": speed.digits,
    "accuracy": accuracy.measure,
    "scale": scale.measure,
}


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.machine()
    return (
        f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}, SciPy {scipy.__version__}"
    )


def main(names: list[str]) -> None:
    if not set(names) <= set(SECTIONS):
        sys.exit(f"The sections are {', '.join(SECTIONS)}.")
    warnings.simplefilter("ignore", EstimatesWarning)  # some samples match their hypothesis by chance
    for name in names or SECTIONS:
        with tiers.forced("kernels"):
            header, *rows = SECTIONS[name]()
        lines = [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)]
        text = "\n".join([*lines, "", f"Measured by `python -m benchmarks {name}` on {machine()}."])
        print(text, end="\n\n")
        (page,) = (each for each in DOCS.glob("*.md") if f"<!-- {name} -->" in each.read_text())
        before, start, rest = page.read_text().partition(f"<!-- {name} -->\n")
        page.write_text(before + start + text + "\n" + rest[rest.index("<!-- end -->") :])


if __name__ == "__main__":
    main(sys.argv[1:])
