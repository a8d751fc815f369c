"""The first sheet, on two pages: the verdict and the inputs, then the results and signatures."""

from dataclasses import replace

from openpyxl.styles import Alignment
from openpyxl.worksheet.pagebreak import Break

from trackgen.design.check.terms import Formula, Term
from trackgen.errors import Notice
from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import entries, inputs, letterhead, strength, verdict
from trackgen.reports.excel.calculator.translation import constant, in_symbols
from trackgen.reports.excel.page import FILED_NOTE, GREYED, RIGHT, WRAPPED, Page
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.width import width
from trackgen.reports.text.words import Words

# At this scale the type is 8 points, and the columns fit A4 even where Calibri is missing. A sheet
# that is fitted to its pages would lose its page break.
_PRINT_SCALE = 73  # per cent
WIDTHS = (30, 15, 7, 6, 1, 10, 11, 10, 7, 7)
_LEFT_COLUMNS = "ABCD"
_RIGHT_COLUMNS = "FGHIJ"
# These defined names are older than the results' own, and scripts rely on them.
_OLDER_NAMES = {"reaction_max": "peak_reaction", "deflection_max": "peak_deflection"}
_SIGNATURE_COLUMNS = (("B", "D"), ("F", "H"), ("I", "J"))  # the name, the signature, the date
_SIGNATURE_ROW = 28  # points
_SOURCE_ROW = 46  # three lines


def fill(page: Page, imprint: Imprint, notices: list[Notice]) -> None:
    """Lay out the sheet from top to bottom."""
    words = imprint.words
    row = letterhead.write(page, imprint, notices)
    row = verdict.write(page, _after_gap(page, row), words)
    row = _write_inputs(page, row, words)

    page.sheet.row_breaks.append(Break(id=row - 1))
    row = _write_results(page, _after_gap(page, row), imprint)
    row = _write_source_of_limits(page, _after_gap(page, row), imprint)
    row = _write_signatures(page, _after_gap(page, row), words)

    page.sheet.print_area = f"A1:J{row - 1}"
    page.sheet.sheet_properties.pageSetUpPr.fitToPage = False
    page.sheet.page_setup.scale = _PRINT_SCALE
    page.sheet.print_options.horizontalCentered = True
    margins = page.sheet.page_margins
    margins.left = 0.35  # inches
    margins.right = margins.top = 0.3
    margins.bottom = 0.5
    margins.footer = 0.25


def _after_gap(page: Page, row: int) -> int:
    """Leave a thin row empty, and return the next."""
    page.sheet.row_dimensions[row].height = 6
    return row + 1


def _write_inputs(page: Page, top: int, words: Words) -> int:
    """Write the inputs in two blocks, side by side. Return the row after the longer."""

    def write_section(row: int, columns: str, key: str) -> int:
        title = words["calculator"]["sections"][key]
        return entries.section(page, row, columns, title, inputs.SECTIONS[key], words)

    left = top
    for key in ("track", "damage", "load"):
        left = write_section(left, _LEFT_COLUMNS, key)
    left = entries.speed_steps(page, left, words)
    left = write_section(left, _LEFT_COLUMNS, "strength")

    right = entries.wheels(page, top, words)
    right = write_section(right, _RIGHT_COLUMNS, "substructure")
    return max(left, right)


def _write_results(page: Page, top: int, imprint: Imprint) -> int:
    """Write each result with its limit and its formula. Return the row after them."""
    words = imprint.words
    own = words["calculator"]
    title, value, limit, unit, utilisation, formula = own["result_headings"]
    page.headings(top, "ABCDEFGHIJ", [title, value, limit, unit, None, utilisation])
    indented = {"alignment": Alignment("left", "center", indent=1)}
    page.put(f"G{top}", formula, **xlsx.LEFT_HEADING | indented)

    page.put(f"A{top + 1}", words["results"]["K"])
    page.formula(f"B{top + 1}", 'IF(inputs_ok,K_used,"–")', "K_value", "0.00000")
    _write_formula(page, top + 1, "K = DL³/24EI")

    first = top + 2
    last = first + len(strength.SHOWN) - 1
    for row, term in enumerate(strength.SHOWN, first):
        _write_result(page, row, term, words)
        if term.limits:
            _write_limit(page, row, term, imprint)
    page.name(f"A{first}:A{last}", "result_labels")
    page.name(f"F{first}:F{last}", "utilisations")
    page.restyle_when(f"A{first}:F{last}", f"N($F{first})>1", verdict.EXCEEDED)

    row = last + 1
    page.headings(row, "ABCDEF", [own["worst"]])
    worst = 'IF(AND(message="",COUNT(utilisations)>0),MAX(utilisations),"–")'
    page.formula(f"F{row}", worst, "utilisation", "0.000", **xlsx.HEADING)
    return row + 1


