"""What site/static/search.js knows of each table, and its advice where no table serves."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from crittables.dataset.schema import PROBABILITY
from crittables.publish.questions import sources_of, topic_words
from crittables.publish.sheets import Section, phrase


def _runs(values: Sequence[Any]) -> list[list[float]]:
    """Evenly spaced values as [first, last, step], so that a long axis is short."""
    runs: list[list[Any]] = []
    for value in values:
        if runs and runs[-1][2] in (0, value - runs[-1][1]):
            runs[-1][1:] = value, value - runs[-1][1]
        else:
            runs.append([value, value, 0])
    return [[float(each) for each in run] for run in runs]


def search_record(section: Section) -> dict[str, Any]:
    """Its `words` find it besides the text that the list shows."""
    table = section.table
    words = [
        table.name,
        *topic_words(table),
        *sources_of(section),
        *(law.description for law in section.laws),
    ]
    words += [
        phrase(key.name, value)
        for key in table.keys
        if key.type == "string"
        for value in table.axes[key.name]
    ]
    words += ["two-sided"] * ("side" not in table.axes) + ["one sample"] * {"m", "samples"}.isdisjoint(
        table.axes
    )
    words += ["p-values"] * (table.kind is PROBABILITY) + ["scaled"] * bool(table.scale)
    return {
        "number": section.number,
        "title": table.title,
        "words": " ".join(dict.fromkeys(words)),
        "down": section.down,
        "axes": {key.name: _runs(table.axes[key.name]) for key in table.keys if key.type != "string"},
    }


class Advice(NamedTuple):
    words: str  # any of which calls for it
    text: str
    command: str = ""
    link: tuple[str, str] | None = None  # an address and its text


_PASTE = "index.html#your-data", "Test your data in the page"
ADVICE = (
    Advice(
        "weibull gamma gumbel logistic loglogistic rayleigh pareto laplace extreme",
        "If the distribution's parameters were known beforehand, the Kolmogorov–Smirnov test serves "
        "it like any other. If they were estimated from the same data, no proved table exists, and the "
        "p-value is simulated.",
        "crittables test FILE --dist weibull --fit",
        _PASTE,
    ),
    Advice(
        "anderson darling cramer mises cvm ad watson",
        "The Anderson–Darling, Cramér–von Mises and Watson statistics of one sample have no proved table. "
        "The command simulates one, for a given or a fitted distribution.",
        "crittables simulate anderson-darling --fit normal --n 10..30",
    ),
    Advice(
        "shapiro wilk jarque bera chi chisquare chisquared",
        "That test is not of the Kolmogorov–Smirnov kind, and has no table here. Lilliefors's "
        "test also tells "
        "whether data are normal.",
        "crittables test FILE --dist normal --fit",
        _PASTE,
    ),
    Advice(
        "misprint errata erratum typo error mistake wrong correction dagger",
        "A dagger † marks each entry that another printed table has wrong.",
        link=("errata.html", "See the errata, which list the misprints"),
    ),
)
