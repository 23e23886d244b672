"""The references that the docs, the site and the book cite, as "Steck 1971", and their glossary."""

import tomllib
from collections.abc import Iterable
from typing import NamedTuple

from crittables.common.formatting import format_slug
from crittables.common.resources import resource


class Reference(NamedTuple):
    name: str
    authors: str
    title: str
    journal: str
    place: str  # the volume and the pages
    doi: str = ""

    @property
    def year(self) -> str:
        return self.name[-4:]

    @property
    def anchor(self) -> str:
        return f"ref-{format_slug(self.name)}"

    @property
    def text(self) -> str:
        return f"{self.authors} ({self.year}). {self.title}. {self.journal} {self.place}."


_ENTRIES = tomllib.loads(resource("site/bibliography.toml").read_text(encoding="utf-8"))
REFERENCES = {name: Reference(name, **entry) for name, entry in _ENTRIES.items()}
GLOSSARY: dict[str, str] = tomllib.loads(resource("site/glossary.toml").read_text(encoding="utf-8"))


def cited_in(texts: Iterable[str]) -> list[Reference]:
    whole = " ".join(texts)
    return [reference for name, reference in REFERENCES.items() if name in whole]
