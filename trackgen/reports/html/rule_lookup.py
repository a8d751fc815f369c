"""A rule's speeds for the front page's look-up, which `design.js` reads at the D that is typed."""

from collections.abc import Sequence
from typing import Any

from trackgen.design.check.decision import Decision
from trackgen.design.model.groups import Group
from trackgen.design.model.quantities import SPEED, STIFFNESS
from trackgen.errors import Notice
from trackgen.maintenance.rules.rule import Rule, by_form
from trackgen.reports.documents import basis, case_facts
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.documents.rule_page import verdict_on_rule
from trackgen.reports.documents.rule_tables import CAUTIONED, particular_cautions
from trackgen.reports.layout.amounts import Printer

_DECIMALS = 2  # of D in kN/mm, as it is shown and typed


def lookups(
    id: str,
    rules: Sequence[Rule],
    separations: Sequence[int],
    printer: Printer,
    notices: Sequence[Notice] = (),
) -> list[dict[str, Any]]:
    """Each train's speeds on each form, with what the rule's page says about them."""
    printer = printer.for_case(rules[0].case)
    own, *forms = by_form(rules)
    alerts = [printer.notice(notice) for notice in notices]
    names = ", ".join(of_form[0].case.track.form for of_form in forms)
    not_for = [printer.words["rule_lookup"]["own_form"].format(forms=names)] if forms else []

    described = []
    for of_form, separation in zip([own, *forms], separations, strict=True):
        own_alerts = [*not_for, *alerts] if of_form is own else alerts
        for rule in of_form:
            warnings = [*_other_trains(rule, of_form, printer), *own_alerts]
            remarks = _remarks(rule, separation, warnings, printer)
            described.append(lookup_data(id, rule, printer) | remarks)
    return described


def lookup_data(id: str, rule: Rule, printer: Printer) -> dict[str, Any]:
    """Describe a rule in types that JSON can hold.

    Each row has a speed for each D, and one for the range from each D to the next.
    """
    case = rule.case
    printer = printer.for_case(case)
    rows = []
    for group, cells in rule.rows.items():
        at_each = [cell.decision for cell in cells]
        between = [cell.to_next for cell in cells if cell.to_next]
        rows.append(
            {
                "damage": describe_group(group, printer),
                **_speeds_and_marks(rule, group, at_each, printer),
                "between": _speeds_and_marks(rule, group, between, printer),
            }
        )
    return {
        "page": f"rules/{id}.html",
        "title": " · ".join([case.title_block.title, *case.labels]),
        "rail": case.track.rail.name,
        "vehicle": case.traffic.vehicle.name,
        "unit": printer.unit(SPEED),
        "D": [round(each / STIFFNESS.si.size, _DECIMALS) for each in rule.scope.stiffnesses],
        "rows": rows,
    }


def _other_trains(rule: Rule, of_form: Sequence[Rule], printer: Printer) -> list[str]:
    """A warning that one train's speeds are not those of a single board, if there are others."""
    others = [each.case.traffic.name for each in of_form if each is not rule]
    phrase = printer.words["rule_lookup"]["one_train"]
    return [phrase.format(train=rule.case.traffic.name, others=", ".join(others))] if others else []


def _remarks(
    rule: Rule, separation: int, alerts: Sequence[str], printer: Printer
) -> dict[str, Any]:
    """The verdict, the cautions, the conditions and the inputs, in the words of the rule's page."""
    words = printer.words
    sentences = words["rule"]
    verdict = verdict_on_rule([rule], printer)
    conditions = [
        words["rule_lookup"]["zero"],
        sentences["separation"].format(count=separation),
        sentences["worse_joint" if rule.scope.joints else "no_joints"],
        sentences["break"],
        *verdict.lines,
        verdict.scope,
        words["rule_lookup"]["own_basis"],
    ]
    with_impact = any(joint.dip is not None for joint in rule.scope.joints)
    inputs = basis.track_and_trains([rule.case], printer, with_impact=with_impact)
    title_facts = basis.running_text(case_facts.title_facts(rule.case, words), printer)
    return {
        "headline": " ".join(verdict.headline),
        "cautions": [*verdict.cautions, *alerts],
        "conditions": conditions,
        "basis": list(filter(None, [title_facts, *(note.text for note in inputs)])),
    }


def _speeds_and_marks(
    rule: Rule, group: Group, decisions: Sequence[Decision], printer: Printer
) -> dict[str, Any]:
    return {
        "speeds": [printer.speed_cell(each.speed).number for each in decisions],
        "marks": [
            CAUTIONED if particular_cautions(rule, group, [each]) else "" for each in decisions
        ],
    }
