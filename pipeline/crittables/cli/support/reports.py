"""The outcome of a test, as text and as JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from crittables.cli.support.records import critical_record, distribution_record
from crittables.common.formatting import format_exact, format_quoted
from crittables.distributions import Distribution, law_of
from crittables.inference.result import FitResult
from crittables.inference.wording import (
    assumption_in_words,
    doubts_in_words,
    pair_in_words,
    pvalue_in_full,
)
from crittables.presentation import shown
from crittables.samples.files import Sample


@dataclass(frozen=True)
class Outcome:
    result: FitResult
    samples: Sequence[Sample]
    name: str  # of the hypothesis
    rounding: str = ""
    estimates: str = ""
    family: str = ""  # that was fitted

    @property
    def short_hypothesis(self) -> str:
        return ", ".join(filter(None, (self.name, self.rounding)))

    @property
    def hypothesis(self) -> str:
        return ", ".join(filter(None, (self.name, self.rounding, self.estimates)))


def reading_notes(*samples: Sample) -> list[str]:
    """How counts and events were read. A note that holds for one sample of two says for which."""
    if len({sample.notes for sample in samples}) == 1:
        return list(samples[0].notes)
    named = zip(_titles(samples), samples, strict=True)
    return [
        f"{note}, for {'the ' * (len(samples) == 2)}{title.lower()}"
        for title, sample in named
        for note in sample.notes
    ]


def _titles(samples: Sequence[Sample]) -> list[str]:
    numbered = [f"Sample {number}" for number in range(1, len(samples) + 1)]
    return {1: ["Sample"], 2: ["First sample", "Second sample"]}.get(len(samples), numbered)


def labelled(lines: Mapping[str, str], warnings: Sequence[str] = ()) -> str:
    """A line for each text that is not empty."""
    pairs = [*lines.items(), *(("Warning", warning) for warning in warnings)]
    return "\n".join(f"{name:<16}{text}" for name, text in pairs if text)


def outcome_text(outcome: Outcome, warnings: Sequence[str]) -> str:
    result, samples = outcome.result, outcome.samples
    titles = _titles(samples)
    lines = {title: sample.description for title, sample in zip(titles, samples, strict=True)}
    lines |= {
        "Header": _header(samples),
        "Hypothesis": outcome.hypothesis,
        "Reading": "; ".join(reading_notes(*samples)),
        "Design": result.design,
        "Assumption": assumption_in_words(result),
        "Test": result.distribution.description,
        **_parameter_lines(result),
        "Statistic": f"T = {_statistic(result)}, {result.where}",
        "p-value": pvalue_in_full(result, 6),
        **_critical_lines(result),
        "Textbook test": _textbook(result),
        "Verdict": result.verdict,
        "Meaning": _meaning(outcome),
    }
    return labelled(lines, warnings)


def _header(samples: Sequence[Sample]) -> str:
    """The first line of a single column might have been an observation."""
    single = [each for each in samples if len(each.columns) == 1 and each.header_row]
    rows = dict.fromkeys(f"row {each.header_row}, {format_quoted(each.column)}" for each in single)
    return f"{' and '.join(rows)}, is taken as the column's name" if rows else ""


def _parameter_lines(result: FitResult) -> dict[str, str]:
    if isinstance(result.distribution, Distribution):
        presentation = shown(law_of(result.distribution))
        numbers, note = presentation.stated_parameters, presentation.note
    else:
        given = result.distribution.parameters
        ends = ("a", "b") if (given.get("a", 0), given.get("b", 1)) != (0, 1) else ()
        numbers, note = {name: given[name] for name in ("samples", "m", "n", *ends) if name in given}, ""
    settings = (f"{name} = {_setting(x)}" for name, x in numbers.items() if isinstance(x, int | Fraction))
    return {"Parameters": ", ".join(settings), "Note": note}


def _setting(value: object) -> str:
    """A parameter, cut short if it is as long as F(stopped_at)."""
    text = format_exact(value)
    return f"{float(value):.8g}" if isinstance(value, Fraction) and len(text) > 14 else text


def _statistic(result: FitResult) -> str:
    text, exact = f"{result.statistic:.8g}", result.exact_statistic
    is_simple = isinstance(exact, Fraction) and Fraction(text) != exact and exact.denominator < 10**6
    return f"{text} = {exact}" if is_simple else text


def size_in_words(result: FitResult) -> str:
    """Of a simulated test."""
    if result.distribution.is_bootstrap:
        return "about as often as the level says; the test's size is not exact, since this is a bootstrap"
    return "no more often than the level says; over random seeds, the test's size is exact"


def _critical_lines(result: FitResult) -> dict[str, str]:
    critical = result.critical_value
    if result.method == "simulated":
        return {
            "Critical value": f"about {float(critical):.2g} (simulated; reject when T is greater)",
            "False alarms": size_in_words(result),
        }
    local = getattr(critical, "local_level", None)
    return {
        "Critical value": f"{critical.value} ({critical.rule}; size {critical.size:.6g})",
        "Local level": f"{local:.6g}" if local else "",
    }


def _textbook(result: FitResult) -> str:
    if (textbook := result.textbook) is None:
        return ""
    return (
        f"T = {textbook.statistic:.8g} and p-value {pvalue_in_full(textbook, 6)}, if rounding is ignored, "
        "as other software does"
    )


def _meaning(outcome: Outcome) -> str:
    if len(outcome.samples) > 1:
        claim = f"one distribution for {'both' if len(outcome.samples) == 2 else 'all the'} samples"
    elif outcome.family:
        claim = f"{'an' if outcome.family[0] in 'aeiou' else 'a'} {outcome.family} distribution"
    else:
        claim = "this distribution"
    if doubts_in_words(outcome.result):
        return ""
    if outcome.result.reject:
        return f"These data are not consistent with {claim}. {pair_in_words(outcome.result)}".strip()
    return f"These data are consistent with {claim}; that does not prove it."


def result_record(result: FitResult) -> dict[str, Any]:
    record = result.to_dict()
    record["critical_value"] = critical_record(result.critical_value)
    record["distribution"] = distribution_record(result.distribution)
    return record


def outcome_record(outcome: Outcome, warnings: Sequence[str]) -> dict[str, Any]:
    record, samples, textbook = result_record(outcome.result), outcome.samples, outcome.result.textbook
    names = ("statistic", "pvalue", "pvalue_is_bound", "method", "pvalue_interval")
    record["textbook"] = textbook and {name: getattr(textbook, name) for name in names}
    record["hypothesis"] = outcome.hypothesis
    record["samples"] = [sample.description for sample in samples]
    record["columns"] = [
        {"sample": number} | vars(column)
        for number, sample in enumerate(samples, 1)
        for column in sample.columns
    ]
    return record | {"reading": reading_notes(*samples), "warnings": list(warnings)}
