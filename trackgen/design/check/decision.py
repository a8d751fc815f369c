"""The decision on a place in the track: its verdict, its speed to post and its cautions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from trackgen.design.check import cautions
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.variant import Variant
from trackgen.design.check.verdict import Verdict
from trackgen.design.model.quantities import in_kmh
from trackgen.errors import InputError

OUTCOMES = ("exceeded", "unchecked", "review", "holds")  # from the most severe
UNSOLVED = "unsolved"  # what sets the speed of damage that cannot be solved


@dataclass(frozen=True, kw_only=True)
class DecisionRecord:
    """A decision as plain values. Its fields are keys of JSON, and a manifest stores it."""

    verdict: str
    speed_allowed_kmh: float | None
    speed_allowed_by: str | None
    governing: str | None
    cautions: list[str]
    utilisation: float | None

    @property
    def is_restricted(self) -> bool:
        """Whether trains may not pass at their own speed, even if no lower one can be given."""
        return _is_restricted(self.speed_allowed_by, self.verdict == "exceeded")

    @property
    def is_broken(self) -> bool:
        """Whether the rail is broken."""
        return "break" in self.cautions

    def as_dict(self) -> dict[str, Any]:
        """The values by their keys."""
        return dict(vars(self))


@dataclass(frozen=True, kw_only=True)
class TrainRecord:
    """One train's part of a decision, as plain values. Its fields are keys of JSON."""

    line_speed_kmh: float | None
    speed_allowed_kmh: float | None
    speed_allowed_by: str | None
    verdict: str
    utilisation: float | None
    governing: str | None

    @property
    def is_restricted(self) -> bool:
        """Whether it may not pass at its own speed, even if no lower one can be given."""
        return _is_restricted(self.speed_allowed_by, self.verdict == "exceeded")


@dataclass(frozen=True, eq=False, kw_only=True)
class Decision:
    """What one or more variants of a place allow.

    Attributes:
        is_exceeded: whether a limit or a ceiling is exceeded.
        is_unchecked: whether some variant has no limit that applies, or cannot be solved.
        speed: the speed to post, in m/s. None without a limit or a speed.
        set_by: the key of a limit, "ceiling", "break" or `UNSOLVED`. None if nothing restricts it.
        raised: the codes of the cautions at the variants' own speeds, accepted or not.
        raised_when_slowed: those at the speed to post.
        listed: the variant of the whole damage that uses its limits most.
        results: those of that variant. None if it cannot be solved.
        slowest: the variant that restricts the speed most, or else `listed`.
        fault: why some variant cannot be solved, if one cannot.
        of_trains: the decision for each train by its name, if there are several.
    """

    is_exceeded: bool
    is_unchecked: bool
    speed: float | None
    set_by: str | None
    raised: Sequence[str]
    raised_when_slowed: Sequence[str]
    listed: Variant
    results: CheckResults | None
    slowest: Variant
    fault: str = ""
    of_trains: Mapping[str, "Decision"] = field(default_factory=dict)

    @classmethod
    def on(cls, variant: Variant, verdict: Verdict | InputError) -> Self:
        """The decision on one variant alone. Damage that cannot be solved gives a speed of 0."""
        if isinstance(verdict, InputError):
            is_broken = any(defect.kind == "break" for defect in variant.case.defects)
            return cls(
                is_exceeded=False,
                is_unchecked=True,
                speed=0.0,
                set_by="break" if is_broken else UNSOLVED,
                raised=["break"] if is_broken else [],
                raised_when_slowed=[],
                listed=variant,
                results=None,
                slowest=variant,
                fault=verdict.reason,
            )
        return cls(
            is_exceeded=verdict.is_exceeded,
            is_unchecked=verdict.results.governing is None,
            speed=verdict.allowed.speed,
            set_by=verdict.allowed.set_by,
            raised=verdict.raised,
            raised_when_slowed=verdict.raised_when_slowed,
            listed=variant,
            results=verdict.results,
            slowest=variant,
        )

    @property
    def is_restricted(self) -> bool:
        """Whether trains may not pass at their own speed, even if no lower one can be given."""
        return _is_restricted(self.set_by, self.is_exceeded)

    @property
    def train(self) -> str:
        """The name of the train that governs."""
        return self.listed.case.traffic.name

    @property
    def trains(self) -> Mapping[str, "Decision"]:
        """The decision for each train by its name, even if there is only one."""
        return self.of_trains or {self.train: self}

    @property
    def outcome(self) -> str:
        """The verdict in a word, which is one of `OUTCOMES`."""
        if self.is_exceeded:
            return "exceeded"
        if self.is_unchecked:
            return "unchecked"
        return "review" if self.cautions else "holds"

    @property
    def cautions(self) -> list[str]:
        """The codes of the cautions that an engineer must still see to."""
        return [code for code in self.raised if code not in self.listed.case.accepted]

    @property
    def accepted(self) -> list[str]:
        """The codes of the cautions that were raised, and that the case accepts."""
        return [code for code in self.raised if code in self.listed.case.accepted]

    @property
    def cautions_when_slowed(self) -> list[str]:
        """The codes of the further cautions that arise only at the speed to post."""
        known = {*self.raised, *self.listed.case.accepted}
        return [code for code in self.raised_when_slowed if code not in known]

    @property
    def record(self) -> DecisionRecord:
        """The decision as plain values."""
        governing = self.results.governing if self.results else None
        return DecisionRecord(
            verdict=self.outcome,
            speed_allowed_kmh=in_kmh(self.speed),
            speed_allowed_by=self.set_by,
            governing=governing.limit if governing else None,
            cautions=self.cautions,
            utilisation=governing.ratio if governing else None,
        )

    @property
    def train_records(self) -> dict[str, TrainRecord]:
        """Each train's decision as plain values."""
        records = {}
        for name, decision in self.trains.items():
            values = decision.record.as_dict()
            del values["cautions"]
            records[name] = TrainRecord(line_speed_kmh=in_kmh(decision.listed.case.speed), **values)
        return records

    def about_trains(self) -> dict[str, Any]:
        """The keys `train` and `trains` of JSON."""
        trains = {name: dict(vars(record)) for name, record in self.train_records.items()}
        return {"train": self.train, "trains": trains}

    def with_cautions(self, codes: Sequence[str]) -> Self:
        """The same decision with further cautions, which no single case can know of."""
        of_trains = {name: each.with_cautions(codes) for name, each in self.of_trains.items()}
        return replace(self, raised=cautions.any_of([self.raised, codes]), of_trains=of_trains)


