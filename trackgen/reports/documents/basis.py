"""The track, the train and the limits on which a rule or a line's report rests, in brief."""

from collections.abc import Mapping, Sequence

from trackgen.design.check.results import LIMITS
from trackgen.design.model.case import PARAMETERS, Case
from trackgen.design.model.parameters import values_of
from trackgen.design.model.quantities import NUMBER, Amount
from trackgen.reports.documents import case_facts
from trackgen.reports.documents.verdict_box import describe_ceiling
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable, Note

_LETTERS = "ABCEFGHJLMNPQRSTUVWXYZ"  # D and K have a meaning, and I and O look like digits
_FOR_IMPACT = ("unsprung_mass", "impact_mass", "impact_damping", "impact_stiffness")
_D = ("stiffness", "stiffness_below")


def limit_letters(case: Case) -> dict[str, str]:
    """A letter for each of the case's limits, and one for its ceilings if it has any."""
    keys = list(case.limits)
    if case.speed_rules.ceilings:
        keys.append("ceiling")
    return dict(zip(keys, _LETTERS, strict=False))


def limits_key(case: Case, letters: Mapping[str, str], printer: Printer) -> DataTable:
    """The limits and the ceilings, each with its letter if it has one."""
    words = printer.words
    entries = []
    for limit, allowed in case.limits.items():
        size = printer.given(Amount(allowed, LIMITS[limit]))
        entries.append((limit, words["limits"][limit], size))
    for ceiling in case.speed_rules.ceilings:
        entries.append(("ceiling", words["basis"]["ceiling"], describe_ceiling(ceiling, printer)))

    headings = [words["check"]["limits"], ""]
    rows = [[Cell(name), Cell(size)] for _, name, size in entries]
    if letters:
        headings.insert(0, "")
        for row, (key, _, _) in zip(rows, entries, strict=True):
            row.insert(0, Cell(letters[key], strong=True))
    return DataTable(headings, rows, name="limits")


def track_and_trains(cases: Sequence[Case], printer: Printer, *, with_impact: bool) -> list[Note]:
    """Every input but D, as running text: the track's, and then each train's.

    Args:
        cases: that of each train.
        with_impact: whether a dipped joint is checked, so that the inputs of its impact matter.
    """
    words = printer.words
    notes = [Note(running_text(track_facts(cases[0], printer, with_impact=with_impact), printer))]
    for case in cases:
        facts = case_facts.train_names(case, words)
        facts += _parameter_facts(case, _of_train(case), printer, with_impact=with_impact)
        vehicle = case.traffic.vehicle
        wheels = case_facts.describe_wheels(vehicle, printer)
        loads = words["check"]["train"].format(count=len(vehicle.wheels), wheels=wheels)
        notes.append(Note(f"{running_text(facts, printer)} · {loads}"))
    if with_impact:
        notes.append(Note(words["basis"]["impact"]))
    return notes


def track_facts(case: Case, printer: Printer, *, with_impact: bool) -> list[case_facts.Fact]:
    """Every input of a case's track but D."""
    facts = case_facts.track_names(case, printer.words)
    names = [name for name in case.parameters if name not in (*_D, *_of_train(case))]
    facts += _parameter_facts(case, names, printer, with_impact=with_impact)
    if case.track.stiffness_below is not None:
        ratio = printer.result(Amount(case.track.stiffness_below / case.track.stiffness, NUMBER))
        facts.append((printer.words["parameters"]["stiffness_below"], f"{ratio} × D"))
    return facts


def _of_train(case: Case) -> list[str]:
    """The names of the parameters that a case's train has."""
    parts = (case.traffic, case.traffic.dynamic_factor)
    return [parameter.name for part in parts for parameter, _ in values_of(part)]


def _parameter_facts(
    case: Case, names: Sequence[str], printer: Printer, *, with_impact: bool
) -> list[case_facts.Fact]:
    facts = []
    for name in names:
        if case.parameters[name] and (with_impact or name not in _FOR_IMPACT):
            amount = printer.given(Amount(case.parameters[name], PARAMETERS[name].quantity))
            unbroken = amount.replace(" ", "\N{NO-BREAK SPACE}")
            facts.append((printer.words["parameters"][name], unbroken))
    return facts


def running_text(facts: list[case_facts.Fact], printer: Printer) -> str:
    """Labels and their values in one paragraph."""
    phrase = printer.words["basis"]["fact"]
    return " · ".join(phrase.format(label=label, value=value) for label, value in facts)
