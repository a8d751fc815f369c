"""The text and the unit that a spreadsheet shows for a value, under the cell's number format.

A milepost of 17.11 may show as 17.1100, and a chainage of 8150 as K8+150. The codes are those of
ECMA-376, part 1, §18.8.31. Dates, fractions, exponents and conditions are not followed.
"""

import datetime
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache
from typing import NamedTuple

from trackgen.inputs import numerals
from trackgen.inputs.rough_values import bounds_in
from trackgen.inputs.unit_names import size_of

# Quoted text, an escaped sign, padding, a code in brackets, or any one sign.
_TOKEN = re.compile(r'"[^"]*"|[\\_*!].|\[[^\]]*\]|General|.', re.IGNORECASE | re.DOTALL)
_NOT_FOLLOWED = re.compile(r"\[[<>=].*|\[(DB|Nat)Num.*|[/eEyYmMdDhHsS]")
_CONDITION = re.compile(r"\[[<>=]")
_MAY_BE_UNIT = re.compile(r"""[^\W_]|["'′″°%‰]""")
_DIGIT_PLACES = ("0", "#", "?")
_WHOLE_VALUE = ("general", "@")
_ANY_FLOAT = Context(prec=700, rounding=ROUND_HALF_UP)  # room for every digit of any float


class Shown(NamedTuple):
    """A value's text. If its format could not be followed, the text is the plain value."""

    text: str
    is_as_shown: bool = True


class _Scale(NamedTuple):
    """What a section of a format divides a number by, and the unit that it adds."""

    divisor: int
    unit: str


def shown(value: object, number_format: str) -> Shown:
    r"""Write a cell's value as its sheet shows it, with a point as the decimal mark.

    >>> shown(17.11, "0.0000").text, shown(8050, r"\K0\+000").text
    ('17.1100', 'K8+050')
    """
    if isinstance(value, bool):
        return Shown(str(value).upper())
    if isinstance(value, int | float):
        return _shown_number(value, number_format)
    if isinstance(value, str):
        return Shown(_shown_text(value, number_format).strip())
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return Shown(str(value), is_as_shown=False)


def quantity_shown(number: float, number_format: str) -> tuple[float, str] | None:
    """Find the number that a format shows, with all its digits, and the unit that it adds.

    It is None if the stored number and the shown one differ, and no unit says which is meant.

    >>> quantity_shown(40.04, '0.0" kip/in"'), quantity_shown(125400, '0," kN"')
    ((40.04, 'kip/in'), (125.4, 'kN'))
    >>> quantity_shown(0.5, "0%")
    """
    scale = _scale_of(number_format, is_negative=number < 0)
    if scale is None:
        return None
    return number / scale.divisor, scale.unit


def bound_shown(value: object, number_format: str) -> str | None:
    """Write a number as the bound that its format makes of it, with all its digits.

    It is None if the value is no number, or if no section of the format shows a bound.

    >>> bound_shown(2.4, '">"0" mm"'), bound_shown(3, '0"+"'), bound_shown(3, "+0;-0")
    ('>2.4 mm', '3+', None)
    """
    words = _words_of_bound(number_format)
    if words is None or not numerals.is_number(value):
        return None
    before, after = words
    digits = _general(value) if isinstance(value, float) else value
    return f"{before}{digits}{after}".strip()


@cache
def _words_of_bound(number_format: str) -> tuple[str, str] | None:
    """Find the text before and after the number, in the first section that shows a bound."""
    for section in _sections(number_format):
        places = _number_places(section)
        if not places:
            continue
        before = "".join(map(_literal, section[: places[0]]))
        after = "".join(map(_literal, section[places[-1] + 1 :]))
        if bounds_in(f"{before}1{after}".strip()):
            return before, after
    return None


@cache
def _scale_of(number_format: str, *, is_negative: bool) -> _Scale | None:
    sections = _sections(number_format)
    scales = [_section_scale(section) for section in sections if _number_places(section)]
    if not scales:
        return _Scale(1, "")
    if _CONDITION.search(number_format) and len(set(scales)) > 1:
        return None
    # The section for negative numbers often omits the unit.
    if is_negative and len(scales) > 1 and scales[1] != _Scale(1, ""):
        return scales[1]
    return scales[0]


def _number_places(section: list[str]) -> list[int]:
    """Find the tokens that stand for the number, or for a fraction's fixed denominator."""
    places = []
    for place, token in enumerate(section):
        is_denominator = token.isdecimal() and "/" in section[:place] and "?" in section[:place]
        if token in _DIGIT_PLACES or token.lower() in _WHOLE_VALUE or is_denominator:
            places.append(place)
    return places


