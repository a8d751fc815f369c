"""The cautions of `design.check.cautions`, in cells, and two that only the calculator needs.

`cautions` has the codes that the engineer must still see to, and `caution_text` their sentences.
"""

from collections.abc import Mapping

from trackgen.design.check.cautions import CODES, CURVE_SPEED, DEEP_DEFLECTION, HIGH_SPEED
from trackgen.design.model.quantities import KMH
from trackgen.reports.excel.calculator import inputs, strength, trials
from trackgen.reports.excel.calculator.moving_load import ACCURACY
from trackgen.reports.excel.calculator.translation import constant, or_blank
from trackgen.reports.excel.calculator.work import Work
from trackgen.reports.excel.page import filled, quoted
from trackgen.reports.text.words import Words

_STRESSES_ALONG_RAIL = ("temperature_drop", "temperature_rise", "braking_stress")
_DENIALS = ("no ", "not ", "?", "？", "不", "未")  # a cell with any of these accepts nothing
_LONGEST_LIST = 200  # characters: more than all the codes together


def fill(work: Work, words: Words) -> None:
    """Add whether each caution is raised, and the texts that list them."""
    denials = ",".join(f"ISNUMBER(FIND({quoted(word)},LOWER(accept)))" for word in _DENIALS)
    cells = {"accept_used": f'IF(OR({denials}),"",accept&"")'}
    still_open = {}
    accepted = {}
    for code, condition in _conditions().items():
        raised = f"raised_{code.replace('-', '_')}"
        if code == "break":  # it needs no results, and it cannot be accepted
            cells[raised] = condition
            still_open[code] = raised
        else:
            cells[raised] = f"IF(can_judge,{condition},FALSE)"
            still_open[code] = f"AND({raised},NOT({_is_accepted(code)}))"
            accepted[code] = f"AND({raised},{_is_accepted(code)})"

    cells |= _listed("cautions", still_open)
    cells |= _listed("cautions_accepted", accepted)
    cells["caution_text"] = _text(still_open, words)
    work.add_names("cautions", cells)


def _conditions() -> dict[str, str]:
    """Return a formula for when each caution is raised, in the order in which they are listed."""
    too_fast_for_curve = f"speed>{CURVE_SPEED}*SQRT(radius)"
    doubtful_curve = f"OR(NOT(ISNUMBER(unbalanced_cant)),{too_fast_for_curve})"
    is_deep = f"si_deflection_max>{DEEP_DEFLECTION}"
    is_weak = "OR(is_failed,is_hanging,IF(is_soft,damage_stiffness=0,FALSE))"
    of_check = {
        "break": "is_break",
        "joint-impact": "is_joint",
        "buckling": "temperature_rise>0",
        "curve": f"IF(AND({inputs.IS_CHINESE},ISNUMBER(radius)),{doubtful_curve},FALSE)",
        "lift-off": trials.fails_with_lift_off("typed"),
        "overlap": trials.fails_with_overlap("typed"),
        "deflection": f"AND({is_deep},NOT(ISNUMBER(limit_deflection)))",
        "high-speed": f"IF(has_speed,AND(speed>{constant(HIGH_SPEED / KMH)},{is_weak}),FALSE)",
        "unusual-input": 'unusual_input<>""',
        "unlimited": f"OR({','.join(map(_counts_in_no_limit, _STRESSES_ALONG_RAIL))})",
    }
    conditions = {code: of_check[code] for code in CODES if code in of_check}
    conditions["close"] = f"AND(N(utilisation)>{1 - ACCURACY},N(utilisation)<=1)"
    conditions["unused-speed"] = "AND(NOT(has_speed),ISNUMBER(speed))"
    return conditions


def _counts_in_no_limit(parameter: str) -> str:
    """Return a formula: whether a parameter is given, while each limit that it affects is blank."""
    limits = []
    for key, limit in strength.LIMITS.items():
        if any(parameter in strength.sources(term) for term in strength.limited_by(key)):
            limits.append(limit.name)
    return f"AND({parameter}>0,COUNT({','.join(limits)})=0)"


def _is_accepted(code: str) -> str:
    return f"ISNUMBER(SEARCH({quoted(code)},accept_used))"


def _listed(name: str, conditions: Mapping[str, str]) -> dict[str, str]:
    """Return the cells that list the codes whose conditions hold, with commas between them."""
    items = [or_blank(condition, quoted(f", {code}")) for code, condition in conditions.items()]
    # It takes two cells, because formualizer garbles an IF inside MID or TRIM.
    return {f"{name}_joined": "&".join(items), name: f"MID({name}_joined,3,{_LONGEST_LIST})"}


def _text(still_open: Mapping[str, str], words: Words) -> str:
    """Return a formula for each open caution's sentence, and for a list of the accepted ones."""
    parts = []
    for code, is_open in still_open.items():
        parts.append(or_blank(is_open, _sentence(code, words)))

    # A limit that is exceeded at the typed speed may hold only narrowly at the speed to post.
    when_slowed = {
        "lift-off": trials.fails_with_lift_off("slowed"),
        "overlap": trials.fails_with_overlap("slowed"),
    }
    for code, fails in when_slowed.items():
        is_new = f"AND(is_slowed,{fails},NOT({still_open[code]}),NOT({_is_accepted(code)}))"
        sentence = filled(words["verdict"]["when_slowed"], caution=_sentence(code, words))
        parts.append(or_blank(is_new, sentence))

    lacks_radius = f"AND({inputs.IS_CHINESE},N(unbalanced_cant)>0,NOT(ISNUMBER(radius)))"
    notice = quoted(words["calculator"]["doubts"]["cant_without_radius"]) + "&CHAR(10)"
    parts.append(or_blank(lacks_radius, notice))

    accepted = filled(words["verdict"]["accepted"], codes="cautions_accepted")
    parts.append(or_blank('cautions_accepted<>""', accepted))
    return "&".join(parts)


def _sentence(code: str, words: Words) -> str:
    """Return a formula for a line with a caution's code and sentence.

    The calculator has its own sentence where that of a check names the keys of a case file.
    """
    own = words["calculator"]
    sentence = quoted(own["cautions"].get(code) or words["cautions"][code])
    if code == "unusual-input":
        sentence = "unusual_input"
    elif code == "break":
        seated = quoted(" " + own["doubts"]["seated_break"])
        sentence += "&" + or_blank("damage_xi=0", seated)
    pattern = words["verdict"]["caution"].replace("{code}", words.caution_with_code(code))
    return filled(pattern, sentence=sentence) + "&CHAR(10)"
