"""The axes that describe a beam's ends and its loaded spans."""

from dataclasses import dataclass

from trackgen import limits
from trackgen.errors import InputError
from trackgen.quoting import quoted
from trackgen.spelling import spelled
from trackgen.tables.axes import NumberAxis, WordAxis


@dataclass(frozen=True)
class EndsAxis(WordAxis):
    """How a beam's ends are held: one word for both, or two joined as left-right."""

    @property
    def accepts(self) -> str:
        return super().accepts + ", or left and right joined, as in elastic-infinite"

    def _values_of(self, word: str) -> list[str]:
        ends = [spelled("value", end, self.choices) for end in word.split("-", 1)]
        return ["-".join(ends)]


@dataclass(frozen=True)
class PatternAxis(WordAxis):
    """Which spans carry load."""

    @property
    def accepts(self) -> str:
        return f"a span from 1 to {limits.SPANS}, several joined as in 1+3, or all"

    def _values_of(self, word: str) -> list[str]:
        if word.lower() == "all":
            return ["all"]
        spans = NumberAxis(self.name, "", 1, limits.SPANS, whole=True)
        try:
            numbers = spans.read(word.split("+")).tolist()
        except InputError:
            raise InputError(f"{quoted(word)} is not valid; give {self.accepts}") from None
        if "+" not in word:  # one span, or a range of them to be loaded in turn
            return [str(number) for number in numbers]
        if len(set(numbers)) < len(numbers):
            raise InputError(f"{quoted(word)} names a span twice")
        return ["+".join(map(str, numbers))]


def sides(ends: str) -> tuple[str, str]:
    """The left and the right end, from a value of `EndsAxis`."""
    left, _, right = ends.partition("-")
    return left, right or left


def loaded_spans(loaded: str) -> list[int] | None:
    """The spans of a pattern such as 1+3, or None for all."""
    if loaded == "all":
        return None
    return [int(span) for span in loaded.split("+")]
