"""The keys of `[rules]`, and the reading of a rule's file."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from trackgen import limits
from trackgen.design.model import measures, plausibility
from trackgen.design.model.case import UNNAMED, Case
from trackgen.design.model.defects import Defect, Joint
from trackgen.design.model.family import CaseFamily
from trackgen.design.model.groups import Group, cases_with
from trackgen.design.schema.case_reader import Source, read_case
from trackgen.design.schema.declared import given_values, with_parameters_of
from trackgen.errors import InputError, Notice, distinct
from trackgen.inputs.forms import Form, measured
from trackgen.maintenance.rules.scope import RuleScope
from trackgen.spelling import spelled

_USUAL_GAPS = [1e-3, 2e-3, 3e-3]
_SAME = 1e-9  # values that differ by a smaller share are one value, written in two units


def _as_list(given: Any) -> Any:
    """A single value stands for a list of one."""
    if isinstance(given, tuple):
        return list(given)
    return given if isinstance(given, list) else [given]


Count = Annotated[int, Field(ge=0, le=limits.DEFECTS)]
OneOrMore = (Field(min_length=1, max_length=limits.RULE_CELLS), BeforeValidator(_as_list))
Gaps = Annotated[list[Annotated[float, measured(measures.GAP)]], *OneOrMore]
Stiffnesses = Annotated[list[Annotated[float, measured(measures.STIFFNESS)]], *OneOrMore]


@with_parameters_of(Joint, optional=["at"])
class JointKeys(Form):
    """One entry of `joints`."""

    def group(self) -> Group:
        """The joint that these keys describe."""
        values = given_values(self, Joint)
        if "at" in values:
            raise InputError("a rule's joint lies at mid-span; leave out at")
        return Group("joint", stiffness=values["stiffness"], dip=values.get("dip"))


class RuleKeys(Form):
    """[rules]"""

    failed: Count = 3
    hanging: Count = 5
    gaps: Gaps = Field(default=_USUAL_GAPS)
    joints: Annotated[list[JointKeys], BeforeValidator(_as_list)] = Field(default_factory=list)
    stiffness: Stiffnesses | None = None
    forms: Annotated[list[str], BeforeValidator(_as_list)] = Field(default_factory=list)


@dataclass(frozen=True, eq=False)
class LoadedRule:
    """A rule's scopes, the files that they were read from, and the notices about what they say.

    Attributes:
        scopes: one for each train on the case's own track, and then likewise on each form.
    """

    scopes: list[RuleScope]
    files: list[Path]
    notices: list[Notice]

    @property
    def users_text(self) -> str:
        """All the user's own words that its pages print."""
        return " ".join(scope.case.users_text for scope in self.scopes)


def read_rule(source: Source) -> LoadedRule:
    """A rule from its file, or from a mapping with the same keys."""
    loaded = read_case(source, "rules")
    family = loaded.family
    keys = RuleKeys.read(loaded.own_table or {}, f"{loaded.name}: rules")
    notices = list(loaded.notices)
    try:
        forms = _forms(keys, family)
        cases = [case for form in ("", *forms) for case in family.cases(form)]
        scopes = [_scope(keys, case, family.first) for case in cases]
        _refuse_too_many_cells(scopes)
        for scope in scopes:
            _refuse_without_speed_or_limits(scope.case)
            notices += _check_values(scope)
    except InputError as error:
        raise InputError(f"{loaded.name}: {error}") from None

    left_out = [form for form in family.forms if form not in forms]
    if left_out:
        notices.append(Notice("forms_unlisted", forms=", ".join(left_out)))
    too_weak = list(filter(family.has_limit_of_stronger_rail, forms))
    if too_weak:
        notices.append(Notice("weaker_form", forms=", ".join(too_weak)))
    return LoadedRule(scopes, loaded.files, distinct(notices))


def _forms(keys: RuleKeys, family: CaseFamily) -> list[str]:
    if keys.forms and not family.forms:
        raise InputError(f"rules: forms: there is no [forms.{keys.forms[0]}]; add it")
    try:
        return list(dict.fromkeys(spelled("form", name, family.forms) for name in keys.forms))
    except InputError as error:
        raise InputError(f"rules: forms: {error}") from None


def _scope(keys: RuleKeys, case: Case, first: Case) -> RuleScope:
    """The scope for one train on one form. `first` is on the file's own track."""
    if 0 in keys.gaps:
        raise InputError("rules: gaps: a sleeper with a gap of 0 does not hang; leave that gap out")
    stiffnesses = list(keys.stiffness or [])
    # The listed values may be meant for the case's own track, and a form's page must cover its D.
    if not stiffnesses or case.track.stiffness != first.track.stiffness:
        stiffnesses.append(case.track.stiffness)
    return RuleScope(
        case=case,
        failed=keys.failed,
        hanging=keys.hanging,
        gaps=_ascending(keys.gaps),
        joints=tuple(dict.fromkeys(joint.group() for joint in keys.joints)),
        stiffnesses=_ascending(stiffnesses),
    )


def _ascending(values: list[float]) -> tuple[float, ...]:
    """The values in order, without repeats."""
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value > kept[-1] * (1 + _SAME):
            kept.append(value)
    return tuple(kept)


def _refuse_without_speed_or_limits(case: Case) -> None:
    if case.speed is None:
        train = "[train]" if case.traffic.name == UNNAMED else f"the train {case.traffic.name!r}"
        raise InputError(
            f"a rule needs the line's speed; under {train}, give dynamic_factor a method and a"
            ' speed, such as { method = "eisenmann", speed = "120 km/h", t = 3, s = 0.2 }'
        )
    if not case.limits.keys() - {"step", "impact"}:
        raise InputError("a rule needs a limit that applies to sleepers; add one under [limits]")


def _refuse_too_many_cells(scopes: Sequence[RuleScope]) -> None:
    scope = scopes[0]
    sound_and_break = 2
    damages = scope.failed + scope.hanging * len(scope.gaps) + len(scope.joints) + sound_and_break
    cells = damages * sum(len(each.stiffnesses) for each in scopes)
    if cells > limits.RULE_CELLS:
        raise InputError(
            f"rules: {cells:,} cells are more than the limit of {limits.RULE_CELLS:,};"
            " give fewer sleepers, gaps or values of stiffness, or split the rule"
        )


def _check_values(scope: RuleScope) -> list[Notice]:
    """Refuse a D or a joint that the case cannot take, and give notices for unusual values."""
    for stiffness in scope.stiffnesses:
        scope.case.with_stiffness(stiffness)

    groups = list(scope.joints)
    if scope.hanging:
        groups += [Group("hanging", 1, gap) for gap in (scope.gaps[-1], scope.gaps[0])]
    defects: list[Defect] = []
    for group in groups:
        (case,) = cases_with(scope.case, [(0, group)])
        defects += case.defects

    others = set(scope.stiffnesses) - {scope.case.track.stiffness}
    return plausibility.unusual("stiffness", sorted(others)) + plausibility.of_parts(defects)
