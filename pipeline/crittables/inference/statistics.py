"""The statistics of one sample, with one record for each."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from crittables.common.arguments import Number, choice, proportion
from crittables.common.arrays import Floats
from crittables.common.formatting import format_exact
from crittables.distributions import FAMILIES, KOLMOGOROV_SMIRNOV
from crittables.distributions.families.kac import KacLaw
from crittables.distributions.families.kuiper import KuiperLaw
from crittables.distributions.families.renyi import OVER, WEIGHT, RenyiLaw
from crittables.distributions.law import SupremumLaw
from crittables.inference.places import Place, Proof, at_an_observation, locate
from crittables.samples.designs import Design
from crittables.samples.observations import Observations
from crittables.simulation import statistics as of_many
from crittables.simulation.statistics import Levels

if TYPE_CHECKING:
    from crittables.inference.hypotheses import Hypothesis


class Shape(NamedTuple):
    """The side, the weight and the range. What is None follows from the design."""

    side: str = "two-sided"
    weight: str = "one"
    over: str | None = None
    a: Fraction = Fraction(0)
    b: Fraction | None = None

    @classmethod
    def checked(
        cls, side: str, weight: str = "one", over: str | None = None, a: Number = 0, b: Number | None = None
    ) -> "Shape":
        return cls(
            side,
            WEIGHT(weight),
            over and OVER(over),
            proportion("a", a),
            None if b is None else proportion("b", b),
        )

    def refuse_all_but(self, names: Collection[str], subject: str) -> None:
        for name, value in self._asdict().items():
            if name not in names and value != self._field_defaults[name]:
                raise ValueError(f"{name} does not apply to {subject}")


def _where_its_law_says(statistic: "Statistic", levels: Levels, design: Design) -> Place:
    law, count = statistic.law, len(design.failures)
    assert law
    at, before = (np.maximum.accumulate(each[0, :count]) for each in (levels.at, levels.before))
    if np.array_equal(at, before):
        supremum = law.supremum(at)
    else:  # where F jumps, each side looks at its own end of the jump
        sides = [
            (side, u)
            for side, u in (("greater", at), ("less", before))
            if statistic.shape.side in (side, "two-sided")
        ]
        found = (law.from_parameters(law.parameters | {"side": side}).supremum(u) for side, u in sides)
        supremum = max(found, key=lambda each: each.value)
    return locate(supremum, design.failures, None, design.stop if statistic.shape.b is None else None)


@dataclass(frozen=True)
class Statistic:
    names: tuple[str, ...]
    abilities: tuple[str, ...]  # of which a design needs one; see `Design.needs`
    values: Callable[["Statistic", Levels], Floats] | None  # on many samples at once, if it can be simulated
    family: type[SupremumLaw] | None = None  # of its proved distribution, for a given F and exact values
    title: str = ""  # if it has no family to describe it
    takes: tuple[str, ...] = ()  # the fields of `Shape` that may be set
    place: Callable[["Statistic", Levels, Design], Place] = _where_its_law_says
    is_circular: bool = False  # it does not depend on where a circle is cut
    shape: Shape = field(default_factory=Shape)
    law: SupremumLaw | None = field(default=None, compare=False)  # set by `ranging_over`

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def description(self) -> str:
        return self.law.description if self.law else self.title

    @property
    def is_plain(self) -> bool:
        """Kolmogorov and Smirnov's own, over all that was seen."""
        return self.family is RenyiLaw and self.is_quick and not self.shape.a and self.shape.b is None

    @property
    def is_quick(self) -> bool:
        """To simulate. The others allow for rounding only if its step is stated, and serve no fit."""
        is_unweighted = self.shape.weight == "one" and self.shape.over in (None, "F", "ranks")
        return is_unweighted and self.values not in (None, _one_by_one)

    def __call__(self, levels: Levels) -> Floats:
        assert self.values
        return (self.values if self.is_quick else _one_by_one)(self, levels)

    def shaped(self, shape: Shape) -> "Statistic":
        return replace(self, shape=shape)

    def parameters(self, design: Design) -> dict[str, Any]:
        if self.law:
            return self.law.parameters
        return design.parameters | {name: getattr(self.shape, name) for name in self.takes}

    def ranging_over(self, design: Design, level_at: Callable[[float], float]) -> "Statistic":
        """With its range set to what the design has seen of F."""
        if self.family is None:
            return self
        seen, end, (_, _, over, a, b) = design.share_seen(level_at), design.end_in_words, self.shape
        if (over := over or design.ranges[0]) not in design.ranges:
            raise ValueError(
                f"over must be {' or '.join(map(repr, design.ranges))} for this design ({design.description})"
            )
        if b is not None and b > seen:
            raise ValueError(f"b must be at most {end}, {format_exact(seen)}, since nothing later was seen")
        if b is None and a >= seen:
            raise ValueError(
                f"a must be less than {end}, but a = {format_exact(a)} and that is {format_exact(seen)}"
            )
        values = self.shape._replace(over=over, b=seen if b is None else b)._asdict()
        law = self.family.from_parameters(design.parameters | {name: values[name] for name in self.takes})
        return replace(self, shape=self.shape._replace(over=over), law=law)

    def proof(self, data: Observations, hypothesis: "Hypothesis", alpha: Fraction) -> Proof | None:
        return hypothesis.proof(data, self, alpha) if self.law else None


