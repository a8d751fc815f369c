"""A line's undamaged track in its report."""

import math
from collections.abc import Sequence

from trackgen.design.model.quantities import SPEED, STIFFNESS
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.sound_track import SoundLength
from trackgen.maintenance.lists.records import Extent
from trackgen.reports.documents.rule_tables import stiffness_cell
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable, Element, Note

_MOST_PRINTED = 8  # rows; a workbook has them all
_COLUMNS = ("where", "form", "train", "line_speed", "stiffness", "utilisation", "governing")


def failures(checked: LineCheck, printer: Printer) -> list[str]:
    """The worst lengths that exceed a limit, as in "K62+000 to K70+000: ballast, 1.39"."""
    phrases = printer.words["sound_track"]
    exceeded = [each for each in _worst_first(checked.sound) if each.is_exceeded]
    phrase = phrases["fails_for" if len(checked.loaded.family.trains) > 1 else "fails"]
    sentences = []
    for each in exceeded[:_MOST_PRINTED]:
        sentences.append(
            phrase.format(
                where=_where(each.extent, checked, printer),
                limit=_governing(each, printer),
                ratio=_ratio_cell(each, printer).text,
                train=each.case.traffic.name,
            )
        )
    if len(exceeded) > _MOST_PRINTED:
        sentences.append(phrases["more"].format(count=len(exceeded) - _MOST_PRINTED))
    return sentences


def short_table(checked: LineCheck, printer: Printer) -> list[Element]:
    """The lengths that use their limits most, in order along each track."""
    if not checked.sound:
        return []
    worst = set(_worst_first(checked.sound)[:_MOST_PRINTED])
    table = _table([each for each in checked.sound if each in worst], checked, printer)
    key = "key" if len(worst) == len(checked.sound) else "key_to_worst"
    note = printer.words["sound_track"][key].format(shown=len(worst), count=len(checked.sound))
    return [table, Note(note)]


def whole_table(checked: LineCheck, printer: Printer) -> DataTable:
    """Every length under every train."""
    return _table(checked.sound, checked, printer)


def _table(lengths: Sequence[SoundLength], checked: LineCheck, printer: Printer) -> DataTable:
    family, names = checked.loaded.family, printer.words["line"]
    is_needed = {"form": bool(family.forms), "train": len(family.trains) > 1}
    keys = [key for key in _COLUMNS if is_needed.get(key, True)]
    rows = []
    for each in lengths:
        cells = {
            "where": Cell(_where(each.extent, checked, printer)),
            "form": Cell(each.case.track.form),
            "train": Cell(each.case.traffic.name),
            "line_speed": printer.speed_cell(each.case.speed),
            "stiffness": stiffness_cell(each.case.track.stiffness, printer),
            "utilisation": _ratio_cell(each, printer),
            "governing": Cell(_governing(each, printer)),
        }
        rows.append([cells[key] for key in keys])
    units = {"speed": printer.unit(SPEED), "stiffness": printer.unit(STIFFNESS)}
    headings = [names[key].format(**units) for key in keys]
    caption = printer.words["sound_track"]["caption"]
    return DataTable(headings, rows, caption=caption, name="sound_track")


def _worst_first(lengths: Sequence[SoundLength]) -> list[SoundLength]:
    return sorted(lengths, key=lambda each: -each.utilisation)


def _where(extent: Extent, checked: LineCheck, printer: Printer) -> str:
    ends = {}
    for name, position in (("start", extent.start), ("end", extent.end)):
        if math.isfinite(position):
            ends[name] = checked.loaded.style_on(extent.on).write(position)
    length = printer.words["sound_track"]["_".join(ends) or "everywhere"].format(**ends)
    return " ".join(filter(None, [length, *checked.loaded.lists.as_typed(extent.on)]))


def _ratio_cell(length: SoundLength, printer: Printer) -> Cell:
    return printer.ratio_cell(length.utilisation) if length.results else Cell("∞", strong=True)


def _governing(length: SoundLength, printer: Printer) -> str:
    if length.governing is None:
        return printer.words["basis"]["unsolved"]
    return printer.words["limits"][length.governing]
