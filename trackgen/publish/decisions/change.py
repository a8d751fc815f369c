"""A change in a speed to post, from one edition to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from trackgen.design.model.quantities import KMH
from trackgen.quoting import printable
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words

_MOST_OF_A_RULE = 10  # one changed limit can change every cell


class Source(NamedTuple):
    """The case, rule or line that a change is in."""

    kind: str
    id: str
    in_mph: bool


@dataclass(frozen=True)
class Change:
    """What changed, and why. A speed is None where none can be given."""

    source: Source
    what: str
    speed_before_kmh: float | None
    speed_after_kmh: float | None
    cause: str

    @property
    def is_relief(self) -> bool:
        """Whether trains may now run faster."""
        before, after = self.speed_before_kmh, self.speed_after_kmh
        return before is not None and after is not None and after > before

    def as_dict(self) -> dict[str, Any]:
        """The change under its keys in JSON."""
        return {
            "what": self.what,
            "speed_before_kmh": self.speed_before_kmh,
            "speed_after_kmh": self.speed_after_kmh,
            "cause": self.cause,
            "source": f"{self.source.kind} {self.source.id}",
        }

    def describe(self) -> str:
        """The change in a line, such as "K10+210 down: 120 → 60 km/h; gap 2 → 3 mm"."""
        before, after = self.speed_before_kmh, self.speed_after_kmh
        if before == after:
            return printable(f"{self.what}: {self.cause}")
        speeds = f"{self._speed(before, with_unit=after is None)} → {self._speed(after)}"
        return printable(f"{self.what}: {speeds}; {self.cause}")

    def _speed(self, kmh: float | None, *, with_unit: bool = True) -> str:
        if kmh is None:
            return "no speed"
        printer = Printer(words.load("en"), in_mph=self.source.in_mph)
        if with_unit:
            return printer.speed(kmh * KMH)
        return printer.speed_cell(kmh * KMH).text


def as_lines(changes: Sequence[Change]) -> list[str]:
    """A line for each change. Of a rule's, only the first few are spelled out."""
    lines = []
    counts: dict[Source, int] = {}
    for change in changes:
        counts[change.source] = counts.get(change.source, 0) + 1
        if change.source.kind != "rule" or counts[change.source] <= _MOST_OF_A_RULE:
            lines.append(change.describe())
    for source, count in counts.items():
        if source.kind == "rule" and count > _MOST_OF_A_RULE:
            lines.append(f"rule {source.id}: {count} cells change in all; --json lists each")
    return lines
