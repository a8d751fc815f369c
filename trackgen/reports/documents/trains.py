"""The trains of a decision side by side."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from trackgen.design.check.decision import Decision, TrainRecord
from trackgen.design.model.quantities import SPEED
from trackgen.reports.documents.rule_tables import what_sets_speed
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable, Element, Note

MOST_COLUMNS = 3  # trains that get a column each in a printed list
_COLUMNS = ("train", "line_speed", "allowed", "set_by", "verdict", "utilisation", "governing")


def comparison(decision: Decision, printer: Printer) -> list[Element]:
    """A row for each train, and which one the working is for. A single train needs neither."""
    if not decision.of_trains:
        return []
    sentence = printer.words["trains"]["worked"].format(name=decision.train)
    return [trains_table(decision, printer), Note(sentence)]


def trains_table(decision: Decision, printer: Printer) -> DataTable:
    """Each train's speed to post, and what governs it."""
    words = printer.words
    rows = []
    for name, own in decision.trains.items():
        record = own.record
        rows.append(
            [
                Cell(name, strong=name == decision.train),
                printer.speed_cell(own.listed.case.speed),
                allowed_cell(own, printer),
                Cell(what_sets_speed(own.set_by, printer)),
                Cell(words["outcomes"][record.verdict]),
                printer.ratio_cell(record.utilisation),
                Cell(words["limits"][record.governing] if record.governing else ""),
            ]
        )
    headings = [words["line"][key].format(speed=printer.unit(SPEED)) for key in _COLUMNS]
    return DataTable(headings, rows, name="trains")


def allowed_cell(decision: Decision, printer: Printer) -> Cell:
    """The speed to post. A restriction stands out."""
    cell = printer.speed_cell(decision.speed)
    return replace(cell, strong=decision.is_restricted, shaded=decision.is_restricted)


def csv_columns(records: Mapping[str, TrainRecord | None]) -> dict[str, Any]:
    """Each of several trains' speed and utilisation, since a cell cannot hold `trains`."""
    if len(records) < 2:
        return {}
    columns = {}
    for name, record in records.items():
        columns[f"speed_allowed_kmh ({name})"] = record and record.speed_allowed_kmh
        columns[f"utilisation ({name})"] = record and record.utilisation
    return columns
