"""The outcome of a test, as text and as JSON."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from crittables.cli.support.records import critical_record, json_text, law_record
from crittables.common.formatting import format_exact
from crittables.distributions import law_of
from crittables.inference.result import FitResult, pvalue_in_words
from crittables.samples.files import Sample


def result_text(
    result: FitResult, subject: Mapping[str, str], notes: Sequence[str], warnings: Sequence[str]
) -> str:
    """`subject` heads the report, and `notes` say how the file was read."""
    distribution, critical = law_of(result.distribution), result.critical_value
    settings = ", ".join(
        f"{name} = {_setting(value)}"
        for name, value in distribution.parameters.items()
        if isinstance(value, int | Fraction)
    )
    statistic = f"{result.statistic:.8g}"
    fraction = result.exact_statistic
    if isinstance(fraction, Fraction) and Fraction(statistic) != fraction and fraction.denominator < 10**6:
        statistic += f" = {fraction}"
    lines = {
        **subject,
        **({"Reading": "; ".join(notes)} if notes else {}),
        "Design": result.design,
        "Test": distribution.description,
        "Parameters": settings,
        **({"Note": note} if (note := distribution.note) else {}),
        "Statistic": f"T = {statistic}, {result.where}",
        "p-value": pvalue_in_words(result, 6),
        "Critical value": f"{critical.value} ({critical.rule}; size {critical.size:.6g})",
        **({"Local level": f"{local:.6g}"} if (local := getattr(critical, "local_level", None)) else {}),
        "Verdict": result.verdict,
    }
    labelled = [*lines.items(), *(("Warning", warning) for warning in warnings)]
    return "\n".join(f"{name:<16}{text}" for name, text in labelled)


def _setting(value: object) -> str:
    """A parameter, cut short if it is as long as F(stopped_at)."""
    text = format_exact(value)
    return f"{float(value):.8g}" if isinstance(value, Fraction) and len(text) > 14 else text


def result_json(
    result: FitResult, samples: Sequence[Sample], notes: Sequence[str], warnings: Sequence[str]
) -> str:
    names = (
        "statistic",
        "pvalue",
        "location",
        "where",
        "alpha",
        "reject",
        "verdict",
        "design",
        "pvalue_is_bound",
        "fitted",
    )
    record = {name: getattr(result, name) for name in names}
    record["critical_value"] = critical_record(result.critical_value)
    record["distribution"] = law_record(law_of(result.distribution))
    record["samples"] = [sample.description for sample in samples]
    record["columns"] = [
        {"sample": number} | vars(column)
        for number, sample in enumerate(samples, 1)
        for column in sample.columns
    ]
    return json_text(record | {"reading": list(notes), "warnings": list(warnings)})
