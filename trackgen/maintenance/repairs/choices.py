"""The repairs of a site, whole or partial, that are worth what they cost."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from trackgen.maintenance.line.jobs import Repair, spots_of
from trackgen.maintenance.repairs import candidates
from trackgen.maintenance.repairs.candidates import AT_ONCE, MOST_TRIALS, Undone, repair_leaving
from trackgen.maintenance.repairs.search import fewest_jobs
from trackgen.maintenance.repairs.trials import AfterRepair, Search, SiteWork


class Choice(NamedTuple):
    """A repair, which may be a partial one or none, and what it leaves."""

    repair: Repair
    after: AfterRepair


class ChoiceSearch:
    """Finds each repair within a budget that gives some train more than every cheaper one does."""

    def __init__(self, work: SiteWork, sleepers: float, tamps: float) -> None:
        self._work = work
        self._budget = (sleepers, tamps)
        self._kept: list[Choice] = []
        self._is_complete = candidates.are_all_considered(work)

    def run(self) -> Search[list[Choice]]:
        """Search from the fewest jobs up. Without a budget, only the whole repair is wanted."""
        whole = yield from fewest_jobs(self._work)
        if whole and self._budget == (math.inf, math.inf):
            return [self._choice(whole)]
        for with_as_many in (yield from candidates.by_number_of_jobs(self._work)):
            yield from self._try(with_as_many)
        if whole and _is_within(whole, *self._budget):
            self._keep(whole)
        return [
            Choice(Repair(each.repair.jobs, self._is_complete), each.after) for each in self._kept
        ]

    def _try(self, choices: Sequence[Undone]) -> Search[None]:
        """Check some choices, the most hopeful first, until none of the rest can be worth it."""
        work = self._work
        waiting = list(filter(self._may_be_worth_it, choices))
        yield from candidates.check_parts(work, waiting, longest=2)
        waiting.sort(key=lambda undone: sorted(candidates.best_hope(work, undone)), reverse=True)
        while waiting := list(filter(self._may_be_worth_it, waiting)):
            if self._kept and work.trials > 2 * MOST_TRIALS:
                self._is_complete = False
                return
            batch, waiting = waiting[:AT_ONCE], waiting[AT_ONCE:]
            yield list(map(spots_of, batch))
            for undone in batch:
                self._keep(repair_leaving(work, undone))

    def _may_be_worth_it(self, undone: Undone) -> bool:
        repair = repair_leaving(self._work, undone)
        if not _is_within(repair, *self._budget):
            return False
        return not self._is_outdone(repair, candidates.best_hope(self._work, undone))

    def _is_outdone(self, repair: Repair, speeds: Sequence[float]) -> bool:
        """Whether a choice that costs no more already gives every train at least some speeds."""
        for other, after in self._kept:
            is_as_fast = all(has >= hope for has, hope in zip(after.speeds, speeds, strict=True))
            if is_as_fast and _is_within(other, repair.sleepers, repair.tamps):
                return True
        return False

    def _keep(self, repair: Repair) -> None:
        choice = self._choice(repair)
        if not self._is_outdone(repair, choice.after.speeds):
            self._kept.append(choice)

    def _choice(self, repair: Repair) -> Choice:
        return Choice(repair, self._work.after(spots_of(repair.jobs)))


def _is_within(repair: Repair, sleepers: float, tamps: float) -> bool:
    return repair.sleepers <= sleepers and repair.tamps <= tamps
