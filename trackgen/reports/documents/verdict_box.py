"""The verdict of a check in sentences, and the working of its allowed speed."""

from collections.abc import Mapping

from trackgen.design.check import cautions
from trackgen.design.check.assessment import Assessment
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.decision import Decision
from trackgen.design.check.results import LIMITS
from trackgen.design.check.verdict import Verdict
from trackgen.design.model.dynamic import BySpeed
from trackgen.design.model.quantities import KMH, LENGTH, NUMBER, SPEED, Amount
from trackgen.design.model.speed_rules import SAME_SPEED, Ceiling
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Bullets, Cell, DataTable, Element, Heading, VerdictBox
from trackgen.reports.text.words import Words


def verdict_box(assessment: Assessment, printer: Printer) -> VerdictBox:
    """The verdict, the speed to post, the limit that governs, and each caution."""
    decision, verdict = assessment.decision, assessment.verdict
    words = printer.words
    lines = [
        *speeds_of_trains(decision, printer),
        *why_no_speed_holds(assessment, printer),
        *_governing(verdict.results, printer),
        *ceiling_sentences(verdict, printer),
    ]
    if decision.accepted:
        lines.append(accepted_sentence(decision.accepted, words))
    scope = words["verdict"]["scope"]
    if verdict.case.layout.gaps:
        scope = words["verdict"]["scope_of_void"]
    return VerdictBox(
        decision.outcome,
        [_outcome_sentence(assessment, words), speed_sentence(assessment, printer)],
        lines,
        caution_sentences(assessment, printer),
        scope,
        name="verdict",
    )


def _outcome_sentence(assessment: Assessment, words: Words) -> str:
    key = assessment.decision.outcome
    if assessment.verdict.exceeds_ceiling and assessment.all_passed:
        key = "ceiling_exceeded"
    return words["verdict"][key]


def speed_sentence(assessment: Assessment, printer: Printer) -> str:
    """The speed to post and what sets it, or why none can be given."""
    sentences = printer.words["verdict"]
    decision = assessment.decision
    if decision.speed is None:
        return sentences["no_limits" if assessment.actual.governing is None else "no_method"]
    speed = printer.speed(decision.speed)
    if decision.of_trains and not decision.is_restricted:
        return printer.words["trains"]["post_highest"].format(speed=speed)
    if decision.speed < (assessment.verdict.allowed.speed or 0) - SAME_SPEED:
        return sentences["post_section"].format(speed=speed)
    if decision.set_by is None:
        return sentences["post_own"].format(speed=speed)
    if decision.set_by in ("break", "ceiling"):
        return sentences[f"post_{decision.set_by}"].format(speed=speed)
    limit = printer.words["limits"][decision.set_by]
    return sentences["post_limit"].format(speed=speed, limit=limit)


def speeds_of_trains(decision: Decision, printer: Printer) -> list[str]:
    """If there are several trains, a sentence with the speed of each."""
    if not decision.of_trains:
        return []
    speeds = {name: own.speed for name, own in decision.of_trains.items()}
    listed = speeds_in_a_phrase(speeds, printer)
    return [printer.words["trains"]["speeds"].format(speeds=listed, name=decision.train)]


def speeds_in_a_phrase(speeds: Mapping[str, float | None], printer: Printer) -> str:
    """Some trains' speeds in m/s, each after its name unless there is only one."""
    phrases = printer.words["trains"]
    texts = []
    for name, speed in speeds.items():
        text = phrases["no_speed"] if speed is None else printer.speed(speed)
        texts.append(phrases["speed_of"].format(name=name, speed=text) if len(speeds) > 1 else text)
    return printer.words["ui"]["separator"].join(texts)


def caution_sentences(assessment: Assessment, printer: Printer) -> list[str]:
    """Each caution, in a sentence that says what to do."""
    words = printer.words
    sentences = []
    for code in assessment.decision.cautions:
        sentence = caution_sentence(code, words)
        if code == "unusual-input":
            cases = [assessment.case, *(results.case for results in assessment.other_trains)]
            unusual = [notice for case in cases for notice in cautions.unusual_inputs(case)]
            sentence = " ".join([sentence, *dict.fromkeys(map(printer.notice, unusual))])
        sentences.append(sentence)
    for code in assessment.decision.cautions_when_slowed:
        sentences.append(
            words["verdict"]["when_slowed"].format(caution=caution_sentence(code, words))
        )
    return sentences


def caution_sentence(code: str, words: Words) -> str:
    """A caution's name and code, and what to do about it."""
    name = words.caution_with_code(code)
    return words["verdict"]["caution"].format(code=name, sentence=words["cautions"][code])


def accepted_sentence(codes: list[str], words: Words) -> str:
    """The cautions that the engineer has seen to."""
    names = words["ui"]["separator"].join(map(words.caution_with_code, codes))
    return words["verdict"]["accepted"].format(codes=names)