def _one_by_one(statistic: Statistic, levels: Levels) -> Floats:
    assert statistic.law
    failed = np.broadcast_to(np.diff(levels.heights) > 0, levels.at.shape)
    rows = zip(np.maximum.accumulate(levels.at, axis=1), failed, strict=True)
    return np.array([float(min(statistic.law.supremum(row[kept]).value, np.inf)) for row, kept in rows])


def _kolmogorov_smirnov(statistic: Statistic, levels: Levels) -> Floats:
    side, _, over, a, b = statistic.shape
    is_by_rank = over == "ranks" or (levels.is_complete and not a and b is None)  # the same, and quicker
    gaps = (of_many.over_ranks if is_by_rank else of_many.over_levels)(
        levels, a, Fraction(1) if b is None else b
    )
    return of_many.on_its_side(side, *gaps)


def _hall_wellner(statistic: Statistic, levels: Levels) -> Floats:
    gaps = (each.max(axis=1, initial=0) for each in of_many.hall_wellner(levels))
    return of_many.on_its_side(statistic.shape.side, *gaps)


def _where_hall_wellner(statistic: Statistic, levels: Levels, design: Design) -> Place:
    (upward,), (downward,) = of_many.hall_wellner(levels)
    is_upward = {"greater": True, "less": False}.get(statistic.shape.side, upward.max() >= downward.max())
    time = design.seen().times[0, (upward if is_upward else downward).argmax()]
    return at_an_observation(float(time), 1 if is_upward else -1)


def _of_family(
    law: type[SupremumLaw], values: Callable[[Statistic, Levels], Floats] | None = _one_by_one
) -> Statistic:
    takes = tuple(kind.name for kind in law.parameter_kinds if kind.name in Shape._fields)
    abilities = ("complete", *(need for need, name in (("count", "b"), ("time", "over")) if name in takes))
    return Statistic(
        (*law.also_called, law.family), abilities, values, law, takes=takes, is_circular=law.is_circular
    )


def _sum(
    names: tuple[str, ...], title: str, function: Callable[[Levels], Floats], is_circular: bool = False
) -> Statistic:
    def place(statistic: Statistic, levels: Levels, design: Design) -> Place:
        return Place(None, f"summed over {'the whole sample' if design.is_complete else 'all that was seen'}")

    abilities = ("complete",) if is_circular else ("complete", "count", "time")
    return Statistic(
        names, abilities, lambda _, levels: function(levels), None, title, (), place, is_circular
    )


_QUICK = {RenyiLaw: _kolmogorov_smirnov, KuiperLaw: lambda _, levels: of_many.kuiper(levels)}
_PLAIN = _of_family(RenyiLaw).names

# A test takes the first that has the name and serves its design.
STATISTICS = (
    *(
        _of_family(law, _QUICK.get(law, _one_by_one))
        for law in FAMILIES.values()
        if issubclass(law, SupremumLaw) and law.tests_a_given_law
    ),
    replace(_of_family(KacLaw, None), names=_PLAIN, abilities=("poisson",)),
    Statistic(
        _PLAIN,
        ("scattered",),
        _hall_wellner,
        title="Hall and Wellner's form of the Kolmogorov–Smirnov statistic, on Kaplan and Meier's estimate",
        takes=("side",),
        place=_where_hall_wellner,
    ),
    _sum(("anderson-darling",), "Anderson–Darling statistic A²", of_many.anderson_darling),
    _sum(("cramer-von-mises",), "Cramér–von Mises statistic W²", of_many.cramer_von_mises),
    _sum(("watson",), "Watson statistic U²", of_many.watson, is_circular=True),
)
_DESIGNS = {
    "complete": "a complete sample",
    "count": "one stopped at a failure count",
    "time": "one stopped at a time",
}


def statistic_names() -> list[str]:
    return list(dict.fromkeys(name for each in STATISTICS for name in each.names))


def name_among(name: object, names: list[str]) -> str:
    """A statistic's name may be spelt as in print, like Cramér–von-Mises."""
    spelt = name.replace("–", "-").replace("é", "e") if isinstance(name, str) else name
    return choice("statistic", spelt, names)


def statistics_named(name: str) -> list[Statistic]:
    chosen = name_among(name, statistic_names())
    return [each for each in STATISTICS if chosen in each.names]


def statistic_for(design: Design, name: str, shape: Shape) -> Statistic:
    named = statistics_named(name)
    statistic = next((each for each in named if design.needs in each.abilities), None)
    if statistic is None:
        served = ", or ".join(_DESIGNS[each] for each in named[0].abilities)
        raise ValueError(
            f"the statistic {named[0].name!r} needs {served}, but this test was {design.description}; "
            f"use {KOLMOGOROV_SMIRNOV!r}"
        )
    subject = (
        f"the statistic {statistic.name!r}"
        if statistic is named[0]
        else f"this design ({design.description})"
    )
    shape.refuse_all_but(statistic.takes, subject)
    return statistic.shaped(shape)
