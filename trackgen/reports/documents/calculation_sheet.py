"""The calculation sheet of a check, which a second engineer can verify and sign."""

from collections.abc import Sequence
from functools import lru_cache

from trackgen.design.check import curves
from trackgen.design.check.assessment import Assessment
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.statics import governing_peak
from trackgen.design.check.terms import Peak
from trackgen.design.model.case import Case
from trackgen.design.model.defects import RailDefect
from trackgen.design.model.quantities import FORCE, POSITION, Amount, System
from trackgen.errors import Notice
from trackgen.mechanics.track.damage import Stretch
from trackgen.reports.documents import case_facts, case_sketch, result_tables, trains
from trackgen.reports.documents.statics_tables import statics_section
from trackgen.reports.documents.verdict_box import speed_working, verdict_box
from trackgen.reports.documents.working import Working
from trackgen.reports.figures import envelopes
from trackgen.reports.guide import theory
from trackgen.reports.layout import sketches
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import (
    Bullets,
    Document,
    Element,
    Equations,
    Facts,
    Heading,
    Note,
    Picture,
    SideBySide,
    Signatures,
    Steps,
    Symbols,
)

_SKETCH_WIDTH = 720
_MOST_WHEELS_BESIDE_INPUTS = 24


def calculation_sheet(
    assessment: Assessment, printer: Printer, notices: Sequence[Notice] = ()
) -> Document:
    """The whole sheet. `notices` are those about the case's files."""
    case = assessment.case
    names = printer.words["check"]
    printer = printer.for_case(case)
    working = Working(assessment.actual, printer)
    wheels = case_facts.wheels_table(case.traffic.vehicle, printer)
    is_long_train = len(wheels.rows) > _MOST_WHEELS_BESIDE_INPUTS

    blocks: list[Element] = [Facts(case_facts.title_facts(case, printer.words))]
    verdict = verdict_box(assessment, printer)
    blocks += [verdict, *trains.comparison(assessment.decision, printer)]
    blocks += result_tables.alerts(verdict, [*notices, *assessment.notices], printer)
    blocks.append(_sketch(assessment.actual, printer))

    track = Facts(working.track_inputs(), name="inputs")
    train: list[Element] = [Facts(working.train_inputs(), name="inputs")]
    train.append(Note(names["wheels_below"]) if is_long_train else wheels)
    blocks += [Heading(names["inputs"]), SideBySide([track], train)]
    if case.defects:
        blocks.append(Facts(case_facts.defect_facts(case, printer), name="inputs"))
    if working.layers():
        blocks += [Heading(names["layers"]), Steps(working.layers(), name="loading")]
    blocks += [Heading(names["loading"]), Steps(working.loading(), name="loading")]
    if case.impact is not None and printer.system is System.US:
        blocks.append(Note(names["pound_mass"]))
    blocks += _peaks(assessment, printer)
    blocks += statics_section(assessment.actual, printer)
    blocks += _strength(assessment, working, printer)
    blocks += _limits(assessment, printer)
    blocks += speed_working(assessment, printer)
    blocks += [Heading(names["assumptions"]), _assumptions(assessment.actual, printer)]
    blocks.append(Signatures(names["roles"], names["fields"]))
    if is_long_train:
        blocks.append(wheels)
    return Document(
        names["sheet"], case.title_block.title, blocks, reference=case_facts.reference(case)
    )


def shown_stretch(results: CheckResults) -> Stretch:
    """The sleepers that the sketch and the envelopes show, round the governing peak."""
    place = results.places[governing_peak(results)]
    centre = round(place.at / results.case.track.spacing)
    return centre - curves.SLEEPERS_EACH_SIDE, centre + curves.SLEEPERS_EACH_SIDE


def _sketch(results: CheckResults, printer: Printer) -> Picture:
    peak = governing_peak(results)
    place = results.places[peak]
    marks = case_sketch.sketch(results.case, shown_stretch(results), place, printer)
    governs = results.governing and peak in results.sources(results.governing.result)
    caption = printer.words["check"]["sketch" if governs else "sketch_of_moment"].format(
        result=result_tables.label_of(peak, results.case, printer.words),
        at=printer.result(Amount(place.at, POSITION)),
        unit=printer.unit(FORCE),
    )
    return Picture(sketches.draw(marks, _SKETCH_WIDTH), Symbols(caption), name="sketch")


def _peaks(assessment: Assessment, printer: Printer) -> list[Element]:
    names = printer.words["check"]
    terms = result_tables.shown_terms(assessment.actual)
    peaks = [term for term in terms if isinstance(term, Peak)]
    figure = envelopes.draw(assessment, _envelope(assessment.actual), printer)
    return [
        Heading(names["passage"]),
        Equations(theory.CHECK),
        Note(Symbols(names["symbols"])),
        result_tables.results_table(assessment, peaks, printer, name="peaks"),
        Note(names["positions"], name="peak_notes"),
        *result_tables.impact_notes(assessment, printer),
        *result_tables.turned_notes(assessment.actual, printer.words),
        Picture(figure, names["stretch"], name="figure"),
    ]


@lru_cache(maxsize=1)  # an edition prints the same sheet in each of its languages
def _envelope(results: CheckResults) -> curves.Envelope:
    return curves.envelope(results.case, shown_stretch(results), list(results.places.values()))


def _strength(assessment: Assessment, working: Working, printer: Printer) -> list[Element]:
    terms = result_tables.shown_terms(assessment.actual)
    derived = [term for term in terms if not isinstance(term, Peak)]
    if not derived:
        return []
    return [
        Heading(printer.words["check"]["strength"]),
        Steps(working.strength(), name="strength"),
        result_tables.results_table(assessment, derived, printer, name="results"),
    ]


def _limits(assessment: Assessment, printer: Printer) -> list[Element]:
    names = printer.words["check"]
    if not assessment.actual.utilisations:
        return []
    table = result_tables.limits_table(assessment.actual, printer)
    return [Heading(names["limits"]), table, Note(names["utilisation_is"])]


def _assumptions(results: CheckResults, printer: Printer) -> Bullets:
    sentences = printer.words["assumptions"]
    applying = [key for key, applies in _assumption_keys(results.case).items() if applies]
    return Bullets([Symbols(sentences[key]) for key in applying], name="assumptions")


def _assumption_keys(case: Case) -> dict[str, bool]:
    """For each assumption that a sheet can state, whether this case rests on it."""
    track = case.track
    return {
        "model": True,
        "static": True,
        "layers": track.pad is not None,
        "void": bool(case.layout.gaps),
        "cut": bool(case.defects_of(RailDefect)) and case.impact is None,
        "impact": case.impact is not None,
        "lifts": track.weight is not None,
        "held_down": track.weight is None,
        "shears": track.shear_stiffness is not None,
        "no_shear": track.shear_stiffness is None,
        "below": track.stiffness_below is not None,
        "axial": any((track.temperature_drop, track.temperature_rise, case.traffic.braking_stress)),
        "sleeper": case.sleeper is not None,
        case.ballast.method: case.ballast.depth is not None,
        "standard": True,
    }
