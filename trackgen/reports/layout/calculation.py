"""The results of a train check: on the terminal, as a calculation sheet, and in an edition."""

from collections.abc import Mapping

from trackgen.design.check.assessment import UNITS, Assessment
from trackgen.design.check.case_file import Defect
from trackgen.reports.layout.blocks import Column
from trackgen.reports.layout.digits import Style
from trackgen.reports.text.words import Words

_PRINTED = {"kNm": ("kN·m", 2), "kN": ("kN", 2), "mm": ("mm", 3), "MPa": ("MPa", 1)}
_SUMMARISED = ("moment_max", "moment_min", "reaction_max", "deflection_max")


def _text(value: float | None, decimals: int) -> str:
    return "" if value is None else Style(decimals).text(value)


def results(assessment: Assessment, words: Words) -> list[list[str]]:
    """A row of headings, and a row for each result."""
    names = words["check"]
    rows = [
        ["", *(names[key] for key in ("unit", "actual", "at", "train_at", "sound", "foundation"))]
    ]
    for name, result in assessment.actual.items():
        unit, decimals = _PRINTED[UNITS[name]]
        beside = (
            other[name].value if name in other else None
            for other in (assessment.sound, assessment.foundation)
        )
        rows.append(
            [
                words["results"][name],
                unit,
                _text(result.value, decimals),
                *(_text(place, 3) for place in (result.at, result.train)),
                *(_text(value, decimals) for value in beside),
            ]
        )
    return rows


def limits(assessment: Assessment, words: Words) -> list[list[str]]:
    """Likewise for the limits, or no rows if there are none."""
    names = words["check"]
    rows = []
    for each in assessment.utilisations:
        unit, decimals = _PRINTED[each.unit]
        figures = (_text(each.value, decimals), _text(each.limit, decimals), _text(each.ratio, 3))
        rows.append(
            [
                words["results"][each.name],
                unit,
                *figures,
                names["holds" if each.ratio <= 1 else "exceeded"],
            ]
        )
    return (
        [["", *(names[key] for key in ("unit", "actual", "limit", "utilisation")), ""], *rows]
        if rows
        else []
    )


def warnings(assessment: Assessment, words: Words) -> list[str]:
    """Of uplift, and of each break that is so mild only because it lies right over a sleeper."""
    names, pull = words["check"], assessment.actual["reaction_min"]
    uplift = names["uplift"].format(force=_text(-pull.value, 2), at=_text(pull.at, 3))
    seated = (names["seated_break"].format(at=_text(at, 3)) for at in assessment.case.seated_breaks)
    return [uplift, *seated] if assessment.uplift else [*seated]


def inputs(assessment: Assessment, words: Words) -> list[tuple[str, str]]:
    """The track, the factors and the defects, labelled."""
    form, names = assessment.case.form, words["check"]
    rail, rule = form.track.section, form.train.dynamic_factor
    on_load, on_stress = rule.factors
    method = words["methods"][rule.method].format(
        speed=(rule.speed or 0) * 3.6,
        t=rule.t,
        s=rule.s,
        traction=words.choice(rule.traction or ""),
        cant=(rule.unbalanced_cant or 0) * 1e3,
    )
    facts = {
        "rail": rail.name,
        "EI": f"{rail.EI / 1e3:.6g} kN·m²",
        "Z_head": rail.Z_head and f"{rail.Z_head * 1e6:.5g} cm³",
        "Z_foot": rail.Z_foot and f"{rail.Z_foot * 1e6:.5g} cm³",
        "spacing": f"{form.track.spacing * 1e3:.6g} mm",
        "stiffness": f"{form.track.stiffness / 1e6:.6g} kN/mm",
        "K": f"{form.track.K:.6g}",
        "vehicle": assessment.case.vehicle.name,
        "dynamic_factor": f"{on_load:.4g} {method}".strip(),
        "radius": rule.radius and f"{rule.radius:g} m",
        "stress_factor": f"{on_stress:g}",
    }
    defects = [
        (names["defect"], _defect(defect, form.track.spacing, words)) for defect in form.defect
    ]
    return [*((names[key], fact) for key, fact in facts.items() if fact), *defects]


def wheels(assessment: Assessment, words: Words) -> list[list[str]]:
    """A row of headings, and each wheel's position and static load."""
    rows = enumerate(assessment.case.vehicle.wheels, 1)
    return [
        words["check"]["wheel_headings"],
        *([str(n), _text(at, 3), _text(load / 1e3, 2)] for n, (at, load) in rows),
    ]


def summary(assessments: Mapping[str, Assessment], words: Words) -> list[Column]:
    """An edition's cases, a row each, by id. A stress is the larger of sagging and hogging."""
    names, cases = words["check"], list(assessments.values())
    columns = [
        Column(names["case"], "", list(assessments), None),
        Column(names["title"], "", [each.case.form.title for each in cases], None),
        Column("K", "", [each.case.form.track.K for each in cases], Style(4)),
    ]
    for name in _SUMMARISED:
        unit, decimals = _PRINTED[UNITS[name]]
        values = [each.actual[name].value for each in cases]
        columns.append(Column(words["symbols"][name], unit, values, Style(decimals)))
    for name in ("stress_foot", "stress_head"):
        stresses = [each.governing(name) if name in each.actual else None for each in cases]
        columns.append(Column(words["symbols"][name], "MPa", stresses, Style(1)))
    ratios = [max((limit.ratio for limit in each.utilisations), default=None) for each in cases]
    verdicts = [
        names["holds" if each.passed else "exceeded"] if each.utilisations else None
        for each in cases
    ]
    return [
        *columns,
        Column(names["utilisation"], "", ratios, Style(3)),
        Column(names["limits"], "", verdicts, None),
    ]


def _defect(defect: Defect, spacing: float, words: Words) -> str:
    return str(
        words["defects"][defect.kind].format(
            sleeper=defect.sleeper,
            at=defect.at if defect.sleeper is None else defect.sleeper * spacing,
            gap=(defect.gap or 0) * 1e3,
            by=(defect.by or 0) * 1e3,
            stiffness=(defect.stiffness or 0) / (1e3 if defect.kind == "joint" else 1e6),
        )
    )
