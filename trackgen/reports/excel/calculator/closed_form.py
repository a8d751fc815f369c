"""Sound track in cells: the closed form of `mechanics/regular.py`. Lengths are in spacings.

The recurrence for g runs down a column, so the one real form serves every K.
"""

from trackgen.reports.excel.calculator.work import Work, at_first

_SLEEPERS = 260  # at the smallest K, the influence left there is below 1e-17


def add_kernel(work: Work, name: str, K: str) -> None:
    """R and M at sleeper 0 for a unit force P, and a unit three-moment term T, at each sleeper."""
    p, s, h, cos, sinh, sigma, pi = (
        f"{name}_{part}" for part in ("p", "s", "h", "cos", "sinh", "sigma", "pi")
    )
    roots = {
        "p": f"SQRT(4+2*{K})",
        "s": f"SQRT(6*{K})",
        "h": f"({p}+{s})/2",
        "cos": f"(1-{K})/{h}",
        "sinh": f"SQRT(({s}/2+{K}/({p}+2))*({h}+1))",
        "sigma": f"2*{cos}/({h}+{sinh})",
        "pi": f"1/({h}+{sinh})^2",
    }
    work.add(name, range(1), roots, "roots")
    kernel = {
        "g": at_first(f"{h}/(4*{p}*{s}*{sinh})", f"[g-1]*{cos}/{h}", f"{sigma}*[g-1]-{pi}*[g-2]"),
        "d": at_first(
            f"-2*[g]*{s}/{h}", f"({sigma}-2)*[g]+(1-{pi})*[g-1]", f"{sigma}*[d-1]-{pi}*[d-2]"
        ),
        "RP": f"4*{K}*([d]+6*[g])",
        "RT": f"4*{K}*[d]",
        "MP": "-[d]",
        "MT": f"4*{K}*[g]",
    }
    work.add(name, range(_SLEEPERS), kernel, "kernel")


def distance(x: str) -> str:
    """How far x is, but no farther than a kernel reaches."""
    return f"MIN(ABS({x}),{_SLEEPERS - 4})"


def line(kernel: str, value: str, d: str) -> str:
    """R or M over a sleeper for a wheel d ≥ 0 away: Σ P·(P kernel) + T·(T kernel)."""
    eta = f"({d}-INT({d}))"
    P0, P1, T0, T1 = (
        f"INDEX({kernel}_{value}{term},INT({d})+{step})" for term in "PT" for step in (1, 2)
    )
    return f"((1-{eta})*{P0}+{eta}*{P1}-{eta}*(1-{eta})*((2-{eta})*{T0}+(1+{eta})*{T1}))"


def response(value: str, sleeper: str) -> str:
    """The track's `RP`, `RT`, `MP` or `MT` at a sleeper on either side of the unit term."""
    return f"INDEX(track_{value},ABS({sleeper})+1)"


def moment_within(xi: str, M0: str, M1: str, W: str, eta: str) -> str:
    """The moment at ξ in a span, from those over its sleepers and a wheel W at η."""
    return f"(1-{xi})*{M0}+{xi}*{M1}+{W}*MIN({eta}*(1-{xi}),{xi}*(1-{eta}))"


def deflection_within(xi: str, ends: tuple[str, str, str, str], own: str) -> str:
    """The deflection times D at ξ in a span.

    `ends` are the deflections times D, and then the moments, over its two sleepers. `own` is six
    times the deflection of the span as a simple beam, in L³/EI.
    """
    y0, y1, M0, M1 = ends
    bending = f"{xi}*(1-{xi})*((2-{xi})*{M0}+(1+{xi})*{M1})"
    return f"(1-{xi})*{y0}+{xi}*{y1}+4*K_used*({bending}+{own})"


def under_wheel(xi: str, W: str, eta: str) -> str:
    """`own` for a wheel W at η."""
    near, far = f"MIN({xi},{eta})", f"MAX({xi},{eta})"
    return f"{W}*{near}*(1-{far})*(1-{near}^2-(1-{far})^2)"
