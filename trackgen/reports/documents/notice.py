"""The notice of restrictions, which a depot issues. A line's report has the same table."""

from dataclasses import replace
from typing import Any

from trackgen.design.model.quantities import KMH, SPEED
from trackgen.maintenance.line.line_check import SHORT_MARGIN, LineCheck
from trackgen.maintenance.line.restrictions import Restriction, TrainSpeed, board_kmh
from trackgen.quoting import MOST_PLACES, first_few
from trackgen.reports.csv_rows import as_csv
from trackgen.reports.documents import basis, case_facts
from trackgen.reports.documents.recorded_causes import recorded_cause
from trackgen.reports.documents.site_texts import describe_defects, joined
from trackgen.reports.documents.trains import MOST_COLUMNS
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import (
    Alert,
    Cell,
    DataTable,
    Document,
    Element,
    Note,
    Signatures,
    filled_columns,
)
from trackgen.reports.text import words


def notice(checked: LineCheck, printer: Printer) -> Document:
    """The whole notice."""
    case = checked.loaded.case
    printer = printer.for_case(case)
    sentences = printer.words["restrictions"]
    blocks: list[Element] = [*dated_facts(checked, printer)]
    blocks += map(Alert, [*what_stops_trains(checked, printer), *_doubts(checked, printer)])
    if checked.to_post:
        blocks.append(replace(restrictions_table(checked, printer), caption=""))
    else:
        blocks.append(Alert(sentences["none"]))
    key = [sentences["key"], sentences["lifted_by" if checked.loaded.register else "no_register"]]
    blocks.append(Note(" ".join([*key, printer.words["line"]["scope"]])))
    blocks.append(Signatures(sentences["roles"], printer.words["check"]["fields"]))
    return Document(
        sentences["label"],
        case.title_block.title,
        blocks,
        reference=case_facts.reference(case),
        compact=True,
    )


def dated_facts(checked: LineCheck, printer: Printer) -> list[Note]:
    """What lets a page on a line be filed. Its dates are those of its inputs."""
    loaded, names = checked.loaded, printer.words["line"]
    facts = case_facts.title_facts(loaded.case, printer.words)
    if loaded.lists.inspected:
        facts.append((names["inspected"], loaded.lists.inspected.isoformat()))
    if loaded.register and loaded.register.last_date:
        facts.append((names["recorded"], loaded.register.last_date))
    return [Note(basis.running_text(facts, printer))] if facts else []


def what_stops_trains(checked: LineCheck, printer: Printer) -> list[str]:
    """A sentence on the broken rails, and one on each track that is closed to some train."""
    sentences = printer.words["line"]
    said = []
    if checked.breaks:
        said.append(sentences["breaks"].format(places=first_few(checked.breaks, MOST_PLACES)))
    if any(row.is_break for row in checked.unchecked):
        said.append(sentences["unchecked_break"])
    unlisted = [each.entry for each in checked.may_lift if each.relief not in ("shorter", "faster")]
    recorded = [entry.name for entry in unlisted if entry.is_break]
    if recorded:
        said.append(sentences["recorded_breaks"].format(places=first_few(recorded, MOST_PLACES)))

    closures: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for each in checked.to_post:
        if each.closed_to:
            track = _track_name(each, checked, printer)
            length = printer.words["sound_track"]["start_end"].format(**_ends(each, checked))
            closures.setdefault((track, tuple(each.closed_to)), []).append(length)
    for (track, trains), lengths in closures.items():
        is_to_all = set(trains) >= set(checked.loaded.family.train_names)
        said.append(
            sentences["closed" if is_to_all else "closed_to"].format(
                track=track or sentences["the_line"],
                trains=printer.words["ui"]["separator"].join(trains),
                places=first_few(lengths, MOST_PLACES),
            )
        )
    return said


