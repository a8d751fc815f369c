"""Dynamic factors. They follow secondary copies of the rules, and claim no compliance."""

from trackgen.errors import InputError

_KMH = 3.6
_SPEED_FACTORS = {"diesel": 0.4, "electric": 0.6}
_CURVE_FACTORS = ((800, 1.45), (600, 1.60), (500, 1.70), (400, 1.80), (300, 2.00))


def eisenmann(speed: float, t: float, s: float) -> float:
    """1 + t·s·φ, for a speed in m/s. t counts standard deviations, and s is the track's quality.

    >>> round(eisenmann(200 / 3.6, t=3, s=0.2), 6)
    2.2
    """
    return 1 + t * s * (1 + max(speed * _KMH - 60, 0) / 140)


def chinese(speed: float, traction: str, unbalanced_cant: float) -> float:
    """1 + α + β of Chinese quasi-static practice, for m/s up to 120 km/h and a cant in m."""
    if speed * _KMH > 120 + 1e-9:
        raise InputError(
            f"{speed * _KMH:g} km/h is out of range for the Chinese factor, 0 to 120 km/h;"
            " give dynamic_factor as a number"
        )
    return 1 + _SPEED_FACTORS[traction] * speed * _KMH / 100 + 2 * unbalanced_cant


def chinese_stress_factor(radius: float | None) -> float:
    """f, which multiplies rail stress for lateral load. The radius is from 300 m, or None."""
    return 1.25 if radius is None else next(f for least, f in _CURVE_FACTORS if radius >= least)
