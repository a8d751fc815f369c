"""From a case file to its cases, which are checked whole before any train is moved."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from trackgen.design.check import cautions, layers, results
from trackgen.design.check.check_results import known_terms
from trackgen.design.check.results import LIMITED
from trackgen.design.model.case import PARAMETERS, UNNAMED, Case, TitleBlock, Traffic
from trackgen.design.model.family import CaseFamily
from trackgen.design.model.parameters import parameters_of, values_of
from trackgen.design.model.rails import Rail
from trackgen.design.model.substructure import Ballast, Sleeper, Subgrade
from trackgen.design.model.track import Track
from trackgen.design.schema.case_file import CaseFile
from trackgen.design.schema.declared import given_values
from trackgen.design.schema.form_keys import files_of_forms
from trackgen.design.schema.keys import one_line
from trackgen.design.schema.speed_keys import unit_of_speeds
from trackgen.errors import InputError, Notice, distinct
from trackgen.inputs import files
from trackgen.spelling import caseless

Source = Path | Mapping[str, Any]  # a case file, or a mapping with the same keys
Purpose = Literal["check", "rules", "line"]

# How each parameter of the layers is written in a file.
_LAYER_KEYS = {
    "pad": "pad under [track]",
    "sleeper_pad": "pad under [sleeper]",
    "ballast_modulus": "modulus under [ballast]",
    "bedding_modulus": "bedding_modulus under [ballast]",
    "subgrade_modulus": "modulus under [subgrade]",
}
_AXIAL_KEYS = ("temperature_drop", "temperature_rise", "braking_stress")


@dataclass(frozen=True, eq=False)
class LoadedCase:
    """A file's cases, the files that they were read from, and the notices about what they say.

    Attributes:
        name: what an error calls its file.
        folder: where the files that it names are looked for.
        own_table: its `[rules]` or its `[line]`, still unread, if that is what it is read for.
    """

    family: CaseFamily
    files: list[Path]
    notices: list[Notice]
    name: str
    folder: Path
    own_table: Mapping[str, Any] | None

    @property
    def case(self) -> Case:
        """The case of the first train, on the file's own track."""
        return self.family.first


def read_case(source: Source, purpose: Purpose = "check") -> LoadedCase:
    """A case from its file, or from a mapping with the same keys."""
    notices: list[Notice] = []
    if isinstance(source, Path):
        content = files.read_toml(source, notices)
        name = str(source)
        folder = source.parent
        paths = [source]
    else:
        content = dict(source)
        name = "case"
        folder = Path()
        paths = []

    keys = CaseFile.read(content, name)
    trains = keys.train if isinstance(keys.train, list) else [keys.train]
    paths += [folder / train.file for train in trains if train.file]
    with _naming(name):
        _refuse_other_purpose(keys, purpose)
        traffics = tuple(train.traffic(folder, notices) for train in trains)
        speed_rules = keys.speed.rules(unit_of_speeds(_written_speeds(content)))
        cases = _checked_cases(keys, traffics)
    shared: dict[str, Any] = {"speed_rules": speed_rules, "title_block": _title_block(keys, source)}
    first = replace(cases[0], **shared)

    forms = {}
    if keys.forms and purpose != "check":
        for form, file in files_of_forms(content, keys.forms, name).items():
            form_keys = CaseFile.read(file, f"{name}, forms.{form}")
            with _naming(f"{name}, forms.{form}"):
                case = _checked_cases(form_keys, traffics)[0]
                _refuse_softer_below(case, first)
            forms[form] = replace(case, track=replace(case.track, form=form), **shared)
    timetables = {each.name or UNNAMED: each.timetable for each in trains if each.timetable}
    family = CaseFamily(first, traffics if isinstance(keys.train, list) else (), forms, timetables)

    notices += _notices_on_inputs(family)
    for table in ("rules", "forms"):
        if getattr(keys, table) is not None and purpose == "check":
            notices.append(Notice(f"{table}_unused"))
    own_table = keys.line if purpose == "line" else keys.rules
    return LoadedCase(family, paths, notices, name, folder, own_table)


