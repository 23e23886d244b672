"""datapackage.json (Data Package, version 2): writing it, and opening a dataset through it."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crittables import __version__
from crittables.common.formatting import format_slug
from crittables.common.output import write_file
from crittables.dataset.credit import Credit
from crittables.dataset.schema import FORMAT_VERSION
from crittables.dataset.spec import Spec, parse_spec
from crittables.dataset.table import Table

MANIFEST = "datapackage.json"
SOFTWARE = "crittables"
CREATOR = "The crittables developers"
KEYWORDS = ("statistics", "goodness of fit", "critical values", "Kolmogorov-Smirnov", "Rényi", "censoring")
_MEDIA_TYPES = {"parquet": "application/vnd.apache.parquet", "csv": "text/csv"}
_CSV_DIALECT = {
    "header": True,
    "delimiter": ",",
    "lineTerminator": "\n",
    "quoteChar": '"',
    "doubleQuote": True,
}


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return "sha256:" + hashlib.file_digest(file, "sha256").hexdigest()


def table_schema(table: Table) -> dict[str, Any]:
    fields = [
        {"name": column.name, "type": column.type, "description": column.description}
        | ({} if column.nullable else {"constraints": {"required": True}})
        for column in table.columns
    ]
    return {"fields": fields, "primaryKey": table.primary_key}


def name_of(spec: Spec) -> str:
    return format_slug(spec.title) or "tables"


def _properties(credit: Credit) -> dict[str, Any]:
    licence = {"name": credit.licence} | ({"path": credit.licence_url} if credit.licence_url else {})
    properties = {
        "id": credit.doi_url,
        "homepage": credit.url,
        "version": credit.version,
        "contributors": [{"title": name, "roles": ["creator"]} for name in credit.authors],
        "licenses": credit.licence and [licence],
    }
    return {name: value for name, value in properties.items() if value}


def write_manifest(folder: Path, spec: Spec, rows: Mapping[str, int], code: str | None) -> None:
    resources = [
        {
            "name": file.lower(),
            "type": "table",
            "title": table.title,
            "description": f"{table.description} {table.rounding_in_words}".strip(),
            "path": file,
            "format": (suffix := file.rpartition(".")[2]),
            "mediatype": _MEDIA_TYPES[suffix],
            # Frictionless 5 counts no bytes in Parquet, and then takes a stated size for an error.
            **({"encoding": "utf-8", "bytes": (folder / file).stat().st_size} if suffix == "csv" else {}),
            **({"dialect": _CSV_DIALECT} if suffix == "csv" else {}),
            "hash": checksum(folder / file),
            "rows": rows[table.name],
            "grid": table.grid_hash,
            "schema": table_schema(table),
        }
        for table in spec.tables
        for file in table.files
    ]
    manifest = {
        "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
        "name": name_of(spec),
        "title": spec.title,
        "description": spec.description or f"Tables computed and proved by crittables {__version__}.",
        **_properties(spec.credit),
        "keywords": KEYWORDS,
        "sources": [{"title": f"{SOFTWARE}, the software that computed the tables", "version": __version__}],
        "resources": resources,
        "crittables": {
            "format_version": FORMAT_VERSION,
            "version": __version__,
            "code": code,
            "spec": spec.record,
        },
    }
    write_file(folder / MANIFEST, json.dumps(manifest, indent=1, ensure_ascii=False) + "\n")


@dataclass(frozen=True)
class Dataset:
    folder: Path
    spec: Spec
    version: str  # of the crittables that built it
    resources: Mapping[str, Mapping[str, Any]]  # by file name
    code: str | None = None  # the fingerprint of the numerical code that made it, if that is known
    licences: Sequence[str] = ()  # that its files state; up to 1.3.0, CC0 whatever the spec

    def is_intact(self, file: str) -> bool:
        """Whether it is there, as the build wrote it."""
        path = self.folder / file
        return path.is_file() and self.resources.get(file, {}).get("hash") == checksum(path)

    def rows(self, table: Table) -> int:
        return int(self.resources[table.files[0]]["rows"])


def open_dataset(folder: Path) -> Dataset:
    path = folder / MANIFEST
    if not path.is_file():
        raise ValueError(
            f"{folder} is not a dataset, since it has no {MANIFEST}; make one with 'crittables build'"
        )
    try:
        manifest = json.loads(path.read_bytes())
        ours = manifest["crittables"]
        if ours["format_version"] != FORMAT_VERSION:
            raise ValueError(f"it has format version {ours['format_version']}; upgrade crittables to read it")
        resources = {resource["path"]: resource for resource in manifest["resources"]}
        spec = parse_spec(ours["spec"], is_built=True)
        licences = [str(each["name"]) for each in manifest.get("licenses", ())]
        return Dataset(folder, spec, str(ours["version"]), resources, ours.get("code"), licences)
    except (KeyError, TypeError, AttributeError):
        raise ValueError(f"{path} was not written by crittables, or is damaged") from None
    except ValueError as error:
        raise ValueError(f"cannot read {path}: {error}") from None


def files_of(folder: Path) -> list[str]:
    """The files of the dataset in this folder, if it holds one."""
    try:
        return [MANIFEST, *(file for table in open_dataset(folder).spec.tables for file in table.files)]
    except ValueError:
        return []
