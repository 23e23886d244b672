"""The site's static files. Its JavaScript modules are joined into one classic script."""

import posixpath
import re
import shutil

from crittables.common.resources import resource
from crittables.publish.site.rendering import Renderer

_COMMENT = re.compile(r"^ *(?://[^\n]*|/\*\*(?:(?!\*/).)*\*/)\n", re.MULTILINE | re.DOTALL)
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|function\*?|async function) (\w+))", re.MULTILINE)
# Text and regular expressions, which are kept; or a last comment, or spaces beside punctuation, which go.
_SPARE = re.compile(
    r"""("[^"]*"|'[^']*'|/(?![ /=])(?:\\.|[^/])+/)| // .*| (?=[=<>?:*&|{}(\[]|[-+/] )|(?<=[=<>?:*&|{},;]) """
    r"|(?<= [-+/]) (?![-+/])"
)


def _compact(line: str) -> str:
    """A line with a template is left alone, since templates nest."""
    return line.strip() if "`" in line else _SPARE.sub(lambda match: match[1] or "", line.strip())


def _function_body(name: str, source: str) -> str:
    """A module with named imports and exported declarations, as a function that returns its exports."""

    def imported(match: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
        return f'const {match[1]} = use("{target}");'

    source = _IMPORT.sub(imported, _COMMENT.sub("", source))
    lines = [_compact(line) for line in _EXPORT.sub("", source).splitlines() if line]
    return "\n".join([*lines, f"return{{{','.join(_EXPORT.findall(source))}}};"])


def write_static(site: Renderer) -> None:
    folder = resource("site/static")
    for source in (*folder.glob("*.css"), *folder.glob("*.svg")):
        shutil.copyfile(source, site.path(f"static/{source.name}"))
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*.js"))
    modules = {name: _function_body(name, (folder / name).read_text(encoding="utf-8")) for name in names}
    site.render("static/calculator.js", "calculator.js", modules=modules)
