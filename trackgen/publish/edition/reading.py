"""From an edition's file to an `Edition`, which is checked whole before any work starts."""

from pathlib import Path

from trackgen import limits
from trackgen.design.schema.library import UserLibrary
from trackgen.errors import InputError, Notice
from trackgen.inputs import files
from trackgen.publish.edition.check_entries import read_cases, read_lines, read_rules
from trackgen.publish.edition.keys import FORMATS, EditionFile, chosen
from trackgen.publish.edition.model import Edition
from trackgen.publish.edition.table_entries import read_entries
from trackgen.quoting import quoted
from trackgen.reports.text import words
from trackgen.reports.text.imprint import Imprint, office_templates

STANDARD = words.TEMPLATES / "editions" / "standard.toml"
# What a picture's file holds near its start, by the ending of its name.
_LOGO_MARKS = {".png": b"\x89PNG", ".jpg": b"\xff\xd8", ".jpeg": b"\xff\xd8", ".svg": b"<svg"}
_START_OF_FILE = 4096  # bytes


def read_edition(
    path: Path | None, formats: str | None = None, languages: str | None = None
) -> Edition:
    """An edition file, or the standard edition, with the command line's choices over its own."""
    path = path or STANDARD
    notices: list[Notice] = []
    content = {"name": path.stem, **files.read_toml(path, notices)}
    if formats is not None:
        content["formats"] = chosen("format", FORMATS, formats)
    if languages is not None:
        content["languages"] = chosen("language", words.languages(), languages)
    form = EditionFile.read(content, path)
    try:
        edition = _edition(form, path, notices)
        _check_used(edition)
        _check_table_ids(edition)
        _check_rule_and_line_ids(edition)
        _check_templates(edition.imprint(form.languages[0]))
        _check_logo(edition.imprint(form.languages[0]))
        _refuse_too_large_a_book(edition)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return edition


def _edition(form: EditionFile, path: Path, notices: list[Notice]) -> Edition:
    folder = path.parent
    library = UserLibrary.read(form.rail, form.vehicle, folder, notices)
    tables = form.table
    if tables is None:
        tables = EditionFile.read(files.read_toml(STANDARD, notices), STANDARD).table or []
    has_standard_tables = path == STANDARD or form.table is None
    return Edition(
        form=form,
        folder=folder,
        library=library,
        entries=read_entries(tables, form, library, standard=has_standard_tables),
        cases=read_cases(form.cases, folder, library),
        rules=read_rules(form.rules, folder, library, are_examples=path == STANDARD),
        lines=read_lines(form.lines, folder, library),
        notices=notices,
    )


def _check_used(edition: Edition) -> None:
    """Refuse limits that mark nothing, since they would seem to hold. Name unused rails too."""
    if "xlsx" in edition.form.formats:  # the calculator offers them all
        return
    if edition.form.limits and not any(entry.limits for entry in edition.entries):
        raise InputError("[limits] needs a design table to apply to; a case has its own limits")
    for kind, own_names in vars(edition.library).items():
        used: set[str] = set()
        for entry in edition.entries:
            used.update(entry.axes.get(kind, ()))
        for name in own_names:
            if name not in used:
                edition.notices.append(Notice("unused", kind=kind, name=name))


def _reserved_ids() -> set[str]:
    """The names of our own pages and worksheets, in lower case. Excel keeps "history"."""
    reserved = {"index", "history"}
    for language in words.languages():
        ui = words.load(language)["ui"]
        reserved |= {ui["contents"].casefold(), ui["cases"].casefold()}
    return reserved


def _check_table_ids(edition: Edition) -> None:
    reserved = _reserved_ids()
    taken = set()
    for entry in edition.entries:
        if entry.id.casefold() in reserved:
            raise InputError(f"the id {quoted(entry.id)} is reserved; choose another")
        if entry.id.casefold() in taken:
            raise InputError(f"two tables are called {quoted(entry.id)}; give one an id of its own")
        taken.add(entry.id.casefold())


def _check_rule_and_line_ids(edition: Edition) -> None:
    """Their CSV files lie among those of the tables, and a rule has a worksheet among them too."""
    taken = _reserved_ids() | {entry.id.casefold() for entry in edition.entries}
    for language in words.languages():
        taken.update(title.casefold() for title in words.load(language)["lookup"]["sheets"])
    for id in (*edition.rules, *edition.lines, *(f"{id}-notice" for id in edition.lines)):
        if id.casefold() in taken:
            raise InputError(
                f"the name {quoted(id)} is already that of a table, a rule or a worksheet;"
                " rename that file"
            )
        taken.add(id.casefold())


def _check_templates(imprint: Imprint) -> None:
    folder = imprint.templates
    if folder is None:
        return
    if not folder.is_dir():
        raise InputError(f"templates: {folder} is not a folder")
    ours = [path.name for path in office_templates(words.TEMPLATES)]
    theirs = sorted(path.name for path in folder.iterdir())
    for name in theirs:
        if f"{name}.j2" in ours:
            raise InputError(f"templates: {name} would not be used; add .j2 to its name")
    if set(theirs).isdisjoint(ours):
        raise InputError(f"templates: {folder} has none of {', '.join(ours)}")


def _check_logo(imprint: Imprint) -> None:
    logo = imprint.logo
    if logo is None:
        return
    mark = _LOGO_MARKS.get(logo.suffix.lower())
    if mark is None or mark not in files.read_bytes(logo, limits.LOGO_BYTES)[:_START_OF_FILE]:
        raise InputError(f"logo: {logo} is not a PNG, JPEG or SVG file of that name")


def _refuse_too_large_a_book(edition: Edition) -> None:
    cells = sum(entry.cells for entry in edition.entries)
    if "pdf" in edition.form.formats and cells > limits.BOOK_CELLS:
        raise InputError(
            f"{cells:,} numbers are more than a book's limit of {limits.BOOK_CELLS:,};"
            " leave pdf out of the formats, or use coarser axes"
        )
