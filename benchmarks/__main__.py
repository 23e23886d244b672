"""python -m benchmarks [first] [publish] [peers] [pvalues] [floor] [families] [digits] [accuracy] [scale]

All of them by default, in about twenty minutes.
"""

import os
import platform
import re
import sys
from pathlib import Path

import scipy

from benchmarks import accuracy, first_use, scale, speed
from crittables.crossing import tiers

PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
SECTIONS = {
    "first": first_use.commands,
    "publish": first_use.publishing,
    "peers": speed.peers,
    "pvalues": speed.pvalues,
    "floor": speed.floor,
    "families": speed.families,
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
        sys.exit(__doc__)
    for name in names or SECTIONS:
        with tiers.forced("kernels"):
            header, *rows = SECTIONS[name]()
        lines = [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)]
        text = "\n".join([*lines, "", f"Measured by `python -m benchmarks {name}` on {machine()}."])
        print(text, end="\n\n")
        before, start, rest = PAGE.read_text().partition(f"<!-- {name} -->\n")
        PAGE.write_text(before + start + text + "\n" + rest[rest.index("<!-- end -->") :])


if __name__ == "__main__":
    main(sys.argv[1:])
