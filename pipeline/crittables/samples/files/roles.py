"""Which column of a table holds what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from crittables.common.formatting import listed
from crittables.samples.files import vocabulary as known
from crittables.samples.files.body import Body
from crittables.samples.files.counts import find_count, has_a_name_of_counts, holds_counts
from crittables.samples.files.events import MOST_KINDS, has_suggestive_name, holds_flags, may_mark_events
from crittables.samples.files.header import folded, is_named, label
from crittables.samples.files.numerals import is_number, unmarked
from crittables.samples.files.shapes import Shape
from crittables.samples.files.table import is_none


@dataclass(frozen=True)
class Columns:
    """The columns that the user names. None leaves one to be found, and "none" says that there is none."""

    value: str | None = None
    event: str | None = None
    censored: str | None = None  # an event column in which 1 marks a survivor
    count: str | None = None
    groups: Sequence[str] = ()
    other_samples: Sequence[str] = ()  # the values of samples that stand beside this one
    are_lives: bool | None = None  # whether the hypothesis suggests a life test; None without one
    is_below: bool = False  # `censored` marks the values below a detection limit instead

    @property
    def is_a_block(self) -> bool:
        return self.value is not None and folded(self.value) == "all"

    @property
    def marks(self) -> str | None:
        return self.censored if self.event is None else self.event

    @property
    def names(self) -> list[str]:
        optional = [name for name in (self.marks, self.count) if not is_none(name)]
        return [name for name in (self.value, *optional, *self.groups) if name is not None]

    @property
    def needs_several(self) -> bool:
        return bool(replace(self, value=None).names or self.other_samples or self.is_a_block)


@dataclass(frozen=True)
class Roles:
    """The positions of the columns to be read."""

    value: int
    event: int | None = None
    count: int | None = None
    groups: Sequence[int] = ()
    other_samples: Sequence[int] = ()  # not read
    survivor_times: int | None = None
    survivor_count: int | None = None  # then `count` counts the failures
    possible_events: Sequence[int] = ()

    @property
    def indices(self) -> list[int]:
        single = self.value, self.event, self.count, *self.groups, self.survivor_times, self.survivor_count
        return [index for index in (*single, *self.possible_events) if index is not None]


def assign_roles(body: Body, columns: Columns) -> Roles:
    event, count = (
        None if name is None or is_none(name) else body.index(name) for name in (columns.marks, columns.count)
    )
    value = None if columns.value is None else body.index(columns.value)
    groups, beside = (
        [body.index(name) for name in names] for names in (columns.groups, columns.other_samples)
    )
    for group in (*groups, None):
        _refuse_shared_column({"observations": value, "events": event, "counts": count, "groups": group})
    others = [index for index in range(body.width) if index not in (value, event, count, *groups, *beside)]
    if value is None:
        value = _column_of_values(body, others, columns)
    others = [index for index in others if index != value and not _holds_row_names(body, index)]
    roles = Roles(value, event, count, groups, beside)
    if columns.marks is None:
        if (tallies := _tallies(body, others, columns, roles)) is not None:
            return tallies
        survivors = _survivor_times(body, others)
        events = [i for i in others if i != survivors and _may_be_marks(body, i)]
        roles = replace(roles, survivor_times=survivors, possible_events=events)
    if columns.count is not None:
        return roles
    # A column such as "failures" is a count as soon as it holds more than flags.
    flags = [i for i in others if may_mark_events(body, i) and not _counts_failures(body, i)]
    count = find_count(body, others, flags)
    if count is not None and min([value, *beside]) < count < max([value, *beside]):
        raise ValueError(
            f"{body.table.name}: the column {body.reference(count)} may count the units of either sample; "
            "give --count twice, with a column or none for each"
        )
    return replace(roles, count=count, possible_events=[i for i in roles.possible_events if i != count])


def _may_be_marks(body: Body, index: int) -> bool:
    """Such a column is read in full, since survivors often come last."""
    has_few_kinds = len(set(body.first_cells(index))) <= MOST_KINDS
    is_numeric = body.shapes[index] in (Shape.MEASUREMENTS, Shape.ROW_NUMBERS)
    return (has_few_kinds and not is_numeric) or may_mark_events(body, index)


def _refuse_shared_column(indices: dict[str, int | None]) -> None:
    seen: dict[int, str] = {}
    for role, index in indices.items():
        if index is not None and seen.setdefault(index, role) != role:
            raise ValueError(f"the {seen[index]} and the {role} must be in different columns")


class _Survey:
    """The free columns, sorted by what they could hold. Each rule gives candidates for the observations."""

    def __init__(self, body: Body, free: Sequence[int], columns: Columns) -> None:
        self.body, self.free = body, free
        self.numeric = [i for i in free if any(map(is_number, body.first_cells(i)))]
        self.numbering = [i for i in self.numeric if body.shapes[i] is Shape.ROW_NUMBERS and body.width > 1]
        serving = [i for i in free if _serves_another(body, i, columns)]
        self.rest = [i for i in free if i not in (*self.numbering, *serving)]
        # Under a name of their own, 1, 2, 3, … may be classes, which another column counts or marks.
        self.classes = [i for i in self.numbering if i not in serving and not _holds_row_names(body, i)]
        # A frequency in hertz is measured, though it has the name of a count.
        named = [
            i
            for i in serving
            if i in self.numeric and i not in self.numbering and has_a_name_of_counts(body, i)
        ]
        self.measured = [i for i in named if not holds_counts(body, i, True)]

    def plain_numbers(self) -> list[int]:
        found, shapes = [i for i in self.rest if i in self.numeric], self.body.shapes
        if found and all(shapes[i] is Shape.FLAG for i in found):
            found += self.measured
        may_count_classes = len(found) == 1 and shapes[found[0]] in (Shape.WHOLE, Shape.FLAG)
        return found + self.classes if may_count_classes else found

    def times_of_day(self) -> list[int]:
        return [i for i in self.free if self.body.holds_times_of_day(i)]

    def measured_frequencies(self) -> list[int]:
        return self.measured

    def numbered_classes(self) -> list[int]:
        is_alone = all(self.body.shapes[i] is Shape.EMPTY or may_mark_events(self.body, i) for i in self.rest)
        return self.classes if is_alone else []

    def any_numbers(self) -> list[int]:
        found = [] if self.classes else [i for i in self.numeric if not _holds_row_names(self.body, i)]
        if len(found) == 1 and is_named(self.body.name(found[0]), known.COUNT_NAME):
            # pandas lists the values that it has counted as row names.
            return found + self.numbering if self.numbering else [self._counted_by(found[0])]
        return found

    RULES = (plain_numbers, times_of_day, measured_frequencies, numbered_classes, any_numbers)

    def _counted_by(self, count: int) -> int:
        """The count itself, unless it counts classes such as 10-20."""
        body, others = self.body, [i for i in self.free if i != count]
        counted = [
            i for i in others if any(known.CLASS_OR_SURVIVOR.fullmatch(str(x)) for x in body.first_cells(i))
        ]
        if not counted and any(has_suggestive_name(body, i) and may_mark_events(body, i) for i in others):
            raise ValueError(f"{body.table.name} has counts and events but no times; name them with --column")
        return [*counted, count][0]


def _column_of_values(body: Body, free: Sequence[int], columns: Columns) -> int:
    """The first rule that has a candidate decides. If it has several, the user must choose."""
    if not free:
        raise ValueError(f"{body.table.name} has no column left for the observations")
    survey, name = _Survey(body, free, columns), body.table.name
    found = next(filter(None, (rule(survey) for rule in _Survey.RULES)), [])
    if len(found) > 1:
        names = listed([label(body.name(index)) or index + 1 for index in survey.numeric or found])
        block = "" if body.header or survey.numbering else ", or if they are one sample, give --column all"
        raise ValueError(f"{name} has numbers in the columns {names}; choose one with --column{block}")
    if survey.numbering and not found:
        column = body.reference([*survey.classes, *survey.numbering][0])
        raise ValueError(
            f"{body.table.name} has no column of values: column {column} holds row numbers, and no other "
            f"holds numbers or times of day; write dates or text as numbers, or give --column {column} to "
            "test that one"
        )
    # Without numbers, the error should point to 7.3 kg, and not to the label beside it.
    spoilt = [i for i in free if any(known.SPOILT_NUMBER.fullmatch(str(x)) for x in body.first_cells(i))]
    return [*found, *spoilt, *free][0]


def _serves_another(body: Body, index: int, columns: Columns) -> bool:
    name = body.name(index)
    if is_named(name, known.COUNT_NAME) or folded(name) == "n":
        return columns.count is None or is_none(columns.count)
    is_a_factor = is_named(name, known.FACTOR_NAME) and body.shapes[index] is Shape.FLAG
    marks_events = has_suggestive_name(body, index) and may_mark_events(body, index)
    return is_a_factor or marks_events or is_named(name, known.SURVIVORS_NAME)


def _holds_row_names(body: Body, index: int) -> bool:
    is_so_named = body.header is not None and folded(body.name(0)) in known.ROW_NAMES
    return index == 0 and body.width > 1 and is_so_named and body.shapes[0] in (Shape.ROW_NUMBERS, Shape.TEXT)


def _holds_numbers_beyond_flags(body: Body, index: int) -> bool:
    cells = body.first_cells(index)
    return not holds_flags(cells) and any(is_number(unmarked(cell)) for cell in cells)


def _counts_failures(body: Body, index: int) -> bool:
    return folded(body.name(index)) in ("failures", "deaths") and _holds_numbers_beyond_flags(body, index)


def _tallies(body: Body, others: Sequence[int], columns: Columns, roles: Roles) -> Roles | None:
    """The roles in a life table, whose rows give a time and how many units failed and survived at it."""
    free = others if roles.count is None else [roles.count, *others]
    failures = [index for index in free if is_named(body.name(index), known.FAILURES_NAME)]
    survivors = [index for index in others if is_named(body.name(index), known.SURVIVORS_NAME)]
    if not len(failures) == len(survivors) == 1 or roles.count not in (None, *failures):
        return None
    if is_none(columns.count) or not any(_holds_numbers_beyond_flags(body, i) for i in failures + survivors):
        return None
    if any(cell == body.first_cells(roles.value)[-1] for cell in body.first_cells(survivors[0])[-1:]):
        return None  # the time of the stop, beside a column of events
    return replace(roles, count=failures[0], survivor_count=survivors[0])


def _survivor_times(body: Body, others: Sequence[int]) -> int | None:
    named = [index for index in others if is_named(body.name(index), known.SURVIVORS_NAME)]
    numeric = [index for index in named if _holds_numbers_beyond_flags(body, index)]
    found = [index for index in numeric if not set(map(folded, body.first_cells(index))) <= {"1", "2"}]
    if len(found) > 1:
        raise ValueError(
            f"{body.table.name}: the columns {' and '.join(map(body.reference, found))} may each list "
            "survivors; keep only the one that belongs to these failures"
        )
    unseen = [index for index in named if not body.first_cells(index)]  # they may begin further down
    return next(iter(found + unseen), None)