def decide(wholes: Sequence[Decision], others: Sequence[Decision] = ()) -> Decision:
    """Make one decision from several, field by field, so that none is milder than any of them.

    - The speed is the least, so it is never above that of any variant's section.
    - The verdict is the most severe.
    - The cautions are all of them.
    - The place is restricted, or broken, if any variant is.
    - The results are those of the whole that uses its limits most.

    Args:
        wholes: the decisions on the damage as it is listed, such as one for each rail.
        others: those that count too, but whose results are not the place's, such as its parts'.
    """
    every = [*wholes, *others]
    most_used = max(wholes, key=_use_of_limits)
    restricted = [each for each in every if each.is_restricted]
    slowest = min(restricted, key=_severity, default=most_used)
    speeds = [each.speed for each in every if each.speed is not None]
    faults = (each.fault for each in every if each.fault)
    return Decision(
        is_exceeded=any(each.is_exceeded for each in every),
        is_unchecked=any(each.is_unchecked for each in every),
        speed=min(speeds, default=None),
        set_by=slowest.set_by,
        raised=cautions.any_of(each.raised for each in every),
        raised_when_slowed=cautions.any_of(each.raised_when_slowed for each in every),
        listed=most_used.listed,
        results=most_used.results,
        slowest=slowest.slowest,
        fault=next(faults, ""),
    )


def decide_for_trains(decisions: Sequence[Decision]) -> Decision:
    """Make one decision from those of a place's trains, and keep each train's own.

    The verdict and the cautions are as in `decide`, and the speed is that of `one_board`. The
    results are those of the train that sets it, or else of the one that uses its limits most.
    """
    if len(decisions) == 1:
        return decisions[0]
    by_use = sorted(decisions, key=_use_of_limits, reverse=True)
    restricted = [each for each in by_use if each.is_restricted]
    governing = min(restricted, key=_speed_or_lower, default=by_use[0])
    return replace(
        decide(decisions),
        speed=one_board((each.speed, each.is_restricted) for each in decisions),
        set_by=governing.set_by,
        listed=governing.listed,
        results=governing.results,
        slowest=governing.slowest,
        of_trains={each.train: each for each in decisions},
    )


def one_board(speeds: Iterable[tuple[float | None, bool]]) -> float | None:
    """The one speed that is safe for several trains, of which none runs above its own.

    It is the least speed of any train that is restricted, or else the highest of them all. It is
    None if a train is restricted, and no speed can be given for it.

    Args:
        speeds: each train's speed to post, with whether that is a restriction.

    >>> one_board([(140, False), (60, True)]), one_board([(140, False), (100, False)])
    (60, 140)
    """
    pairs = list(speeds)
    restricted = [speed for speed, is_restricted in pairs if is_restricted]
    if None in restricted:
        return None
    if restricted:
        return min(speed for speed in restricted if speed is not None)
    return max((speed for speed, _ in pairs if speed is not None), default=None)


def _is_restricted(set_by: str | None, is_exceeded: bool) -> bool:
    return set_by is not None or is_exceeded


def _speed_or_lower(decision: Decision) -> float:
    """A train for which no speed can be given governs before any that has one."""
    return -1.0 if decision.speed is None else decision.speed


def _use_of_limits(decision: Decision) -> float:
    """Damage that cannot be solved is the worst, so no milder results may stand for it."""
    return decision.results.worst_ratio if decision.results else float("inf")


def _severity(decision: Decision) -> tuple[bool, float, bool, bool, bool]:
    """Of equally slow variants, a solved one is named first, then a break, and then a whole."""
    return (
        decision.speed is None,
        decision.speed or 0.0,
        decision.set_by == UNSOLVED,
        decision.set_by != "break",
        decision.slowest.part is not None,
    )
