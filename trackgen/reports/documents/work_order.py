"""The work order of a plan, and the plan as plain values."""

from collections.abc import Sequence
from typing import Any

from trackgen.design.check.decision import Decision
from trackgen.design.model.quantities import SPEED
from trackgen.maintenance.repairs.plan import Closure, Plan, PlannedSite
from trackgen.quoting import MOST_PLACES, first_few
from trackgen.reports.csv_rows import as_csv
from trackgen.reports.documents import case_facts, notice, repair_texts
from trackgen.reports.documents.line_records import LineTable
from trackgen.reports.documents.line_report import caution_sentences
from trackgen.reports.documents.line_tables import unchecked_table
from trackgen.reports.documents.register_texts import unchecked_line
from trackgen.reports.documents.repair_texts import instructions
from trackgen.reports.documents.trains import MOST_COLUMNS
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import (
    Cell,
    DataTable,
    Document,
    Element,
    Note,
    Signatures,
    VerdictBox,
)
from trackgen.reports.text import words

_TICK_BOX = "☐"
_SPEED_KEYS = ("line_speed_kmh", "speed_allowed_kmh", "speed_allowed_by")


def work_order(plan: Plan, printer: Printer) -> Document:
    """The whole order."""
    checked = plan.checked
    case = checked.loaded.case
    printer = printer.for_case(case)
    sentences = printer.words["plan"]
    blocks: list[Element] = [*notice.dated_facts(checked, printer), head(plan, printer)]
    if checked.unchecked:
        blocks.append(unchecked_table(checked, printer))
    if plan.sites:
        blocks.append(_jobs_table(plan, printer))
        blocks.append(
            Note(" ".join([*instructions(checked, printer), printer.words["repairs"]["sketch"]]))
        )
        blocks.append(Signatures(sentences["roles"], printer.words["check"]["fields"]))
    return Document(
        sentences["label"], case.title_block.title, blocks, reference=case_facts.reference(case)
    )


def head(plan: Plan, printer: Printer) -> VerdictBox:
    """What the plan gains, what it takes, and all that casts doubt on it."""
    checked, sentences = plan.checked, printer.words["plan"]
    headline = _gains(plan, printer)
    if checked.unchecked:
        headline.append(
            printer.words["restrictions"]["unchecked"].format(count=len(checked.unchecked))
        )
    if any(row.is_break for row in checked.unchecked):
        headline.append(printer.words["line"]["unchecked_break"])

    lines = []
    if plan.sites or plan.still_restricted:
        lines.append(_what_it_takes(plan, printer))
        lines.append(sentences["still_restricted"].format(count=plan.still_restricted))
    if checked.to_post:
        lines.append(sentences["stays"])
    return VerdictBox(
        _outcome(plan),
        headline,
        lines,
        caution_sentences(checked, printer),
        f"{printer.words['line']['scope']} {printer.words['repairs']['estimate']}",
        name="verdict",
    )


def _what_it_takes(plan: Plan, printer: Printer) -> str:
    sentences, whole = printer.words["plan"], plan.whole
    budget = {}
    for name, most in plan.budget._asdict().items():
        budget[f"most_{name}"] = sentences["any"] if most is None else most
    return sentences["takes"].format(sleepers=whole.sleepers, tamps=whole.tamps, **budget)


def _outcome(plan: Plan) -> str:
    """How the line will stand after the work, which sets the look of the order's head."""
    if plan.closed_after:
        return "exceeded"
    if plan.checked.unchecked or plan.checked.cautions or plan.still_restricted:
        return "review"
    return "holds"


def plan_values(plan: Plan, notices: list[str]) -> dict[str, Any]:
    """What `trackgen plan --json` prints."""
    checked, whole = plan.checked, plan.whole
    reopened = []
    for track, train in sorted(plan.reopened):
        reopened.append({**checked.loaded.lists.as_typed(track)._asdict(), "train": train})
    return {
        "jobs": [_site_values(each, plan) for each in plan.sites],
        "sleepers": whole.sleepers,
        "tamps": whole.tamps,
        "closed_before": len(plan.closed_before),
        "closed_after": len(plan.closed_after),
        "reopened": reopened,
        "minutes_before": plan.minutes_before,
        "minutes_after": plan.minutes_after,
        "verdict": checked.outcome,
        "cautions": checked.cautions,
        "unchecked": LineTable(checked).unchecked(),
        "notices": notices,
    }


def plan_as_csv(plan: Plan) -> bytes:
    """A row for each site. Whatever casts doubt on the plan comes first, with no quantities."""
    printer = Printer(words.load("en")).for_case(plan.checked.loaded.case)
    doubts = [*_what_stays_closed(plan, printer), *caution_sentences(plan.checked, printer)]
    if plan.sites:
        doubts += [printer.words["plan"]["stays"], printer.words["line"]["scope"]]
        doubts += instructions(plan.checked, printer)
    records: list[dict[str, Any]] = [{"work": doubt} for doubt in doubts]
    for row in plan.checked.unchecked:
        place = {**row.as_typed._asdict(), "position": row.position}
        records.append({**place, "work": unchecked_line(row)})
    columns = ["route", "track", "position", "work", "sleepers", "tamps"]
    for name in plan.checked.loaded.family.train_names:
        columns += [f"speed_before_kmh ({name})", f"speed_after_kmh ({name})"]
    for each in plan.sites:
        record = _site_values(each, plan)
        for name, after in record["trains"].items():
            before = record["trains_before"][name]
            record[f"speed_before_kmh ({name})"] = before["speed_allowed_kmh"]
            record[f"speed_after_kmh ({name})"] = after["speed_allowed_kmh"]
        records.append(record)
    return as_csv(records, columns)


