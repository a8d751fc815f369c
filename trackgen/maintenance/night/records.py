"""The cases, rules and lines of a built edition, as its manifest keeps them.

With them an idle night can report the verdicts, the next build can say what has changed, and
`verify` can compute each one again. A field that has a default is one that release 1.2.0 lacks.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from trackgen.design.check.decision import DecisionRecord, TrainRecord
from trackgen.design.model.case import Case
from trackgen.design.model.description import restored, restored_family
from trackgen.design.model.family import CaseFamily
from trackgen.design.model.groups import Group
from trackgen.maintenance.line.restrictions import TrainSpeed
from trackgen.maintenance.lists.records import Extent, LineRecords, TrackId
from trackgen.maintenance.rules.scope import RuleScope

Json = Mapping[str, Any]
Stored = TypeVar("Stored")


@dataclass(frozen=True, kw_only=True)
class StoredRow(Group):
    """One row of a site: its damage, its position as it was typed, and its rail."""

    position: str
    rail: str


@dataclass(frozen=True, kw_only=True)
class StoredSite(DecisionRecord):
    """A site with its decision.

    Attributes:
        case: those tables of its slowest case that differ from the line's own.
        trains: each train's part of the decision, if there are several.
    """

    name: str
    route: str = ""
    track: str
    from_m: float
    to_m: float
    line_speed_kmh: float | None
    listed: list[StoredRow]
    case: dict[str, Any]
    trains: dict[str, TrainRecord] = field(default_factory=dict)

    def of_train(self, name: str) -> TrainRecord:
        """One train's part of the decision. For a name that it lacks, that is the whole."""
        if name in self.trains:
            return self.trains[name]
        return TrainRecord(**{each.name: getattr(self, each.name) for each in fields(TrainRecord)})

    @property
    def on(self) -> TrackId:
        """Its route and its track."""
        return TrackId(self.route, self.track)

    @property
    def extent(self) -> Extent:
        """Where it lies."""
        return Extent(self.on, self.from_m, self.to_m)


@dataclass(frozen=True, kw_only=True)
class StoredUnchecked:
    """A row that could not be checked."""

    row: int
    list: str
    position: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class StoredEntry:
    """An entry of the register that was in force.

    Attributes:
        relief: why the lists would have allowed more, as a key of the words. Else it is empty.
    """

    id: str
    name: str
    route: str
    track: str
    from_m: float
    to_m: float
    trains: dict[str, TrainSpeed]
    relief: str

    @property
    def extent(self) -> Extent:
        """Where it lies."""
        return Extent(TrackId(self.route, self.track), self.from_m, self.to_m)


@dataclass(frozen=True, kw_only=True)
class StoredRegister:
    """What an edition remembers of a line's register, so that it can tell if rows are lost."""

    file: str
    rows: int
    in_force: list[StoredEntry]


@dataclass(frozen=True, kw_only=True)
class LineRecord:
    """What a build found on a line.

    Attributes:
        notices: the keys of those that it had.
        sites: in order of rank.
        lists: the `LineRecords` that the sites were checked from. Only `verify` reads them.
    """

    line: str
    verdict: str
    cautions: list[str] = field(default_factory=list)
    notices: list[str]
    unchecked: list[StoredUnchecked]
    sites: list[StoredSite]
    lists: dict[str, Any] | None = None
    register: StoredRegister | None = None


@dataclass(frozen=True)
class StoredLine:
    """A line's inputs as the manifest describes them, and what was found."""

    inputs: Json
    record: LineRecord

    @property
    def case(self) -> Case:
        """The sound case of the whole line."""
        return restored(self.inputs["case"])

    @property
    def family(self) -> CaseFamily:
        """Its trains and its forms of track."""
        return restored_family(self.inputs["case"])

    @property
    def lists(self) -> LineRecords | None:
        """The records that its sites were checked from, if its release kept them."""
        lists = self.record.lists
        return None if lists is None else from_json(LineRecords, lists)

    def case_at(self, site: StoredSite) -> Case:
        """The slowest case of one of its sites."""
        return restored({**self.inputs["case"], **site.case})


