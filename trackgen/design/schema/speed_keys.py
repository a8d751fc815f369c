"""The keys of `[speed]`, and of `accept`."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from trackgen.design.check import cautions
from trackgen.design.model import defects, measures
from trackgen.design.model.quantities import KMH
from trackgen.design.model.speed_rules import Ceiling, SpeedRules
from trackgen.design.schema.declared import given_values, with_parameters_of
from trackgen.errors import InputError
from trackgen.inputs import numerals
from trackgen.inputs.forms import Form, keyword, measured

_MOST_STEPS = 100
_USUAL_INTERVAL = 5  # between steps, in the unit of the case's speed
_KINDS = [kind.kind for kind in defects.KINDS]
# The cautions that cannot be accepted, each with what to do instead.
_NEVER_ACCEPTED = {
    "break": (
        "a break cannot be accepted; if your railway has a speed for passing a broken rail,"
        " give it as a ceiling under [speed]"
    ),
    "unread": "unread cannot be accepted; the line's report says how to settle each cause",
    "to-lift": "to-lift cannot be accepted; see the track, and then run `trackgen lift`",
    "unchecked-nearby": "unchecked-nearby cannot be accepted; mend the row that is unchecked",
}


def _acceptable(code: str) -> str:
    if code in _NEVER_ACCEPTED:
        raise InputError(_NEVER_ACCEPTED[code])
    return code


AcceptedCode = Annotated[str, keyword("caution", cautions.CODES), AfterValidator(_acceptable)]
Speed = Annotated[float, measured(measures.SPEED)]


@with_parameters_of(Ceiling)
class CeilingKeys(Form):
    """One entry of `ceilings`."""

    kind: Annotated[str, keyword("kind", _KINDS)]
    count: Annotated[int, Field(ge=1)] | None = None

    def ceiling(self) -> Ceiling:
        """The ceiling that these keys describe."""
        return Ceiling(kind=self.kind, count=self.count, **given_values(self, Ceiling))

    @model_validator(mode="after")
    def _suit_the_kind(self) -> Self:
        self.ceiling()
        return self


class SpeedKeys(Form):
    """[speed]"""

    steps: Annotated[list[Speed], Field(min_length=1, max_length=_MOST_STEPS)] | None = None
    ceilings: Annotated[list[CeilingKeys], Field(max_length=_MOST_STEPS)] | None = None

    def rules(self, unit: float) -> SpeedRules:
        """The railway's rules. `unit` is the size, in m/s, of that of the trains' speeds."""
        return SpeedRules(
            steps=tuple(sorted(set(self.steps or ()))),
            ceilings=tuple(keys.ceiling() for keys in self.ceilings or ()),
            interval=_USUAL_INTERVAL * unit,
        )


def unit_of_speeds(written_speeds: Sequence[Any]) -> float:
    """The size, in m/s, of the unit in which the trains' speeds were typed. It sets the steps."""
    sizes = [_size_of_unit(speed) for speed in written_speeds] or [KMH]
    if not math.isclose(min(sizes), max(sizes)):
        raise InputError("train: give every train's speed in one unit, which is that of the boards")
    return sizes[0]


def _size_of_unit(written_speed: Any) -> float:
    """The size, in m/s, of the unit in which a valid speed is written."""
    written = numerals.take_apart(str(written_speed))
    return measures.SPEED.convert(1, written.unit) if written else KMH
