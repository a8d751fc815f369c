"""What a remark, or an office's own word, may say of a defect among its other words."""

import re
from fractions import Fraction

from trackgen.spelling import caseless

_BREAK = re.compile(
    r"(?<!no )(?:(?:broken|fractured|snapped) (?:rail|weld)(?!s? (?:clip|pad|seat|anchor|fasten))"
    r"|(?:rail|weld)[:-]? (?:is |has )?(?:break|broke|fractur|snapped|parted|cracked through))"
    r"|broken \w+ ?(?:and|[&+/]) ?(?:\w+ )?rail\b(?! (?:clip|pad|seat|anchor|fasten))"
    r"|pull.?apart|(?:detail|transverse) fracture|clean break|broken? at (?:the |a )?weld"
    r"|schienenbruch|rail cassé|rupture de rail"
    r"|(?<![无未])断轨|(?:轨|焊缝|焊头)(?:已经?)?折?断"
)
_VOID = r"(?:(?<!joint )(?<!rail )gap|void\w*|hanging|空吊量?|吊板量?)"
_INCH = r'inch|"|″|in\b(?! (?:a|the|row|all|total|\d+)\b)'
_SMALL_LENGTH = (
    rf"(?<![\d.])((?:\d[ -])?\d\d?/[1-9]\d?|\d?\.\d+|\d\d?(?:\.\d+)?) ?(mm|毫米|cm|厘米|{_INCH})"
)
_GAP = re.compile(rf"{_VOID}\D{{0,12}}?{_SMALL_LENGTH}")
_ANY_SMALL_LENGTH = re.compile(_SMALL_LENGTH)
_FIGURE = r"(\d\d?(?:\.\d+)?)(?![\d./-])"
_BARE_NUMBER = rf"(?<![\d./+-]){_FIGURE}"
_GAP_WITHOUT_UNIT = re.compile(
    rf"{_VOID}(?: (?:of|is|now|by|to|about|approx|max))*[ =:~]*(?:\d\d? ?[-~] ?)?"
    rf"{_FIGURE}(?! ?(?:m|ft|米|根)\b)"
    rf"|{_BARE_NUMBER} (?:under|when) (?:load|traffic|train)"
)
# A newer figure with no unit may be a gap or a count.
_NEWER = re.compile(
    rf"(?:\bnow|\bup to|\bgrown to|\bmeasured|\bmax|最大|动态|现为|增至|发展[至到]|[实复]测) ?"
    rf"{_BARE_NUMBER}(?! ?(?!根|sleeper|tie)[\w%:])"
    rf"|(?<![\w:]){_BARE_NUMBER}(?= now\b)"
)
_IN_MILLIMETRES = {"mm": 1.0, "毫米": 1.0, "cm": 10.0, "厘米": 10.0}
_INCH_IN_MILLIMETRES = 25.4
_RADIUS = re.compile(r"(?<![a-z])(?:r|radius|半径) ?[=:-]? ?\d{3,4}(?!\d)|\d ?[m米] ?(?:rad|半径)")
_CHAINAGE = re.compile(r"[A-Za-z]{0,3}\d+\s*\+\s*\d{3}(?:\.\d+)?")
_TRAIN = re.compile(
    r"\b(?:freight|goods|passenger|tilting|loaded|[de]mu)s?\b|货[车物运]|客[车运]|动车"
)
_IN_ENGLISH = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NUMBER_WORDS = {
    **{word: number for number, word in enumerate(_IN_ENGLISH, 2)},
    **{sign: number for number, sign in enumerate("二三四五六七八九十", 2)},
    **{"double": 2, "twin": 2, "triple": 3, "treble": 3},
    # These say only that there is more than one.
    **dict.fromkeys(("pair", "couple", "few", "several", "multiple", "many", "两", "多", "数"), 2),
}
_NUMBER = rf"(?<![\d.+-])\d+(?![\d.])|(?<![a-z])(?:{'|'.join(_NUMBER_WORDS)})(?![a-z])"
_FEW_WORDS = r"\s*(?:(?!day|night|week|month|time|inspection)[a-z]+\.?\s+){0,3}?"
_IN_A_ROW = r"in a row|consec|successi|together|adjacent|adjoining|cluster|连续|相邻|成段"
_SLEEPERS_IN_A_ROW = re.compile(
    rf"({_NUMBER})根?{_FEW_WORDS}(?:{_IN_A_ROW}|连(?![接结]))"
    rf"|(?:连续?|相邻|(?:cluster|run) of)\D{{0,4}}?({_NUMBER})"
    rf"|(?:replac|renew|chang|更换)\D{{0,8}}?({_NUMBER}) ?"
    r"(?:sleepers|slprs|ties|bearers|timbers|根|no\b|$)"
    rf"|(?<![第距隔\d])({_NUMBER})根(?![处外]|轨?枕[处外])|({_NUMBER}) (?:in )?(?:total|all)\b"
    rf"|\btotal(?: of|:)? ({_NUMBER})"
)
_NUMBERED_SLEEPERS = re.compile(
    r"(?:(?<![a-z])(?:s|sleepers?|ties?|nos?\.?)|#) ?\d+ ?(?:-|~|to|and|&) ?[s#]?\d+(?![\d/.-])"
    r"|\d+#? ?[-~至] ?\d+[#号]"
)
_NEIGHBOURS_TOO = re.compile(r"(?:and|also|plus)(?: the)? (?:next|adjacent|neighbou?r)|双[根枕]")
_SLEEPERS = re.compile(
    rf"({_NUMBER}){_FEW_WORDS}(?:sleeper|slpr|tie|timber|bearer|根|no\b|nr\b|off\b|x\b)"
    rf"|(?<![a-z\d])[x×]\s?(\d+)|(?:sleepers|ties|count|qty)\W*(\d+)"
)
_LONGEST_RANGE = 50  # sleepers; two numbers farther apart are more likely the parts of one id
_ONLY_A_COUNT = re.compile(
    rf"(?:{_NUMBER}){_FEW_WORDS}(?:sleepers|slprs|ties|timbers|bearers|根|no|nr|off|x)\W*|[x×] ?\d+"
    rf"|(?:a )?(?:{'|'.join(_NUMBER_WORDS)})"
    rf"|(?:{_NUMBER}) (?:failed|rotten|bad|defective|ineffective|hanging|voided)"
)
_FURTHER_SLEEPERS = re.compile(
    rf"(?:^|\s)\+ ?(\d\d?)(?![\d.])|({_NUMBER}) (?:more|others?)\b|[另还]有({_NUMBER})根"
    rf"|\b(?:plus|also) ({_NUMBER}) (?:void|hang|fail|rotten|bad|broken)|\bplus (\d\d?)$"
)
_QUANTITY = re.compile(
    r"(?<![\d.+])(?<!\b\d/)(\d{1,9}(?:\.\d+)?) ?([a-z毫千公][a-z/·²^\d毫米千牛公里小时]*)", re.I
)
_NAMED_VALUE = re.compile(
    r"(?:(?<![a-z])(?:d ?[=:]|stiffness|modulus|deflection|spacing|deficiency"
    r"|re-?(?:test|measure|check)\w*)|刚度|模量|枕距|间距|欠超高|复测)[^\d;,]{0,12}\d+"
    r"(?!\d*(?:[-/]\d| ?(?:day|week|month|天|日|周|个月)))"
    r"|\d ?(?:根|sleepers|ties)? ?(?:/|per|每) ?(?:km|mile|公里|千米)"
)
_NAMED_SPEED = re.compile(
    r"(?:speed|(?<![a-z])(?:v ?=|[pte]sr)|速度|提速|限速)\D{0,16}(\d{1,3})(?!\d)"
)


