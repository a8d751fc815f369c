"""The check of a whole line: the verdict on each site, and the rows that could not be checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from trackgen.design.check.results import PEAKS
from trackgen.design.check.verdict import Verdict
from trackgen.design.check.worst_of import Mapper, is_restricted, judge_worst, urgency
from trackgen.errors import InputError, Notice
from trackgen.maintenance.line.line_file import LoadedLine
from trackgen.maintenance.line.site_cases import SiteCase, site_cases
from trackgen.maintenance.line.sites import Site, find_sites
from trackgen.maintenance.line.surroundings import LineSections, LineSurvey
from trackgen.maintenance.lists.records import BROKEN_RAIL, UncheckedRow
from trackgen.progress import Progress, no_progress
from trackgen.quoting import as_ranges


@dataclass(frozen=True, eq=False)
class SiteVerdict:
    """A site, with the verdict on the worst of its cases, and whether that has a surveyed D."""

    site: Site
    verdict: Verdict
    is_surveyed: bool

    @property
    def is_broken(self) -> bool:
        """Whether the rail is broken there."""
        return "break" in self.verdict.raised

    @property
    def is_restricted(self) -> bool:
        """Whether a speed below the line's must be posted."""
        return is_restricted(self.verdict)


@dataclass(frozen=True, eq=False)
class LineCheck:
    """All that the check of a line finds. Its sites are ranked, with the most urgent first."""

    loaded: LoadedLine
    sites: Sequence[SiteVerdict]
    unchecked: Sequence[UncheckedRow]
    notices: Sequence[Notice]

    @property
    def outcome(self) -> str:
        """The verdict on the whole line, which is the first that applies to any part of it."""
        outcomes = {each.verdict.outcome for each in self.sites}
        if "exceeded" in outcomes or any(each.is_broken for each in self.sites):
            return "exceeded"
        if self.unchecked or "unchecked" in outcomes:
            return "unchecked"
        return "review" if "review" in outcomes else "holds"

    @property
    def failed(self) -> bool:
        """Whether a row is unchecked, or a site is exceeded or broken."""
        return bool(self.unchecked) or self.outcome == "exceeded"


class LineChecker:
    """Finds the sites of a line, and checks all or some of them."""

    def __init__(self, loaded: LoadedLine) -> None:
        self._loaded = loaded
        self._sections = LineSections(loaded.lists.sections, loaded.case)
        self._survey = LineSurvey(loaded.lists.survey, loaded.keys.reach)
        self.sites = find_sites(loaded.lists.defects, self._sections)

    def check(self, progress: Progress = no_progress, mapper: Mapper = map) -> LineCheck:
        """Check every site. One that cannot be checked stops no other."""
        outcomes = self.judge(self.sites, progress, mapper)
        verdicts = [outcome for outcome in outcomes if isinstance(outcome, SiteVerdict)]
        unchecked = list(self._loaded.lists.unchecked)
        for site, outcome in zip(self.sites, outcomes, strict=True):
            if isinstance(outcome, InputError):
                unchecked += _unchecked_rows(site, outcome)
                verdicts += self._breaks_alone(site)

        verdicts.sort(key=_rank)
        unchecked.sort(key=lambda each: (not each.is_break, each.row.list != "defects", each.row))
        notices = [*self._loaded.notices, *self._notices()]
        return LineCheck(self._loaded, verdicts, list(dict.fromkeys(unchecked)), notices)

    def judge(
        self, sites: Sequence[Site], progress: Progress = no_progress, mapper: Mapper = map
    ) -> list[SiteVerdict | InputError]:
        """The verdict on each of some sites, or why it cannot be checked."""
        outcomes: dict[Site, SiteVerdict | InputError] = {}
        variants: dict[Site, list[SiteCase]] = {}
        for site in sites:
            try:
                variants[site] = site_cases(site, self._sections, self._survey)
            except InputError as error:
                outcomes[site] = error

        places = [[variant.case for variant in each] for each in variants.values()]
        for site, worst in zip(variants, judge_worst(places, PEAKS, progress, mapper), strict=True):
            if isinstance(worst, InputError):
                outcomes[site] = worst
            else:
                is_surveyed = SiteCase(worst.case, is_surveyed=True) in variants[site]
                outcomes[site] = SiteVerdict(site, worst, is_surveyed)
        return [outcomes[site] for site in sites]

    def _breaks_alone(self, site: Site) -> list[SiteVerdict]:
        """A broken rail must head the list, even if the damage round it cannot be solved."""
        if len(site.defects) == 1:
            return []
        alone = []
        for defect in site.defects:
            if defect.kind == "break":
                alone.append(replace(site, defects=[defect], track=defect.track, end=defect.start))
        return [outcome for outcome in self.judge(alone) if isinstance(outcome, SiteVerdict)]

    def _notices(self) -> list[Notice]:
        """Point out the rows for which something had to be taken for granted."""
        lists = self._loaded.lists
        rows: dict[str, set[int]] = {"outside_sections": set(), "on_any_track": set()}
        for site in self.sites:
            if lists.sections and not self._sections.touching(site.track, site.start, site.end):
                rows["outside_sections"].update(site.rows)
        if any(defect.track for defect in lists.defects):
            rows["on_any_track"] = {each.row.number for each in lists.defects if not each.track}
        return [Notice(key, rows=as_ranges(sorted(found))) for key, found in rows.items() if found]


def _rank(each: SiteVerdict) -> tuple[Any, ...]:
    return *urgency(each.verdict), each.site.track, each.site.start


def _unchecked_rows(site: Site, error: InputError) -> list[UncheckedRow]:
    reason = f"the site at {site.name} cannot be checked: {error}"
    if any(defect.kind == "break" for defect in site.defects):
        reason = f"{BROKEN_RAIL}, and {reason}"
    return [UncheckedRow(defect.row, reason, defect.position) for defect in site.defects]
