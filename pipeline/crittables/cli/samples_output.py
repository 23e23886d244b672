"""What `test` and `band` print and write."""

import math
import os
import shutil
import sys
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from crittables._arguments import shown, written
from crittables.cli.records import critical_record, json_text, law_record
from crittables.inference.result import FitResult

if TYPE_CHECKING:
    from crittables.inference.sample_band import SampleBand

_PLOT_SUFFIXES = (".png", ".svg", ".pdf")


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
        "Statistic": f"T = {statistic}, {result.where}",
        "p-value": f"{result.pvalue:.6g}",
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


def check_outputs(inputs: Sequence[str], plot: Path | None, out: Path | None = None) -> None:
    """Refuse, before any work, an output that cannot be written or would replace an input."""
    if plot is not None and plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise ValueError(f"--plot must end in {', '.join(_PLOT_SUFFIXES)}, not {shown(plot.name)}")
    if out is not None and out.suffix.lower() in (*_PLOT_SUFFIXES, ".xlsx", ".xls", ".parquet", ".json"):
        raise ValueError(f"--out writes CSV, so its name cannot end in {out.suffix}")
    for option, path in (("--plot", plot), ("--out", out)):
        if path is None:
            continue
        if path.is_dir():
            raise ValueError(f"{option} must name a file, but {path} is a folder")
        if not path.parent.is_dir():
            raise ValueError(f"{option}: there is no folder {path.parent}")
        if path.is_file() and any(_is_input(path, source) for source in inputs):
            raise ValueError(f"{option} would overwrite the input {path}")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise ValueError(f"{option}: no permission to write {path}")


def _is_input(path: Path, source: str) -> bool:
    with suppress(OSError):
        status = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(path.stat(), status)
    return False


def write_all(files: Mapping[Path, bytes]) -> None:
    """Write each file beside its place, and move them in only when all are whole."""
    with ExitStack() as stack:
        drafts = {}
        for path, content in files.items():
            if path.exists() and not path.is_file():  # a pipe or a device
                path.write_bytes(content)
                continue
            target = path.resolve()
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix=".draft-", dir=target.parent))
            drafts[target] = Path(folder, target.name)
            drafts[target].write_bytes(content)
            if target.exists():
                shutil.copymode(target, drafts[target])
        for target, draft in drafts.items():
            draft.replace(target)
