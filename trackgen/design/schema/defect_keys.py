"""The keys of a `[[defect]]`."""

from numbers import Integral
from typing import Annotated, Any

import numpy as np
from pydantic import PlainValidator

from trackgen import limits
from trackgen.design.model import defects, measures
from trackgen.design.schema.declared import one_of_models
from trackgen.errors import InputError
from trackgen.inputs import ranges
from trackgen.quoting import quoted

_LISTS = (list, tuple, range, np.ndarray)


def _sleeper_numbers(given: Any) -> tuple[int, ...]:
    """The sleepers that a number, a list, or text such as "0:40:4" or "1, 3, 8:12" names."""
    items = given if isinstance(given, _LISTS) else [given]
    numbers: list[int] = []
    for item in items:
        numbers += _numbers_in(item)
        if len(numbers) > limits.DEFECTS:
            raise InputError(f"these sleepers are more than the limit of {limits.DEFECTS} defects")
    if not numbers:
        raise InputError("the list is empty; give at least one sleeper")
    return tuple(numbers)


def _numbers_in(item: Any) -> list[int]:
    most = limits.DISTANCE
    if isinstance(item, Integral) and not isinstance(item, bool):
        values = np.array([max(-most - 1, min(int(item), most + 1))])  # a huge one would overflow
    elif isinstance(item, str):
        parts = [_with_step(part) for part in item.split(",")]
        values = ranges.numbers(",".join(parts), to_the_end=False)
    else:
        raise InputError(f'{quoted(item)} is not a sleeper\'s number, or a range like "0:40"')
    if not (np.abs(values) <= most).all() or (values % 1).any():
        raise InputError(f"{quoted(item)} is out of range; give whole numbers, {-most} to {most}")
    return values.astype(int).tolist()


def _with_step(part: str) -> str:
    """A range of sleepers that has no step goes in steps of 1."""
    return f"{part}:1" if part.count(":") == 1 else part


def _gaps(given: Any) -> float | tuple[float, ...]:
    """One gap for all the sleepers, or a list with one for each."""
    if isinstance(given, _LISTS):
        return tuple(measures.GAP.read(gap) for gap in given)
    return measures.GAP.read(given)


DefectKeys = one_of_models(
    "kind",
    defects.KINDS,
    special={
        "sleeper": Annotated[Any, PlainValidator(_sleeper_numbers)],
        "gap": Annotated[Any, PlainValidator(_gaps)],
    },
)


def refuse_too_many(count: int) -> None:
    """Refuse more defects than the stated limit. Each sleeper of a defect counts as one."""
    if count > limits.DEFECTS:
        raise InputError(f"{count} defects are more than the limit of {limits.DEFECTS}")
