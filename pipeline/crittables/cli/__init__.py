"""The command line. Only the command that is run is imported, so that the others cost nothing."""

import os
import sys
from collections.abc import Collection, Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from crittables import __version__
from crittables.cli.support.datasets import INTERRUPTED, TERMINATED, CutShortError
from crittables.cli.support.files import cause_of
from crittables.cli.support.help import Command
from crittables.cli.support.streams import forgiving_streams
from crittables.common.interrupts import has_abandoned_work
from crittables.common.progress import telling_activity

# Each is the function of its name, in the module of its name.
_COMMANDS = {
    "table": "Print a table of critical values, or write it for a paper.",
    "value": "Print one critical value, with its rejection rule.",
    "probability": "Print the p-value of a statistic.",
    "power": "Print a test's power, or the sample size that it needs.",
    "simulate": "Print a simulated table, such as Anderson–Darling's, where none is proved.",
    "test": "Test your data against a distribution, or compare two samples.",
    "band": "Write a confidence band for your data's distribution function.",
    "init": "Start a project that builds and publishes your own tables.",
    "build": "Compute the tables of a spec file, as Parquet and CSV.",
    "verify": "Check every value of such a dataset.",
    "publish": "Render a dataset as a website and a PDF book.",
}


def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    if version or context.invoked_subcommand is None:
        print(f"crittables {__version__}" if version else context.get_help())
        raise typer.Exit


def _app(loaded: Collection[str]) -> typer.Typer:
    """A command that is not loaded is only listed."""
    app = typer.Typer(
        help="Proved critical values for goodness-of-fit statistics of the Kolmogorov–Smirnov kind.",
        epilog="Each command has its own --help, which ends with examples.",
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback(invoke_without_command=True)(_start)
    for name, summary in _COMMANDS.items():
        module = import_module(f"{__name__}.{name}") if name in loaded else None
        add = app.command(name, cls=Command, short_help=summary, epilog=getattr(module, "EXAMPLES", None))
        add(getattr(module, name) if module else lambda: None)
    return app


def __getattr__(name: str) -> Any:
    if name == "app":
        return _app(_COMMANDS)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def _fail(message: object, status: int) -> int:
    print(f"error: {' '.join(str(message).split())}", file=sys.stderr)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status: 1 for a fault that `verify` found, 2 for bad input, 3 for work cut short."""
    with forgiving_streams() as losses:
        status = _run(arguments)
        sys.stdout.flush()
        if losses and status in (0, 1):
            return _fail(f"standard output could not be written: {losses[0].strerror}", status or 2)
    if status in (INTERRUPTED, TERMINATED) and arguments is None and has_abandoned_work():
        os._exit(status)  # an orderly exit would wait for the compiler
    return status


def _run(arguments: Sequence[str] | None) -> int:
    words = sys.argv[1:] if arguments is None else arguments
    try:
        with telling_activity():
            app = _app([word for word in words if word in _COMMANDS][:1])
            status = typer.main.get_command(app).main(arguments, "crittables", standalone_mode=False)
    except typer.TyperException as error:
        return _fail(getattr(error, "format_message", error.__str__)(), 2)
    except ValueError as error:
        return _fail(error, 2)
    except OSError as error:
        return _fail(cause_of(error), 2)
    except (ArithmeticError, CutShortError) as error:
        return _fail(error, 3)
    except MemoryError:
        return _fail("there is not enough memory for this", 3)
    except KeyboardInterrupt:
        return INTERRUPTED
    return status or 0
