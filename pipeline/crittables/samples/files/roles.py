"""Which column of a table holds what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from crittables.samples.files.body import Body
from crittables.samples.files.counts import find_count, has_a_name_of_counts, holds_counts
from crittables.samples.files.events import MOST_KINDS, has_suggestive_name, holds_flags, may_mark_events
from crittables.samples.files.header import folded, is_named, label, listed
from crittables.samples.files.numerals import is_number
from crittables.samples.files.shapes import Shape
from crittables.samples.files.table import is_none
from crittables.samples.files.vocabulary import (
    CLASS_OR_SURVIVOR,
    COUNT_NAME,
    FAILURES_NAME,
    ROW_NAMES,
    SURVIVORS_NAME,
)


@dataclass(frozen=True)
class Columns:
    """The columns that the user names. None leaves one to be found, and "none" says that there is none."""

    value: str | None = None
    event: str | None = None
    censored: str | None = None  # an event column in which 1 marks a survivor
    count: str | None = None
    group: str | None = None
    other_sample: str | None = None  # the values of a sample that stands beside this one

    @property
    def marks(self) -> str | None:
        return self.censored if self.event is None else self.event

    @property
    def names(self) -> list[str]:
        optional = [name for name in (self.marks, self.count) if not is_none(name)]
        return [name for name in (self.value, *optional, self.group) if name is not None]

    @property
    def needs_several(self) -> bool:
        return bool(replace(self, value=None).names)


@dataclass(frozen=True)
class Roles:
    """The positions of the columns to be read."""

    value: int
    event: int | None = None
    count: int | None = None
    group: int | None = None
    other_sample: int | None = None  # not read
    survivor_times: int | None = None
    survivor_count: int | None = None  # then `count` counts the failures
    possible_events: Sequence[int] = ()

    @property
    def indices(self) -> list[int]:
        single = self.value, self.event, self.count, self.group, self.survivor_times, self.survivor_count
        return [index for index in (*single, *self.possible_events) if index is not None]


def assign_roles(body: Body, columns: Columns) -> Roles:
    event, count = (
        None if name is None or is_none(name) else body.index(name) for name in (columns.marks, columns.count)
    )
    value, group, beside = (
        None if name is None else body.index(name)
        for name in (columns.value, columns.group, columns.other_sample)
    )
    _refuse_shared_column({"observations": value, "events": event, "counts": count, "groups": group})
    others = [index for index in range(body.width) if index not in (value, event, count, group, beside)]
    if value is None:
        value = _column_of_values(body, others, columns)
    others = [index for index in others if index != value and not _holds_row_names(body, index)]
    roles = Roles(value, event, count, group, beside)
    if columns.marks is None:
        if (tallies := _tallies(body, others, columns, roles)) is not None:
            return tallies
        survivors = _survivor_times(body, others)
        events = [index for index in others if _may_be_marks(body, index) or may_mark_events(body, index)]
        roles = replace(
            roles, survivor_times=survivors, possible_events=[i for i in events if i != survivors]
        )
    if columns.count is not None:
        return roles
    # A column such as "failures" is a count as soon as it holds more than flags.
    flags = [i for i in others if may_mark_events(body, i) and not _counts_failures(body, i)]
    count = find_count(body, others, flags)
    if count is not None and beside is not None and min(value, beside) < count < max(value, beside):
        raise ValueError(
            f"{body.table.name}: the column {body.reference(count)} may count the units of either sample; "
            "give --count twice, with a column or none for each"
        )
    return replace(roles, count=count, possible_events=[i for i in roles.possible_events if i != count])


def _may_be_marks(body: Body, index: int) -> bool:
    """Such a column is read in full, since survivors often come last."""
    return (
        body.shapes[index] not in (Shape.MEASUREMENTS, Shape.ROW_NUMBERS)
        and len(set(body.first_cells(index))) <= MOST_KINDS
    )


def _refuse_shared_column(indices: dict[str, int | None]) -> None:
    seen: dict[int, str] = {}
    for role, index in indices.items():
        if index is not None and seen.setdefault(index, role) != role:
            raise ValueError(f"the {seen[index]} and the {role} must be in different columns")


def _column_of_values(body: Body, free: Sequence[int], columns: Columns) -> int:
    """The one column of numbers, or else of times of day, apart from row numbers and those that serve it."""
    if not free:
        raise ValueError(f"{body.table.name} has no column left for the observations")
    numeric = [index for index in free if any(map(is_number, body.first_cells(index)))]
    numbering = [index for index in numeric if body.shapes[index] is Shape.ROW_NUMBERS and body.width > 1]
    serving = [index for index in free if _serves_another(body, index, columns)]
    found = [index for index in numeric if index not in (*numbering, *serving)]
    found = found or [index for index in free if body.shapes[index] is Shape.CLOCK]
    # Under a name of their own, 1, 2, 3, … may be classes, which another column counts or marks.
    classes = [index for index in numbering if index not in serving and not _holds_row_names(body, index)]
    measured = [
        i
        for i in serving
        if has_a_name_of_counts(body, i) and i in numeric and not holds_counts(body, i, True)
    ]
    if all(body.shapes[index] is Shape.FLAG for index in found):  # a frequency in hertz, say
        found += [index for index in measured if index not in numbering]
    if len(found) == 1 and body.shapes[found[0]] in (Shape.WHOLE, Shape.FLAG):
        found += classes
    elif not found and classes:
        rest = [index for index in free if index not in (*numbering, *serving)]
        found = classes * all(body.shapes[i] is Shape.EMPTY or may_mark_events(body, i) for i in rest)
    elif not found:
        found = [index for index in numeric if not _holds_row_names(body, index)]
        if len(found) == 1 and is_named(body.name(found[0]), COUNT_NAME) and numbering:
            found += numbering  # pandas lists the values that it has counted as row names
        elif len(found) == 1 and is_named(body.name(found[0]), COUNT_NAME):
            return _counted_column(body, free, found[0])
    if len(found) > 1:
        names = [label(body.name(index)) or index + 1 for index in numeric or found]
        remedy = "" if body.header else ", or if they are one list, write one on each line"
        raise ValueError(
            f"{body.table.name} has numbers in the columns {listed(names)}; choose one with --column{remedy}"
        )
    if numbering and not found:
        column = body.reference([*classes, *numbering][0])
        raise ValueError(
            f"{body.table.name} has no column of values: column {column} holds row numbers, "
            "and no other holds "
            "numbers or times of day; write dates or text as numbers, "
            f"or give --column {column} to test that one"
        )
    return found[0] if found else free[0]


def _counted_column(body: Body, free: Sequence[int], count: int) -> int:
    """The observations where only a count holds plain numbers: the count itself, unless it counts others."""
    others = [index for index in free if index != count]
    for index in others:
        if any(CLASS_OR_SURVIVOR.fullmatch(str(cell)) for cell in body.first_cells(index)):
            return index
    if any(has_suggestive_name(body, index) and may_mark_events(body, index) for index in others):
        raise ValueError(
            f"{body.table.name} has counts and events but no times; name their column with --column"
        )
    return count


def _serves_another(body: Body, index: int, columns: Columns) -> bool:
    name = body.name(index)
    if is_named(name, COUNT_NAME) or folded(name) == "n":
        return columns.count is None or is_none(columns.count)
    return is_named(name, SURVIVORS_NAME) or (
        has_suggestive_name(body, index) and may_mark_events(body, index)
    )


def _holds_row_names(body: Body, index: int) -> bool:
    is_so_named = (
        index == 0 and body.width > 1 and body.header is not None and folded(body.name(0)) in ROW_NAMES
    )
    return is_so_named and body.shapes[0] in (Shape.ROW_NUMBERS, Shape.TEXT)


def _holds_numbers_beyond_flags(body: Body, index: int) -> bool:
    cells = body.first_cells(index)
    return not holds_flags(cells) and any(is_number(str(cell).removesuffix("+")) for cell in cells)


def _counts_failures(body: Body, index: int) -> bool:
    return folded(body.name(index)) in ("failures", "deaths") and _holds_numbers_beyond_flags(body, index)


def _tallies(body: Body, others: Sequence[int], columns: Columns, roles: Roles) -> Roles | None:
    """The roles in a life table, whose rows give a time and how many units failed and survived at it."""
    free = others if roles.count is None else [roles.count, *others]
    failures = [index for index in free if is_named(body.name(index), FAILURES_NAME)]
    survivors = [index for index in others if is_named(body.name(index), SURVIVORS_NAME)]
    if (
        len(failures) != 1
        or len(survivors) != 1
        or is_none(columns.count)
        or roles.count not in (None, *failures)
    ):
        return None
    pair = *failures, *survivors
    if not any(_holds_numbers_beyond_flags(body, index) for index in pair):
        return None
    if any(cell == body.first_cells(roles.value)[-1] for cell in body.first_cells(survivors[0])[-1:]):
        return None  # the time of the stop, beside a column of events
    return replace(roles, count=failures[0], survivor_count=survivors[0])


def _survivor_times(body: Body, others: Sequence[int]) -> int | None:
    named = [index for index in others if is_named(body.name(index), SURVIVORS_NAME)]
    found = [
        index
        for index in named
        if _holds_numbers_beyond_flags(body, index)
        and not set(map(folded, body.first_cells(index))) <= {"1", "2"}
    ]
    if len(found) > 1:
        raise ValueError(
            f"{body.table.name}: the columns {' and '.join(map(body.reference, found))} may each list "
            "survivors; keep only the one that belongs to these failures"
        )
    unseen = [index for index in named if not body.first_cells(index)]  # they may begin further down
    return next(iter(found + unseen), None)
