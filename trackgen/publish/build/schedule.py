"""The order in which a build's jobs run, so that no worker waits while there is work."""

import datetime
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from typing import Any, TypeVar

from trackgen.errors import Notice
from trackgen.maintenance.line.line_check import LineChecker
from trackgen.maintenance.register.appending import Signature
from trackgen.maintenance.register.entries import PROGRAM
from trackgen.maintenance.repairs.search import with_repairs
from trackgen.progress import Progress
from trackgen.publish.build import check_jobs, jobs
from trackgen.publish.build.findings import Findings
from trackgen.publish.build.job_result import JobResult
from trackgen.publish.build.jobs import Tabulated
from trackgen.publish.build.workers import Pool, pool
from trackgen.publish.edition.model import Edition
from trackgen.publish.recording import record_needs
from trackgen.reports.documents.case_summary import case_summary
from trackgen.reports.documents.register_texts import event_lines
from trackgen.reports.formats import cut_text_notices
from trackgen.reports.guide.front_matter import FrontMatter, ListedLine
from trackgen.waiting import as_ended

Product = TypeVar("Product")

_COLLECTIONS = ("pdf", "xlsx", "html")  # the formats that collect all the tables


class Schedule:
    """The jobs of one build. After `run`, it holds their files, notices and findings.

    Args:
        date: the one with which new restrictions are recorded. `recorded` has a line for each.
    """

    def __init__(self, edition: Edition, progress: Progress, date: datetime.date) -> None:
        self.recorded: list[str] = []
        self._signature = Signature(date, PROGRAM)
        self.files: dict[str, bytes] = {}
        self.notices: list[Notice] = []
        self.findings = Findings()
        self._edition = edition
        self._progress = progress
        self._imprints = [edition.imprint(language) for language in edition.form.languages]
        self._collections = [each for each in _COLLECTIONS if each in edition.form.formats]
        self._finished: set[Future[Any]] = set()

    def run(self, workers: int | None) -> None:
        """Run every job. The book and the workbook need much memory, so they get fresh workers."""
        with pool(workers) as executor:
            tables, fronts = self._run_parts(executor)
            sites = self._start_collections(executor, ["html"], tables, fronts)
            with pool(workers, jobs_each=1) as fresh_workers:
                # The book takes longest, so it starts first.
                large = self._start_collections(fresh_workers, ["pdf", "xlsx"], tables, fronts)
                self._wait_for(sites)
                executor.stop()  # which frees its memory before the book needs it
                self._wait_for(large)

    def _run_parts(self, executor: Pool) -> tuple[list[list[Tabulated]], list[FrontMatter]]:
        """Each table by language, and each language's front matter."""
        edition, imprints = self._edition, self._imprints
        # The longest jobs start first, so that the short ones fill in behind them.
        calculators = []
        if "xlsx" in self._collections:
            calculators = [executor.submit(jobs.calculator, imprint) for imprint in imprints]
        rules = self._start_each(executor, check_jobs.rule, edition.rules)
        cases = self._start_each(executor, check_jobs.case, edition.cases)
        lines = self._check_lines(executor)
        tables = {}
        for entry in edition.entries:
            tables[entry] = executor.submit(jobs.table, entry, imprints, edition.form.decimals)

        checks = self._gather_checks(cases, rules, lines)
        design_tables = self._wait_for(job for entry, job in tables.items() if entry.is_design)
        fronts = []
        for language, checks_in_language in enumerate(checks):
            shown = [by_language[language].shown for by_language in design_tables]
            imprint = imprints[language]
            fronts.append(executor.submit(jobs.front_matter, shown, checks_in_language, imprint))
        self._wait_for(calculators)
        return self._wait_for(tables.values()), self._wait_for(fronts)

    def _start_each(
        self, executor: Pool, job: Callable[..., JobResult[Product]], by_id: Mapping[str, Any]
    ) -> list[Future[JobResult[Product]]]:
        """Start a job for each case, or for each rule."""
        return [executor.submit(job, id, item, self._imprints) for id, item in by_id.items()]

    def _gather_checks(
        self,
        case_jobs: list[Future[JobResult[check_jobs.Checked]]],
        rule_jobs: list[Future[JobResult[check_jobs.Ruled]]],
        line_jobs: list[Future[JobResult[Mapping[str, ListedLine]]]],
    ) -> list[FrontMatter]:
        """Keep the findings of these jobs. Return their pages in each language, if wanted."""
        cases, rules = self._wait_for(case_jobs), self._wait_for(rule_jobs)
        lines = self._wait_for(line_jobs)
        for id, checked in zip(self._edition.cases, cases, strict=True):
            self.findings.cases[id] = checked.assessment
        for id, ruled in zip(self._edition.rules, rules, strict=True):
            self.findings.rules[id] = ruled.rules
        if not self._collections:
            return []

        by_language = []
        for imprint in self._imprints:
            language = imprint.words.language
            checks = FrontMatter(
                summary=case_summary(self.findings.cases, imprint.words) if cases else None,
                sheets=[checked.sheets[language] for checked in cases],
                rules=[ruled.listed[language] for ruled in rules],
                lines=[listed[language] for listed in lines],
            )
            by_language.append(checks)
        return by_language

    def _check_lines(self, executor: Pool) -> list[Future[JobResult[Mapping[str, ListedLine]]]]:
        """Share each line's sites among the workers, record them, and start its reports."""
        started = []
        for id, entry in self._edition.lines.items():
            checked = LineChecker(entry.loaded).check(mapper=executor.map)
            if entry.loaded.register:
                checked, events = record_needs(checked, self._signature)
                self.recorded += [f"line {id}: {line}" for line in event_lines(events, checked)]
            checked = with_repairs(checked, mapper=executor.map)
            self.findings.lines[id] = checked
            started.append(
                executor.submit(check_jobs.line, id, checked, entry.units, self._imprints)
            )
        return started

    def _start_collections(
        self,
        executor: Pool,
        formats: list[str],
        tables: list[list[Tabulated]],
        fronts: list[FrontMatter],
    ) -> list[Future[JobResult[None]]]:
        """Start a job for each of these formats that the edition has, in each language."""
        started = []
        for format in formats:
            if format not in self._collections:
                continue
            for language, imprint in enumerate(self._imprints):
                if format == "xlsx":
                    layouts = [by_language[language].whole for by_language in tables]
                else:
                    layouts = [by_language[language].shown for by_language in tables]
                front = fronts[language]
                started.append(executor.submit(jobs.collected, format, layouts, front, imprint))
        return started

    def _wait_for(self, started: Iterable[Future[JobResult[Product]]]) -> list[Product]:
        """Keep each job's files and notices as it ends. Return the jobs' products, in order."""
        futures = list(started)
        for future in as_ended(set(futures) - self._finished):
            result = future.result()
            self.files |= result.files
            self.notices += result.notices + cut_text_notices(result.files)
            self._finished.add(future)
            self._progress(len(self._finished), self._job_count)
        return [future.result().product for future in futures]

    @property
    def _job_count(self) -> int:
        for_each_language = len(self._collections)
        if self._collections:
            for_each_language += 1  # the front matter
        if "xlsx" in self._collections:
            for_each_language += 1  # the calculator
        edition = self._edition
        shared = sum(map(len, (edition.entries, edition.cases, edition.rules, edition.lines)))
        return shared + for_each_language * len(self._imprints)
