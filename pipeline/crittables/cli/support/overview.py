"""One report on many tests: of each group, each column or each distribution."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from crittables.cli.support.reports import Outcome, labelled, outcome_record, size_in_words
from crittables.common.formatting import format_exact
from crittables.inference import wording
from crittables.inference.result import details_of

_NOT_ADJUSTED = (
    "The p-values are not adjusted for the number of tests. Even if the hypothesis is true throughout, "
    "each test has a chance of up to {level} of rejecting it."
)
_NOT_FOR_THE_BEST = (
    "The least AIC marks the best fit. Each p-value is that of its own test, and is not adjusted for having "
    "picked the best."
)


class Labels(NamedTuple):
    column: str | None
    groups: tuple[str, ...]
    dist: str | None  # if several are compared

    @property
    def shortest(self) -> str:
        return ", ".join(filter(None, (*self.groups, self.dist))) or self.column or ""


class Keeping(NamedTuple):
    """What is wanted of each test. A whole outcome is large, and its record slow to make."""

    outcomes: bool
    records: bool
    likelihoods: bool


class Summary(NamedTuple):
    row: dict[str, Any]
    head: dict[str, str]  # its lines of the report, which the tests mostly share
    cells: dict[str, str]
    level: str
    record: dict[str, Any] | None
    outcome: Outcome | None


class Entry(NamedTuple):
    labels: Labels
    summary: Summary | None
    error: str | None
    warnings: Mapping[str, type[Warning]]


def summary_of(outcome: Outcome, keeps: Keeping) -> Summary:
    from crittables.inference.many import row_of

    result, data = outcome.result, details_of(outcome.result).data
    row = row_of(result, keeps.likelihoods)
    head = {
        "Hypothesis": outcome.name + (", fitted to each sample" if outcome.estimates else ""),
        "Reading": "; ".join(outcome.samples[0].notes),
        "Design": "",
        "Assumption": wording.assumption_in_words(result),
        "Test": result.distribution.description,
        "False alarms": size_in_words(result) if result.method == "simulated" else "",
    }
    design = "" if data and data.design.is_complete and not data.recording.has_a_limit else result.design
    cells = {"n": f"{row['n']:,}"}
    if keeps.likelihoods:
        head["Hypothesis"], head["Design"], design = "", design, ""
        cells |= {
            "estimates": row["estimates"],
            "log-likelihood": f"{row['log_likelihood']:.2f}",
            "AIC": f"{row['aic']:.2f}",
        }
    remarks = design, outcome.rounding, wording.simulation_in_words(result), wording.doubts_in_words(result)
    cells |= {
        "T": f"{result.statistic:.5g}",
        "p-value": wording.pvalue_in_words(result, 4),
        "verdict": "reject" if result.reject else "do not reject",
        "remarks": "; ".join(filter(None, remarks)),
    }
    record = (
        outcome_record(outcome, ()) | {key: row[key] for key in ("log_likelihood", "aic") if key in row}
        if keeps.records
        else None
    )
    level = f"{format_exact(100 * result.exact_alpha)}%"
    return Summary(row, head, cells, level, record, outcome if keeps.outcomes else None)


def best_first(entries: Sequence[Entry]) -> list[Entry]:
    """The distributions of each sample, in the order of their AIC."""
    samples = {
        sample: place for place, sample in enumerate(dict.fromkeys(each.labels[:2] for each in entries))
    }
    return sorted(
        entries,
        key=lambda each: (
            samples[each.labels[:2]],
            each.summary.row.get("aic", 0) if each.summary else math.inf,
        ),
    )


def _caveat(entries: Sequence[Entry]) -> str:
    level = next(each.summary.level for each in entries if each.summary)
    caveats = {
        _NOT_FOR_THE_BEST: any(each.labels.dist for each in entries),
        _NOT_ADJUSTED.format(level=level): len({each.labels[:2] for each in entries}) > 1
        or not entries[0].labels.dist,
    }
    return "\n".join(caveat for caveat, holds in caveats.items() if holds)


def _label_columns(
    entries: Sequence[Entry], by: Sequence[str], has_columns: bool
) -> list[tuple[str, list[Any]]]:
    labels = [each.labels for each in entries]
    columns = [("column", [each.column for each in labels])] if has_columns else []
    columns += [
        (name, [each.groups[i] if each.groups else None for each in labels]) for i, name in enumerate(by)
    ]
    return columns + ([("dist", [each.dist for each in labels])] if any(each.dist for each in labels) else [])


def overview_text(entries: Sequence[Entry], source: str, by: Sequence[str], warnings: Sequence[str]) -> str:
    """At least one entry has a summary."""
    summaries, column = [each.summary for each in entries if each.summary], entries[0].labels.column
    has_columns = len({each.labels.column for each in entries}) > 1
    head = {"Samples": source if has_columns or not column else f"{source}, column {column!r}"}
    for name in summaries[0].head:
        head[name] = "; ".join(dict.fromkeys(filter(None, (each.head[name] for each in summaries))))
    cells = [
        each.summary.cells if each.summary else {"verdict": "not tested", "remarks": each.error}
        for each in entries
    ]
    columns = _label_columns(entries, by, has_columns) + [
        (name, [row.get(name) for row in cells]) for name in summaries[0].cells
    ]
    texts = [[name, *(cell or "" for cell in values)] for name, values in columns]
    padded = [[text.ljust(max(map(len, each))) for text in each] for each in texts]
    table = "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))
    return "\n\n".join(filter(None, (labelled(head), table, _caveat(entries), labelled({}, warnings))))


def overview_record(entries: Sequence[Entry], warnings: Sequence[str]) -> dict[str, Any]:
    tests = [
        {
            "column": labels.column,
            "group": ", ".join(labels.groups) or None,
            "groups": labels.groups,
            "dist": labels.dist,
        }
        | ((summary.record or {}) | {"warnings": list(own)} if summary else {})
        | {"error": error}
        for labels, summary, error, own in entries
    ]
    return {"tests": tests, "note": _caveat(entries), "warnings": list(warnings)}


def overview_csv(entries: Sequence[Entry], by: Sequence[str]) -> bytes:
    """The frame of `run_tests`. Text that a spreadsheet would take for a formula gets an apostrophe."""
    import polars as pl

    from crittables.inference.many import Attempt, frame_of

    named = _label_columns(
        entries, [f"{name}_group" if name in ("column", "dist") else name for name in by], True
    )
    attempts = [Attempt(each.summary and each.summary.row, each.error, each.warnings) for each in entries]
    frame = frame_of(pl.DataFrame(dict(named), dict.fromkeys(dict(named), pl.String)), attempts)
    formula = r"^([=@\t\r]|[-+].*[^\d.,eE])"
    frame = frame.with_columns(pl.col(pl.String).str.replace(formula, "'$1"))
    return (
        frame.rename({name: f"'{name}" for name in frame.columns if name[:1] in "=@+-"}).write_csv().encode()
    )
