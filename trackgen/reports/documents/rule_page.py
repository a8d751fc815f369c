"""A maintenance rule as the page that a depot pins up."""

from collections.abc import Mapping, Sequence

from trackgen.design.check import cautions
from trackgen.design.model.groups import SOUND
from trackgen.design.model.quantities import STIFFNESS
from trackgen.errors import Notice
from trackgen.maintenance.rules import patrol
from trackgen.maintenance.rules.rule import Rule, by_form
from trackgen.maintenance.rules.separation import MOST_ADDED
from trackgen.reports.documents import basis, case_facts, rule_tables, verdict_box
from trackgen.reports.layout import sketches
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import (
    Alert,
    Bullets,
    Document,
    Element,
    Heading,
    Note,
    Picture,
    SideBySide,
    Signatures,
    VerdictBox,
)
from trackgen.tables.sketch import Mark, each

_MOST_BESIDE_LIMITS = 6  # values of D that leave room for the limits beside their table
_SKETCH_WIDTH = 860
_MOST_SLEEPERS_DRAWN = 12  # between the two groups of the sketch


def rule_page(
    rules: Sequence[Rule],
    separations: Sequence[int],
    printer: Printer,
    notices: Sequence[Notice] = (),
) -> Document:
    """A page for each form of track, which all the trains share.

    Args:
        separations: for each form, the number of sound sleepers that must lie between two groups.
        notices: those about the rule's files.
    """
    case, words = rules[0].case, printer.words
    printer = printer.for_case(case)
    title = case.title_block.title
    own, *forms = by_form(rules)
    alerts = [Alert(printer.notice(notice)) for notice in notices]
    names = [of_form[0].case.track.form for of_form in forms]
    not_for = [Alert(words["rule"]["own_form"].format(forms=", ".join(names)))] if forms else []

    blocks = _page(own, separations[0], [*not_for, *alerts], printer)
    for name, of_form, separation in zip(names, forms, separations[1:], strict=True):
        heading = words["rule"]["of_form"].format(title=title or words["rule"]["label"], form=name)
        blocks += [Heading(heading, starts_page=True), *_page(of_form, separation, alerts, printer)]
    return Document(
        words["rule"]["label"],
        title,
        blocks,
        reference=case_facts.reference(case),
        compact=True,
        worksheets=[rule_tables.cell_list(rules, printer)],
    )


def verdict_on_rule(rules: Sequence[Rule], printer: Printer) -> VerdictBox:
    """Whether one form's sound track may be run at each train's speed, and every caution."""
    words = printer.words
    sentences = words["rule"]
    caution_lines = _caution_lines(rules, printer)
    outcome = "review" if caution_lines else "holds"
    if any(patrol.is_restricted(rule, SOUND) for rule in rules):
        outcome = "exceeded"
    headline = sentences[outcome].format(
        line_speed=_of_each_train({rule: rule.case.speed or 0.0 for rule in rules}, printer),
        speed=_of_each_train({rule: rule.least_speed(SOUND) for rule in rules}, printer),
    )

    accepted = cautions.any_of(cell.own.accepted for rule in rules for cell in rule.cells)
    lines = [verdict_box.accepted_sentence(accepted, words)] if accepted else []
    scope = words["verdict"]["scope_of_void"]
    return VerdictBox(outcome, [headline], lines, caution_lines, scope, name="verdict")


def _caution_lines(rules: Sequence[Rule], printer: Printer) -> list[str]:
    """The cautions on every cell, and then those that hold only where a cell is marked."""
    words = printer.words
    general = cautions.any_of(map(rule_tables.general_cautions, rules))
    particular = []
    for rule in rules:
        for group in rule.rows:
            particular += rule_tables.particular_cautions(rule, group, rule.decisions_on(group))
    lines = [verdict_box.caution_sentence(code, words) for code in general]
    for code in cautions.any_of([set(particular) - set(general)]):
        caution = verdict_box.caution_sentence(code, words)
        lines.append(words["rule"]["where_marked"].format(caution=caution))
    return lines


def _of_each_train(speeds: Mapping[Rule, float], printer: Printer) -> str:
    by_name = {rule.case.traffic.name: speed for rule, speed in speeds.items()}
    return verdict_box.speeds_in_a_phrase(by_name, printer)


