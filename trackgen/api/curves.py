"""`trackgen.envelope` and `trackgen.shape`: a case's lines along the rail, as DataFrames."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

import pandas as pd

from trackgen.api.arguments import as_source, warn_of
from trackgen.design.check import curves
from trackgen.design.check.solve import solve
from trackgen.design.model import measures
from trackgen.design.schema.case_reader import read_case
from trackgen.errors import InputError
from trackgen.reports.text import words

_DECIMALS = 12  # of a metre, so that sleeper 3 is at 1.8 and not at 1.7999999999999998


def envelope(
    case: str | PathLike[str] | Mapping[str, Any], *, train: str | None = None
) -> pd.DataFrame:
    """The extremes at each point of the rail, over every position of the train.

    The columns are `x_m`, `moment_max_kNm`, `moment_min_kNm` and `deflection_max_mm`. The rows
    cover the defects, and the rail on each side for as far as they are felt. The dynamic factor
    is included. A notice about the inputs is a `UserWarning`.

    Args:
        case: a case file, or a mapping with the same keys.
        train: the name of one `[[train]]`. It is needed if there are several.

    >>> track = {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm"}
    >>> train = {"wheels": [{"at": "0 m", "load": "125 kN"}]}
    >>> case = {"track": track, "train": train, "defect": [{"kind": "failed", "sleeper": 0}]}
    >>> print(envelope(case).moment_max_kNm.max().round(1))
    33.4
    """
    loaded = read_case(as_source(case))
    warn_of(loaded.notices, words.load("en"))
    (results,) = solve([loaded.family.case_of(train)])
    lines = curves.whole_envelope(results)
    return pd.DataFrame(
        {
            "x_m": lines.x.round(_DECIMALS),
            "moment_max_kNm": lines.moment_max / 1e3,
            "moment_min_kNm": lines.moment_min / 1e3,
            "deflection_max_mm": lines.deflection_max * 1e3,
        }
    )


def shape(
    case: str | PathLike[str] | Mapping[str, Any],
    train_at: str = "0 m",
    *,
    turned: bool = False,
    train: str | None = None,
) -> pd.DataFrame:
    """The moment, the deflection and the sleepers' reactions under a train that stands still.

    The columns are `x_m`, `moment_kNm`, `deflection_mm` and `reaction_kN`, which is NaN between
    the sleepers. The rows cover the whole train, and the rail on each side for as far as it is
    felt. The dynamic factor is included. A notice about the inputs is a `UserWarning`.

    Args:
        case: a case file, or a mapping with the same keys.
        train_at: where the train's position 0 stands, with its unit.
        turned: whether the train is turned round about that position.
        train: the name of one `[[train]]`. It is needed if there are several.

    >>> track = {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm"}
    >>> case = {"track": track, "train": {"wheels": [{"at": "0 m", "load": "125 kN"}]}}
    >>> print(shape(case, train_at="1.2 m").reaction_kN.sum().round(2))
    125.0
    """
    loaded = read_case(as_source(case))
    try:
        origin = measures.POSITION.read(train_at)
    except InputError as error:
        raise InputError(f"train_at: {error}") from None
    warn_of(loaded.notices, words.load("en"))
    line = curves.whole_shape(loaded.family.case_of(train), origin, turned=turned)
    return pd.DataFrame(
        {
            "x_m": line.x.round(_DECIMALS),
            "moment_kNm": line.moment / 1e3,
            "deflection_mm": line.deflection * 1e3,
            "reaction_kN": line.reaction / 1e3 + 0.0,  # adding 0 turns −0 into 0
        }
    )
