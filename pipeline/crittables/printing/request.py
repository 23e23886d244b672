"""What a user asks of a printed table, checked before any work is done."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from crittables.common import arguments
from crittables.common.files import check_writable
from crittables.common.formatting import format_quoted
from crittables.printing.grid import Printout
from crittables.printing.latex import as_latex
from crittables.printing.pages import as_html, as_pdf
from crittables.printing.text import as_markdown, as_text

DATA_SUFFIXES = (".csv", ".parquet")
_SUFFIXES = (*DATA_SUFFIXES, ".txt", ".md", ".tex", ".html", ".pdf")
_MOST_IN_A_PDF = 20_000  # cells; Typst holds them all in memory


@dataclass(frozen=True)
class Request:
    out: Path | None
    suffix: str
    across: Sequence[str]
    caption: str
    label: str
    booktabs: bool

    @classmethod
    def of(
        cls,
        out: str | os.PathLike[str] | None,
        across: str | Iterable[str] | None,
        caption: str | None,
        label: str | None,
        booktabs: bool,
    ) -> "Request":
        """Without a file, the table is plain text, or LaTeX if an option asks for that."""
        path, is_latex = None if out is None else Path(out), label is not None or booktabs
        suffix = path.suffix.lower() if path else ".tex" if is_latex else ".txt"
        if path:
            if suffix not in _SUFFIXES:
                raise ValueError(f"out must end in {', '.join(_SUFFIXES)}, not {format_quoted(path.name)}")
            check_writable("out", path)
        if is_latex and suffix != ".tex":
            raise ValueError(f"label and booktabs are for LaTeX, so out must end in .tex, not {suffix}")
        if suffix in DATA_SUFFIXES and (across or caption):
            raise ValueError(
                f"a {suffix} file has a row for each cell, so it takes neither across nor a caption"
            )
        if label is not None and not re.fullmatch(r"[A-Za-z0-9:._/+-]+", str(label)):
            raise ValueError(f"label may hold only letters, digits and :._/+-, not {format_quoted(label)}")
        names = ",".join(map(str, [across] if isinstance(across, str) else across or ())).replace("-", "_")
        keys = list(dict.fromkeys(names.replace(",", " ").casefold().split()))
        return cls(path, suffix, keys, arguments.text("caption", caption or "", 2000), label or "", booktabs)

    @classmethod
    def if_named(cls, out: str | os.PathLike[str] | None, *shaping: Any) -> "Request | None":
        """In Python, nothing is printed without a file."""
        if out is None and any(shaping):
            raise ValueError(
                "across, caption, label and booktabs shape a printed table; name its file with out"
            )
        return None if out is None else cls.of(out, *shaping)

    @property
    def is_plain_text(self) -> bool:
        return self.suffix in (".txt", ".md")

    def check_size(self, cells: int) -> None:
        if self.suffix == ".pdf" and cells > _MOST_IN_A_PDF:
            raise ValueError(
                f"a PDF handout holds at most {_MOST_IN_A_PDF:,} cells, not {cells:,}; write .tex or "
                ".html instead"
            )

    def layout(self, keys: Sequence[str], usual_down: str, usual_across: str) -> tuple[str, Sequence[str]]:
        """The key that runs down, and those that run across. `keys` has those with several values first."""
        across = [arguments.choice("each key of across", name, keys) for name in self.across] or [
            usual_across
        ]
        rest = [name for name in (usual_down, *keys) if name not in across]
        if not rest:
            raise ValueError("across names every key, and leaves none to run down the side")
        return rest[0], across

    def render(self, printout: Printout) -> bytes:
        printout = replace(printout, caption=self.caption)
        if self.suffix == ".pdf":
            return as_pdf(printout)
        if self.suffix == ".tex":
            return as_latex(printout, self.label, self.booktabs).encode()
        return {".txt": as_text, ".md": as_markdown, ".html": as_html}[self.suffix](printout).encode()
