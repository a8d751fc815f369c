"""The head of the first sheet: the verdict, the speed to post, and the cautions."""

from collections.abc import Mapping

from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import entries, speed, strength
from trackgen.reports.excel.calculator.translation import or_blank
from trackgen.reports.excel.calculator.work import Work
from trackgen.reports.excel.page import ALARM, FILED_NOTE, Page, filled, first_complaint, quoted
from trackgen.reports.text.words import Words

EXCEEDED = DifferentialStyle(font=Font(color=ALARM, bold=True), fill=PatternFill(bgColor="FBE3E0"))
_HOLDS = DifferentialStyle(fill=PatternFill(bgColor="E1F0DD"))
_UNDECIDED = DifferentialStyle(fill=PatternFill(bgColor="FFE0B2"))
_LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True)
_LARGE = xlsx.font(size=14, bold=True)
_TWO_LINES = 30  # points
_THREE_LINES = 44
_CAUTIONS_ROW = 114  # eight lines


def add_code(work: Work) -> None:
    """Add `verdict_code`, which is the verdict of `check`, or empty text if there is none."""
    checks = [
        ("can_judge", quoted("")),
        ("ISNUMBER(utilisation)", quoted("unchecked")),
        ("utilisation<=1", quoted("exceeded")),
        ('cautions=""', quoted("review")),
    ]
    work.add_names("verdict", {"verdict_code": first_complaint(checks, quoted("holds"))})


def write(page: Page, top: int, words: Words) -> int:
    """Write the block across the columns A to J. Return the row after it."""
    _write_verdict(page, top, words)
    _write_speed(page, top + 1, words)
    _write_cautions(page, top + 3, words)
    page.paragraph(f"A{top + 5}:J{top + 5}", words["calculator"]["left_out"], font=FILED_NOTE)
    return top + 6


def _write_verdict(page: Page, row: int, words: Words) -> None:
    own = words["calculator"]["verdicts"]
    governing = {
        "result": "INDEX(result_labels,MATCH(utilisation,utilisations,0))",
        "ratio": "FIXED(utilisation,3)",
    }
    sentences = {
        "unchecked": quoted(own["no_limits"]),
        "exceeded": filled(own["exceeded"], **governing),
        "review": filled(own["doubtful"], **governing),
        "holds": filled(own["holds"], **governing),
    }
    no_verdict = f'IF(message="",moving_load_fault,{quoted(own["wrong"])})'
    outcomes = {code: quoted(words["outcomes"][code].upper()) for code in sentences}

    page.put(f"A{row}", words["verdict"]["verdict"], font=_LARGE, alignment=_LEFT)
    outcome = _by_key("verdict_code", outcomes, quoted("–"))
    page.formula(f"B{row}", outcome, font=_LARGE, alignment=_LEFT)
    sentence = _by_key("verdict_code", sentences, no_verdict)
    _write_sentence(page, f"D{row}:J{row}", sentence, "verdict", xlsx.font(bold=True))
    page.sheet.row_dimensions[row].height = _THREE_LINES

    cells = f"A{row}:J{row}"
    page.restyle_when(cells, 'verdict_code="holds"', _HOLDS)
    page.restyle_when(cells, 'verdict_code="exceeded"', EXCEEDED)
    page.restyle_when(cells, 'AND(verdict_code<>"holds",verdict_code<>"exceeded")', _UNDECIDED)


def _write_speed(page: Page, row: int, words: Words) -> None:
    own = words["calculator"]["speeds"]
    limits = ",".join(quoted(words["limits"][key]) for key in strength.LIMITS)
    multiples = own["multiples"].format(interval=speed.INTERVAL)
    blanks = {
        "limit": f"CHOOSE(speed_limit,{limits})",
        "rounding": f"IF(has_steps,{quoted(own['steps'])},{quoted(multiples)})",
        "next": "step_next",
    }
    reasons = ("break", "no_limits", "no_method", "typed", "none_holds", "try_lower", "slowed")
    sentences = {reason: filled(own[reason], **blanks) for reason in reasons}
    sentences["typed"] += "&" + or_blank("part_may_slow", quoted(" " + own["shorter_void"]))
    # Over hanging sleepers the search is only an estimate, but it saves trying every step.
    estimate = "MAX(speed_found,step_lowest)"
    short_cut = filled(" " + own["estimate"], speed=estimate)
    sentences["try_lower"] += "&" + or_blank(f"{estimate}<step_next", short_cut)

    page.put(f"A{row}", words["verdict"]["allowed"], font=_LARGE, alignment=_LEFT)
    in_kmh = 'General" km/h";;0" km/h";@'
    at_most = filled(own["at_most"], speed="speed_allowed")
    shown = f"IF(is_upper_bound,{at_most},speed_allowed)"
    page.formula(f"B{row}", shown, "speed_shown", in_kmh, font=_LARGE, alignment=_LEFT)
    page.sheet.merge_cells(f"B{row}:J{row}")
    page.restyle_when(f"A{row}:J{row}", "is_upper_bound", _UNDECIDED)

    warning = or_blank("lift_may_slow", filled(own["lift_may_slow"] + " ", speed="speed_allowed"))
    sentence = warning + "&" + _by_key("speed_reason", sentences, quoted(""))
    _write_sentence(page, f"A{row + 1}:J{row + 1}", sentence, "speed_message", xlsx.font())
    page.sheet.row_dimensions[row + 1].height = _THREE_LINES


def _write_cautions(page: Page, row: int, words: Words) -> None:
    """Write a wrong input's message or else the cautions, and below them the cell to accept one."""
    page.formula(
        f"A{row}",
        'IF(message="","",message&CHAR(10))&caution_text',
        "warning",
        font=xlsx.font(color=ALARM),
        alignment=Alignment(horizontal="left", vertical="top", wrap_text=True),
    )
    page.sheet.merge_cells(f"A{row}:J{row}")
    page.sheet.row_dimensions[row].height = _CAUTIONS_ROW

    row += 1
    own = words["calculator"]
    page.label(f"A{row}", own["inputs"]["accept"])
    entries.text(page, f"B{row}:D{row}", "accept")
    # The codes are listed too, in case very many sentences overflow their cell.
    still_open = or_blank('cautions<>""', filled(own["open_cautions"], codes="cautions"))
    page.formula(f"F{row}", still_open, font=xlsx.font(color=ALARM), alignment=_LEFT)
    page.sheet.merge_cells(f"F{row}:J{row}")
    page.sheet.row_dimensions[row].height = _TWO_LINES


def _write_sentence(page: Page, cells: str, formula: str, name: str, font: Font) -> None:
    page.formula(cells.partition(":")[0], formula, name, font=font, alignment=_LEFT)
    page.sheet.merge_cells(cells)


def _by_key(cell: str, formulas: Mapping[str, str], otherwise: str) -> str:
    """Return a formula that chooses among `formulas` by the key that a cell holds."""
    checks = [(f"{cell}<>{quoted(key)}", formula) for key, formula in formulas.items()]
    return first_complaint(checks, otherwise)
