"""Box-girder torsion, with the warping β as the unknown (Umansky's theory).

In each half span, β = T + c·e^(−λs) + d·e^(−λ(½−s)) and twist′ = (1 − μ)T + μβ, where T is the
torque and B = −μβ′/λ². The constants of all half spans are solved together.
"""

import math
from collections.abc import Callable
from decimal import Decimal, localcontext
from functools import cache

from trackgen.numerics.elimination import solve_sparse
from trackgen.reference.stiffness_method import DIGITS, decimal
from trackgen.reference.track import Row

_HALF = Decimal("0.5")
_LOAD = -1  # the key of the part that no constant multiplies
Form = dict[int, Decimal]


def line(row: Row) -> dict[str, float]:
    """`torsion`."""
    x, spans, loaded = row["x"], row["spans"], row["loaded"]
    far = math.ceil(abs(x) + 16 / min(row["lambda_l"], 1))
    before, after = (far, far) if spans == math.inf else (loaded - 1, int(spans) - loaded)
    before, after = min(before, far), min(after, far)
    with localcontext(prec=DIGITS):
        at = _girder(decimal(row["lambda_l"]), decimal(row["mu"]), before, after, row["load"])
        return at(decimal(x) + before)


def summary(row: Row) -> dict[str, float]:
    """`torsion-summary`."""
    left, middle, right = (line({**row, "x": x}) for x in (0, 0.5, 1))
    support = max(left["B"], right["B"], key=abs)
    return {"twist_mid": middle["twist"], "B_mid": middle["B"], "B_support": support}


@cache
def _girder(
    lam: Decimal, mu: Decimal, before: int, after: int, load: str
) -> Callable[[Decimal], dict[str, float]]:
    halves = 2 * (before + 1 + after)
    decay = cache(lambda s: (-lam * s).exp())

    def forms(half: int, s: Decimal) -> dict[str, Form]:
        """Each quantity in terms of the half span's constants: twist, T at its start, c and d."""
        m = Decimal(load == "uniform" and half // 2 == before)
        twist, T, c, d = range(4 * half, 4 * half + 4)
        down, up, one = decay(s), decay(_HALF - s), Decimal(1)
        return {
            "twist": {
                twist: one,
                T: s,
                c: -mu * down / lam,
                d: mu * up / lam,
                _LOAD: -m * s * s / 2,
            },
            "T": {T: one, _LOAD: -m * s},
            "beta": {T: one, c: down, d: up, _LOAD: -m * s},
            "B": {c: mu * down / lam, d: -mu * up / lam, _LOAD: mu * m / lam**2},
        }

    def jump(left: Form, right: Form, size: int = 0) -> Form:
        change = {key: -value for key, value in right.items()}
        return left | change | {_LOAD: left[_LOAD] - right[_LOAD] - size}

    starts = [forms(half, Decimal(0)) for half in range(halves)]
    ends = [forms(half, _HALF) for half in range(halves)]
    equations = [side[name] for side in (starts[0], ends[-1]) for name in ("twist", "B")]
    for half, (left, right) in enumerate(zip(ends, starts[1:], strict=False)):
        equations += [jump(left[name], right[name]) for name in ("twist", "beta", "B")]
        torque = load == "point" and half == 2 * before
        equations.append(dict(left["twist"]) if half % 2 else jump(left["T"], right["T"], torque))
    sides = [-equation.pop(_LOAD) for equation in equations]
    constants = [*solve_sparse(equations, sides), Decimal(1)]

    def at(x: Decimal) -> dict[str, float]:
        half = min(int(2 * x), halves - 1)
        return {
            name: float(sum(factor * constants[key] for key, factor in form.items()))
            for name, form in forms(half, x - half * _HALF).items()
        }

    return at
