"""A case's inputs in words: its title block, its parameters, its train and its defects."""

from collections.abc import Collection, Sequence
from itertools import groupby
from operator import itemgetter

from trackgen.design.model.case import PARAMETERS, UNNAMED, Case
from trackgen.design.model.defects import Defect, Joint, SleeperDefect
from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.parameters import parameters_of
from trackgen.design.model.quantities import FORCE, POSITION, Amount
from trackgen.design.model.vehicles import Vehicle
from trackgen.numerics.runs import consecutive_runs
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable, Symbols
from trackgen.reports.text.words import Words

Fact = tuple[str, str]  # a label and its value

_MOST_WHEELS_IN_A_LINE = 24


def title_facts(case: Case, words: Words) -> list[Fact]:
    """What lets a printed report be filed, as far as the case gives it."""
    block = case.title_block
    facts = [
        (words["check"]["site"], block.site),
        (words["ui"]["document"], block.document),
        (words["ui"]["revision"], block.revision),
        (words["check"]["limits_source"], block.limits_source),
        (words["check"]["file"], block.file_name),
    ]
    return [(label, value) for label, value in facts if value]


def reference(case: Case) -> str:
    """What identifies a case at the foot of each page."""
    block = case.title_block
    return " · ".join(filter(None, [block.site, block.document, block.revision, block.file_name]))


def named_facts(case: Case, words: Words) -> list[Fact]:
    """The inputs that are names or choices, and not numbers."""
    return track_names(case, words) + train_names(case, words)


def track_names(case: Case, words: Words) -> list[Fact]:
    """The track's inputs that are names or choices."""
    sleeper = case.sleeper and case.sleeper.type
    facts = {
        "form": case.track.form,
        "rail": case.track.rail.name,
        "sleeper_type": words["sleeper_types"].get(sleeper, sleeper),
    }
    if case.ballast.depth is not None:
        facts["ballast_method"] = words["ballast_methods"][case.ballast.method]
    return [(words["check"][key], fact) for key, fact in facts.items() if fact]


def train_names(case: Case, words: Words) -> list[Fact]:
    """The train's inputs that are names or choices."""
    names = words["check"]
    method = case.traffic.dynamic_factor
    facts = {
        "train_name": "" if case.traffic.name == UNNAMED else case.traffic.name,
        "vehicle": case.traffic.vehicle.name,
        "direction": names["both_ways"] if case.traffic.both_ways else names["one_way"],
        "method": words["methods"][method.method],
    }
    if isinstance(method, Chinese):
        facts["traction"] = words.choice(method.traction)
    return [(names[key], fact) for key, fact in facts.items() if fact]


def defect_facts(case: Case, printer: Printer) -> list[Fact]:
    """Each defect in a phrase."""
    label = printer.words["check"]["defect"]
    return [(label, describe_defect(each, case.track.spacing, printer)) for each in case.defects]


def parameter_facts(case: Case, names: Collection[str], printer: Printer) -> list[Fact]:
    """Those of a case's parameters that are among `names`, each with its symbol."""
    facts: list[Fact] = []
    for name, parameter in PARAMETERS.items():
        if name in names and name in case.parameters:
            value = printer.given(Amount(case.parameters[name], parameter.quantity))
            facts.append((parameter_label(name, parameter.symbol, printer.words), value))
    return facts


def parameter_label(name: str, symbol: str, words: Words) -> Symbols:
    """What a parameter is called, followed by its symbol."""
    return Symbols(words["parameters"][name] + words["ui"]["separator"] + symbol)


def describe_defect(defect: Defect, spacing: float, printer: Printer) -> str:
    """A defect in a phrase, with its place and its sizes. The spacing is in m."""
    phrases = printer.words["defects"]
    blanks = {}
    for field, parameter in parameters_of(type(defect)).items():
        value = getattr(defect, field)
        if value is None:
            continue
        if not isinstance(value, tuple):  # a gap may have a size for each sleeper
            value = (value,)
        sizes = [printer.given(Amount(each, parameter.quantity)) for each in value]
        blanks[field] = printer.words["ui"]["separator"].join(sizes)
    if isinstance(defect, SleeperDefect):
        first_at = printer.given(Amount(defect.sleeper[0] * spacing, POSITION))
        which = phrases["several"]
        if len(defect.sleeper) == 1:
            which = phrases["one"]
        blanks["sleepers"] = which.format(numbers=as_runs(defect.sleeper), at=first_at)
    if isinstance(defect, Joint) and defect.dip is not None:
        return phrases["dipped_joint"].format(**blanks)
    return phrases[defect.kind].format(**blanks)


def describe_wheels(vehicle: Vehicle, printer: Printer) -> str:
    """The static wheel loads and their positions, in one line."""
    names = printer.words["check"]
    groups = []
    for load, alike in groupby(vehicle.wheels[:_MOST_WHEELS_IN_A_LINE], itemgetter(1)):
        places = ", ".join(printer.given_cell(Amount(at, POSITION)).text for at, _ in alike)
        at = f"{places} {printer.unit(POSITION)}"
        groups.append(names["load_at"].format(load=printer.given(Amount(load, FORCE)), at=at))
    if len(vehicle.wheels) > _MOST_WHEELS_IN_A_LINE:
        last = printer.given(Amount(vehicle.wheels[-1][0], POSITION))
        total = printer.given(Amount(sum(load for _, load in vehicle.wheels), FORCE))
        groups.append(names["more_wheels"].format(last=last, total=total))
    return "; ".join(groups)


def wheels_table(vehicle: Vehicle, printer: Printer) -> DataTable:
    """A row for each wheel, with its position and its static load."""
    units = {"position": printer.unit(POSITION), "force": printer.unit(FORCE)}
    headings = [heading.format(**units) for heading in printer.words["check"]["wheel_headings"]]
    rows = []
    for number, (at, load) in enumerate(vehicle.wheels, 1):
        rows.append([Cell(str(number)), printer.cell(at, POSITION), printer.cell(load, FORCE)])
    return DataTable(headings, rows, name="wheels")


def as_runs(numbers: Sequence[int]) -> str:
    """Whole numbers, with each longer run shortened.

    >>> as_runs([1, 3, 4, 8, 9, 10])
    '1, 3, 4, 8…10'
    """
    parts: list[str] = []
    for run in consecutive_runs(numbers):
        parts += [f"{run[0]}…{run[-1]}"] if len(run) > 2 else map(str, run)
    return ", ".join(parts).replace("-", "−")