def _page(
    rules: Sequence[Rule], separation: int, alerts: Sequence[Alert], printer: Printer
) -> list[Element]:
    words = printer.words
    blocks: list[Element] = []
    title_facts = case_facts.title_facts(rules[0].case, words)
    if title_facts:
        blocks.append(Note(basis.running_text(title_facts, printer)))
    blocks += [verdict_on_rule(rules, printer), *alerts]
    blocks += _for_patroller(rules, separation, printer)
    blocks += _for_engineer(rules, printer)
    return [*blocks, Signatures(words["rule"]["roles"], words["check"]["fields"])]


def _for_patroller(rules: Sequence[Rule], separation: int, printer: Printer) -> list[Element]:
    sentences = printer.words["rule"]
    instructions = [
        sentences["how_to_read"],
        _range_sentence(rules[0], printer),
        sentences["separation"].format(count=separation),
        sentences["worse_joint" if rules[0].scope.joints else "no_joints"],
        sentences["break"],
    ]
    caption = sentences["sketch"].format(count=separation, share=f"{100 * MOST_ADDED:g}")
    tables = rule_tables.patroller_tables(rules, printer)
    share = 0.36 + 0.06 * len(tables[0].headings)
    return [
        Heading(sentences["for_patroller"]),
        SideBySide(tables, [Bullets(instructions)], share),
        Picture(_sketch(separation), caption, name="sketch"),
    ]


def _range_sentence(rule: Rule, printer: Printer) -> str:
    stiffnesses = rule.scope.stiffnesses
    low = rule_tables.stiffness_cell(stiffnesses[0], printer).text
    high = rule_tables.stiffness_cell(stiffnesses[-1], printer).text
    sentence = printer.words["rule"]["range_of_D" if low != high else "one_D"]
    return sentence.format(low=low, high=high, unit=printer.unit(STIFFNESS))


def _sketch(separation: int) -> str:
    """Two failed sleepers, the sound ones that must follow them, and three that hang."""
    between = min(separation, _MOST_SLEEPERS_DRAWN)
    kinds = 3 * ["spring"] + 2 * ["failed"] + between * ["spring"] + 3 * ["hanging"]
    kinds += 3 * ["spring"]
    start, end = -0.4, len(kinds) - 0.6
    marks = [Mark("beam", start, end), *each("endless", [start, end])]
    marks += [Mark(kind, number) for number, kind in enumerate(kinds)]

    first_between = kinds.index("failed") + 2
    marks.append(Mark("below", first_between, first_between + between - 1, f"≥ {separation}"))
    marks.append(Mark("force", first_between - 1.5))
    return sketches.draw(marks, _SKETCH_WIDTH)


def _for_engineer(rules: Sequence[Rule], printer: Printer) -> list[Element]:
    scope, sentences = rules[0].scope, printer.words["rule"]
    letters = basis.limit_letters(scope.case)
    tables = rule_tables.engineer_tables(rules, letters, printer)
    with_impact = any(joint.dip is not None for joint in scope.joints)
    limits = basis.limits_key(scope.case, letters, printer)
    notes = [_key_to_marks(rules, printer)]
    notes += basis.track_and_trains([rule.case for rule in rules], printer, with_impact=with_impact)

    heading = Heading(sentences["for_engineer"])
    # Each further train makes a cell about half as wide again.
    columns = len(scope.stiffnesses) * (1 + len(rules)) / 2
    if columns > _MOST_BESIDE_LIMITS:
        return [heading, *tables, SideBySide([limits], notes, share=0.3)]
    return [heading, SideBySide(tables, [limits, *notes], share=0.38 + 0.045 * columns)]


def _key_to_marks(rules: Sequence[Rule], printer: Printer) -> Note:
    sentences = printer.words["rule"]
    marks = [sentences["marks"]]
    if len(rules[0].scope.stiffnesses) > 1:
        has_dips = any(rule.dips() for rule in rules)
        marks.append(sentences["dips" if has_dips else "no_dips"])
    if any(cell.own.fault for rule in rules for cell in rule.cells):
        marks.append(sentences["unsolved"])
    return Note(" ".join(marks))
