"""Publishing a dataset: the book, the site around it, and the downloads."""

import shutil
from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path

from crittables._output import locked_output
from crittables._resources import resource
from crittables.dataset.package import MANIFEST, Dataset, open_dataset
from crittables.dataset.schema import LICENSE, REJECTION_RULE
from crittables.dataset.verify import Verification
from crittables.papers.errata import ERRATA
from crittables.publish import lookup, wording
from crittables.publish.book import write_book
from crittables.publish.citation import Citation, column_dictionary
from crittables.publish.comparisons import comparisons
from crittables.publish.examples import ALPHA, EXAMPLES, MEAN_LIFE, Example, Reading
from crittables.publish.reliability import verified, what_was_checked
from crittables.publish.rendering import Renderer
from crittables.publish.sheets import Section, sections_of
from crittables.publish.statistics import Statistic, statistics_of
from crittables.publish.table_pages import write_section

BOOK = "crittables.pdf"
_TABLES_IN_A_LIST = 100
# The work of a statistic's plots, and of the book, in the time that so many cells take.
_PLOTS_COST, _BOOK_COST = 20_000, 200_000


def publish(
    folder: Path, out: Path, verification: Path | None, show: Callable[[str, float, float], None]
) -> int:
    """Returns the number of pages. `show` gets what is being done, the work done, and the total."""
    dataset = open_dataset(folder)
    if out.resolve().is_relative_to(folder.resolve()):
        raise ValueError(f"--out must lie outside the dataset {folder}, but it is {out}")
    show("verifying", 0, 1)
    result = verified(dataset, verification)
    sections, citation = sections_of(dataset), Citation(dataset)
    statistics = statistics_of(sections)
    rows = sum(dataset.rows(section.table) for section in sections)
    done, total = 0, rows + _PLOTS_COST * len(statistics) + _BOOK_COST

    def advance(text: str, work: int) -> None:
        nonlocal done
        done += work
        show(text, done, total)

    with locked_output(out, "site") as output:
        output.require_room(["index.html", BOOK])
        site = Renderer(
            output.staging,
            dataset=dataset,
            spec=dataset.spec,
            citation=citation,
            licence=LICENSE,
            rows=rows,
            book=output.staging / BOOK,
        )
        for statistic in statistics.values():
            _write_statistic(site, statistic)
            advance("plots", _PLOTS_COST)
        advance("the book", 0)
        readings = {example.name: example.readings(dataset, sections) for example in EXAMPLES}
        front = _front_matter(dataset, result, citation, readings)
        printed = write_book(site.path(BOOK), dataset, sections, front)
        advance("the book", _BOOK_COST)
        for section in sections:
            for cells in write_section(site, dataset, section, statistics, printed):
                advance(f"table {section.number} of {len(sections)}", cells)
        _write_guide(site, readings)
        _write_overviews(site, dataset, result, sections, statistics, citation)
        _write_downloads(site, dataset, sections)
        output.commit(last="index.html")
    return site.pages


def _front_matter(
    dataset: Dataset, result: Verification, citation: Citation, readings: Mapping[str, list[Reading]]
) -> dict[str, object]:
    checked, unchecked = what_was_checked(dataset, result)
    return {
        "title": dataset.spec.title,
        "description": dataset.spec.description,
        "author": citation.creator if citation.ours else None,
        "version": dataset.version,
        "citation": citation.text,
        "licence": LICENSE["title"],
        "checksum": result.dataset,
        "proof": wording.PROOF,
        "checked": checked,
        "unchecked": unchecked,
        "references": wording.REFERENCES,
        "designs": [
            [x.question, x.answer, str(found[0].sheet.section.number) if (found := readings[x.name]) else ""]
            for x in EXAMPLES
        ],
        "example": _life_test(next(x for x in EXAMPLES if "stopped_at" in x.options), readings),
    }


