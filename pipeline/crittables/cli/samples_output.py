"""What `test` and `band` print."""

import math
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING

from crittables._arguments import written
from crittables.cli.records import critical_record, json_text, law_record
from crittables.inference.result import FitResult

if TYPE_CHECKING:
    from crittables.inference.sample_band import SampleBand


@contextmanager
def reporting_warnings() -> Iterator[None]:
    """Print each warning as one line on standard error, unless the run fails."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        yield
    for message in dict.fromkeys(" ".join(str(each.message).split()) for each in caught):
        print(f"warning: {message}", file=sys.stderr)


def result_text(result: FitResult, subject: Mapping[str, str]) -> str:
    distribution, critical = result.distribution, result.critical_value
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
        "Design": result.design,
        "Test": distribution.description,
        "Parameters": settings,
        **({"Note": note} if (note := distribution._note) else {}),
        "Statistic": f"T = {statistic}, {result.where}",
        "p-value": f"{result.pvalue:.6g}" if result.pvalue >= 1e-300 else "below 1e-300",
        "Critical value": f"{critical.value} ({critical.rule}; size {critical.size:.6g})",
        "Verdict": result.verdict,
    }
    return "\n".join(f"{name:<16}{text}" for name, text in lines.items())


def _setting(value: object) -> str:
    """A parameter, cut short if it is as long as F(stopped_at)."""
    text = written(value)
    return f"{float(value):.8g}" if isinstance(value, Fraction) and len(text) > 14 else text


def result_json(result: FitResult) -> str:
    names = "statistic", "pvalue", "location", "where", "alpha", "reject", "verdict", "design"
    record = {name: getattr(result, name) for name in names}
    record["critical_value"] = critical_record(result.critical_value)
    return json_text(record | {"distribution": law_record(result.distribution)})


def band_csv(band: "SampleBand") -> str:
    """Numbers only, so no text of the user's can reach a spreadsheet. An unbounded end is left empty."""
    columns = (band.edges[:-1], band.edges[1:], band.counts, band.empirical, band.lower, band.upper)
    rows = (
        ",".join(repr(value).removesuffix(".0") if math.isfinite(value) else "" for value in row)
        for row in zip(*(column.tolist() for column in columns), strict=True)
    )
    return "\n".join(("x_from,x_to,count,empirical,lower,upper", *rows, ""))
