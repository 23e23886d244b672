"""Publishing a dataset: the book, the site around it, and the downloads."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from operator import call
from pathlib import Path
from typing import Any, NamedTuple

from crittables.common import arguments, workers
from crittables.common.output import locked_output, write_file
from crittables.crossing import tiers
from crittables.dataset.package import MANIFEST, Dataset, checksum, open_dataset
from crittables.dataset.schema import CRITICAL
from crittables.printing.pages import typeset
from crittables.publish import wording
from crittables.publish.bibliography import REFERENCES, Reference, cited_in
from crittables.publish.book.chapters import chapters_of
from crittables.publish.book.front import front_matter
from crittables.publish.citation import Citation
from crittables.publish.examples import EXAMPLES, Reading
from crittables.publish.plots import Plot, most_ordinary, plots_of
from crittables.publish.questions import sources_of
from crittables.publish.reliability import verified, what_was_checked
from crittables.publish.sheets import Section, sections_of
from crittables.publish.site import pages
from crittables.publish.site.rendering import Renderer
from crittables.publish.site.sitemap import site_url, write_sitemap
from crittables.publish.site.table_pages import write_section
from crittables.publish.statistics import statistics_of
from crittables.verification.report import Verification

BOOK = "crittables.pdf"
_WORTH_WORKERS = 30_000  # cells; less is done sooner than workers start
_PLOTS_COST = 5_000  # of a statistic, in the time that so many cells take

Show = Callable[[str, float, float], None]  # gets what is being done, the work done, and the total


class _Edition:
    def __init__(self, dataset: Dataset, url: str | None) -> None:
        self.dataset, self.url, self.citation = dataset, url, Citation(dataset, url)
        self.sections = sections_of(dataset, marks_misprints=self.citation.ours)
        self.sheets = {sheet.number: sheet for section in self.sections for sheet in section.sheets.values()}
        self.statistics = statistics_of(self.sections)
        self.rows = sum(dataset.rows(section.table) for section in self.sections)

    def readings(self) -> dict[str, list[Reading]]:
        return {example.name: example.readings(self.dataset, self.sections) for example in EXAMPLES}

    def references(self, result: Verification) -> list[Reference]:
        """Anyone else's edition has only those that it cites."""
        if self.citation.ours:
            return list(REFERENCES.values())
        checked, _ = what_was_checked(self.dataset, result)
        return cited_in(
            [*(text for each in self.sections for text in sources_of(each)), *wording.PROOF, *checked]
        )

    def renderer(self, folder: Path, source: str | None) -> Renderer:
        shared = {"dataset": self.dataset, "spec": self.dataset.spec, "citation": self.citation}
        return Renderer(
            folder, self.url, self.citation.ours, **shared, source=source, rows=self.rows, book=folder / BOOK
        )


class _Job(NamedTuple):
    """What a worker needs to know. Its methods are the tasks."""

    folder: Path
    checksum: str  # since a worker may outlive the dataset in that folder
    out: Path
    url: str | None
    source: str | None

    @lru_cache(maxsize=1)  # noqa: B019
    def opened(self) -> tuple[_Edition, Renderer]:
        edition = _Edition(open_dataset(self.folder), self.url)
        return edition, edition.renderer(self.out, self.source)

    def chapters(self) -> list[dict[str, Any]]:
        edition, _ = self.opened()
        return chapters_of(edition.dataset, edition.sections)

    def plots(self, sheet: str, with_power: bool) -> list[Plot]:
        edition, _ = self.opened()
        return plots_of(edition.dataset, edition.sheets[sheet], with_power)

    def section(self, number: int, in_the_book: set[str]) -> list[str]:
        """Returns the addresses of its pages."""
        edition, site = self.opened()
        site.pages = []
        write_section(site, edition.dataset, edition.sections[number - 1], edition.statistics, in_the_book)
        return site.pages


def publish(
    folder: Path,
    out: Path,
    verification: Path | None,
    show: Show,
    url: str | None = None,
    source: str | None = None,
    jobs: int | None = None,
) -> int:
    """Returns the number of pages."""
    url, source = url and site_url(url), source and arguments.web_address("--source", source)
    cores = workers.worker_count(jobs)
    dataset = open_dataset(folder)
    if out.resolve().is_relative_to(folder.resolve()):
        raise ValueError(f"--out must lie outside the dataset {folder}, but it is {out}")
    show("verifying", 0, 1)
    result = verified(dataset, verification, show, cores)
    edition = _Edition(dataset, url)
    sections, citation = edition.sections, edition.citation
    references = edition.references(result)
    is_worth_workers = edition.rows + _PLOTS_COST * len(edition.statistics) > _WORTH_WORKERS

    def results(
        text: str, half: int, own: Callable[[], Any], tasks: Sequence[Callable[[], Any]]
    ) -> list[Any]:
        """Of this process's `own` task, which it does once the workers are busy, and then of theirs."""
        found = {}
        for number, each in workers.run(call, enumerate(tasks, 1), cores if is_worth_workers else 1):
            found[number] = each
            if 0 not in found:
                found[0] = own()
            show(text, half + (len(found) - 1) / len(tasks), 2)
        return [found[number] for number in sorted(found)]

    with locked_output(out, "site") as output, tiers.forced("balls"):
        output.require_room(["index.html", BOOK])
        job = _Job(folder.resolve(), checksum(folder / MANIFEST), output.staging, url, source)
        site = edition.renderer(output.staging, source)

        of_statistics = {name: most_ordinary(each.sheets).number for name, each in edition.statistics.items()}
        of_chapters = {str(each.number): _pictured(each) for each in sections}
        pictured = [
            sheet for sheet in dict.fromkeys([*of_statistics.values(), *of_chapters.values()]) if sheet
        ]
        drawing = (partial(job.plots, sheet, sheet in of_statistics.values()) for sheet in pictured)
        readings, chapters, *drawn = results(
            "plots and chapters", 0, edition.readings, [job.chapters, *drawing]
        )
        plots = dict(zip(pictured, drawn, strict=True))

        for chapter in chapters:
            shown = [plot for plot in plots.get(of_chapters[chapter["number"]], []) if plot.name != "power"]
            chapter["plots"] = list(map(vars, shown))

        def book() -> None:
            front = front_matter(dataset, sections, result, citation, readings, references)
            write_file(site.path(BOOK), typeset("book", front | {"chapters": chapters}))

        printed = {block["number"] for chapter in chapters for block in chapter["blocks"]}
        largest_first = sorted(sections, key=lambda section: -dataset.rows(section.table))
        writing = (partial(job.section, section.number, printed) for section in largest_first)
        _, *written = results("the book and the tables", 1, book, list(writing))
        site.pages += [address for addresses in written for address in addresses]

        for name, statistic in edition.statistics.items():
            pages.write_statistic(site, statistic, plots[of_statistics[name]])
        pages.write_guide(site, sections, readings)
        pages.write_overviews(site, dataset, result, sections, edition.statistics, citation, references)
        pages.write_downloads(site, dataset, sections, citation)
        if url:
            write_sitemap(site, url)
        output.commit(last="index.html")
    return len(site.pages)


def _pictured(section: Section) -> str:
    """The number of the sheet whose plots open its chapter, if it has any."""
    table = section.table
    has_plots = table.kind is CRITICAL and table.printed is not None and not section.by_count
    return most_ordinary(section.sheets.values()).number if has_plots else ""
