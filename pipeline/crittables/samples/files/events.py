"""Columns that say whether a unit failed or survived."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_quoted
from crittables.samples.files import vocabulary as known
from crittables.samples.files.body import Body, Grid
from crittables.samples.files.header import folded, is_missing, is_named, label
from crittables.samples.files.shapes import word_of
from crittables.samples.files.table import Cell

MOST_KINDS = 12  # of cells in a column of events
_NARROW = 5  # columns; in a wider table, a flag or a letter is no sign of life data


@dataclass(frozen=True)
class Events:
    failed: NDArray[np.bool_]  # for each row of the grid
    note: str | None = None  # what the report says, unless the options say it all
    doubt: str = ""  # ends the message of a refusal, if only the column's name chose it


def is_survivor_word(cell: Cell) -> bool:
    return bool(known.CENSORING_WORD.fullmatch(folded(cell)) or known.SURVIVAL_WORD.fullmatch(folded(cell)))


def holds_flags(cells: Collection[Cell]) -> bool:
    return all(word_of(cell) in known.FLAGS for cell in set(cells) if not is_missing(cell))


def may_mark_events(body: Body, index: int) -> bool:
    """Whether its words, its name or its flags suggest so."""
    cells = {cell for cell in body.first_cells(index) if not is_missing(cell)}
    if len(cells) > MOST_KINDS:
        return False
    words = set(map(word_of, cells))
    if any(_outcome(word) is not None for word in words) or (words and words <= {"f", "s", "c"}):
        return True
    if has_suggestive_name(body, index):
        return words <= {*known.FLAGS, "2", "-1"} or not any(word[0].isdigit() for word in words)
    return bool(words) and holds_flags(cells) and body.width <= _NARROW


def read_events(grid: Grid, index: int, used: NDArray[np.bool_], censored: bool, doubt: str = "") -> Events:
    """The events of the used rows. A 1 marks a failure, or a survivor if `censored`."""
    cells, column = grid.columns[index], grid.body.reference(index)
    meanings = _meanings(grid, index, used, censored)
    named = set(map(word_of, grid.body.options.failed))
    for word in named - set(map(word_of, meanings)):
        raise ValueError(f"{grid.body.table.name}: the column {column} has no {format_quoted(word)}")
    if any(meanings.values()) and not named:
        meanings |= {cell: False for cell in meanings if known.PASS_WORD.fullmatch(folded(cell))}
    failed = np.array([meanings.get(cell) for cell in cells], dtype=np.float64)
    for position in np.flatnonzero(used & np.isnan(failed))[:1]:
        cell = cells[position]
        fault = f"the event {format_quoted(cell)} is unknown; give --failed with each word for a failure"
        if is_missing(cell):
            fault = f"the event in column {column} is missing; fill it in, or the test would be biased"
        raise ValueError(f"{grid.place(position)}: {fault}{doubt}")
    as_in_r = not named and any(word_of(cell) == "2" for cell in meanings)
    note = f"events from column {column}, where 2 is a failure" if as_in_r else None
    return Events(failed == 1, note, doubt)


def survivors_among(grid: Grid, index: int, rows: NDArray[np.bool_], censored: bool) -> NDArray[np.bool_]:
    """Which of the rows an event column marks as survivors, passing over cells that it cannot read."""
    meanings = _meanings(grid, index, np.ones_like(rows), censored)
    return rows & np.array([meanings.get(cell) is False for cell in grid.columns[index]], dtype=np.bool_)


def find_events(
    grid: Grid, candidates: Sequence[int], last: NDArray[np.bool_], counts: NDArray[np.int64]
) -> tuple[int, bool, Events] | None:
    """The column that plainly marks censoring, whether 1 is a survivor in it, and its events.

    One that seems to mark censoring, but does not say how, is refused. `last` marks the largest value.
    """
    body, used = grid.body, counts > 0
    found: list[tuple[int, bool, Events]] = []
    unclear: list[int] = []
    for index in candidates:
        meanings = _meanings(grid, index, np.ones_like(used), censored=False)
        if (plain := _plain_events(grid, index, meanings, used)) is not None:
            found.append((index, *plain))
        elif _suggests_censoring(body, index, meanings) or _marks_the_largest(grid, index, last, counts):
            unclear.append(index)
    if any((events.failed != found[0][2].failed)[used].any() for *_, events in found):
        columns = " and ".join(body.reference(index) for index, *_ in found)
        raise ValueError(
            f"{body.table.name}: the columns {columns} both seem to mark censored units, and disagree; "
            "choose one with --event or --censored"
        )
    if unclear and all(events.failed[used].all() for *_, events in found):
        raise _unclear(grid, unclear[0])
    return found[0] if found else None


def _outcome(word: str) -> bool | None:
    return True if known.FAILURE_WORD.fullmatch(word) else False if is_survivor_word(word) else None


def _meanings(grid: Grid, index: int, used: NDArray[np.bool_], censored: bool) -> dict[Cell, bool | None]:
    """Whether each kind of cell in the used rows is a failure. Some codes mean that only as a pair."""
    cells = set(compress(grid.columns[index], used.tolist()))
    words = {cell: word_of(cell) for cell in cells if not is_missing(cell)}
    if named := set(map(word_of, grid.body.options.failed)):
        return {cell: word in named for cell, word in words.items()}
    kinds = set(words.values())
    codes = {word: flag != censored for word, flag in known.FLAGS.items()}
    names_letters = re.search("f or s|f/s", folded(grid.body.name(index)))
    if kinds in ({"f", "s"}, {"f", "c"}, {"f", "s", "c"}) or names_letters:  # elsewhere F may mean false
        codes |= {"f": True, "s": False, "c": False}
    elif kinds == {"t", "f"}:
        codes = {"t": not censored, "f": censored}
    elif kinds in ({"1", "2"}, {"2"}) and not censored:  # as in R's Surv
        codes = {"1": False, "2": True}
    return {cell: codes.get(word, _outcome(word)) for cell, word in words.items()}


def _plain_events(
    grid: Grid, index: int, meanings: dict[Cell, bool | None], used: NDArray[np.bool_]
) -> tuple[bool, Events] | None:
    """Whether 1 is a survivor, and the events, if the column's words or its name leave no doubt."""
    if not meanings or None in meanings.values():
        return None
    name, column = grid.body.name(index), grid.body.reference(index)
    words = set(map(word_of, meanings))
    note = f"events from column {column}"
    doubt = f" (events are from column {column}; if they do not belong to these values, give --event none)"
    if not words & {*known.FLAGS, "2", "t"}:
        if all(meanings.values()) and not has_suggestive_name(grid.body, index):
            return None
        return False, Events(read_events(grid, index, used, censored=False).failed, note, doubt)
    censored = is_named(name, known.CENSORED_NAME, known.BELOW_NAME)
    is_not_as_in_r = "2" in words and folded(name) not in ("status", "event")
    if not (censored or is_named(name, known.EVENT_NAME)) or is_not_as_in_r:
        return None
    events = read_events(grid, index, used, censored, doubt)
    note = events.note or f"{note}, where 1 or yes is a {'survivor' if censored else 'failure'}"
    return censored, Events(events.failed, note, doubt)


