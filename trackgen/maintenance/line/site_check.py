"""The decisions on a line's sites, from its records alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice
from typing import NamedTuple

from trackgen.design.check.decision import Decision, DecisionRecord, decide_for_trains
from trackgen.design.check.results import PEAKS
from trackgen.design.check.worst_of import Mapper, Variants, decide_each
from trackgen.design.model.family import CaseFamily
from trackgen.errors import InputError
from trackgen.maintenance.line.site_variants import site_variants
from trackgen.maintenance.line.sites import Site, find_sites, pieces_of
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.line.transitions import cautions_of_track
from trackgen.maintenance.lists.records import LineRecords
from trackgen.progress import Progress, no_progress


@dataclass(frozen=True, eq=False)
class DecidedSite:
    """A site, and the decision on it."""

    site: Site
    decision: Decision

    @cached_property
    def record(self) -> DecisionRecord:
        """The decision as plain values."""
        return self.decision.record

    @property
    def needs_restriction(self) -> bool:
        """Whether it is restricted, or has a broken rail."""
        return self.decision.is_restricted or bool(self.site.breaks)

    def with_cautions(self, codes: Sequence[str]) -> "DecidedSite":
        """The same site with further cautions."""
        return replace(self, decision=self.decision.with_cautions(codes)) if codes else self


class SiteFindings(NamedTuple):
    """The decisions on some sites, and why each of those that could not be checked whole failed."""

    decided: list[DecidedSite]
    faults: dict[Site, str]


class SiteChecker:
    """Finds the sites in a line's records, and decides on all or some of them."""

    def __init__(self, family: CaseFamily, records: LineRecords) -> None:
        self.of_trains = [Surroundings(family, train, records) for train in family.trains]
        self.surroundings = self.of_trains[0]  # for all that does not depend on the train
        self.sites = find_sites(records.defects, self.surroundings)

    def decide(
        self, sites: Sequence[Site], progress: Progress = no_progress, mapper: Mapper = map
    ) -> SiteFindings:
        """Decide on some sites. One that cannot be checked stops no other."""
        faults: dict[Site, str] = {}
        variants: dict[Site, list[Variants]] = {}
        for site in sites:
            try:
                variants[site] = [site_variants(site, train) for train in self.of_trains]
            except InputError as error:
                faults[site] = error.reason
        # A site that is too large must not hide what its pieces would need on their own.
        pieces = [piece for site in faults for piece in pieces_of(site)]

        decided = []
        decide_places = partial(decide_each, peaks=PEAKS, progress=progress, mapper=mapper)
        decisions = decide_sites(list(variants.values()), decide_places)
        for site, decision in zip(variants, decisions, strict=True):
            codes = [code for defect in site.defects for code in defect.cautions]
            codes += cautions_of_track(site, self.of_trains)
            decided.append(DecidedSite(site, decision).with_cautions(codes))
            if decision.fault:
                faults[site] = decision.fault
                breaks = [defect for defect in site.defects[1:] if defect.kind == "break"]
                pieces += [site.with_only([defect]) for defect in breaks]

        if not pieces:
            return SiteFindings(decided, faults)
        for piece in self.decide(pieces, mapper=mapper).decided:
            if piece.record.is_restricted or piece.record.is_broken:
                decided.append(piece.with_cautions(["unchecked-nearby"]))
        return SiteFindings(decided, faults)


def decide_sites(
    sites: Sequence[Sequence[Variants]], decide_places: Callable[[list[Variants]], list[Decision]]
) -> list[Decision]:
    """The decision on each site, from each of its trains' variants. All are solved together."""
    decisions = iter(decide_places(list(chain.from_iterable(sites))))
    return [decide_for_trains(list(islice(decisions, len(of_trains)))) for of_trains in sites]