@contextmanager
def _naming(place: str) -> Iterator[None]:
    """Put the place that an error is about before its message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def _checked_cases(keys: CaseFile, traffics: Sequence[Traffic]) -> list[Case]:
    """A case for each train, of which none would be refused later."""
    sound = _sound_case(keys, traffics[0])
    cases = []
    for traffic in traffics:
        with _naming(f"train {traffic.name!r}" if len(traffics) > 1 else ""):
            case = replace(sound, traffic=traffic, defects=tuple(keys.defect))
            _refuse_what_cannot_be_solved(case)
            _refuse_what_cannot_be_found(case)
        cases.append(case)
    return cases


def _refuse_softer_below(of_form: Case, own: Case) -> None:
    """The case's second D must not make a stiffer form's seat load come out too low."""
    below = of_form.track.stiffness_below
    if below is None or below != own.track.stiffness_below:
        return
    if own.track.stiffness <= below < of_form.track.stiffness:
        raise InputError("its D is above the case's stiffness_below; give it its own")


def _notices_on_inputs(family: CaseFamily) -> list[Notice]:
    """The notices on every case. One that several trains or forms raise is given once."""
    notices = []
    for case in family.every_case:
        notices += cautions.unusual_inputs(case)
        if _limits_miss_axial_stress(case):
            notices.append(Notice("axial_unlimited"))
    return distinct(notices)


def _limits_miss_axial_stress(case: Case) -> bool:
    """Whether the rail has a stress from temperature or braking, but only bending is limited."""
    has_axial_stress = any(case.parameters[key] for key in _AXIAL_KEYS)
    limits_bending = any(limit.startswith(("stress", "moment")) for limit in case.limits)
    limits_total_stress = "tension" in case.limits or "compression" in case.limits
    return has_axial_stress and limits_bending and not limits_total_stress


def _refuse_other_purpose(keys: CaseFile, purpose: Purpose) -> None:
    """A check of a line's file would see only sound track, and could pass it."""
    if purpose == "check" and keys.line is not None:
        raise InputError(
            "[line] is not checked as a single case; run `trackgen line` on this file,"
            " or list it under lines in an edition"
        )
    if purpose == "line" and keys.line is None:
        raise InputError('there is no [line]; add one, with defects = "inspection.csv"')
    if purpose == "line" and keys.defect:
        raise InputError("a line takes no [[defect]]; put each one in its list of defects")
    if purpose == "rules" and keys.defect:
        raise InputError("a rule takes no [[defect]]; [rules] says which damage it covers")


def _title_block(keys: CaseFile, source: Source) -> TitleBlock:
    """A file without a title is called by its name."""
    title = keys.title
    file_name = ""
    if isinstance(source, Path):
        file_name = one_line(source.name)
        if "title" not in keys.model_fields_set:
            title = one_line(source.stem)
    return TitleBlock(title, keys.site, keys.document, keys.revision, keys.limits_source, file_name)


def _written_speeds(content: Mapping[str, Any]) -> list[Any]:
    """The speed of each train that has one, as it was typed."""
    trains = _value_of("train", content)
    speeds = []
    for train in trains if isinstance(trains, list | tuple) else [trains]:
        speeds.append(_value_of("speed", _value_of("dynamic_factor", train)))
    return [speed for speed in speeds if speed is not None]


def _value_of(key: str, table: Any) -> Any:
    if not isinstance(table, Mapping):
        return None
    return {caseless(written): value for written, value in table.items()}.get(key)