def _write_result(page: Page, row: int, term: Term, words: Words) -> None:
    own = words["calculator"]
    label = words["results"][term.name]
    in_si = strength.si_cell(term.name)
    known = f"ISNUMBER({in_si})"
    name = _OLDER_NAMES.get(term.name, f"peak_{term.name}")
    source = own["peak"]
    if isinstance(term, Formula):
        name = f"result_{term.name}"
        source = in_symbols(term.text)
    if isinstance(term, Formula) and term.method:
        is_picked = strength.is_method(term.method)
        known = f"AND({known},{is_picked})"
        name += f"_{term.method}"
        label = own["by_method"].format(name=label, method=own["choices"][term.method])
        for cells in (f"A{row}:B{row}", f"F{row}:J{row}"):
            page.restyle_when(cells, f"NOT({is_picked})", GREYED)

    unit = term.quantity.si
    page.label(f"A{row}", label, alignment=Alignment(vertical="center", wrap_text=True))
    value = f'IF({known},{in_si}/{constant(unit.size)},"–")'
    page.formula(f"B{row}", value, name, f"{0:.{unit.decimals}f}")
    page.put(f"D{row}", unit.text, alignment=RIGHT)
    _write_formula(page, row, f"{term.symbol} = {source}")
    page.make_room(f"A{row}:A{row}", width(label))


def _write_limit(page: Page, row: int, term: Term, imprint: Imprint) -> None:
    """Write the limit and the utilisation. A limit is typed beside the first of its results."""
    key = term.limits[0]
    limit = strength.LIMITS[key]
    if key in imprint.limits:
        limit = replace(limit, default=round(imprint.limits[key] / term.quantity.si.size, 9))
    if term is strength.limited_by(key)[0]:
        entries.number(page, f"C{row}", limit, imprint.words)
    else:
        page.formula(f"C{row}", f'IF({limit.valid()},{limit.name},"")')
    is_checked = f"AND(ISNUMBER(B{row}),{limit.valid()})"
    page.formula(f"F{row}", f'IF({is_checked},ABS(B{row})/{limit.name},"")', shown="0.000")


def _write_source_of_limits(page: Page, row: int, imprint: Imprint) -> int:
    """Write a field that comes filled in with which limits are examples. Return the next row."""
    words = imprint.words
    own = words["calculator"]
    source = own["example_limits"]
    names = [words["limits"][key] for key in imprint.limits if key in strength.LIMITS]
    if names:
        listed = own["list_separator"].join(names)
        source = own["edition_limits"].format(
            edition=imprint.document or imprint.shown_name, limits=listed
        )

    page.label(f"A{row}", own["inputs"]["limits_source"])
    entries.text(page, f"B{row}:J{row}", "limits_source")
    page.put(f"B{row}", source, alignment=WRAPPED)
    page.sheet.row_dimensions[row].height = _SOURCE_ROW
    return row + 1


def _write_formula(page: Page, row: int, text: str) -> None:
    page.paragraph(f"G{row}:J{row}", text, font=FILED_NOTE)
    page.cell(f"G{row}").alignment = Alignment("left", "center", wrap_text=True, indent=1)


def _write_signatures(page: Page, top: int, words: Words) -> int:
    """Write a row of fields for each person who signs. Return the row after them."""
    roles = words["check"]["roles"]
    page.headings(top, "ABCDEFGHIJ", [])
    for row, role in enumerate(roles, top + 1):
        page.label(f"A{row}", role)
        page.sheet.row_dimensions[row].height = _SIGNATURE_ROW
    for (first, last), heading in zip(_SIGNATURE_COLUMNS, words["check"]["fields"], strict=True):
        page.put(f"{first}{top}", heading, **xlsx.LEFT_HEADING)
        for row in range(top + 1, top + 1 + len(roles)):
            entries.text(page, f"{first}{row}:{last}{row}")
    return top + 1 + len(roles)
