"""The pages around the tables: statistics, guide, overviews and downloads."""

import datetime
import shutil
import zipfile
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from pathlib import Path

from crittables.common.output import blaming, write_file
from crittables.common.resources import resource
from crittables.dataset.package import MANIFEST, Dataset
from crittables.dataset.readme import write_readme
from crittables.publish import wording
from crittables.publish.bibliography import GLOSSARY, REFERENCES, Reference
from crittables.publish.citation import Citation, column_dictionary
from crittables.publish.examples import ALPHA, EXAMPLES, MEAN_LIFE, Reading
from crittables.publish.figures import stored_figures
from crittables.publish.misprints import erratum_anchor
from crittables.publish.plots import Plot
from crittables.publish.questions import CASES, groups_of
from crittables.publish.reliability import what_was_checked
from crittables.publish.sheets import Section
from crittables.publish.site import lookup
from crittables.publish.site.papers import papers_of
from crittables.publish.site.planning import plans, power_tables
from crittables.publish.site.rendering import Renderer
from crittables.publish.site.scripts import write_static
from crittables.publish.site.search import ADVICE, search_record
from crittables.publish.site.snippets import snippets_of
from crittables.publish.statistics import Statistic
from crittables.verification.verify import Verification

_ARCHIVE = "crittables-dataset.zip"
_LICENCE_AT_HAND = "CC0-1.0"  # the one whose text comes with the package
_TABLES_IN_A_LIST = 100


def write_statistic(site: Renderer, statistic: Statistic, plots: Sequence[Plot]) -> None:
    for plot in plots:
        for suffix, svg in (("", plot.svg), ("-dark", plot.dark_svg)):
            write_file(site.path(f"statistics/{statistic.name}/{plot.name}{suffix}.svg"), svg)
    site.render(statistic.address, "statistic.html", statistic=statistic, plots=plots, most=_TABLES_IN_A_LIST)


def write_guide(site: Renderer, sections: Sequence[Section], readings: Mapping[str, list[Reading]]) -> None:
    site.render("guide/index.html", "guide.html", examples=EXAMPLES, cases=CASES, sections=sections)
    site.render("guide/sample-size.html", "sample-size.html", plans=plans(), tables=power_tables(sections))
    for example in EXAMPLES:
        context = {"readings": readings[example.name], "alpha": ALPHA, "mean_life": MEAN_LIFE}
        site.render(example.address, "example.html", example=example, **context)
        lines = list(zip_longest(*example.samples.values(), fillvalue=""))
        site.render(f"guide/{example.name}.csv", "sample.csv", columns=example.samples, lines=lines)


def write_overviews(
    site: Renderer,
    dataset: Dataset,
    result: Verification,
    sections: Sequence[Section],
    statistics: Mapping[str, Statistic],
    citation: Citation,
    references: Sequence[Reference],
) -> None:
    checked, unchecked = what_was_checked(dataset, result, citation.ours)
    groups = groups_of(sections)
    site.render("tables/index.js", "data.js", data=lookup.catalogue(sections))
    site.render(
        "index.html",
        "home.html",
        examples=EXAMPLES,
        groups=groups,
        verification=result,
        schema_org=citation.schema_org(dataset.spec.tables[:_TABLES_IN_A_LIST], site.url, references),
    )
    in_order = _by_name([section for members in groups.values() for section in members])
    listed = {"groups_of": groups_of, "search_record": search_record, "advice": ADVICE}
    site.listing("tables/index.html", "tables.html", in_order, _TABLES_IN_A_LIST, **listed)
    site.render(
        "statistics/index.html",
        "statistics.html",
        statistics=list(statistics.values()),
        references=references,
    )
    site.render(
        "method.html",
        "method.html",
        verification=result,
        proof=wording.PROOF,
        checked=checked,
        unchecked=unchecked,
        digits=sorted(
            {table.rounding.of_critical_values for table in dataset.spec.tables if "alpha" in table.axes}
        ),
    )
    figures = stored_figures() | {"papers": papers_of(sections), "anchor_of": erratum_anchor}
    site.render("errata.html", "errata.html", **figures)
    site.render("papers.html", "papers.html", references=REFERENCES.values(), **figures)
    site.render("glossary.html", "glossary.html", terms=GLOSSARY)
    write_static(site)


def write_downloads(
    site: Renderer, dataset: Dataset, sections: Sequence[Section], citation: Citation
) -> None:
    for name in (MANIFEST, *(name for section in sections for name in section.table.files)):
        shutil.copyfile(dataset.folder / name, site.path(f"downloads/{name}"))
    if citation.credit.licence == _LICENCE_AT_HAND:
        shutil.copyfile(resource("tables/LICENSE"), site.path("downloads/LICENSE.txt"))
    else:
        site.render("downloads/LICENSE.txt", "LICENSE.txt")
    write_readme(site.folder / "downloads", dataset.spec, dataset.version)
    site.render("downloads/CITATION.cff", "CITATION.cff")
    site.render("downloads/SHA256SUMS.txt", "SHA256SUMS.txt")
    site.render("downloads/CITATION.bib", "CITATION.bib")
    _write_archive(site.folder / "downloads", citation.credit.date or citation.released)
    site.listing(
        "downloads/index.html",
        "downloads.html",
        _by_name(sections),
        _TABLES_IN_A_LIST,
        columns=column_dictionary(dataset.spec.tables),
        archive=site.folder / "downloads" / _ARCHIVE,
        snippets_of=snippets_of,
    )


def _write_archive(folder: Path, date: datetime.date) -> None:
    """Of all the files that the folder has so far. Their order and dates are fixed, and so are its bytes."""
    paths, day = sorted(folder.iterdir(), key=str), max(date, datetime.date(1980, 1, 1)).timetuple()[:6]
    with blaming(folder / _ARCHIVE), zipfile.ZipFile(folder / _ARCHIVE, "w") as archive:
        for path in paths:
            member = zipfile.ZipInfo(f"{Path(_ARCHIVE).stem}/{path.name}", min(day, (2107, 1, 1, 0, 0, 0)))
            member.compress_type, member.file_size = zipfile.ZIP_DEFLATED, path.stat().st_size
            member.create_system, member.external_attr = 3, 0o100644 << 16  # a plain file, as on Unix
            with path.open("rb") as source, archive.open(member, "w") as target:
                shutil.copyfileobj(source, target)


def _by_name(sections: Sequence[Section]) -> list[tuple[str, Section]]:
    return [(section.table.name, section) for section in sections]
