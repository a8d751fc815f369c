"""The tables of a line's report. A workbook has the same ones, with further columns."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from trackgen.design.check.results import RESULTS
from trackgen.design.check.terms import Term
from trackgen.design.model.quantities import SPEED, STIFFNESS
from trackgen.maintenance.line.line_check import LineCheck, SiteVerdict
from trackgen.quoting import as_ranges
from trackgen.reports.documents.basis import running_text
from trackgen.reports.documents.line_records import describe_defects, own_values
from trackgen.reports.documents.rule_tables import stiffness_cell, what_sets_speed
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable

_MOST_OWN_COLUMNS_PRINTED = 3  # more would leave no room on a page; they are then run together
_WORK_LIST = (
    *("rank", "position", "track", "defects", "stiffness", "line_speed", "allowed"),
    *("verdict", "utilisation", "governing", "cautions", "rows"),
)


class _SiteColumn(NamedTuple):
    heading: str
    cell_of: Callable[[SiteVerdict], Cell]


def unchecked_table(checked: LineCheck, printer: Printer) -> DataTable:
    """The rows that could not be read or checked, each with its reason."""
    names = printer.words["line"]
    rows = []
    for each in checked.unchecked:
        number = Cell(str(each.row.number), each.row.number)
        listed_in = Cell(printer.words["lists"][each.row.list])
        rows.append(
            [listed_in, number, Cell(each.position), Cell(each.reason, strong=each.is_break)]
        )
    headings = [names[key] for key in ("list", "row", "position", "reason")]
    return DataTable(headings, rows, caption=names["unchecked"], ruled=True, name="unchecked")


class SiteTables:
    """The restrictions and the work list of one line."""

    def __init__(self, checked: LineCheck, printer: Printer) -> None:
        self._checked = checked
        self._printer = printer
        self._words = printer.words
        self._ranks = {each: rank for rank, each in enumerate(checked.sites, 1)}

    def restrictions(self) -> DataTable:
        """The speeds to post, in order along each track."""
        restricted = [each for each in self._checked.sites if each.is_restricted]
        restricted.sort(key=lambda each: (each.site.track, each.site.start))
        keys = ["position", "track", "length", "line_speed", "allowed", "set_by", "defects", "rank"]
        return self._table("restrictions", self._columns(keys), restricted)

    def work_list(self) -> DataTable:
        """Every site by rank, in as many columns as a page holds."""
        columns = self._columns(_WORK_LIST)
        headings = self._checked.loaded.lists.other_headings
        if len(headings) > _MOST_OWN_COLUMNS_PRINTED:
            columns.append(_SiteColumn(self._words["line"]["own_columns"], self._all_own_values))
        else:
            columns += map(self._own_column, headings)
        return self._table("work_list", columns, self._checked.sites)

    def full_work_list(self) -> DataTable:
        """Every site by rank, with each of the list's own columns and each result."""
        columns = self._columns(_WORK_LIST)
        columns += map(self._own_column, self._checked.loaded.lists.other_headings)
        columns += self._columns(["set_by", "from", "to", "source"])
        for name, term in RESULTS.items():
            if any(name in each.verdict.results.values for each in self._checked.sites):
                columns.append(self._result_column(term))
        return self._table("work_list", columns, self._checked.sites)

    def _table(
        self, name: str, columns: Sequence[_SiteColumn], sites: Sequence[SiteVerdict]
    ) -> DataTable:
        headings = [column.heading for column in columns]
        rows = []
        for each in sites:
            rows.append([column.cell_of(each) for column in columns])
        return DataTable(headings, rows, caption=self._words["line"][name], ruled=True, name=name)

    def _columns(self, keys: Sequence[str]) -> list[_SiteColumn]:
        """Each key names a heading in the words, and a case of `_cell`."""
        units = {"speed": self._printer.unit(SPEED), "stiffness": self._printer.unit(STIFFNESS)}
        has_tracks = any(each.site.track_as_typed for each in self._checked.sites)
        columns = []
        for key in keys:
            if key != "track" or has_tracks:
                heading = self._words["line"][key].format(**units)
                columns.append(_SiteColumn(heading, partial(self._cell, key)))
        return columns

    def _cell(self, key: str, each: SiteVerdict) -> Cell:
        site, verdict, printer = each.site, each.verdict, self._printer
        governing = verdict.results.governing
        match key:
            case "rank":
                return Cell(str(self._ranks[each]), self._ranks[each])
            case "position":
                return Cell(site.position)
            case "track":
                return Cell(site.track_as_typed)
            case "from":
                return _in_metres(site.start)
            case "to":
                return _in_metres(site.end)
            case "length":
                return _in_metres(site.end - site.start + site.spacing)
            case "defects":
                return Cell(describe_defects(site, printer))
            case "stiffness":
                cell = stiffness_cell(verdict.case.track.stiffness, printer)
                return cell if each.is_surveyed else replace(cell, text=f"({cell.text})")
            case "source":
                return Cell(self._words["line"]["surveyed" if each.is_surveyed else "assumed"])
            case "line_speed":
                return printer.speed_cell(verdict.case.speed)
            case "allowed":
                cell = printer.speed_cell(verdict.allowed.speed)
                return replace(cell, strong=each.is_restricted, shaded=each.is_restricted)
            case "set_by":
                return Cell(what_sets_speed(verdict.allowed.set_by, printer))
            case "verdict":
                return Cell(self._words["outcomes"][verdict.outcome])
            case "utilisation":
                return printer.ratio_cell(governing.ratio if governing else None)
            case "governing":
                return Cell(self._words["limits"][governing.limit] if governing else "")
            case "cautions":
                return Cell(", ".join([*verdict.cautions, *verdict.cautions_when_slowed]))
            case "rows":
                return Cell(as_ranges(site.rows))
        raise LookupError(f"a site has no column {key!r}")

    def _own_column(self, heading: str) -> _SiteColumn:
        def cell_of(each: SiteVerdict) -> Cell:
            return Cell(own_values(each.site, heading))

        return _SiteColumn(heading, cell_of)

    def _all_own_values(self, each: SiteVerdict) -> Cell:
        facts = []
        for heading in self._checked.loaded.lists.other_headings:
            if own_values(each.site, heading):
                facts.append((heading, own_values(each.site, heading)))
        return Cell(running_text(facts, self._printer))

    def _result_column(self, term: Term) -> _SiteColumn:
        def cell_of(each: SiteVerdict) -> Cell:
            return self._printer.cell(each.verdict.results.values.get(term.name), term.quantity)

        unit = self._printer.unit(term.quantity)
        return _SiteColumn(f"{self._words['results'][term.name]} ({unit})", cell_of)


def _in_metres(length: float) -> Cell:
    return Cell(f"{length:.1f}", round(length, 6))
