"""The PDF, read back."""

import re
import unicodedata

import polars as pl
from pypdf import PdfReader

from crittables.publish.book import chapters as book
from publish.reading_pdf import BODY_TOP, blocks_of, check_book, overflows, runs_of


def opened(made):
    return PdfReader(made.site / "crittables.pdf")


def letters(words):
    return "".join(unicodedata.normalize("NFKC", words).split())


def titles(outline):
    return [title for item in outline for title in (titles(item) if isinstance(item, list) else [item.title])]


def test_it_prints_exactly_the_selected_rows_under_the_sites_numbers(edition):
    selected = set()
    for table in (table for table in edition.spec.tables if table.printed is not None):
        frame = pl.read_parquet(edition.dataset / table.files[0])
        for row in frame.iter_rows(named=True):
            if all(
                row[k] in [x if isinstance(x, str) else float(x) for x in v] for k, v in table.printed.items()
            ):
                selected.add((table.name, *row.values()))
    assert check_book(edition.site) == selected


def test_a_line_stands_for_the_rows_in_which_no_test_can_reject(edition):
    (lines,) = (lines for page in opened(edition).pages for name, lines in blocks_of(page) if name == "5.1")
    assert list(map(" ".join, lines)) == ["No test can reject at α ≤ 0.05 in the rows n = 3 to 4."]


def test_nothing_overflows(edition, hostile):
    assert overflows(edition.site / "crittables.pdf") == []
    assert overflows(hostile.site / "crittables.pdf") == []


def test_it_has_contents_bookmarks_and_running_heads(edition):
    reader = opened(edition)
    marks, contents = titles(reader.outline), reader.pages[1].extract_text()
    for heading in ("1. Stopped at a time", "9. bands", "References"):
        assert heading in marks
        assert heading in contents
    assert letters("Table 1.7: two-sided, a = 0, b = 0.3") not in map(letters, marks)
    assert letters("Table 1.8: two-sided, a = 0, b = 0.3") in map(letters, marks)
    assert "On the site and in the dataset only: 6. kac" in contents
    continued = next(page for page in reader.pages if "(continued)" in page.extract_text())
    head = [words for _, y, words in runs_of(continued) if y > BODY_TOP]
    assert head == ["3. Too long for one page", "Table 3.1"]


def test_chapters_follow_the_sites_order_of_questions(classic_site):
    listed = re.findall(r">Table (\d+)\. <bdi>", (classic_site / "tables/index.html").read_text("utf-8"))
    marks = titles(PdfReader(classic_site / "crittables.pdf").outline)
    assert [match[1] for mark in marks if (match := re.match(r"(\d+)\. ", mark))] == listed
    assert {"How to use these tables", "Errata of other tables and papers"} <= set(marks)


def test_formulas_are_text_and_fonts_are_typsts_own(edition):
    pages = opened(edition).pages
    assert "sup" in (first := letters("".join(page.extract_text() for page in pages)))
    assert "a≤F(x)≤b" in first
    fonts = {font["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()}
    assert all(any(name in font for name in ("Libertinus", "NewCM", "DejaVuSansMono")) for font in fonts)


def test_rows_come_in_fives(edition):
    page = next(page for page in opened(edition).pages if "3.1" in dict(blocks_of(page)))
    heights = {words: y for x, y, words in runs_of(page) if x < 70 and words.isdigit()}
    gaps = [heights[str(n)] - heights[str(n + 1)] for n in range(1, 12)]
    assert [n for n, gap in enumerate(gaps, 1) if gap > min(gaps) + 1] == [5, 10]


def test_a_users_title_stays_text(hostile):
    reader, (table,) = opened(hostile), hostile.spec.tables
    assert reader.metadata.title == hostile.spec.title
    assert reader.metadata.author is None
    assert f"1. {table.title}" in titles(reader.outline)
    everything = letters("".join(page.extract_text() for page in reader.pages))
    for words in (
        hostile.spec.title.partition("表")[0],
        hostile.spec.description,
        table.title,
        table.description,
    ):
        assert letters(words) in everything


def test_a_selection_too_large_for_a_book_is_cut_short_and_says_so(publish_spec, monkeypatch):
    monkeypatch.setattr(book, "_MOST_ENTRIES", 2 * book._ENTRIES_FOR_A_CAPTION)
    made = publish_spec('[[table]]\nname = "bands"\nkind = "band"\nn = "1..3"\nlevel = 0.9\n')
    pages = opened(made).pages
    assert [number for page in pages for number, _ in blocks_of(page)] == ["1.1", "1.2"]
    assert "this chapter stops early" in pages[1].extract_text()
    promised = [
        "the book" in (made.site / f"tables/bands/band-kolmogorov_n-{n}.html").read_text() for n in (2, 3)
    ]
    assert promised == [True, False]