def has_digit(text: str) -> bool:
    """Whether a text has a digit anywhere."""
    return any(map(str.isdigit, text))


def mentions_break(text: str) -> bool:
    """Whether a text speaks of a broken rail."""
    return _BREAK.search(caseless(text)) is not None


def mentions_radius(text: str) -> bool:
    """Whether a text gives a curve's radius, as in "R=400"."""
    return _RADIUS.search(caseless(text)) is not None


def mentions_value(text: str) -> bool:
    """Whether a text names a property of the track, or a new test of it, and then a number.

    >>> mentions_value("retest gave 25"), mentions_value("retest 2026-12-01")
    (True, False)
    """
    return _NAMED_VALUE.search(caseless(text)) is not None


def speed_named_in(text: str) -> int:
    """Find the highest number that a text calls a speed. It is 0 if there is none."""
    return max(map(int, _NAMED_SPEED.findall(caseless(text))), default=0)


def quantities_in(text: str) -> list[str]:
    """Find each number in a text that has a word after it, which may be its unit.

    >>> quantities_in("sleepers at 700mm, D=25 kN/mm")
    ['700 mm', '25 kN/mm']
    """
    return [f"{number} {unit}" for number, unit in _QUANTITY.findall(text)]


def gap_named_in(text: str, *, beside_a_void: bool = False) -> float:
    """Find the largest gap under a sleeper that a text gives, in mm. It is 0 if it gives none.

    Args:
        beside_a_void: whether the text is about a void, so that any small length may be its gap.

    >>> gap_named_in("now voiding by 6.5mm"), gap_named_in("joint gap 12 mm")
    (6.5, 0.0)
    """
    words = caseless(text)
    with_units = (_ANY_SMALL_LENGTH if beside_a_void else _GAP).findall(words)
    gaps = []
    for number, unit in with_units:
        size = sum(map(Fraction, re.split("[ -]", number)))
        gaps.append(float(size) * _IN_MILLIMETRES.get(unit, _INCH_IN_MILLIMETRES))
    gaps += [float("".join(groups)) for groups in _GAP_WITHOUT_UNIT.findall(words)]
    if beside_a_void:
        gaps += _newer_figures_in(words)
    return max(gaps, default=0.0)


