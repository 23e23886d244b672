"""How an edition is described to readers and machines: citation, column dictionary and schema.org."""

import datetime
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from crittables.dataset.package import CREATOR, KEYWORDS, MANIFEST, SOFTWARE, Dataset, name_of
from crittables.dataset.schema import Column
from crittables.dataset.spec import EDITIONS, load_spec
from crittables.dataset.table import Table
from crittables.publish.bibliography import Reference

RELEASE_DATES = {
    **{"1.0.0": "2026-12-20", "1.1.0": "2026-12-20", "1.2.0": "2026-12-21", "1.3.0": "2026-12-24"},
    "1.4.0": "2026-12-25",
}
_SUMMARY = f"Tables for goodness-of-fit tests, computed and proved by {SOFTWARE}."


class Citation:
    """Of the tables, from what their spec states; and of the software, which alone is surely ours."""

    def __init__(self, dataset: Dataset, site_url: str | None = None) -> None:
        self._dataset, self.credit = dataset, dataset.spec.credit
        self.title, self.name, self.url = (
            dataset.spec.title,
            name_of(dataset.spec),
            self.credit.url or site_url,
        )
        self.software, self.software_version, self.developers = SOFTWARE, dataset.version, CREATOR
        self.released = datetime.date.fromisoformat(
            RELEASE_DATES.get(dataset.version, max(RELEASE_DATES.values()))
        )

    @cached_property
    def edition(self) -> str | None:
        """The name of the project's own edition that this is, as of this release or an earlier one."""
        spec = self._dataset.spec
        for name in EDITIONS if self.credit.authors in ((), (CREATOR,)) else ():
            ours = load_spec(name, is_built=True)
            if spec.title == ours.title and all(
                entry in ours.record["table"] for entry in spec.record["table"]
            ):
                return name
        return None

    @property
    def ours(self) -> bool:
        """Only then do the papers, the errata and the guide belong to it."""
        return self.edition is not None

    @property
    def text(self) -> str:
        credit, year = self.credit, f"({self.credit.date.year if self.credit.date else 'n.d.'})"
        work = self.title + (f", version {credit.version}" if credit.version else "")
        opening = f"{'; '.join(credit.authors)} {year}. {work}" if credit.authors else f"{work} {year}"
        made = f"Data set, computed with {SOFTWARE} {self.software_version}"
        return f"{opening}. {made}. {credit.doi_url or self.url or ''}".strip()

    @property
    def software_text(self) -> str:
        return f"{CREATOR} ({self.released.year}). {SOFTWARE}, version {self.software_version}. Software."

    def schema_org(
        self, listed: Sequence[Table], url: str | None, references: Iterable[Reference]
    ) -> dict[str, Any]:
        """Without the site's `url`, addresses are relative. The data package has the files not `listed`."""
        downloads = f"{url or ''}downloads"
        spec, resources = self._dataset.spec, self._dataset.resources
        credit, developers = self.credit, {"@type": "Organization", "name": CREATOR}
        files = [
            {
                "@type": "DataDownload",
                "name": name,
                "contentUrl": f"{downloads}/{name}",
                "encodingFormat": resources[name]["mediatype"],
                "contentSize": f"{(self._dataset.folder / name).stat().st_size} B",
                "sha256": resources[name]["hash"].removeprefix("sha256:"),
            }
            for table in listed
            for name in table.files
        ]
        package = {
            "name": MANIFEST,
            "contentUrl": f"{downloads}/{MANIFEST}",
            "encodingFormat": "application/json",
        }
        software = {
            "@type": "SoftwareApplication",
            "name": SOFTWARE,
            "softwareVersion": self.software_version,
        }
        stated = {
            "url": self.url,
            "identifier": credit.doi_url,
            "version": credit.version,
            "datePublished": str(credit.date or ""),
            "creator": [{"name": name} for name in credit.authors],  # a spec does not say which are people
            "license": credit.licence_url or credit.licence,
        }
        return {
            "@context": "https://schema.org",
            "@type": "Dataset",
            "name": spec.title,
            "description": f"{spec.description} {_SUMMARY}".strip(),
            **{name: value for name, value in stated.items() if value},
            "isBasedOn": software | {"author": developers},
            "keywords": KEYWORDS,
            "citation": [reference.text for reference in references],
            "variableMeasured": [
                {"@type": "PropertyValue", "name": column.name, "description": column.description}
                for column in column_dictionary(spec.tables)
            ],
            "distribution": [{"@type": "DataDownload"} | package, *files],
        }


def column_dictionary(tables: Iterable[Table]) -> dict[Column, str]:
    """Every column, with the families that have it if its name has another meaning elsewhere."""
    users: dict[Column, set[str]] = {}
    for table in tables:
        for column in table.columns:
            users.setdefault(column, set()).add(table.family.family if table.family else table.kind.title)
    names = [column.name for column in users]
    return {
        column: ", ".join(sorted(users[column])) if names.count(column.name) > 1 else ""
        for column in sorted(users, key=lambda column: names.index(column.name))
    }
