"""The command `init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from crittables.cli.support.help import OUTPUT, option

EXAMPLES = """
crittables init my-tables
"""


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to start it.", show_default=False)],
    source: Annotated[
        str | None,
        option(
            OUTPUT,
            "URL",
            "The Git repository of crittables. It adds a workflow for GitHub Pages.",
            "--source",
        ),
    ] = None,
) -> None:
    """Start a project: a spec to edit, and a DVC pipeline that publishes it. Nothing is overwritten."""
    from crittables.publish.project import start_project

    print(f"Wrote {', '.join(start_project(folder, source))} in {folder}.")
    print("Put your name and your tables in spec.toml. Then, with DVC installed, run:\n")
    print(f"  cd {shlex.quote(str(folder))}\n  git init && dvc init && dvc repro")
