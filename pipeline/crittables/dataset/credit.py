"""Whose an edition is, and on what terms: the keys of a spec from which every citation is written."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from crittables.common import arguments
from crittables.common.formatting import format_quoted

CREDIT_KEYS = ("authors", "licence", "license", "version", "date", "doi", "url")
_DOI = re.compile(
    r"(?:doi:\s*|https?://(?:dx\.)?doi\.org/)?(10\.\d{4,9}(?:\.\d+)?/[^\s{}\\]+)", re.IGNORECASE
)
_IDENTIFIER = re.compile(r"[A-Za-z0-9.-]+")


@dataclass(frozen=True)
class Credit:
    """What the spec does not state is empty, and is claimed nowhere."""

    authors: tuple[str, ...] = ()
    licence: str = ""  # an SPDX identifier
    version: str = ""
    date: datetime.date | None = None
    doi: str = ""
    url: str = ""

    @property
    def licence_url(self) -> str:
        """Empty for a licence of the owner's own, which SPDX does not list."""
        is_listed = self.licence and not self.licence.startswith("LicenseRef-")
        return f"https://spdx.org/licenses/{self.licence}.html" if is_listed else ""

    @property
    def doi_url(self) -> str:
        return self.doi and f"https://doi.org/{quote(self.doi)}"


def credit_of(top: Mapping[str, Any], is_built: bool) -> Credit:
    if "licence" in top and "license" in top:
        raise ValueError("give licence or license, not both: they mean the same")
    licence, version = top.get("licence", top.get("license", "")), top.get("version", "")
    url = arguments.text("url", top.get("url", ""))
    return Credit(
        _authors(top.get("authors", [])),
        _licence(arguments.text("licence", licence), is_built),
        arguments.text("version", str(version) if type(version) is int else version),
        _date(top.get("date")),
        _doi(arguments.text("doi", top.get("doi", ""))),
        url and arguments.web_address("url", url),
    )


def _authors(given: object) -> tuple[str, ...]:
    names = (arguments.text("each author", name) for name in (given if isinstance(given, list) else [given]))
    return tuple(dict.fromkeys(filter(None, names)))


def _licence(given: str, is_built: bool) -> str:
    """SPDX's list grows, so the machine that opens a dataset may not know a licence that its builder did."""
    from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression

    if not given:
        return ""
    if _IDENTIFIER.fullmatch(given):
        try:
            return canonicalize_license_expression(given)
        except InvalidLicenseExpression:
            if is_built:
                return given
    raise ValueError(
        f'licence must be one SPDX identifier, such as "CC-BY-4.0" or "CC0-1.0", not {format_quoted(given)}; '
        'for terms of your own, write "LicenseRef-" and a name'
    )


def _date(value: object) -> datetime.date | None:
    try:
        return None if value is None else datetime.date.fromisoformat(str(value))
    except ValueError:
        raise ValueError(f"date must be a day such as 2026-01-31, not {format_quoted(value)}") from None


def _doi(given: str) -> str:
    match = _DOI.fullmatch(given)
    if given and not match:
        raise ValueError(f"doi must be '10.', a number, a slash and a name, not {format_quoted(given)}")
    return match[1] if match else ""
