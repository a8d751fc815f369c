"""The report on a whole line: what was not checked, what to post, and what to mend first."""

from collections import Counter
from dataclasses import replace

from trackgen.design.check import cautions
from trackgen.design.model.case import Case
from trackgen.design.model.quantities import STIFFNESS, Amount
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.quoting import MOST_PLACES, first_few
from trackgen.reports.documents import (
    basis,
    case_facts,
    notice,
    repair_texts,
    site_working,
    sound_tables,
    verdict_box,
)
from trackgen.reports.documents.line_tables import SiteTables, unchecked_table
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import (
    Alert,
    Document,
    Element,
    Heading,
    Note,
    Picture,
    SideBySide,
    Signatures,
    VerdictBox,
)

_MOST_CHARTS = 12  # a yard's sidings would otherwise get a page each


def line_summary(checked: LineCheck, printer: Printer) -> Document:
    """What the terminal shows: the verdict, the unchecked rows, the restrictions and the sites."""
    case = checked.loaded.case
    printer = printer.for_case(case)
    blocks = _head(checked, printer)
    if checked.sites:
        blocks += [SiteTables(checked, printer).work_list(), _key_to_work_list(checked, printer)]
        blocks += repair_texts.repairs_table(checked, printer)
    return Document(printer.words["line"]["label"], case.title_block.title, blocks)


def line_report(checked: LineCheck, printer: Printer) -> Document:
    """The whole report."""
    case, words = checked.loaded.case, printer.words
    printer = printer.for_case(case)
    tables = SiteTables(checked, printer)

    blocks: list[Element] = [*notice.dated_facts(checked, printer), *_head(checked, printer)]
    notices = [each for each in checked.notices if each not in checked.loaded.unread]
    blocks += [Alert(printer.notice(each)) for each in notices]
    if checked.sites:
        folds = {}
        for number, each in enumerate(checked.sites):
            if each.needs_restriction:
                folds[number] = site_working.working(each, checked, printer)
        blocks += [replace(tables.work_list(), folds=folds), _key_to_work_list(checked, printer)]
        blocks += repair_texts.repairs_table(checked, printer)
        blocks += _strip_charts(checked, printer)
    blocks += sound_tables.short_table(checked, printer)
    blocks += _basis(checked, printer)
    blocks.append(Signatures(words["rule"]["roles"], words["check"]["fields"]))
    return Document(
        words["line"]["label"],
        case.title_block.title,
        blocks,
        reference=case_facts.reference(case),
        landscape=True,
        worksheets=[
            notice.restrictions_table(checked, printer),
            tables.full_work_list(),
            sound_tables.whole_table(checked, printer),
        ],
    )


def verdict_on_line(checked: LineCheck, printer: Printer) -> VerdictBox:
    """How many sites fare how, and what each caution in the work list means."""
    words = printer.words
    sentences = words["line"]
    counts = sentences["counts"].format(
        unchecked=len(checked.unchecked),
        broken=sum(each.record.is_broken for each in checked.sites),
        restricted=sum(each.record.is_restricted for each in checked.sites),
        sites=len(checked.sites),
    )

    accepted = [each.decision.accepted for each in checked.sites]
    lacks_speed = any(each.decision.speed is None for each in checked.sites)
    if any(each.is_exceeded for each in checked.sound) and "sound-track" not in checked.cautions:
        accepted.append(["sound-track"])

    lines = _of_each_train(checked, printer)
    if lacks_speed:
        reason = "no_method" if checked.loaded.case.limits else "no_limits"
        lines.append(words["verdict"][reason])
    if any(accepted):
        lines.append(verdict_box.accepted_sentence(cautions.any_of(accepted), words))

    headline = [words["line_outcomes"][checked.outcome]]
    headline += [*notice.what_stops_trains(checked, printer), counts]
    in_force = len(checked.restrictions.in_force)
    if in_force:
        headline.append(
            sentences["in_force"].format(count=in_force, may_lift=len(checked.may_lift))
        )
    return VerdictBox(
        checked.outcome,
        headline,
        lines,
        caution_sentences(checked, printer),
        sentences["scope"],
        name="verdict",
    )


