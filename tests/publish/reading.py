"""Reads a published site back, and holds what it shows against the Parquet files, without the publisher."""

import math
import re
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from html.parser import HTMLParser
from itertools import takewhile
from urllib.parse import urlsplit
from xml.etree.ElementTree import TreeBuilder

import polars as pl

VOID = {"meta", "link", "input", "img", "source", "br"}
SOURCE = "https://example.org/source"
NAMES = {"α": "alpha", "λ": "mean"}
EVENTS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}
ABSENT = ("—", "+∞", "−∞", "none")


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, dict(attributes))
        if tag in VOID:
            self.tree.end(tag)

    def handle_endtag(self, tag):
        assert self.tree.end(tag).tag == tag, "tags are not nested"

    def handle_data(self, data):
        self.tree.data(data)


def parse(path):
    parser = _Parser()
    parser.feed(path.read_text(encoding="utf-8"))
    return parser.tree.close()


def text(element):
    return "" if element is None else " ".join("".join(element.itertext()).split())


def number(written):
    return Fraction(written.replace("−", "-"))


def broken_links(site):
    """Also ids that occur twice on a page, and pages that nothing links to."""
    ids, links = {}, set()
    for path in site.rglob("*.html"):
        elements = list(parse(path).iter())
        ids[path] = Counter(element.get("id") for element in elements if element.get("id"))
        targets = {element.get(name) for element in elements for name in ("href", "src", "srcset")}
        links |= {(path, target) for target in targets - {None}}
    faults = [f"{path}: two of #{name}" for path in ids for name, count in ids[path].items() if count > 1]
    reached = set()
    for path, link in links:
        url = urlsplit(link)
        target = (path.parent / url.path).resolve() if url.path else path
        reached |= {target} - {path}
        inside = not url.scheme and not link.startswith("/") and target.is_relative_to(site)
        if url.geturl() != SOURCE and (
            not inside
            or not target.is_file()
            or ("=" not in url.fragment and url.fragment not in ("", *ids.get(target, ())))
        ):
            faults.append(f"{path}: {link}")
    # A range whose rows all fall in one narrower range is only there to keep its address.
    lost = (
        path for path in set(ids) - reached if "-to-" not in path.name or path.with_suffix(".js").exists()
    )
    return faults + [f"{path}: nothing links to it" for path in lost if not is_aside(site, path)]


def is_aside(site, path):
    return path.relative_to(site).parts[0] in ("guide", "papers.html", "errata.html")


@lru_cache(maxsize=1)
def _frame(path):
    return pl.read_parquet(path)


def sheet_rows(site, page):
    """The Parquet rows that a page's address selects, by the documented rule."""
    pairs = re.findall(r"(?:^|_)([a-z_]+)-([^_]+)", page.stem)
    return _sheet_rows(site, page.parent.name, tuple(takewhile(lambda pair: "-to-" not in pair[1], pairs)))


@lru_cache(maxsize=1)
def _sheet_rows(site, name, pairs):
    frame = _frame(site / "downloads" / f"{name}.parquet")
    for key, value in ({"null_k": "1", "null_form": "max"} | dict(pairs)).items():
        if frame.schema.get(key) == pl.String:
            frame = frame.filter(pl.col(key) == EVENTS.get(value, value))
        elif key in frame.columns:
            frame = frame.filter(pl.col(key) == float(Fraction(value.replace("over", "/"))))
    return SheetRows(name, frame)


class SheetRows:
    def __init__(self, name, frame):
        self.name, self.frame, self._cells = name, frame, {}

    def check(self, down, across, row, heading, short, size="", full=""):
        """Asserts that one printed entry is right. Returns the row that it shows, or None for a gap."""
        down, across = (NAMES.get(name, name) for name in (down, across))
        across = "lehmann_k" if across == "k" else across
        if not self._cells:
            self._cells = {(x[down], x[across]): x for x in self.frame.iter_rows(named=True)}
        results = ("power", "probability", "critical_value")
        value, _, column = heading.rpartition("= ")[2].partition(" ")
        if heading == "critical value":
            record = next((x for key, x in self._cells.items() if key[0] == float(number(row))), None)
            column = "critical_value"
        else:
            record = self._cells.get((float(number(row)), float(number(value))))
            column = column or next(name for name in results if name in self.frame.columns)
        assert (record is None) == (short in ABSENT), (self.name, row, heading, short)
        if record:
            assert _is_right(record, column, short, size, full), (self.name, record, short, size, full)
            return self.name, *record.values()
        return None

    def check_powerless(self, line):
        """Asserts that no test can reject in the rows that a line of the book names. Returns those."""
        level, down, spans = re.fullmatch(r".* α ≤ (\S+) in the rows (\S+) = (.*)\.", line).groups()
        named = set()
        for ends in (span.split(" to ") for span in spans.split(", ")):
            within = pl.col(NAMES.get(down, down)).is_between(float(number(ends[0])), float(number(ends[-1])))
            rows = self.frame.filter(within, pl.col("alpha") <= float(level))
            assert rows["size"].sum() == 0, (self.name, line)
            named |= {(self.name, *row) for row in rows.iter_rows()}
        return named


def _is_right(record, column, short, size, full):
    truth, shown = Fraction(repr(record[column])), number(short)
    decimal, _, fraction = full.partition(" = ")
    atom = column == "critical_value" and record["atom"]
    if bool(size) != atom or (
        full and (number(decimal) != truth or fraction != ((atom and record["exact"]) or ""))
    ):
        return False
    if atom and abs(float(size) - record["size"]) > 0.00501 * record["size"]:
        return False
    if "/" in short:
        return atom and shown == Fraction(record["exact"])
    if shown == truth:
        return True
    unit = Fraction(10) ** Decimal(short.replace("−", "-")).as_tuple().exponent
    if unit > Fraction(1, 10**5):
        return False
    if atom or column in ("lower", "upper"):
        return 0 < (truth - shown if column == "lower" else shown - truth) < unit
    if column == "critical_value":  # the root is at most the dataset's value
        return shown - unit / 2 < truth <= shown + unit / 2
    return abs(shown - truth) < unit / 2


def check_local_level(entry, bracketed):
    assert 0.99 < float(bracketed.strip("()")) / math.exp(-float(entry)) < 1.00001, (entry, bracketed)


def sheet_pages(site):
    return sorted(path for path in site.glob("tables/*/*.html") if not re.match(r"index\.|from_", path.name))


def check_page(site, page):
    """Returns the rows that the page shows."""
    rows, shown = sheet_rows(site, page), set()
    for table in parse(page).iter("table"):
        down, across = re.match(
            r"(\S+) down, (?:hazard ratio )?(\S+) across", text(table.find("caption"))
        ).groups()
        _, *headings = map(text, table.find("thead/tr"))
        for label, *cells in table.find("tbody"):
            for heading, cell in zip(headings, cells, strict=True):
                short, size, full = (text(cell.find(tag)) for tag in ("span", "small", "samp"))
                if size.startswith("("):
                    check_local_level(short, size)
                    size = ""
                assert ("*" in text(cell)) == bool(size)
                shown.add(rows.check(down, across, text(label), heading, short or text(cell), size, full))
    return shown - {None}