@dataclass(frozen=True)
class StoredCase:
    """The case of one train, the record of its decision, and the id of its file."""

    id: str
    case: Case
    record: DecisionRecord | TrainRecord


@dataclass(frozen=True, kw_only=True)
class StoredCell:
    """The results of one cell of a rule."""

    speed_allowed_kmh: float
    utilisation: float | None
    speed_to_next_D_kmh: float | None = None


@dataclass(frozen=True)
class StoredRule:
    """The rule of one train and form, with its cells in the order in which they are found."""

    id: str
    scope: RuleScope
    cells: Sequence[StoredCell]


@dataclass(frozen=True)
class StoredDecisions:
    """An edition's cases, rules and lines, each by its id.

    If a file has several trains or forms, each has an entry, such as "bridge, freight".
    """

    cases: Mapping[str, StoredCase]
    rules: Mapping[str, StoredRule]
    lines: Mapping[str, StoredLine]
    unknown_cases: frozenset[str]  # those of releases 1.0.0 and 1.1.0, which kept no verdicts


def stored_decisions(edition: Json, decisions: Json) -> StoredDecisions:
    """Read two parts of a manifest. If damaged, it raises a KeyError, TypeError or ValueError."""
    cases: dict[str, StoredCase] = {}
    rules: dict[str, StoredRule] = {}
    lines = {}
    for stored in decisions.get("cases", []):
        cases |= _stored_cases(stored, edition["cases"][stored["case"]])
    for stored in decisions.get("rules", []):
        rules |= _stored_rules(stored, edition["rules"][stored["rule"]])
    for stored in decisions.get("lines", []):
        record = from_json(LineRecord, stored)
        lines[record.line] = StoredLine(edition["lines"][record.line], record)
    unknown_cases = frozenset(edition.get("cases", ())) - {each.id for each in cases.values()}
    return StoredDecisions(cases, rules, lines, unknown_cases)


def from_json(kind: type[Stored], stored: Json) -> Stored:
    """Read a record back. Keys that it does not know, from a later release, are passed over."""
    declared: type = kind
    return _adapter(declared).validate_python(stored)


def as_json(record: object, *, without_defaults: bool = False) -> dict[str, Any]:
    """Write a record in the types that JSON has."""
    declared: type = type(record)
    return _adapter(declared).dump_python(record, mode="json", exclude_defaults=without_defaults)


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _stored_cases(stored: Json, inputs: Json) -> dict[str, StoredCase]:
    id, family = stored["case"], restored_family(inputs)
    if len(family.trains) == 1:
        return {id: StoredCase(id, family.first, from_json(DecisionRecord, stored))}
    cases = {}
    for name, case in zip(family.train_names, family.cases(), strict=True):
        cases[f"{id}, {name}"] = StoredCase(
            id, case, from_json(TrainRecord, stored["trains"][name])
        )
    return cases


def _stored_rules(stored: Json, inputs: Json) -> dict[str, StoredRule]:
    id = stored["rule"]
    scopes = [_scope(each) for each in (inputs, *inputs.get("further", ()))]
    cells = [from_json(StoredCell, cell) for cell in stored["cells"]]
    rules = {}
    for scope in scopes:
        count = len(cells) if scope is scopes[-1] else len(scope.groups) * len(scope.stiffnesses)
        rules[", ".join([id, *scope.case.labels])] = StoredRule(id, scope, cells[:count])
        cells = cells[count:]
    return rules


def _scope(inputs: Json) -> RuleScope:
    return RuleScope(
        case=restored(inputs["case"]),
        failed=inputs["failed"],
        hanging=inputs["hanging"],
        gaps=tuple(inputs["gaps"]),
        joints=tuple(Group(**joint) for joint in inputs["joints"]),
        stiffnesses=tuple(inputs["stiffnesses"]),
    )
