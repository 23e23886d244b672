"""Writing a site's files from its templates."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from crittables.common.output import write_file
from crittables.common.resources import resource
from crittables.dataset.table import stored
from crittables.presentation import shown
from crittables.printing.escapes import in_latex
from crittables.publish.addresses import slug
from crittables.publish.formulas import formula_tree, notation
from crittables.publish.numerals import format_label, size_text
from crittables.publish.sheets import kind_in_words, phrase, symbol
from crittables.publish.site.prose import with_citations, with_mathematics

_OUR_PAGES = ("guide/", "papers.html", "errata.html")


def _file_size(path: Path) -> str:
    count = path.stat().st_size
    return f"{count / 1e6:.1f} MB" if count >= 1e6 else f"{max(round(count / 1e3), 1)} kB"


def _yaml_string(text: str) -> str:
    """JSON's quoting is YAML's too, but for two characters that YAML takes only escaped."""
    quoted = json.dumps(text, ensure_ascii=False)
    return re.sub("[\ufffe\uffff]", lambda match: f"\\u{ord(match[0]):x}", quoted)


class Renderer:
    """Addresses are relative to the site's root; a template finds the way there in `root`."""

    def __init__(self, folder: Path, url: str | None, is_ours: bool, **shared: Any) -> None:
        self.folder, self.url, self._is_ours = folder, url, is_ours
        references = "papers.html" if is_ours else "statistics/index.html"
        self.pages: list[str] = []
        self._templates = Environment(
            loader=FileSystemLoader(resource("site/templates")),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
        )
        self._templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
        self._templates.globals |= shared | {"url": url, "ours": is_ours, "references_page": references}
        self._templates.globals |= {"phrase": phrase, "notation": notation, "is_aside": self.is_aside}
        self._templates.filters |= {
            "label": format_label,
            "slug": slug,
            "stored": stored,
            "symbol": symbol,
            "shown": shown,
            "size": size_text,
            "formula_tree": formula_tree,
            "file_size": _file_size,
            "thousands": "{:,}".format,
            "yaml_string": _yaml_string,
            "mathematics": with_mathematics,
            "cited": lambda text, root: with_citations(text, root + references),
            "kind": kind_in_words,
            "latex": in_latex,
            "quoted_url": lambda address: quote(address, safe="%:/?#[]@!$&'()*+,;="),
        }

    def is_aside(self, address: str) -> bool:
        """Such a page keeps its released address in anyone's edition, but only ours lead to it."""
        return not self._is_ours and address.startswith(_OUR_PAGES)

    def path(self, address: str) -> Path:
        path = self.folder / address
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def render(self, address: str, template: str, /, **context: Any) -> None:
        root = "../" * address.count("/")
        text = self._templates.get_template(template).render(context, address=address, root=root)
        write_file(self.path(address), text)
        if address.endswith(".html"):
            self.pages.append(address)

    def listing(
        self, address: str, template: str, named: Sequence[tuple[str, Any]], most: int, /, **context: Any
    ) -> None:
        """A list of `items`, continued on further pages that are named after their first item."""
        starts = range(0, len(named), most)
        folder = address.rpartition("/")[0]
        addresses = [address, *(f"{folder}/from_{named[start][0]}.html" for start in starts[1:])]
        around = [None, *addresses, None]
        for place, start in enumerate(starts):
            items = [item for _, item in named[start : start + most]]
            before, here, after = around[place : place + 3]
            self.render(str(here), template, items=items, before=before, after=after, **context)