def _life_test(example: Example, readings: Mapping[str, list[Reading]]) -> dict[str, str]:
    result, end = example.result, example.law.parameters["b"]
    working = (
        f"The range ends at b = F({example.options['stopped_at']}) = {float(end):.5f}. Failures came at "
        f"{', '.join(map(str, example.samples['hours']))} hours, which gives T = {result.statistic:.5f}. "
    )
    if found := readings[example.name]:
        sheet, size, cell = found[-1]
        working += (
            f"The conservative neighbour is Table {sheet.number} ({sheet.caption}), whose entry for "
            f"n = {size} and α = {float(ALPHA)} is {cell.short}. "
        )
    working += f"The command below gives the exact value, {result.critical_value.value}. {result.verdict}"
    return {"story": example.story, "working": working, "command": example.value_command}


def _write_statistic(site: Renderer, statistic: Statistic) -> None:
    for plot in statistic.plots:
        for suffix, svg in (("", plot.svg), ("-dark", plot.dark_svg)):
            site.path(f"statistics/{statistic.name}/{plot.name}{suffix}.svg").write_bytes(svg.encode())
    site.render(statistic.address, "statistic.html", statistic=statistic, most=_TABLES_IN_A_LIST)


def _write_guide(site: Renderer, readings: Mapping[str, list[Reading]]) -> None:
    site.render("guide/index.html", "guide.html", examples=EXAMPLES)
    for example in EXAMPLES:
        context = {"readings": readings[example.name], "alpha": ALPHA, "mean_life": MEAN_LIFE}
        site.render(example.address, "example.html", example=example, **context)
        lines = list(zip_longest(*example.samples.values(), fillvalue=""))
        site.render(f"guide/{example.name}.csv", "sample.csv", columns=example.samples, lines=lines)


def _write_overviews(
    site: Renderer,
    dataset: Dataset,
    result: Verification,
    sections: Sequence[Section],
    statistics: Mapping[str, Statistic],
    citation: Citation,
) -> None:
    checked, unchecked = what_was_checked(dataset, result)
    catalogue = lookup.catalogue(sections)
    site.render("tables/index.js", "data.js", data=catalogue)
    site.render(
        "index.html",
        "home.html",
        examples=EXAMPLES,
        has_lookup=bool(catalogue),
        verification=result,
        schema_org=citation.schema_org(dataset.spec.tables[:_TABLES_IN_A_LIST]),
    )
    site.listing("tables/index.html", "tables.html", _by_name(sections), _TABLES_IN_A_LIST)
    site.render("statistics/index.html", "statistics.html", statistics=list(statistics.values()))
    site.render(
        "method.html",
        "method.html",
        verification=result,
        proof=wording.PROOF,
        checked=checked,
        unchecked=unchecked,
        digits=sorted({table.digits for table in dataset.spec.tables if "alpha" in table.axes}),
        references=wording.REFERENCES,
    )
    site.render("errata.html", "errata.html", errata=ERRATA)
    site.render("papers.html", "papers.html", references=wording.REFERENCES, **comparisons())
    for source in resource("site/static").glob("[!.]*"):
        shutil.copyfile(source, site.path(f"static/{source.name}"))


def _write_downloads(site: Renderer, dataset: Dataset, sections: Sequence[Section]) -> None:
    for name in (MANIFEST, *(name for section in sections for name in section.table.files)):
        shutil.copyfile(dataset.folder / name, site.path(f"downloads/{name}"))
    shutil.copyfile(resource("tables/LICENSE"), site.path("downloads/LICENSE.txt"))
    site.render("downloads/CITATION.cff", "CITATION.cff")
    site.render("downloads/SHA256SUMS.txt", "SHA256SUMS.txt")
    site.listing(
        "downloads/index.html",
        "downloads.html",
        _by_name(sections),
        _TABLES_IN_A_LIST,
        columns=column_dictionary(dataset.spec.tables),
        rule=REJECTION_RULE,
    )


def _by_name(sections: Sequence[Section]) -> list[tuple[str, Section]]:
    return [(section.table.name, section) for section in sections]
