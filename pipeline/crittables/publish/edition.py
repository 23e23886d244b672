"""Publishing a dataset: the book, the site around it, and the downloads."""

from collections.abc import Callable
from pathlib import Path

from crittables.common.output import locked_output
from crittables.dataset.package import open_dataset
from crittables.dataset.schema import LICENSE
from crittables.publish.book.chapters import write_book
from crittables.publish.book.front import front_matter
from crittables.publish.citation import Citation
from crittables.publish.examples import EXAMPLES
from crittables.publish.reliability import verified
from crittables.publish.sheets import sections_of
from crittables.publish.site import pages
from crittables.publish.site.rendering import Renderer
from crittables.publish.site.sitemap import site_url, write_sitemap
from crittables.publish.site.table_pages import write_section
from crittables.publish.statistics import statistics_of

BOOK = "crittables.pdf"
# The work of a statistic's plots, and of the book, in the time that so many cells take.
_PLOTS_COST, _BOOK_COST = 20_000, 200_000


def publish(
    folder: Path,
    out: Path,
    verification: Path | None,
    show: Callable[[str, float, float], None],
    url: str | None = None,
) -> int:
    """Returns the number of pages. `show` gets what is being done, the work done, and the total."""
    url = site_url(url) if url else None
    dataset = open_dataset(folder)
    if out.resolve().is_relative_to(folder.resolve()):
        raise ValueError(f"--out must lie outside the dataset {folder}, but it is {out}")
    show("verifying", 0, 1)
    result = verified(dataset, verification, show)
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
            url,
            dataset=dataset,
            spec=dataset.spec,
            citation=citation,
            licence=LICENSE,
            rows=rows,
            book=output.staging / BOOK,
        )
        for statistic in statistics.values():
            pages.write_statistic(site, statistic)
            advance("plots", _PLOTS_COST)
        advance("the book", 0)
        readings = {example.name: example.readings(dataset, sections) for example in EXAMPLES}
        front = front_matter(dataset, result, citation, readings)
        printed = write_book(site.path(BOOK), dataset, sections, front)
        advance("the book", _BOOK_COST)
        for section in sections:
            for cells in write_section(site, dataset, section, statistics, printed):
                advance(f"table {section.number} of {len(sections)}", cells)
        pages.write_guide(site, sections, readings)
        pages.write_overviews(site, dataset, result, sections, statistics, citation)
        pages.write_downloads(site, dataset, sections)
        if url:
            write_sitemap(site, url)
        output.commit(last="index.html")
    return len(site.pages)
