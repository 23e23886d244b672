"""Holds the calculator, in Chromium, against every cell of a dataset's critical values of its families."""

import math
import sys
from itertools import islice
from pathlib import Path

import polars as pl
from playwright.sync_api import sync_playwright

from crittables.dataset.package import open_dataset
from crittables.dataset.schema import CRITICAL
from crittables.dataset.table import stored
from publish.chromium import COMPUTED, Engine, launch

CELLS_IN_A_CALL = 2000


def agrees(answer, row):
    """A cell with no row has no finite value."""
    if "error" in answer:
        return False
    if row is None:
        return math.isinf(float(answer["value"]))
    size = row["alpha"] if answer["size"] is None else float(answer["size"])
    found = float(answer["value"]), answer["size"] is not None, answer["exact"] or None, answer["digits"]
    same_size = math.isclose(size, row["size"], rel_tol=5.1e-8)  # the page gives eight digits
    return same_size and found == (row["critical_value"], row["atom"], row["exact"], 8)


def differences(engine, folder, table):
    frame = pl.read_parquet(folder / table.files[0])
    rows = {tuple(row[name] for name in table.primary_key): row for row in frame.iter_rows(named=True)}
    cells = (law + question for law in table.laws() for question in table.questions(law))
    while batch := list(islice(cells, CELLS_IN_A_CALL)):
        choices = [dict(zip(table.primary_key, map(str, cell), strict=True)) for cell in batch]
        answers = engine.answers("critical", [[table.family.family, choice] for choice in choices])
        for cell, choice, answer in zip(batch, choices, answers, strict=True):
            row = rows.get(tuple(map(stored, cell)))
            if not agrees(answer, row):
                yield f"{choice}: the page gives {answer}, and the table {row}"


def main(folder):
    tables = [
        table
        for table in open_dataset(folder).spec.tables
        if table.kind is CRITICAL and table.family.family in COMPUTED and table.digits == 8
    ]
    total = 0
    with sync_playwright() as playwright:
        engine = Engine(launch(playwright))
        for table in tables:
            found = list(differences(engine, folder, table))
            total += len(found)
            print(f"{table.name}: {table.cells:,} cells, {len(found)} differences", *found[:5], sep="\n  ")
    print(f"In all: {sum(table.cells for table in tables):,} cells, {total} differences.")
    return bool(total)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
