"""The options of the commands that print a table."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from crittables.cli.support.help import OUTPUT, flag, option
from crittables.common.files import write_all

if TYPE_CHECKING:
    from crittables.printing.request import Request

Values = list[str] | None
Out = Annotated[
    Path | None, option(OUTPUT, "FILE", "Write a .tex, .pdf, .html, .md, .txt, .csv or .parquet file.")
]
Across = Annotated[Values, option(OUTPUT, "KEYS", "The keys over the columns, such as a,alpha.")]
Caption = Annotated[str | None, option(OUTPUT, "TEXT", "Plain text in place of the title.")]
Label = Annotated[str | None, option(OUTPUT, "KEY", "LaTeX's label for the table.")]
Booktabs = Annotated[bool, flag(OUTPUT, "--booktabs", "Give LaTeX the rules of the package booktabs.")]


def items_of(texts: list[str]) -> list[str]:
    """A comma within parentheses belongs to a formula."""
    items: list[str] = []
    for part in (part for text in texts for part in text.strip("[] ").split(",")):
        is_within = items and items[-1].count("(") > items[-1].count(")")
        items.append(f"{items.pop()},{part}" if is_within else part)
    return [item.strip() for item in items if item.strip()]


def deliver(request: "Request", content: bytes) -> None:
    if request.out:
        write_all({request.out: content})
        print(f"Wrote {request.out}.")
    else:
        print(content.decode(), end="")
