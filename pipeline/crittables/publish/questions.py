"""The questions that visitors come with, by which tables are grouped, found and recommended."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from crittables.dataset.schema import BAND, CRITICAL, POWER
from crittables.dataset.table import Table
from crittables.distributions.fitted import FittedLaw
from crittables.distributions.two_sample import TwoSampleLaw
from crittables.presentation import shown
from crittables.publish.sheets import Section


class Topic(NamedTuple):
    question: str  # the heading of the tables that name no group of their own
    words: str  # that a visitor might search for


# In the order in which groups are listed.
_TOPICS = {
    "complete": Topic("Does a complete sample follow a given distribution?", "complete goodness of fit"),
    "fitted": Topic(
        "Is it normal, or exponential, with estimated parameters?", "fitted unknown estimated parameters"
    ),
    "time": Topic(
        "Censored: a life test stopped at a fixed time", "censored censoring truncated reliability"
    ),
    "count": Topic("Censored: a life test stopped at a failure count", "censored censoring reliability"),
    "two": Topic("Do two samples differ?", "two samples groups compare"),
    "more": Topic("Do three or more samples differ?", "three several k samples groups compare"),
    "circle": Topic("Angles or times of day", "angles circular directions compass times of day"),
    "power": Topic("How many units do I need?", "power sample size planning hazard ratio"),
    "band": Topic("Confidence bands for a distribution function", "confidence bands intervals qq plot"),
    "poisson": Topic("The number of observations is a Poisson count", "poisson random sample size"),
    "range": Topic("Stressing one tail, or a part of the range", "tails weighted"),
}
_HIGHER_CRITICISM = {"weight": "sd", "side": "greater", "over": "ranks", "b": Fraction(1, 2)}


def _topics(table: Table) -> list[str]:
    """Those that apply, the most telling first."""
    law, axes = table.family, table.axes
    if law is None:
        return ["band"]
    is_weighted = axes.get("weight", ("one",)) != ("one",)
    may_be_stopped = not is_weighted and axes.get("b", (1,))[0] < 1
    applies = {
        "power": table.kind is POWER,
        "fitted": issubclass(law, FittedLaw),
        "circle": law.is_circular,
        "two": issubclass(law, TwoSampleLaw),
        "more": "samples" in axes,
        "poisson": table.size_name == "mean",
        "count": "r" in axes or (may_be_stopped and axes.get("over", ("ranks",)) == ("ranks",)),
        "time": may_be_stopped and "F" in axes.get("over", ()),
        "range": is_weighted or may_be_stopped or axes.get("a", (0,))[-1] > 0,
    }
    return [name for name in applies if applies[name]] or ["complete"]


def group_of(table: Table) -> str:
    return table.group or _TOPICS[_topics(table)[0]].question


def groups_of(sections: Sequence[Section]) -> dict[str, list[Section]]:
    """A group stands where the topic of its first table does."""
    groups: dict[str, list[Section]] = {}
    for section in sections:
        groups.setdefault(group_of(section.table), []).append(section)
    place = {name: list(_TOPICS).index(_topics(members[0].table)[0]) for name, members in groups.items()}
    return {name: groups[name] for name in sorted(groups, key=lambda name: (place[name], name))}


def sources_of(section: Section) -> list[str]:
    if section.table.kind is BAND:
        return ["Steck 1971, 4.2"]
    return list(dict.fromkeys(shown(law).source for law in section.laws))


def topic_words(table: Table) -> list[str]:
    return [_TOPICS[name].words for name in _topics(table)]


class Case(NamedTuple):
    """A question that has no worked example."""

    name: str  # of the family, mostly
    question: str
    statistic: str
    advice: str
    options: str  # of `crittables test`

    def sections(self, sections: Sequence[Section]) -> list[Section]:
        return [
            each for each in sections if each.table.kind is CRITICAL and _case_of(each.table) == self.name
        ]


def _case_of(table: Table) -> str:
    assert table.family
    is_higher_criticism = all(table.axes.get(name) == (value,) for name, value in _HIGHER_CRITICISM.items())
    return "higher-criticism" if is_higher_criticism else table.family.family


CASES = (
    Case(
        "lilliefors-normal",
        "Are my data normal?",
        "Lilliefors's test of normality",
        "It allows for the estimated mean and standard deviation. The ordinary table would give "
        "standardised data far too large a p-value.",
        "--dist norm --fit",
    ),
    Case(
        "lilliefors-exponential",
        "Are the lifetimes exponential, with an unknown mean?",
        "Lilliefors's test of the exponential distribution",
        "It takes a complete sample, or one that was stopped at a failure count. With a fitted mean and "
        "100 units, the ordinary 5% test rejects a true hypothesis only 0.55% of the time, and it loses "
        "power to match.",
        "--dist expon --fit",
    ),
    Case(
        "local-levels",
        "Do both tails matter, as in a Q–Q plot?",
        "the test of equal local levels",
        "It tests every ordered observation at the same level.",
        "--statistic local-levels",
    ),
    Case(
        "berk-jones",
        "Do both tails matter, and do you want a likelihood ratio?",
        "the Berk–Jones statistic",
        "It behaves much like equal local levels, and it gives Owen's confidence band.",
        "--statistic berk-jones",
    ),
    Case(
        "higher-criticism",
        "Are a few of many p-values too small?",
        "higher criticism",
        "It looks for an excess among the smaller half of them.",
        "--weight sd --side greater --over ranks --b 0.5",
    ),
    Case(
        "kuiper",
        "Are angles or times of day uniform?",
        "Kuiper's statistic",
        "It does not depend on where the circle is cut.",
        "--statistic kuiper --period 360",
    ),
    Case(
        "kuiper2",
        "Do two samples of angles differ?",
        "Kuiper's statistic for two samples",
        "It does not depend on where the circle is cut.",
        "--statistic kuiper --period 360 --group COLUMN",
    ),
    Case(
        "watson2",
        "Do two samples of angles differ all around the circle?",
        "Watson's statistic for two samples",
        "It adds up the differences, where Kuiper's takes only the two largest.",
        "--statistic watson --period 360 --group COLUMN",
    ),
    Case(
        "anderson-darling2",
        "Do two samples differ, perhaps in their tails?",
        "the Anderson–Darling statistic for two samples",
        "It adds up the squared differences, and gives those in the tails more weight.",
        "--statistic anderson-darling --group COLUMN",
    ),
    Case(
        "cramer-von-mises2",
        "Do two samples differ a little over a wide range?",
        "the Cramér–von Mises statistic for two samples",
        "It adds up the squared differences, where Smirnov's takes only the largest.",
        "--statistic cramer-von-mises --group COLUMN",
    ),
    Case(
        "birnbaum-hall",
        "Do three or more samples differ?",
        "Birnbaum and Hall's statistic",
        "Its tables are for samples of one size. The command also tests unequal ones, and offers "
        "Anderson–Darling's statistic.",
        "--statistic kolmogorov-smirnov --group COLUMN",
    ),
)