def _site_values(each: PlannedSite, plan: Plan) -> dict[str, Any]:
    site = each.before.site
    return {
        **site.as_typed._asdict(),
        "position": site.position,
        "work": _work(each, plan, Printer(words.load("en"))),
        **repair_texts.repair_values(each.repair),
        "sleepers": each.repair.sleepers,
        "tamps": each.repair.tamps,
        "trains_before": _speed_values(each.before.decision),
        "trains": _speed_values(each.after),
    }


def _speed_values(decision: Decision) -> dict[str, Any]:
    records = decision.train_records.items()
    return {name: {key: getattr(each, key) for key in _SPEED_KEYS} for name, each in records}


def _gains(plan: Plan, printer: Printer) -> list[str]:
    sentences = printer.words["plan"]
    said = []
    if not plan.sites:
        said.append(sentences["too_little" if plan.still_restricted else "nothing"])
    reopened = plan.reopened - plan.perhaps_reopened
    if reopened:
        said.append(sentences["reopens"].format(tracks=_tracks(reopened, plan, printer)))
    said += _what_stays_closed(plan, printer)
    if plan.sites:
        before, after = plan.minutes_before, plan.minutes_after
        said.append(sentences["saves"].format(saved=before - after, before=before, after=after))
    return said


def _what_stays_closed(plan: Plan, printer: Printer) -> list[str]:
    sentences = printer.words["plan"]
    said = []
    for key, pairs in (("may_reopen", plan.perhaps_reopened), ("stays_closed", plan.closed_after)):
        if pairs:
            said.append(sentences[key].format(tracks=_tracks(pairs, plan, printer)))
    recorded = [f"{entry.id} ({entry.name})" for entry in plan.recorded_closures]
    if recorded:
        said.append(sentences["recorded"].format(entries=first_few(recorded, MOST_PLACES)))
    return said


def _tracks(closures: frozenset[Closure], plan: Plan, printer: Printer) -> str:
    """Such as "down, to freight; up, to passenger, freight"."""
    loaded = plan.checked.loaded
    trains: dict[str, list[str]] = {}
    for track, train in sorted(closures):
        name = " ".join(loaded.lists.as_typed(track)).strip() or printer.words["line"]["the_line"]
        trains.setdefault(name, []).append(train)
    if len(loaded.family.trains) == 1:
        return "; ".join(trains)
    phrase, comma = printer.words["plan"]["to_trains"], printer.words["ui"]["separator"]
    return "; ".join(
        phrase.format(track=name, trains=comma.join(each)) for name, each in trains.items()
    )


def _jobs_table(plan: Plan, printer: Printer) -> DataTable:
    names, unit = printer.words["plan"], printer.unit(SPEED)
    trains = plan.checked.loaded.family.train_names
    speeds = [names["speed"].format(speed=unit)]
    if 1 < len(trains) <= MOST_COLUMNS:
        speeds = [f"{name}\n({unit})" for name in trains]

    rows = []
    for each in plan.sites:
        site, repair = each.before.site, each.repair
        work = Cell(_work(each, plan, printer), svg=repair_texts.sketch(repair, site))
        amounts = map(_count_cell, (repair.sleepers, repair.tamps))
        changes = _changes(each, trains, printer)
        rows.append([Cell(site.name), work, *amounts, *changes, Cell(_TICK_BOX)])
    headings = [printer.words["repairs"]["site"], names["work"], names["sleepers"], names["tamps"]]
    return DataTable([*headings, *speeds, names["done"]], rows, ruled=True, name="jobs")


def _count_cell(count: int) -> Cell:
    return Cell(str(count), count) if count else Cell()


def _changes(each: PlannedSite, trains: Sequence[str], printer: Printer) -> list[Cell]:
    """A cell for each train. Many trains share one."""
    if len(trains) > MOST_COLUMNS:
        return [Cell("; ".join(f"{name} {_change(each, name, printer)}" for name in trains))]
    return [Cell(_change(each, name, printer)) for name in trains]


def _work(each: PlannedSite, plan: Plan, printer: Printer) -> str:
    loaded = plan.checked.loaded
    sentences = repair_texts.describe_jobs(each.repair.jobs, each.before.site, loaded, printer)
    sentences += repair_texts.rows_to_list(each.repair, plan.done, loaded.style, printer)
    if sentences and not each.repair.is_fewest:
        sentences.append(printer.words["repairs"]["not_fewest"])
    return " ".join(sentences) or printer.words["plan"]["shared"]


def _change(each: PlannedSite, train: str, printer: Printer) -> str:
    """A train's speed before and after, such as "40 → 100"."""
    decisions = (each.before.decision.trains[train], each.after.trains[train])
    texts = [printer.speed_cell(decision.speed).text for decision in decisions]
    return "\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}".join(dict.fromkeys(texts))
