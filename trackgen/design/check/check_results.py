"""The results of one case, and how far they use its limits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from trackgen.design.check import results, strength, terms
from trackgen.design.check.results import LIMITED, PEAKS
from trackgen.design.check.terms import Peak
from trackgen.design.model.case import Case


class PeakPlace(NamedTuple):
    """Where a peak acts, and where the train's position 0 then stands, both in m."""

    at: float
    train: float
    turned: bool  # whether the train was turned round


class Utilisation(NamedTuple):
    """How far one limit is used. Both sizes are in SI units."""

    limit: str  # its key in [limits]
    result: str  # the name of the largest result to which it applies
    value: float
    allowed: float

    @property
    def ratio(self) -> float:
        """The result over its limit. Above 1, the limit is exceeded."""
        return self.value / self.allowed


@dataclass(frozen=True, eq=False)
class CheckResults:
    """What a case's train does to its track.

    Attributes:
        peaks: by name, in N and m.
        places: where each peak acts. A continuous foundation has none.
    """

    case: Case
    peaks: Mapping[str, float]
    places: Mapping[str, PeakPlace] = field(default_factory=dict)

    @cached_property
    def values(self) -> dict[str, float]:
        """The parameters, the peaks and all that follows from them, by name and in SI units."""
        formulas = results.formulas(self.case.ballast.method)
        return terms.derive(known_terms(self.case) | dict(self.peaks), formulas.values())

    def sources(self, name: str) -> tuple[str, ...]:
        """A term, and every term that it is found from in this case."""
        return results.sources(name, self.case.ballast.method)

    def largest(self, limit: str) -> tuple[str, float]:
        """The name and the size of the largest result to which a key of `[limits]` applies."""
        sizes = {}
        for term in LIMITED[limit]:
            if term.only_if_any and term.name not in self.values:
                sizes[term.name] = 0.0
            else:
                sizes[term.name] = abs(self.values[term.name])
        name = max(sizes, key=sizes.__getitem__)
        return name, sizes[name]

    def place(self, name: str) -> PeakPlace | None:
        """Where a result acts, if it follows from a single peak."""
        places = {self.places[source] for source in self.sources(name) if source in self.places}
        return places.pop() if len(places) == 1 else None

    @cached_property
    def utilisations(self) -> list[Utilisation]:
        """One for each limit that the case gives."""
        limits = self.case.limits.items()
        return [Utilisation(limit, *self.largest(limit), allowed) for limit, allowed in limits]

    @cached_property
    def governing(self) -> Utilisation | None:
        """The limit that is used most. None if no limit applies to any result of this case."""
        applying = [each for each in self.utilisations if each.result in self.values]
        return max(applying, key=lambda each: each.ratio, default=None)

    @property
    def worst_ratio(self) -> float:
        """The largest utilisation, or 0 without limits."""
        return self.governing.ratio if self.governing else 0.0

    @property
    def passed(self) -> bool:
        """Whether every limit holds."""
        return self.worst_ratio <= 1

    @property
    def holding(self) -> set[str]:
        """The keys of the limits that hold."""
        return {each.limit for each in self.utilisations if each.ratio <= 1}

    def scaled_to(self, other: Case) -> Self:
        """The results of the same case at another speed, with each peak in proportion to the load.

        That is exact on track that is linear. Where a gap closes, a sleeper lifts or unequal wheels
        strike a joint, it is only an estimate.
        """
        scale = other.load_factor / self.case.load_factor
        peaks = {name: value * scale for name, value in self.peaks.items()}
        return type(self)(other, peaks, self.places)


def known_terms(case: Case) -> dict[str, float]:
    """The terms that are known before the train is moved, by name and in SI units."""
    known = case.parameters | {
        "expansion": strength.EXPANSION,
        "wheel": case.traffic.vehicle.heaviest,
        "dynamic_factor": case.load_factor,
        "stress_factor": case.traffic.dynamic_factor.on_stress,
    }
    if case.dip is not None:
        known["dip"] = case.dip
    return known


def limited_peaks(cases: Iterable[Case]) -> tuple[Peak, ...]:
    """The peaks that the cases' limits depend on. The deflection is always among them."""
    needed = {"deflection_max"}
    for case in cases:
        for limit in case.limits:
            for term in LIMITED[limit]:
                needed.update(results.sources(term.name, case.ballast.method))
    return tuple(peak for peak in PEAKS if peak.name in needed)
