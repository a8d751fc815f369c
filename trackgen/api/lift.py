"""The steps of `trackgen lift`."""

from collections.abc import Sequence
from functools import partial

from trackgen.api.line import refuse_without_register, sharing_work
from trackgen.design.model.case import UNNAMED
from trackgen.design.schema.case_reader import Source
from trackgen.errors import InputError
from trackgen.maintenance.line.line_check import LineCheck, LineChecker
from trackgen.maintenance.line.line_file import read_line
from trackgen.maintenance.lists.records import EVERY_TRACK, Extent
from trackgen.maintenance.register.appending import Signature
from trackgen.maintenance.register.entries import LIFTED, Entry, Event
from trackgen.maintenance.register.events import lifting
from trackgen.progress import Progress, no_progress
from trackgen.publish.recording import Recorded, needs_with_causes, record
from trackgen.quoting import MOST_PLACES, first_few, quoted


def run_lift(
    source: Source,
    ids: Sequence[str] | None,
    signature: Signature,
    progress: Progress = no_progress,
    jobs: int | None = None,
) -> Recorded:
    """Lift some entries, and impose whatever the lists still need in their places.

    Args:
        ids: those of the entries. None takes every one that may be lifted without being named.
    """
    loaded = read_line(source)
    refuse_without_register(loaded)
    checker = LineChecker(loaded)
    with sharing_work(checker, jobs) as mapper:
        checked = checker.check(progress, mapper)
    return record(checked, partial(_events, ids), signature)


def _events(ids: Sequence[str] | None, checked: LineCheck) -> list[Event]:
    register = checked.loaded.register
    assert register is not None
    wanted = list(dict.fromkeys(id.strip().upper() for id in ids or ()))
    lost = [Event(LIFTED, _lost_entry(id)) for id in wanted if id in register.missing]
    if ids is None:
        entries = _all_that_may_be_lifted(checked)
    else:
        entries = [_named(id, checked) for id in wanted if id not in register.missing]
    trains = checked.loaded.family.train_names
    return lost + lifting(entries, needs_with_causes(checked), register, trains)


def _named(id: str, checked: LineCheck) -> Entry:
    in_force = {each.entry.id: each.entry for each in checked.restrictions.in_force}
    if id not in in_force:
        known = first_few(list(in_force), MOST_PLACES) or "none"
        raise InputError(f"{quoted(id)} is not in force, so nothing was lifted. In force: {known}")
    return in_force[id]


def _all_that_may_be_lifted(checked: LineCheck) -> list[Entry]:
    """A broken rail must be named, and so must any entry if the lists cannot be trusted."""
    lists = checked.loaded.lists
    doubts = {
        "the inspection list has no rows": not (lists.defects or lists.skipped or lists.unchecked),
        "something in the lists is not understood": "unread" in checked.cautions,
        "a row that may be damage is unchecked": any(
            row.row.list == "defects" for row in checked.unchecked
        ),
    }
    for doubt, arises in doubts.items():
        if arises:
            raise InputError(
                f"--all lifts nothing while {doubt}; see `trackgen line`. Mend the lists, or name"
                " each restriction that you know is no longer needed"
            )
    may_lift = [each for each in checked.may_lift if each.relief not in ("unchecked", "in_doubt")]
    # An entry whose cause has been deleted may be for a broken rail too.
    return [each.entry for each in may_lift if each.entry.cause and not each.entry.is_break]


def _lost_entry(id: str) -> Entry:
    """What stands for an entry whose rows were deleted, so that its id is accounted for."""
    return Entry(
        id=id,
        extent=Extent(EVERY_TRACK, 0, 0),
        as_typed=EVERY_TRACK,
        position="",
        speeds_kmh={UNNAMED: 0},
        cause="its rows had been deleted",
    )
