"""All the cases that one file describes: one for each form of track and each train."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from trackgen.design.model.case import Case, Traffic
from trackgen.design.model.rails import Rail
from trackgen.errors import InputError
from trackgen.spelling import spelled


@dataclass(frozen=True)
class Timetable:
    """How a train runs, which decides the time that a restriction costs it. Values are in SI units.

    The defaults are our choice.
    """

    length: float = 200.0
    per_day: float = 1.0
    acceleration: float = 0.3
    braking: float = 0.6


@dataclass(frozen=True)
class CaseFamily:
    """A file's case, with its further trains and forms of track.

    Attributes:
        first: the case of the first train, on the file's own track.
        listed: the trains of `[[train]]`. It is empty for a single `[train]`.
        forms: the case of the first train on each of `[forms]`, by the form's name.
        timetables: those of the trains that give any of it, by their names.
    """

    first: Case
    listed: tuple[Traffic, ...] = ()
    forms: Mapping[str, Case] = field(default_factory=dict, hash=False)
    timetables: Mapping[str, Timetable] = field(default_factory=dict, hash=False)

    @property
    def trains(self) -> tuple[Traffic, ...]:
        """Every train, in the file's order."""
        return self.listed or (self.first.traffic,)

    @property
    def train_names(self) -> list[str]:
        """The name of every train."""
        return [train.name for train in self.trains]

    @property
    def every_case(self) -> list[Case]:
        """The cases on the file's own track, and then those on each form."""
        return [case for form in ("", *self.forms) for case in self.cases(form)]

    @property
    def users_text(self) -> str:
        """All the user's own words that a report prints."""
        return " ".join(dict.fromkeys(case.users_text for case in self.every_case))

    def cases(self, form: str = "") -> list[Case]:
        """A case for each train, on a form of track or else on the file's own."""
        on_form = self.forms[form] if form else self.first
        return [replace(on_form, traffic=train) for train in self.trains]

    @cached_property
    def kinds_of_track(self) -> dict[str, str]:
        """For each form, and for "", the first one that has the same track, whatever its limits."""
        firsts: dict[object, str] = {}
        kinds = {}
        for name, case in {"": self.first, **self.forms}.items():
            track = (replace(case.track, form=""), case.sleeper, case.ballast, case.subgrade)
            kinds[name] = firsts.setdefault(track, name)
        return kinds

    def has_limit_of_stronger_rail(self, form: str, rail: Rail | None = None) -> bool:
        """Whether a form's limit on the moment was given for a stronger rail than it would check.

        Args:
            form: its name, or "" for the file's own track.
            rail: one that takes the place of the form's own.
        """
        case = self.forms[form] if form else self.first
        if "moment" not in case.limits or "stress" in case.limits:
            return False
        is_inherited = case.limits["moment"] == self.first.limits.get("moment")
        meant = self.first.track.rail if is_inherited else case.track.rail
        return (rail or case.track.rail).is_weaker_than(meant)

    def train_named(self, name: str) -> str:
        """A train's name as the file spells it. An unknown one is an error."""
        return spelled("train", name, self.train_names)

    def case_of(self, train: str | None) -> Case:
        """The case of one train. The name may be left out if there is no other."""
        names = self.train_names
        if train is None and len(names) > 1:
            raise InputError(
                f"the case has several trains; give train as one of {', '.join(names)}"
            )
        return self.first if train is None else self.cases()[names.index(self.train_named(train))]