def tells_of_a_limit(body: Body, index: int) -> bool:
    return is_named(body.name(index), known.BELOW_NAME, known.DETECTED_NAME)


def has_suggestive_name(body: Body, index: int) -> bool:
    name = body.name(index)
    if is_named(name, known.LETTER) and body.width <= _NARROW:
        return any(is_named(body.name(i), known.TIME_LETTER) for i in range(body.width))
    return is_named(
        name,
        known.SUGGESTIVE_NAME,
        known.EVENT_NAME,
        known.CENSORED_NAME,
        known.CENSORING_NAME,
        known.BELOW_NAME,
    )


def has_a_name_of_times(body: Body, index: int) -> bool:
    return is_named(body.name(index), known.TIME_NAME)


def tells_of_a_life_test(grid: Grid, index: int, last: NDArray[np.bool_], counts: NDArray[np.int64]) -> bool:
    words = {grid.body.name(index), *grid.body.first_cells(index)}
    is_worded = any(is_named(word, known.LIFE_TEST_WORD, known.BELOW_NAME) for word in words)
    return is_worded or {"f", "s"} <= set(map(folded, words)) or _marks_the_largest(grid, index, last, counts)


def _suggests_censoring(body: Body, index: int, meanings: dict[Cell, bool | None]) -> bool:
    words = set(map(word_of, meanings))
    if any(map(known.CENSORING_WORD.fullmatch, words)):
        return True
    if is_named(body.name(index), known.CENSORING_NAME):
        return not all(word == "f" or known.FLAGS.get(word) is False or _outcome(word) for word in words)
    has_both = {True, False} <= set(meanings.values())
    has_survivors = has_both or words == {"s"} or any(map(is_survivor_word, words))
    return has_suggestive_name(body, index) and has_survivors


def _marks_the_largest(grid: Grid, index: int, last: NDArray[np.bool_], counts: NDArray[np.int64]) -> bool:
    """Whether a mark of the column falls only on units tied at the largest value, as at a stop."""
    cells, used = grid.columns[index], counts > 0
    kinds = len(set(compress(cells, used.tolist())))
    below = set(compress(cells, (used & ~last).tolist()))
    others = used & np.array([cell not in below for cell in cells], np.bool_)
    if kinds > 2 and not has_suggestive_name(grid.body, index):  # chance can set a few of many kinds apart
        has_one_mark = len(set(compress(cells, others.tolist()))) == 1
        return has_one_mark and others.sum() > max(2, last.sum() / 2) and len(below) < (used & ~last).sum()
    return bool(below) and counts[others].sum() > 1


def _unclear(grid: Grid, index: int) -> ValueError:
    column = grid.body.reference(index)
    meanings = _meanings(grid, index, np.ones(len(grid.rows), np.bool_), censored=False)
    if None in meanings.values():
        # --failed makes a survivor of every word that it does not name.
        words = [
            cell for cell in dict.fromkeys(grid.columns[index]) if meanings.get(cell, False) is not False
        ]
        failures = words if False in meanings.values() else words[:1]
        options = " ".join(f"--failed {format_quoted(label(word))}" for word in failures)
        remedy = f"not how; give --event {column} {options} if all other words mark survivors"
    elif "2" in map(word_of, meanings):
        remedy = f"not how; give --event {column} if 2 is a failure and 1 a survivor"
    else:
        remedy = f"not how; give --event {column} if 1 is a failure, --censored {column} if 1 is a survivor"
    if is_named(grid.body.name(index), known.LOOSE_COUNT_NAME):
        remedy += f", --count {column} if it counts the failures"
    return ValueError(
        f"{grid.body.table.name}: the column {column} seems to mark censored units, but {remedy}, "
        "or --event none if it has nothing to do with censoring"
    )