def restrictions_table(checked: LineCheck, printer: Printer) -> DataTable:
    """The restrictions in order along each track. A column that no row fills is left out."""
    names = printer.words["restrictions"]
    shown = filled_columns([_row(each, checked, printer) for each in checked.to_post])
    place = [("ours", names["track"]), ("ours", names["from"])]
    return DataTable(
        [heading for _, heading in shown] or [names["reference"]],
        list(zip(*shown.values(), strict=True)),
        caption=printer.words["line"]["restrictions"],
        ruled=True,
        label_columns=[number for number, key in enumerate(shown) if key in place],
        name="restrictions",
    )


def _row(
    restriction: Restriction, checked: LineCheck, printer: Printer
) -> dict[tuple[str, str], Cell]:
    """A key says whose its heading is too, since a train may have the name of one of ours."""
    names = printer.words["restrictions"]
    ends = _ends(restriction, checked)
    row = {
        ("ours", names["reference"]): Cell(_reference(restriction, checked, printer)),
        ("ours", names["track"]): Cell(_track_name(restriction, checked, printer)),
        ("ours", names["from"]): Cell(ends["start"]),
        ("ours", names["to"]): Cell(ends["end"]),
    }
    for heading, cell in _speeds(restriction, checked, printer).items():
        row["speed", heading] = cell
    row["ours", names["reason"]] = Cell(_reason(restriction, checked, printer))
    row["ours", names["since"]] = Cell(_since(restriction))
    return row


def entries_to_lift(checked: LineCheck, printer: Printer) -> DataTable:
    """The entries that stay in force though the lists no longer call for them, each with why."""
    names = printer.words["restrictions"]
    rows = []
    for entry, _, relief in checked.may_lift:
        cause = recorded_cause(entry, printer.words)
        texts = (entry.id, entry.name, entry.since, cause, printer.words["reliefs"][relief])
        rows.append([Cell(text) for text in texts])
    headings = [names[key] for key in ("reference", "place", "since", "reason", "relief")]
    return DataTable(
        headings, rows, caption=names["to_lift"], ruled=True, label_columns=[1], name="to_lift"
    )


def notice_as_csv(checked: LineCheck) -> bytes:
    """The notice as a CSV file. Whatever casts doubt on it comes first, in rows with no place."""
    printer = Printer(words.load("en")).for_case(checked.loaded.case)
    of_trains = {name: f"speed_allowed_kmh ({name})" for name in checked.loaded.family.train_names}
    records: list[dict[str, Any]] = [{"reason": each} for each in _doubts(checked, printer)]
    for each in checked.to_post:
        ends = _ends(each, checked)
        record = {
            "reference": _reference(each, checked, printer),
            "route": each.as_typed.route,
            "track": each.as_typed.track,
            "from": ends["start"],
            "to": ends["end"],
            "from_m": each.extent.start,
            "to_m": each.extent.end,
            "speed_allowed_kmh": board_kmh(each.trains),
            "closed_to": ", ".join(each.closed_to),
            "reason": _reason(each, checked, printer),
            "since": _since(each),
        }
        record |= {
            column: each.trains[name].speed_allowed_kmh for name, column in of_trains.items()
        }
        records.append(record)
    places = ["reference", "route", "track", "from", "to", "from_m", "to_m"]
    speeds = ["speed_allowed_kmh", *(of_trains.values() if len(of_trains) > 1 else ())]
    return as_csv(records, [*places, *speeds, "closed_to", "reason", "since"])


def _doubts(checked: LineCheck, printer: Printer) -> list[str]:
    """Why the notice may lack a restriction."""
    sentences = printer.words["restrictions"]
    said = []
    if checked.unchecked:
        said.append(sentences["unchecked"].format(count=len(checked.unchecked)))
    decisions = [each.decision for each in checked.sites]
    unjudged = [each for each in decisions if each.is_unchecked and not each.fault]
    if unjudged:
        said.append(sentences["without_limit"].format(count=len(unjudged)))
    codes = [code for code in checked.cautions if code not in ("break", "to-lift")]
    if codes:
        said.append(sentences["cautions"].format(codes=printer.words.caution_names(codes)))
    said += [printer.notice(each) for each in checked.notices if each.key == SHORT_MARGIN]
    return said


