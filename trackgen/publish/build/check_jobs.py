"""The jobs of a build that check a case, find a rule or report on a line."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from trackgen.design.check.assessment import Assessment, assess
from trackgen.design.model.quantities import System
from trackgen.design.schema.case_reader import LoadedCase
from trackgen.errors import InputError
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.rules.rule import Rule, find_rule, records_of
from trackgen.maintenance.rules.separation import separations
from trackgen.publish.build.job_result import Files, JobResult, in_language
from trackgen.publish.edition.check_entries import RuleEntry
from trackgen.reports import formats
from trackgen.reports.csv_rows import as_csv
from trackgen.reports.documents.line_records import LineTable
from trackgen.reports.documents.line_report import line_report, verdict_on_line
from trackgen.reports.documents.notice import notice, notice_as_csv
from trackgen.reports.documents.rule_page import rule_page
from trackgen.reports.guide.front_matter import ListedLine, ListedRule
from trackgen.reports.html import edition_links
from trackgen.reports.html.rule_lookup import lookups
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Document
from trackgen.reports.text.imprint import Imprint


class Checked(NamedTuple):
    """A case's results, and its calculation sheet by language."""

    assessment: Assessment
    sheets: Mapping[str, Document]


class Ruled(NamedTuple):
    """A file's rules, and what the book, the web pages and the workbook need, by language."""

    rules: list[Rule]
    listed: Mapping[str, ListedRule]


def case(id: str, loaded: LoadedCase, imprints: Sequence[Imprint]) -> JobResult[Checked]:
    """Check a case once, and give its calculation sheet in each language."""
    from trackgen.reports.documents.calculation_sheet import calculation_sheet
    from trackgen.reports.html.calculation_sheet import calculation_page

    try:
        assessment = assess(loaded.family.cases())
    except InputError as error:
        raise InputError(f"case {id}: {error}") from None

    files: Files = {}
    sheets = {}
    for imprint in imprints:
        sheet = calculation_sheet(assessment, Printer(imprint.words), loaded.notices)
        sheets[imprint.words.language] = sheet
        links = edition_links.of_case(id, imprint)
        files |= in_language(imprint, {links.page: calculation_page(sheet, imprint, links)})
    return JobResult(files, Checked(assessment, sheets))


def rule(id: str, entry: RuleEntry, imprints: Sequence[Imprint]) -> JobResult[Ruled]:
    """Find a rule once. Give its CSV file, and its page in each language."""
    wanted = set(imprints[0].formats)
    try:
        found = [find_rule(scope) for scope in entry.loaded.scopes]
        between = None if wanted == {"csv"} else separations(found)
    except InputError as error:
        raise InputError(f"rule {id}: {error}") from None

    files: Files = {}
    if "csv" in wanted:
        files[f"csv/{id}.csv"] = as_csv(records_of(found))
    if between is None:
        return JobResult(files, Ruled(found, {}))

    listed = {}
    for imprint in imprints:
        printer = Printer(imprint.words, System(entry.units))
        titled = found
        if entry.is_example:
            titled = [_with_titles(each, imprint.words["examples"][id]) for each in found]
        page = rule_page(titled, between, printer, entry.loaded.notices)
        speeds = lookups(id, titled, between, printer, entry.loaded.notices)
        listed[imprint.words.language] = ListedRule(id, page, speeds)
        if "html" in wanted:
            links = edition_links.of_rule(id, imprint)
            content = formats.as_file(page, imprint, ".html", links)
            files |= in_language(imprint, {links.page: content})
    return JobResult(files, Ruled(found, listed))


def line(
    id: str, checked: LineCheck, units: str, imprints: Sequence[Imprint]
) -> JobResult[Mapping[str, ListedLine]]:
    """Write a line's report and notice in each format and language. Give its front-page entries."""
    wanted = imprints[0].formats
    files: Files = {}
    if "csv" in wanted:
        files[f"csv/{id}.csv"] = LineTable(checked).as_csv()
        files[f"csv/{id}-notice.csv"] = notice_as_csv(checked)

    endings = [f".{format}" for format in wanted if format != "csv"]
    listed = {}
    for imprint in imprints:
        printer = Printer(imprint.words, System(units)).for_case(checked.loaded.case)
        title = checked.loaded.case.title_block.title
        listed[imprint.words.language] = ListedLine(id, title, verdict_on_line(checked, printer))
        if not endings:
            continue
        documents = {id: line_report(checked, printer), f"{id}-notice": notice(checked, printer)}
        for (name, document), ending in product(documents.items(), endings):
            links = edition_links.of_line(name, documents, imprint)
            content = formats.as_file(document, imprint, ending, links)
            files |= in_language(imprint, {f"lines/{name}{ending}": content})
    return JobResult(files, listed)


def _with_titles(example: Rule, titles: Mapping[str, str]) -> Rule:
    """One of the standard edition's rules, with its title block in one language."""
    block = replace(example.case.title_block, file_name="", **titles)
    scope = replace(example.scope, case=replace(example.case, title_block=block))
    return replace(example, scope=scope)
