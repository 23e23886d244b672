"""What the commands share: help with options in groups and examples, and a note on a repeated option."""

import sys
from collections import Counter
from typing import Any

import typer
from typer.core import TyperCommand

OUTPUT = "Output"
_LAST = "Other options"


def option(group: str, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=group, show_default=False)


def flag(group: str, name: str, text: str) -> Any:
    return typer.Option(name, help=text, rich_help_panel=group)


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        values, _, given = self.make_parser(ctx).parse_args(args=list(args))
        for parameter, times in Counter(given).items():
            if times > 1 and not parameter.multiple and isinstance(last := values[parameter.name or ""], str):
                print(
                    f"note: {parameter.opts[0]} takes one value and was given {times} times, so only the "
                    f"last counts: {last!r}",
                    file=sys.stderr,
                )
        return super().parse_args(ctx, args)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            usual = "Arguments" if parameter.param_type_name == "argument" else _LAST
            if record := parameter.get_help_record(ctx):
                groups.setdefault(getattr(parameter, "rich_help_panel", None) or usual, []).append(record)
        for title in sorted(groups, key=lambda each: each == _LAST):
            with formatter.section(title):
                formatter.write_dl(groups[title])

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        """The lines stay as they are, so that they can be copied."""
        with formatter.section("Examples"):
            for line in (self.epilog or "").strip().splitlines():
                formatter.write(f"  {line}\n")