def _section_scale(section: list[str]) -> _Scale | None:
    places = _number_places(section)
    before = section[: places[0]]
    among = section[places[0] : places[-1]]
    after = section[places[-1] + 1 :]
    # Quoted text among the digits may pass for a point, as in 0"."00, or for a larger unit.
    inserted = "".join(_literal(token) for token in among if len(token) > 1)
    if "%" in section or re.search(r"[.\w]", inserted):
        return None
    # Each comma that follows the digits, or stands before their point, divides by 1,000.
    signs = "".join(token[0] for token in section[places[0] :])
    commas = re.findall(r"(?<=[0#?.]),++(?![0#?])", signs)
    divisor = 1000 ** len("".join(commas))
    unit = _words_in(after)
    leading = _words_in(before)
    # A word before the number is more often a label, as the K of a chainage is.
    if not unit and len(leading) > 1 and size_of(leading):
        unit = leading
    if divisor > 1 and not unit:
        return None
    return _Scale(divisor, unit)


def _words_in(tokens: list[str]) -> str:
    """Get the text that some tokens show, unless it is only brackets, stars or the like."""
    text = "".join(map(_literal, tokens)).strip().strip(" ,.*-()[]（）")
    return text if _MAY_BE_UNIT.search(text) else ""


@cache
def _sections(number_format: str) -> list[list[str]]:
    """Split a format into its tokens for positive numbers, negative numbers, zero and text."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _shown_text(text: str, number_format: str) -> str:
    section = _sections(number_format)[-1]
    if "@" not in section or not text.strip():
        return text
    return _around(text, section)


def _shown_number(number: float, number_format: str) -> Shown:
    unformatted = Shown(_general(number), is_as_shown=False)
    sections = _sections(number_format)
    if any(map(_NOT_FOLLOWED.fullmatch, _TOKEN.findall(number_format))):
        return unformatted
    sign = ""
    if number == 0 and len(sections) > 2:
        section = sections[2]
    elif number < 0 and len(sections) > 1:
        section = sections[1]
    else:
        section = sections[0]
        sign = "-" if number < 0 else ""
    if any(token.lower() in _WHOLE_VALUE for token in section):
        return Shown(sign + _around(_general(abs(number)), section).strip())
    text = _with_digits(abs(number), section)
    # A format may hide a number, which is still there to be read.
    if not text or not text.strip():
        return unformatted
    return Shown(sign + text.strip())


def _general(number: float) -> str:
    """A spreadsheet keeps 15 digits, so 0.1 + 0.2 shows as 0.3."""
    return f"{number:.15g}"


def _around(content: str, section: list[str]) -> str:
    """Put a value in the place of "General" or "@", among the section's own text."""
    text = ""
    for token in section:
        text += content if token.lower() in _WHOLE_VALUE else _literal(token)
    return text


def _with_digits(number: float, section: list[str]) -> str | None:
    """Fill a section's digit places. None if a comma divides by 1,000, which is not supported."""
    first_characters = "".join(token[0] for token in section)
    comma_scales = re.search(r",(?![0#?])", first_characters)  # no digit place follows it
    if comma_scales:
        return None
    point = len(section)
    if "." in section:
        point = section.index(".")
    before_point = section[:point]
    after_point = section[point + 1 :]
    places = sum(token in _DIGIT_PLACES for token in after_point)
    exact = Decimal(_general(number * 100 ** section.count("%")))
    if not exact.is_finite():
        return None
    rounded = _ANY_FLOAT.quantize(exact, Decimal(1).scaleb(-places))
    whole, _, decimals = f"{rounded:f}".partition(".")
    text = _whole_part(whole.lstrip("0"), before_point)
    if "." in section:
        text += "." + _decimal_part(decimals.rstrip("0"), after_point)
    return text


def _whole_part(digits: str, tokens: list[str]) -> str:
    """Fill the places from the right. The first place takes all the digits that are left over."""
    places_left = sum(token in _DIGIT_PLACES for token in tokens)
    text = ""
    for token in reversed(tokens):
        if token in _DIGIT_PLACES:
            places_left -= 1
            taken = digits[-1:] if places_left else digits
            digits = digits.removesuffix(taken)
            text = (taken or _padding(token)) + text
        elif token != ",":
            text = _literal(token) + text
    if "," in tokens:
        text = re.sub(r"(?<=\d)(?=(\d{3})+(?!\d))", ",", text)
    return text


def _decimal_part(digits: str, tokens: list[str]) -> str:
    text = ""
    for token in tokens:
        if token in _DIGIT_PLACES:
            text += digits[:1] or _padding(token)
            digits = digits[1:]
        else:
            text += _literal(token)
    return text


def _padding(place: str) -> str:
    """What stands in a digit's place when the number has no digit for it."""
    return {"0": "0", "?": " ", "#": ""}[place]


def _literal(token: str) -> str:
    """What a token shows that is no digit's place. A colour and padding show nothing."""
    if len(token) == 1:
        return token
    if token.startswith('"'):
        return token[1:-1]
    if token.startswith(("\\", "!")):
        return token[1]
    if token.startswith("[$"):  # a currency's sign, and then a locale
        return token[2:-1].partition("-")[0]
    return ""
