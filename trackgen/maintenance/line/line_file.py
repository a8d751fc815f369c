"""From a line's file to its sound case and its lists."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from trackgen.design.model.case import Case
from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.family import CaseFamily
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.design.schema.case_reader import Source, read_case
from trackgen.errors import InputError, Notice
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.loading import read_lists
from trackgen.maintenance.lists.notation import PositionStyle, letters_of, style_of
from trackgen.maintenance.lists.records import LineLists, TrackId
from trackgen.maintenance.register.entries import Entry, Register
from trackgen.maintenance.register.reading import read_register
from trackgen.quoting import as_ranges, first_few


@dataclass(frozen=True, eq=False)
class LoadedLine:
    """A line's case and lists, the files that they came from, and the notices about those.

    Attributes:
        unread: the further notices about what was not understood, and could change a speed.
        register: its register of restrictions, if it has one.
    """

    family: CaseFamily
    keys: LineKeys
    lists: LineLists
    files: list[Path]
    notices: list[Notice]
    unread: list[Notice]
    register: Register | None

    @property
    def names(self) -> list[str]:
        """Those by which a register may call it: its title, and its file's name."""
        block = self.case.title_block
        return [name for name in (block.title, Path(block.file_name).stem) if name] or ["line"]

    @property
    def case(self) -> Case:
        """The case of the first train, on the file's own track."""
        return self.family.first

    @property
    def in_force(self) -> Sequence[Entry]:
        """The entries in force in its register. Without a register there are none."""
        return self.register.in_force if self.register else []

    @property
    def style(self) -> PositionStyle:
        """The way in which its reports write a position."""
        by_speeds = "miles" if self.case.speed_rules.in_mph else None
        example = self.in_force[0].position if self.in_force else ""
        return self.lists.style or style_of(example, self.keys.positions or by_speeds)

    def style_on(self, track: TrackId) -> PositionStyle:
        """That style, with the letters that the lists give to one track's positions."""
        firsts = self.lists.first_positions
        own = [position for on, position in firsts.items() if on.matches(track)]
        return self.style.like(*own)

    @property
    def users_text(self) -> str:
        """All the user's own words that a report prints."""
        texts = [self.family.users_text, *self.lists.other_headings]
        for defect in self.lists.defects:
            texts += [defect.position, *defect.as_typed, *defect.others.values()]
        for row in self.lists.unchecked:
            texts += [row.position, *row.as_typed, row.defect, *row.others.values()]
        for entry in self.in_force:
            texts += [entry.name, entry.cause]
        return " ".join(texts)


def read_line(source: Source) -> LoadedLine:
    """A line from its file, or from a mapping with the same keys."""
    loaded = read_case(source, "line")
    keys = LineKeys.read(loaded.own_table or {}, f"{loaded.name}: line")
    try:
        _refuse_trains_without_speed(loaded.family)
        lists = read_lists(keys, loaded.folder, loaded.family)
        notices = _check_sections(lists, loaded.family)
    except InputError as error:
        raise InputError(f"{loaded.name}: {error}") from None
    files = [*loaded.files, *lists.files]
    notices = [*loaded.notices, *lists.notices, *notices]
    line = LoadedLine(loaded.family, keys, lists, files, notices, list(lists.unread), None)
    if keys.register_file is None:
        return line
    return _with_register(line, loaded.folder / keys.register_file)


def _with_register(line: LoadedLine, path: Path) -> LoadedLine:
    register = read_register(path, line.names)
    unread = list(line.unread)
    if register.missing:
        ids = first_few(register.missing)
        unread.append(Notice("missing_entries", source=path, ids=ids))
    on_other_chainages = [each.id for each in register.in_force if _has_other_letters(each, line)]
    if on_other_chainages:
        unread.append(Notice("entry_chainage", source=path, ids=first_few(on_other_chainages)))
    return replace(line, register=register, files=[*line.files, path], unread=unread)


def _has_other_letters(entry: Entry, line: LoadedLine) -> bool:
    """Whether an entry was imposed on another chainage than its track has in the lists."""
    for on, position in line.lists.first_positions.items():
        is_comparable = entry.position and on.matches(entry.extent.on)
        if is_comparable and letters_of(position) != letters_of(entry.position):
            return True
    return False


def _refuse_trains_without_speed(family: CaseFamily) -> None:
    for case in family.cases():
        if case.speed is None and len(family.trains) > 1:
            raise InputError(
                f"train {case.traffic.name!r} has no speed, which each of a line's trains needs;"
                " give its dynamic_factor a method and a speed"
            )


def _check_sections(lists: LineLists, family: CaseFamily) -> list[Notice]:
    """Refuse speeds that the case cannot use, and give notices for what it uses unexpectedly."""
    own_speed = family.first.speed
    if own_speed is None and any(
        each.speed is not None or each.train_speeds for each in lists.sections
    ):
        raise InputError(
            "the sections have speeds, but dynamic_factor under [train] is a plain number;"
            " give it a method and a speed"
        )
    notices = []
    has_curves = any(section.radius or section.unbalanced_cant for section in lists.sections)
    if has_curves and not all(isinstance(each.dynamic_factor, Chinese) for each in family.trains):
        notices.append(Notice("curves_unused"))
    if own_speed is not None and not family.listed:
        faster = [each for each in lists.sections if (each.speed or 0) > own_speed + SAME_SPEED]
        if faster:
            rows = as_ranges([section.row.number for section in faster])
            notices.append(Notice("speed_raised", rows=rows))
    return notices
