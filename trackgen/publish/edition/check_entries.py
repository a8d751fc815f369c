"""The cases, the rules and the lines of an edition, each read before any work starts."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from trackgen.design.model.case import Case
from trackgen.design.model.description import described, described_family
from trackgen.design.model.groups import Group
from trackgen.design.model.rails import Rail
from trackgen.design.schema.case_reader import LoadedCase, read_case
from trackgen.design.schema.library import UserLibrary
from trackgen.errors import InputError, Notice
from trackgen.maintenance.line.line_file import LoadedLine, read_line
from trackgen.maintenance.rules.keys import LoadedRule, read_rule
from trackgen.maintenance.rules.scope import RuleScope
from trackgen.publish.edition.keys import LONGEST_ID, ReportKeys, file_name
from trackgen.reports.text import words


@dataclass(frozen=True, eq=False)
class RuleEntry:
    """One rule of an edition. An example takes its title, in each language, from the words."""

    loaded: LoadedRule
    units: str
    is_example: bool

    def described(self) -> dict[str, Any]:
        """The rule's inputs, as a manifest stores them."""
        first, *further = map(_described_scope, self.loaded.scopes)
        return {**first, "units": self.units, **({"further": further} if further else {})}


def _described_scope(scope: RuleScope) -> dict[str, Any]:
    return {
        "case": described(scope.case),
        "failed": scope.failed,
        "hanging": scope.hanging,
        "gaps": scope.gaps,
        "joints": [_described_joint(joint) for joint in scope.joints],
        "stiffnesses": scope.stiffnesses,
    }


def _described_joint(joint: Group) -> dict[str, Any]:
    """A rule's joint always lies at mid-span, so its place is not stored."""
    return {name: value for name, value in asdict(joint).items() if name != "offset"}


@dataclass(frozen=True, eq=False)
class LineEntry:
    """One line of an edition."""

    loaded: LoadedLine
    units: str

    def described(self) -> dict[str, Any]:
        """The line's inputs, as a manifest stores them. Each list has a SHA-256 of what it says."""
        lists, keys = self.loaded.lists, self.loaded.keys
        said = [*self.loaded.notices, *self.loaded.unread]
        notices = [words.load("en").notice(notice) for notice in said]
        remarks = (lists.unchecked, lists.other_headings, lists.tracks, lists.inspected, notices)
        register = self.loaded.register
        entries = register and (register.rows, register.last_date, register.in_force)
        return {
            "case": described_family(self.loaded.family),
            "units": self.units,
            "reach": keys.reach,
            "files": [path.name for path in lists.files],
            "defects": _digest((lists.defects, remarks)),
            "survey": _digest(lists.survey),
            "sections": _digest(lists.sections),
            "notice": _digest((keys.margin, keys.join, lists.style, lists.track_names)),
            "register": entries and _digest(entries),
        }


def read_cases(files: Sequence[str], folder: Path, library: UserLibrary) -> dict[str, LoadedCase]:
    """The cases by their ids. Their files are looked for in `folder`."""
    cases = {}
    for id, file in _by_id("cases", files).items():
        loaded = read_case(folder / file)
        notices = _without_folders(loaded.notices, loaded.files)
        notices += _namesakes(loaded.family.every_case, library)
        cases[id] = replace(loaded, notices=notices)
    return cases


def read_rules(
    listed: Sequence[ReportKeys], folder: Path, library: UserLibrary, *, are_examples: bool
) -> dict[str, RuleEntry]:
    """The rules by their ids."""
    rules = {}
    for id, keys in zip(_by_id("rules", [each.file for each in listed]), listed, strict=True):
        file_name(id, LONGEST_ID)  # it names a worksheet
        loaded = read_rule(folder / keys.file)
        notices = _without_folders(loaded.notices, loaded.files)
        notices += _namesakes([scope.case for scope in loaded.scopes], library)
        rules[id] = RuleEntry(replace(loaded, notices=notices), keys.units, are_examples)
    return rules


def read_lines(
    listed: Sequence[ReportKeys], folder: Path, library: UserLibrary
) -> dict[str, LineEntry]:
    """The lines by their ids."""
    lines = {}
    for id, keys in zip(_by_id("lines", [each.file for each in listed]), listed, strict=True):
        loaded = read_line(folder / keys.file)
        notices = _without_folders(loaded.notices, loaded.files)
        of_sections = [section.rail for section in loaded.lists.sections if section.rail]
        notices += _namesakes(loaded.family.every_case, library, of_sections)
        unread = _without_folders(loaded.unread, loaded.files)
        lines[id] = LineEntry(replace(loaded, notices=notices, unread=unread), keys.units)
    _refuse_shared_registers(lines)
    return lines


def _namesakes(
    cases: Sequence[Case], library: UserLibrary, further_rails: Sequence[Rail] = ()
) -> list[Notice]:
    """A case's file does not know the edition's rails and vehicles, so a name may mean another."""
    rails = [*(case.track.rail for case in cases), *further_rails]
    return library.namesakes(rails, [case.traffic.vehicle for case in cases])


def _refuse_shared_registers(lines: Mapping[str, LineEntry]) -> None:
    ids_by_path: dict[Path, str] = {}
    for id, line in lines.items():
        register = line.loaded.register
        first = ids_by_path.setdefault(register.path.resolve(), id) if register else id
        if first != id:
            raise InputError(f"lines: {first} and {id} name one register; give each its own")


def _by_id(key: str, files: Sequence[str]) -> Mapping[str, str]:
    """Each file by its id, which is its name without the ending."""
    by_id = {file_name(Path(file).stem): file for file in files}
    if len({id.casefold() for id in by_id}) < len(files):
        raise InputError(f"{key}: two files have the same name; rename one")
    return by_id


def _without_folders(notices: Sequence[Notice], files: Sequence[Path]) -> list[Notice]:
    """The notices, with each file under its bare name.

    They are published, and what is published must not depend on where the build was started.
    """
    cleaned = []
    for notice in notices:
        values = {name: _without_folder(value, files) for name, value in notice.values.items()}
        cleaned.append(Notice(notice.key, **values))
    return cleaned


def _without_folder(value: object, files: Sequence[Path]) -> object:
    """One value of a notice, which may be a file's path, or a place that begins with one."""
    if isinstance(value, Notice):
        return _without_folders([value], files)[0]
    if isinstance(value, str | Path):
        for path in files:
            if str(value).startswith(str(path)):
                return path.name + str(value).removeprefix(str(path))
    return value


def _digest(records: object) -> str:
    return hashlib.sha256(ascii(records).encode()).hexdigest()
