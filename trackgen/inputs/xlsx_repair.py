"""A copy of a workbook, in memory, that openpyxl can open.

openpyxl knows only the usual kind of xlsx, and not Strict Open XML. It also refuses a whole file
for a fault in a part that we never read, such as an empty fill, a filter or a print area. So the
copy has the usual namespaces, and keeps only the cells, their number formats, and whether they are
struck out.
"""

import io
import re
import zipfile

from lxml import etree

from trackgen.inputs.rich_text import strikes_out

_USUAL_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": (
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    ),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
_ROOT = re.compile(rb"<(?P<prefix>\w+:|)(?P<name>\w+)[^>]*>")
# The built-in formats of East Asian dates, which openpyxl would take for plain numbers.
_ASIAN_DATES = {str(number) for number in (*range(27, 37), *range(50, 59))}
_SHORT_DATE = "14"


def repaired(package: zipfile.ZipFile) -> io.BytesIO:
    """Copy a workbook without what openpyxl might refuse. No cell changes."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(package.namelist()):
            if name.endswith((".xml", ".rels")) and not name.startswith("docProps/"):
                target.writestr(name, _repaired_part(package.read(name)))
    return copy


def _repaired_part(xml: bytes) -> bytes:
    for strict, usual in _USUAL_NAMESPACES.items():
        xml = xml.replace(strict, usual)
    root = _ROOT.search(xml)
    if root is None:
        return xml
    match root["name"]:
        case b"worksheet":
            return _cells_only(xml, root)
        case b"workbook":
            return _list_of_sheets_only(xml)
        case b"styleSheet":
            return _meaningful_styles_only(xml)
    return xml


def _cells_only(xml: bytes, root: re.Match[bytes]) -> bytes:
    """Cut out the cells as bytes, since a long sheet would be slow to parse once more."""
    start = xml.find(b"<%ssheetData" % root["prefix"])
    end = xml.rfind(b"</%ssheetData" % root["prefix"])
    if start < 0 or end < 0:
        return xml
    closing = b"</%ssheetData></%sworksheet>" % (root["prefix"], root["prefix"])
    return xml[: root.end()] + xml[start:end] + closing


def _list_of_sheets_only(xml: bytes) -> bytes:
    """Keep the workbook's properties too, since they say from which year its dates count."""
    workbook = parsed(xml)
    for part in list(workbook):
        if etree.QName(part).localname not in ("sheets", "workbookPr"):
            workbook.remove(part)
    return etree.tostring(workbook)


def _meaningful_styles_only(xml: bytes) -> bytes:
    """Keep the number formats, and two fonts: 0 is plain, and 1 is struck out."""
    original = parsed(xml)
    styles = etree.Element("styleSheet")
    formats = etree.SubElement(styles, "numFmts")
    defined = set()
    for each in original.iterfind("{*}numFmts/{*}numFmt"):
        number = each.get("numFmtId", "0")
        defined.add(number)
        etree.SubElement(formats, "numFmt", numFmtId=number, formatCode=each.get("formatCode", ""))
    struck_fonts = set()
    for index, font in enumerate(original.iterfind("{*}fonts/{*}font")):
        if strikes_out(font):
            struck_fonts.add(str(index))
    cell_styles = etree.SubElement(styles, "cellXfs")
    for each in original.iterfind("{*}cellXfs/{*}xf"):
        number = each.get("numFmtId", "0")
        if number in _ASIAN_DATES and number not in defined:
            number = _SHORT_DATE
        font_number = "1" if each.get("fontId", "0") in struck_fonts else "0"
        etree.SubElement(cell_styles, "xf", numFmtId=number, fontId=font_number)
    fonts = etree.SubElement(styles, "fonts")
    etree.SubElement(fonts, "font")
    etree.SubElement(etree.SubElement(fonts, "font"), "strike")
    # openpyxl builds its default style from the first font, fill and border.
    etree.SubElement(etree.SubElement(etree.SubElement(styles, "fills"), "fill"), "patternFill")
    etree.SubElement(etree.SubElement(styles, "borders"), "border")
    return etree.tostring(styles)


def parsed(xml: bytes) -> etree._Element:
    """Parse a small part of a workbook, without its comments and entities."""
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    return etree.fromstring(xml, parser)
