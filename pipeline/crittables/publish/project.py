"""A new project, whose DVC pipeline builds and publishes its owner's own spec."""

import datetime
import os
import shlex
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from crittables import __version__
from crittables.common import arguments
from crittables.common.files import write_all
from crittables.common.resources import resource

# Each file, and its template.
_FILES = {
    "spec.toml": "spec.toml",
    "dvc.yaml": "stages.yaml",
    ".gitignore": "gitignore",
    "README.md": "README.md",
}
_WORKFLOW = {".github/workflows/pages.yml": "pages.yml"}
_ARCHIVES = (".whl", ".tar.gz", ".zip")


def start_project(folder: Path, source: str | None) -> list[str]:
    """Returns the names of the files. If one of them is there already, none is written."""
    source = arguments.web_address("--source", source) if source is not None else ""
    if "${" in source:
        raise ValueError("--source cannot hold '${', which a workflow would read as an expression")
    files = _FILES | (_WORKFLOW if source else {})
    if taken := [name for name in files if os.path.lexists(folder / name)]:
        raise ValueError(
            f"{folder} already has {', '.join(taken)}; nothing was written, so choose another folder"
        )
    for parent in (parent for name in files for parent in (folder / name).parents):
        if os.path.lexists(parent) and not parent.is_dir():
            raise ValueError(f"{parent} must be a folder, but it is a file or a broken link")

    templates = Environment(
        loader=FileSystemLoader(resource("site/templates/project")),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    requirement = f"crittables[pipeline] @ {'' if source.endswith(_ARCHIVES) else 'git+'}{source}"
    context = {
        "today": datetime.date.today(),
        "version": __version__,
        "install": source and f"pip install {shlex.quote(requirement)}",
    }
    for name in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
    write_all(
        {folder / name: templates.get_template(each).render(context).encode() for name, each in files.items()}
    )
    return list(files)
