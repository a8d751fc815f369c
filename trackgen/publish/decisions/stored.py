"""The cases, rules and lines of a built edition, read back from its manifest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from trackgen.design.model.case import Case
from trackgen.design.model.description import restored
from trackgen.design.model.groups import Group
from trackgen.maintenance.rules.scope import RuleScope
from trackgen.publish.folder.manifest import DECISIONS, Manifest

Record = Mapping[str, Any]


@dataclass(frozen=True)
class StoredCase:
    """A case, and the record of its verdict."""

    case: Case
    record: Record


@dataclass(frozen=True)
class StoredRule:
    """A rule's scope, and the records of its cells in the order in which they are found."""

    scope: RuleScope
    cells: Sequence[Record]


@dataclass(frozen=True)
class StoredLine:
    """A line's inputs, and the records of its sites and of its unchecked rows.

    Attributes:
        notices: the keys of those that it had.
    """

    inputs: Record
    sites: Sequence[Record]
    unchecked: Sequence[Record]
    notices: Sequence[str]

    @property
    def case(self) -> Case:
        """The sound case of the whole line."""
        return restored(self.inputs["case"])

    def case_at(self, site: Record) -> Case:
        """The worst case of one of its sites."""
        return restored({**self.inputs["case"], **site["case"]})


@dataclass(frozen=True)
class StoredDecisions:
    """An edition's cases, rules and lines, each by its id."""

    cases: Mapping[str, StoredCase]
    rules: Mapping[str, StoredRule]
    lines: Mapping[str, StoredLine]
    unknown_cases: frozenset[str]  # those of releases 1.0.0 and 1.1.0, which kept no verdicts


def stored_decisions(manifest: Manifest) -> StoredDecisions:
    """Read them from a manifest. One that is damaged raises a KeyError, TypeError or ValueError."""
    edition, decisions = manifest["edition"], manifest.get(DECISIONS, {})
    cases, rules, lines = {}, {}, {}
    for record in decisions.get("cases", []):
        cases[record["case"]] = StoredCase(restored(edition["cases"][record["case"]]), record)
    for record in decisions.get("rules", []):
        scope = _scope(edition["rules"][record["rule"]])
        rules[record["rule"]] = StoredRule(scope, record["cells"])
    for record in decisions.get("lines", []):
        inputs = edition["lines"][record["line"]]
        lines[record["line"]] = StoredLine(
            inputs, record["sites"], record["unchecked"], record["notices"]
        )
    unknown_cases = frozenset(edition.get("cases", ())) - cases.keys()
    return StoredDecisions(cases, rules, lines, unknown_cases)


def _scope(inputs: Record) -> RuleScope:
    return RuleScope(
        case=restored(inputs["case"]),
        failed=inputs["failed"],
        hanging=inputs["hanging"],
        gaps=tuple(inputs["gaps"]),
        joints=tuple(Group(**joint) for joint in inputs["joints"]),
        stiffnesses=tuple(inputs["stiffnesses"]),
    )