def chainages_in(text: str) -> list[str]:
    """Find the positions in a text that are written like K12+345."""
    return _CHAINAGE.findall(text)


def is_number_word(text: str) -> bool:
    """Whether a text is a number in one word, such as "three" or "several"."""
    return caseless(text) in _NUMBER_WORDS


def has_number_word(text: str) -> bool:
    """Whether a text has such a word among its others, as "failed pair" does."""
    return any(number in _NUMBER_WORDS for number in re.findall(_NUMBER, caseless(text)))


def largest_number_in(text: str) -> int:
    """Find the largest number in a text, in digits or in words. It is 0 if there is none.

    >>> largest_number_in("two bad ties"), largest_number_in("连续三根")
    (2, 3)
    """
    return max(map(_value, re.findall(_NUMBER, caseless(text))), default=0)


def sleepers_named_in(text: str, *, in_a_row: bool = False) -> int:
    """Find the most sleepers that a text speaks of. It is 0 if it speaks of none.

    Args:
        in_a_row: whether to count only those that it says are neighbours.

    >>> sleepers_named_in("3 rotten ties"), sleepers_named_in("3 ties away", in_a_row=True)
    (3, 0)
    """
    words = caseless(text)
    matches = _SLEEPERS_IN_A_ROW.findall(words)
    counts = [int(figure) for figure in _newer_figures_in(words) if figure.is_integer()]
    if _ONLY_A_COUNT.fullmatch(words):
        counts.append(largest_number_in(words))
    counts += map(sleepers_numbered_in, _NUMBERED_SLEEPERS.findall(words))
    if _NEIGHBOURS_TOO.search(words):
        counts.append(2)
    counts += [1 + _value("".join(groups)) for groups in _FURTHER_SLEEPERS.findall(words)]
    if not in_a_row:
        matches += _SLEEPERS.findall(words)
        if re.search(_IN_A_ROW, words):
            counts.append(2)
    counts += [_value("".join(groups)) for groups in matches]
    return max(counts, default=0)


def sleepers_numbered_in(text: str) -> int:
    """Count the sleepers in a range or a list of their numbers. It is 0 for any other text.

    >>> sleepers_numbered_in("S14-S16"), sleepers_numbered_in("2026-114")
    (3, 0)
    """
    numbers = [int(digits[:9]) for digits in re.findall(r"\d+", text)]
    near_the_last = [each for each in numbers if abs(each - numbers[-1]) < _LONGEST_RANGE]
    return max(near_the_last) - min(near_the_last) + 1 if len(near_the_last) > 1 else 0


def _newer_figures_in(words: str) -> list[float]:
    return [float("".join(groups)) for groups in _NEWER.findall(words)]


def _value(number: str) -> int:
    return _NUMBER_WORDS.get(number) or int(number[:9])


def kinds_of_train_in(text: str) -> set[str]:
    """The usual words for a kind of train that a text has, such as "goods"."""
    return set(_TRAIN.findall(caseless(text)))
