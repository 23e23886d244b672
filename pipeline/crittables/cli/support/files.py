"""What a command checks of the files that it will write, and says of those that fail it."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from crittables.common.files import check_writable
from crittables.common.formatting import format_quoted

_PLOT_SUFFIXES = (".png", ".svg", ".pdf")


def check_outputs(inputs: Sequence[str], plot: Path | None, out: Path | None = None) -> None:
    """Refuse, before any work, an output that cannot be written or would replace an input."""
    if plot is not None and plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise ValueError(f"--plot must end in {', '.join(_PLOT_SUFFIXES)}, not {format_quoted(plot.name)}")
    if out is not None and out.suffix.lower() in (*_PLOT_SUFFIXES, ".xlsx", ".xls", ".parquet", ".json"):
        raise ValueError(f"--out writes CSV, so its name cannot end in {out.suffix}")
    for option, path in (("--plot", plot), ("--out", out)):
        if path is not None:
            if path.is_file() and any(_is_input(path, source) for source in inputs):
                raise ValueError(f"{option} would overwrite the input {path}")
            check_writable(option, path)


def _is_input(path: Path, source: str) -> bool:
    with suppress(OSError):
        status = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(path.stat(), status)
    return False


def cause_of(error: OSError) -> str:
    """A copy or a move names two files, and what fails it midway is the destination."""
    path = error.filename2 or error.filename
    return f"{path}: {error.strerror}" if path else error.strerror or str(error)
