"""The site's static files. Its JavaScript modules are joined into one classic script."""

import posixpath
import re
import shutil

from crittables.common.resources import resource
from crittables.publish.site.rendering import Renderer
from crittables.samples.clock import CLOCK_TIME
from crittables.samples.files import vocabulary
from crittables.samples.suspects import CODE

_STANDALONE = ("search.js", "headings.js")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_COMMENT = re.compile(r"^ *(?://.*|/\*\*(?:[^*]|\*(?!/))*\*/)\n", re.MULTILINE)  # on lines of its own
_EXPORT = re.compile(r"^export (?=(?:const|class|function\*?|async function) (\w+))", re.MULTILINE)


def _function_body(name: str, source: str) -> str:
    """A module with named imports and exported declarations, as a function that returns its exports."""

    def imported(match: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
        return f'const {match[1]} = use("{target}");'

    source = _COMMENT.sub("", source)
    return (
        f"{_EXPORT.sub('', _IMPORT.sub(imported, source))}return {{ {', '.join(_EXPORT.findall(source))} }};"
    )


def _vocabulary() -> dict[str, object]:
    """That of the command's reader, for static/samples/vocabulary.js."""
    known = vars(vocabulary) | {"CLOCK_TIME": CLOCK_TIME, "CODE": CODE}
    return {
        "patterns": {name: each.pattern for name, each in known.items() if isinstance(each, re.Pattern)},
        "flags": vocabulary.FLAGS,
        "missing": sorted(vocabulary.MISSING),
        "rowNames": vocabulary.ROW_NAMES,
    }


def write_static(site: Renderer) -> None:
    folder = resource("site/static")
    for source in (*folder.glob("*.css"), *folder.glob("*.svg"), *map(folder.joinpath, _STANDALONE)):
        shutil.copyfile(source, site.path(f"static/{source.name}"))
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*.js"))
    modules = {
        name: _function_body(name, (folder / name).read_text(encoding="utf-8"))
        for name in names
        if name not in _STANDALONE
    }
    site.render("static/calculator.js", "calculator.js", modules=modules, vocabulary=_vocabulary())