def _sound_case(keys: CaseFile, traffic: Traffic) -> Case:
    sleeper = keys.sleeper.sleeper() if keys.sleeper else None
    ballast = Ballast(method=keys.ballast.method, **given_values(keys.ballast, Ballast))
    subgrade = Subgrade(**given_values(keys.subgrade, Subgrade))

    track_values = keys.track.values()
    parameters = dict(track_values)
    for part in filter(None, (sleeper, ballast, subgrade)):
        parameters |= {parameter.name: value for parameter, value in values_of(part)}
    track_values["stiffness"] = _stiffness(parameters)
    track = Track(**track_values)
    if keys.ballast.model_fields_set and "width" not in parameters:
        raise InputError("[ballast] needs a [sleeper] with a type or a width")

    return Case(
        track=track,
        traffic=traffic,
        sleeper=sleeper,
        ballast=ballast,
        subgrade=subgrade,
        limits=keys.limits,
        accepted=frozenset(keys.accept),
    )


def _stiffness(parameters: Mapping[str, Any]) -> float:
    """D in N/m, as it is given or as the layers give it."""
    given_layers = [written for name, written in _LAYER_KEYS.items() if name in parameters]
    if "stiffness" in parameters:
        if given_layers:
            raise InputError(
                f"{given_layers[0]} is for finding D from the layers, but [track] already has"
                " stiffness or track_modulus; give either D or the layers"
            )
        return parameters["stiffness"]
    if not given_layers:
        raise InputError("track: give one of stiffness, track_modulus, or pad with the layers")
    _refuse_incomplete_layers(parameters)
    return layers.evaluate(parameters)["stiffness"]


def _refuse_incomplete_layers(parameters: Mapping[str, Any]) -> None:
    """A layer that is left out would count as rigid, and D would come out too high."""
    cone = ["ballast_modulus", "subgrade_modulus"]
    if "bedding_modulus" in parameters:
        for name in cone:
            if name in parameters:
                raise InputError(
                    "bedding_modulus under [ballast] is for the ballast and the subgrade together,"
                    f" so it excludes {_LAYER_KEYS[name]}"
                )
        needed = ["pad", "width"]
    elif parameters.keys().isdisjoint(cone):
        raise InputError(
            "D from the layers needs modulus under [ballast] and under [subgrade],"
            " or else bedding_modulus under [ballast]"
        )
    else:
        needed = ["pad", *cone, "width", "depth"]

    for name in needed:
        if name not in parameters:
            raise InputError(f"D from the layers needs {_how_to_give(name)}")
    if parameters["width"] > parameters["spacing"]:
        raise InputError("width under [sleeper] is more than the spacing; check both")


def _refuse_what_cannot_be_solved(case: Case) -> None:
    """Each of these steps raises the error of a case that the mechanics would refuse later."""
    case.dynamic_vehicle.as_train(case.track.spacing)
    case.layout.damages()


def _refuse_what_cannot_be_found(case: Case) -> None:
    """A limit with nothing to compute it from would hold, and an unused input would mislead."""
    asked = {}
    for limit in case.limits:
        asked[f"a {limit} limit"] = [term for term in LIMITED[limit] if not term.only_if_any]
    for key in _AXIAL_KEYS:
        if case.parameters[key]:
            asked[key] = LIMITED["tension"]

    missing = PARAMETERS.keys() - known_terms(case).keys()
    for what, terms in asked.items():
        for term in terms:
            for name in results.sources(term.name, case.ballast.method):
                if name in missing:
                    raise InputError(f"{what} needs {_how_to_give(name)}")


def _how_to_give(name: str) -> str:
    """The key of a parameter that a case lacks, and its table."""
    if name == "unevenness":  # it has a default, which only a sleeper's width brings into play
        name = "width"
    if name in _LAYER_KEYS:
        return _LAYER_KEYS[name]
    key = PARAMETERS[name].key
    if name in parameters_of(Rail):
        return f"rail or {key} under [track]"
    if name in parameters_of(Sleeper):
        return f"type or {key} under [sleeper]"
    if name in parameters_of(Ballast):
        return f"{key} under [ballast]"
    if name in parameters_of(Traffic):
        return f"{key} under [train]"
    return f"{key} under [track]"