def caution_sentences(checked: LineCheck, printer: Printer) -> list[str]:
    """What each caution on the line or on a site means, and where those on the line arise."""
    when_slowed = [each.decision.cautions_when_slowed for each in checked.sites]
    sentences = []
    for code in cautions.any_of([checked.cautions, *when_slowed]):
        sentences.append(verdict_box.caution_sentence(code, printer.words))
        if code == "unread":
            sentences += map(printer.notice, checked.loaded.unread)
        if code == "sound-track":
            sentences += sound_tables.failures(checked, printer)
    return sentences


def _of_each_train(checked: LineCheck, printer: Printer) -> list[str]:
    """For each of several trains, how often it is restricted, and where it cannot pass."""
    names, phrases = checked.loaded.family.train_names, printer.words["line"]
    if len(names) == 1 or not checked.sites:
        return []
    sentences = []
    for name in names:
        own = {each.site: each.decision.trains[name] for each in checked.sites}
        restricted = sum(decision.is_restricted for decision in own.values())
        sentence = phrases["of_train"].format(name=name, restricted=restricted, sites=len(own))
        closed = [site for site, decision in own.items() if decision.speed == 0]
        if closed:
            closed.sort(key=lambda site: (site.on, site.start))
            places = first_few([site.name for site in closed], MOST_PLACES)
            sentence = phrases["cannot_pass"].format(sentence=sentence, places=places)
        sentences.append(sentence)
    return sentences


def _head(checked: LineCheck, printer: Printer) -> list[Element]:
    blocks: list[Element] = [verdict_on_line(checked, printer)]
    if checked.unchecked:
        blocks.append(unchecked_table(checked, printer))
    if checked.to_post:
        blocks.append(notice.restrictions_table(checked, printer))
    if checked.may_lift:
        blocks.append(notice.entries_to_lift(checked, printer))
    return blocks


def _key_to_work_list(checked: LineCheck, printer: Printer) -> Note:
    return Note(printer.words["line"]["key"].format(reach=f"{checked.loaded.keys.reach:g} m"))


def _strip_charts(checked: LineCheck, printer: Printer) -> list[Element]:
    """A chart for each track. If there are many, those with the most sites get one."""
    from trackgen.reports.figures import strip_chart  # the terminal has no need of matplotlib

    sentences = printer.words["strip_chart"]
    names = {each.site.on: each.site.track_name for each in checked.sites}
    counts = Counter(each.site.on for each in checked.sites)
    for on in names:
        # A site with no track is on the chart of each.
        if any(on != other and on.includes(other) for other in names):
            del counts[on]
    blocks: list[Element] = []
    for track, _ in counts.most_common(_MOST_CHARTS):
        heading = sentences["of_track"] if names[track] else sentences["heading"]
        blocks.append(Heading(heading.format(track=names[track])))
        blocks.append(Picture(strip_chart.draw(checked, track, printer), sentences["caption"]))
    if len(counts) > _MOST_CHARTS:
        blocks.append(Note(sentences["more_tracks"].format(count=_MOST_CHARTS)))
    return blocks


def _basis(checked: LineCheck, printer: Printer) -> list[Element]:
    loaded, sentences = checked.loaded, printer.words["line"]
    stiffness = printer.given(Amount(loaded.case.track.stiffness, STIFFNESS))
    files = ", ".join(path.name for path in loaded.lists.files)
    with_impact = any(defect.dip is not None for defect in loaded.lists.defects)

    notes = [Note(sentences["method"].format(files=files, stiffness=stiffness))]
    notes += basis.track_and_trains(loaded.family.cases(), printer, with_impact=with_impact)
    blocks = [Heading(sentences["basis"]), _beside_limits(notes, loaded.case, printer)]
    for case in loaded.family.forms.values():
        facts = basis.track_facts(case, printer, with_impact=with_impact)
        facts.append(("D", printer.given(Amount(case.track.stiffness, STIFFNESS))))
        blocks.append(_beside_limits([Note(basis.running_text(facts, printer))], case, printer))
    return blocks


def _beside_limits(notes: list[Note], case: Case, printer: Printer) -> Element:
    limits = basis.limits_key(case, {}, printer)
    if case.track.form:
        heading = printer.words["line"]["form_limits"].format(form=case.track.form)
        limits = replace(limits, headings=[heading, ""])
    return SideBySide(notes, [limits] if limits.rows else [], 0.7)
