"""Builds one size of each classic table in this folder, and compares it with the committed rows."""

import csv
import re
import subprocess
import sys
import tomllib
from pathlib import Path

TABLES = Path(__file__).parent.parent / "tables"
SIZE = re.compile(r"^(n|mean) = .*", re.MULTILINE)


def rows_of(folder: Path, name: str) -> list[dict[str, str]]:
    with (folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def main() -> None:
    spec = (TABLES / "classic.toml").read_text(encoding="utf-8")
    sample, *blocks = re.split(r"(?m)^(?=\[\[table]])", spec)
    expected = {}
    for block in blocks:
        name, (key,) = tomllib.loads(block)["table"][0]["name"], SIZE.findall(block)
        rows = rows_of(TABLES / "classic", name)
        sizes = sorted({row[key] for row in rows}, key=float)
        size = sizes[len(sizes) // 3]
        sample += SIZE.sub(f"{key} = {size}", block)
        expected[name] = [row for row in rows if row[key] == size]
    Path("sample.toml").write_text(sample, encoding="utf-8")
    subprocess.run(
        [sys.executable, "-m", "crittables", "build", "sample.toml", "--out", "sample", "--fresh"], check=True
    )
    if differing := [name for name, rows in expected.items() if rows_of(Path("sample"), name) != rows]:
        sys.exit(f"These tables differ from the committed ones: {', '.join(differing)}")


if __name__ == "__main__":
    main()