def _ends(restriction: Restriction, checked: LineCheck) -> dict[str, str]:
    typed = [each.site.position for each in restriction.sites]
    typed += [each.entry.position for each in restriction.entries]
    write = checked.loaded.style.like(*typed).write
    return {"start": write(restriction.extent.start), "end": write(restriction.extent.end)}


def _track_name(restriction: Restriction, checked: LineCheck, printer: Printer) -> str:
    route, track = restriction.as_typed
    has_tracks = any(on.track for on in checked.loaded.lists.tracks)
    if has_tracks and not restriction.extent.on.track:
        track = printer.words["restrictions"]["every_track"]
    return f"{route} {track}".strip()


def _reference(restriction: Restriction, checked: LineCheck, printer: Printer) -> str:
    """The ids of its entries, and the ranks of those of its sites that no entry covers."""
    phrase = printer.words["restrictions"]["not_recorded" if checked.loaded.register else "site"]
    entries = [each.entry for each in restriction.entries]
    references = [entry.id for entry in entries]
    for site in restriction.sites:
        need = checked.restrictions.needs[site]
        if not any(entry.covers(need, list(restriction.trains)) for entry in entries):
            references.append(phrase.format(rank=checked.ranks[site]))
    return printer.words["ui"]["separator"].join(references)


def _speeds(restriction: Restriction, checked: LineCheck, printer: Printer) -> dict[str, Cell]:
    """A cell for each train, by its heading. Many trains share one, beside the board for all."""
    names, unit = printer.words["restrictions"], printer.unit(SPEED)
    trains = {name: restriction.trains[name] for name in checked.loaded.family.train_names}
    board = TrainSpeed(None, board_kmh(restriction.trains), "board")
    if len(trains) == 1:
        return {names["speed"].format(speed=unit): _speed_cell(board, printer)}
    cells = {name: _speed_cell(own, printer) for name, own in trains.items()}
    if len(trains) <= MOST_COLUMNS:
        return {f"{name}\n({unit})": cell for name, cell in cells.items()}
    texts = [f"{name} {cell.text}" for name, cell in cells.items()]
    is_restricted = any(cell.strong for cell in cells.values())
    return {
        names["speed"].format(speed=unit): _speed_cell(board, printer),
        names["each_train"].format(speed=unit): Cell(joined(texts, printer), strong=is_restricted),
    }


def _speed_cell(own: TrainSpeed, printer: Printer) -> Cell:
    if own.speed_allowed_kmh == 0:
        return Cell(printer.words["restrictions"]["closure"], 0, strong=True, shaded=True)
    return replace(printer.speed_cell(own.speed_allowed_kmh * KMH), strong=own.is_restricted)


def _reason(restriction: Restriction, checked: LineCheck, printer: Printer) -> str:
    """The damage that is listed there, and what each entry that outlives it was imposed for."""
    phrase = printer.words["restrictions"]["recorded_for"]
    reasons = [describe_defects(each.site, printer) for each in restriction.sites]
    for entry, _, relief in restriction.entries:
        if relief:
            cause = recorded_cause(entry, printer.words)
            reasons.append(phrase.format(id=entry.id, cause=cause))
    for name, own in restriction.trains.items():
        if name not in checked.loaded.family.train_names:
            speed = printer.speed(own.speed)
            reasons.append(printer.words["restrictions"]["gone"].format(name=name, speed=speed))
    return joined(reasons, printer)


def _since(restriction: Restriction) -> str:
    dates = sorted(each.entry.since for each in restriction.entries)
    return ", ".join(dict.fromkeys(dates))