def describe_ceiling(ceiling: Ceiling, printer: Printer) -> str:
    """A ceiling in a phrase, such as "40 km/h for failed sleepers, 4 or more in a row"."""
    phrases = printer.words["ceilings"]
    parts = [phrases[ceiling.kind]]
    if ceiling.count is not None:
        parts.append(phrases["count"].format(count=ceiling.count))
    if ceiling.gap is not None:
        parts.append(phrases["gap"].format(gap=printer.given(Amount(ceiling.gap, LENGTH))))
    defect = printer.words["ui"]["separator"].join(parts)
    return phrases["speed"].format(speed=printer.speed(ceiling.speed), defect=defect)


def why_no_speed_holds(assessment: Assessment, printer: Printer) -> list[str]:
    """If the speed to post is 0 because of a limit or a ceiling, the reason."""
    sentences = printer.words["verdict"]
    allowed = assessment.verdict.allowed
    method = assessment.case.traffic.dynamic_factor
    if allowed.speed != 0 or allowed.set_by in (None, "break") or not isinstance(method, BySpeed):
        return []
    if allowed.set_by == "ceiling":
        was_rounded_to_zero = allowed.ceiling is not None and allowed.ceiling.speed > 0
        return [sentences["ceiling_below_steps"]] if was_rounded_to_zero else []
    if assessment.speed_max:
        return [sentences["below_steps"].format(speed=printer.speed(assessment.speed_max))]
    reasons = [printer.words["check"]["no_speed"]]
    if method.constant_below_kmh:
        speed = printer.speed(method.constant_below_kmh * KMH)
        reasons.append(sentences["constant_factor"].format(speed=speed))
    else:
        reasons.append(sentences["at_rest"])
    return reasons


def highest_speed_sentences(assessment: Assessment, printer: Printer) -> list[str]:
    """How far the limits alone would allow the speed to go. That is a detail, and not a verdict."""
    is_closed_by_break = assessment.verdict.allowed.set_by == "break"
    if not assessment.speed_max or is_closed_by_break:
        return []
    names = printer.words["check"]
    sentence = names["any_speed"] if assessment.at_top_speed else names["speed"]
    return [
        sentence.format(speed=printer.speed(assessment.speed_max)),
        names["speed_is_arithmetic"],
    ]


def speed_working(assessment: Assessment, printer: Printer) -> list[Element]:
    """The section of a sheet from which a checker can follow the speed to post."""
    verdict = assessment.verdict
    words = printer.words
    allowed = verdict.allowed
    own_speed = assessment.case.speed
    if own_speed is None or verdict.results.governing is None:
        return []
    tried = dict.fromkeys(filter(None, [verdict.results, allowed.failing, allowed.holding]))
    headings = [
        text.format(unit=printer.unit(SPEED)) for text in words["verdict"]["trial_headings"]
    ]
    table = DataTable(headings, [_trial_row(results, printer) for results in tried])

    sentences = [
        *highest_speed_sentences(assessment, printer),
        *ceiling_sentences(verdict, printer),
    ]
    if allowed.speed is not None and allowed.speed < own_speed - SAME_SPEED:
        sentences.append(_steps_sentence(verdict, printer))
    sentences.append(speed_sentence(assessment, printer))
    return [Heading(words["verdict"]["speed_heading"]), table, Bullets(sentences)]


def _trial_row(results: CheckResults, printer: Printer) -> list[Cell]:
    governing = results.governing
    words = printer.words
    assert governing is not None
    quantity = LIMITS[governing.limit]
    return [
        printer.speed_cell(results.case.speed),
        printer.cell(results.case.load_factor, NUMBER),
        Cell(words["limits"][governing.limit]),
        Cell(printer.unit(quantity)),
        printer.cell(governing.value, quantity),
        printer.cell(governing.allowed, quantity),
        printer.ratio_cell(governing.ratio),
    ]


def _steps_sentence(verdict: Verdict, printer: Printer) -> str:
    rules = verdict.case.speed_rules
    sentences = printer.words["verdict"]
    if not rules.steps:
        return sentences["multiples"].format(interval=printer.speed(rules.interval))
    steps = ", ".join(printer.speed_cell(step).text for step in rules.steps)
    return sentences["steps"].format(steps=f"{steps} {printer.unit(SPEED)}")


def _governing(results: CheckResults, printer: Printer) -> list[str]:
    """The limit that is used most, and the speed or the factor for which that is true."""
    governing = results.governing
    case = results.case
    if governing is None:
        return []
    blanks = {
        "limit": printer.words["limits"][governing.limit],
        "ratio": printer.ratio_cell(governing.ratio).text,
    }
    sentences = printer.words["verdict"]
    if case.speed is None:
        factor = printer.given(Amount(case.load_factor, NUMBER))
        return [sentences["governs_with_factor"].format(factor=factor, **blanks)]
    return [sentences["governs_at_speed"].format(speed=printer.speed(case.speed), **blanks)]


def ceiling_sentences(verdict: Verdict, printer: Printer) -> list[str]:
    """The lowest ceiling that applies, if one does."""
    ceiling = verdict.allowed.ceiling
    if ceiling is None:
        return []
    sentences = printer.words["verdict"]
    is_compared = verdict.case.speed is not None or verdict.exceeds_ceiling
    sentence = sentences["ceiling" if is_compared else "ceiling_unchecked"]
    return [sentence.format(ceiling=describe_ceiling(ceiling, printer))]
