"""A maintenance rule as the page that a depot pins up."""

from collections.abc import Sequence

from trackgen.design.check import cautions
from trackgen.design.model.groups import BREAK, SOUND
from trackgen.design.model.quantities import STIFFNESS
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.errors import Notice
from trackgen.maintenance.rules.rule import Rule
from trackgen.maintenance.rules.separation import MOST_ADDED
from trackgen.reports.documents import basis, case_facts, rule_tables, verdict_box
from trackgen.reports.documents.groups import describe_group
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
    rule: Rule, separation: int, printer: Printer, notices: Sequence[Notice] = ()
) -> Document:
    """The whole page.

    Args:
        separation: the number of sound sleepers that must lie between two groups.
        notices: those about the rule's files.
    """
    case, words = rule.case, printer.words
    printer = printer.for_case(case)
    blocks: list[Element] = []
    title_facts = case_facts.title_facts(case, words)
    if title_facts:
        blocks.append(Note(basis.running_text(title_facts, printer)))
    blocks.append(verdict_on_rule(rule, printer))
    blocks += [Alert(printer.notice(notice)) for notice in notices]
    blocks += _for_patroller(rule, separation, printer)
    blocks += _for_engineer(rule, printer)
    blocks.append(Signatures(words["rule"]["roles"], words["check"]["fields"]))
    return Document(
        words["rule"]["label"],
        case.title_block.title,
        blocks,
        reference=case_facts.reference(case),
        compact=True,
        worksheets=[rule_tables.cell_list(rule, printer)],
    )


def verdict_on_rule(rule: Rule, printer: Printer) -> VerdictBox:
    """Whether sound track may be run at the line's speed, and every caution on the page."""
    words = printer.words
    sentences = words["rule"]
    line_speed, on_sound = rule.case.speed or 0.0, rule.least_speed(SOUND)

    general = rule_tables.general_cautions(rule)
    particular = cautions.any_of(
        rule_tables.particular_cautions(rule, group, rule.decisions_on(group))
        for group in rule.rows
    )
    caution_lines = [verdict_box.caution_sentence(code, words) for code in general]
    for code in particular:
        caution = verdict_box.caution_sentence(code, words)
        caution_lines.append(sentences["where_marked"].format(caution=caution))

    speeds = {"line_speed": printer.speed(line_speed), "speed": printer.speed(on_sound)}
    outcome = "review" if caution_lines else "holds"
    if on_sound < line_speed - SAME_SPEED:
        outcome = "exceeded"

    lines = []
    accepted = cautions.any_of(cell.own.accepted for cell in rule.cells)
    if accepted:
        lines.append(verdict_box.accepted_sentence(accepted, words))
    headline = [sentences[outcome].format(**speeds)]
    scope = words["verdict"]["scope_of_void"]
    return VerdictBox(outcome, headline, lines, caution_lines, scope, name="verdict")


def _for_patroller(rule: Rule, separation: int, printer: Printer) -> list[Element]:
    sentences = printer.words["rule"]
    table = rule_tables.patroller_table(rule, printer)
    blocks: list[Element] = [Heading(sentences["for_patroller"])]
    instructions = []
    if table.rows:
        blocks.append(table)
        instructions += [sentences["how_to_read"], _range_sentence(rule, printer)]

    instructions.append(sentences["separation"].format(count=separation))
    instructions += [_joints_sentence(rule, printer), _break_sentence(rule, printer)]
    caption = sentences["sketch"].format(count=separation, share=f"{100 * MOST_ADDED:g}")
    return [*blocks, Bullets(instructions), Picture(_sketch(separation), caption, name="sketch")]


def _range_sentence(rule: Rule, printer: Printer) -> str:
    stiffnesses = rule.scope.stiffnesses
    low = rule_tables.stiffness_cell(stiffnesses[0], printer).text
    high = rule_tables.stiffness_cell(stiffnesses[-1], printer).text
    sentence = printer.words["rule"]["range_of_D" if len(stiffnesses) > 1 else "one_D"]
    return sentence.format(low=low, high=high, unit=printer.unit(STIFFNESS))


def _joints_sentence(rule: Rule, printer: Printer) -> str:
    sentences = printer.words["rule"]
    if not rule.scope.joints:
        return sentences["no_joints"]
    parts = []
    for joint in rule.scope.joints:
        speed = printer.speed(rule.least_speed(joint))
        if rule_tables.particular_cautions(rule, joint, rule.decisions_on(joint)):
            speed += f" {rule_tables.CAUTIONED}"
        parts.append(sentences["joint"].format(joint=describe_group(joint, printer), speed=speed))
    return " ".join([*parts, sentences["worse_joint"]])


def _break_sentence(rule: Rule, printer: Printer) -> str:
    sentences, speed = printer.words["rule"], rule.least_speed(BREAK)
    if speed == 0:
        return sentences["break_stops"]
    return sentences["break_passed"].format(speed=printer.speed(speed))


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


def _for_engineer(rule: Rule, printer: Printer) -> list[Element]:
    case, sentences = rule.case, printer.words["rule"]
    letters = basis.limit_letters(case)
    tables = rule_tables.engineer_tables(rule, letters, printer)
    with_impact = any(joint.dip is not None for joint in rule.scope.joints)
    marks = [sentences["marks"]]
    if len(rule.scope.stiffnesses) > 1:
        marks.append(sentences["dips" if rule.dips() else "no_dips"])
    if any(cell.own.fault for cell in rule.cells):
        marks.append(sentences["unsolved"])
    beside = [
        basis.limits_key(case, letters, printer),
        Note(" ".join(marks)),
        *basis.track_and_train(case, printer, with_impact=with_impact),
    ]

    heading = Heading(sentences["for_engineer"])
    columns = len(rule.scope.stiffnesses)
    if columns > _MOST_BESIDE_LIMITS:
        return [heading, *tables, *beside]
    return [heading, SideBySide(tables, beside, share=0.38 + 0.045 * columns)]
