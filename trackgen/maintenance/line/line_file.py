"""From a line's file to its sound case and its lists."""

from dataclasses import dataclass
from pathlib import Path

from trackgen.design.model.case import Case
from trackgen.design.model.dynamic import Chinese
from trackgen.design.schema.case_reader import Source, read_case
from trackgen.errors import InputError, Notice
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.loading import read_lists
from trackgen.maintenance.lists.records import LineLists


@dataclass(frozen=True, eq=False)
class LoadedLine:
    """A line's case and lists, the files that they came from, and the notices about those.

    Attributes:
        unread: the further notices about what was not understood, and could change a speed.
    """

    case: Case
    keys: LineKeys
    lists: LineLists
    files: list[Path]
    notices: list[Notice]
    unread: list[Notice]

    @property
    def users_text(self) -> str:
        """All the user's own words that a report prints."""
        texts = [self.case.users_text, *self.lists.other_headings]
        for defect in self.lists.defects:
            texts += [defect.position, *defect.as_typed, *defect.others.values()]
        for row in self.lists.unchecked:
            texts += [row.position, *row.as_typed, row.defect, *row.others.values()]
        return " ".join(texts)


def read_line(source: Source) -> LoadedLine:
    """A line from its file, or from a mapping with the same keys."""
    loaded = read_case(source, "line")
    keys = LineKeys.read(loaded.own_table or {}, f"{loaded.name}: line")
    try:
        lists = read_lists(keys, loaded.folder, loaded.case)
        notices = _check_sections(lists, loaded.case)
    except InputError as error:
        raise InputError(f"{loaded.name}: {error}") from None
    files = [*loaded.files, *lists.files]
    notices = [*loaded.notices, *lists.notices, *notices]
    return LoadedLine(loaded.case, keys, lists, files, notices, list(lists.unread))


def _check_sections(lists: LineLists, case: Case) -> list[Notice]:
    """Refuse speeds that the case cannot use, and give a notice for curves that it cannot."""
    if case.speed is None and any(section.speed is not None for section in lists.sections):
        raise InputError(
            "the sections have speeds, but dynamic_factor under [train] is a plain number;"
            " give it a method and a speed"
        )
    has_curves = any(section.radius or section.unbalanced_cant for section in lists.sections)
    if has_curves and not isinstance(case.traffic.dynamic_factor, Chinese):
        return [Notice("curves_unused")]
    return []
