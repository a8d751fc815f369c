"""Build an edition: compute, check, stage, publish."""

from collections.abc import Callable
from concurrent.futures import Executor, Future, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trackgen.publish import manifest
from trackgen.publish.edition import Edition
from trackgen.publish.folder import Folder, claim
from trackgen.reports.text import words

if TYPE_CHECKING:
    from trackgen.reports.guide.front_matter import FrontMatter
    from trackgen.reports.layout.table import Layout

Progress = Callable[[int, int], None]  # jobs done, of how many


@dataclass(frozen=True)
class Outcome:
    """What a build did."""

    folder: Path
    changed: bool
    files: int
    notices: list[str]


def build(
    edition: Edition,
    output: Path,
    *,
    force: bool = False,
    progress: Progress = lambda done, total: None,
    workers: int | None = None,
) -> Outcome:
    """Bring `output` up to date, and write nothing if it already is."""
    recipe = manifest.recipe(edition)
    with claim(output) as folder:
        if changed := not folder.is_current(recipe) or force:
            _Run(edition, folder, progress).all_jobs(workers)
            folder.publish(recipe)
        listed = (manifest.read(folder.path) or {})["files"]
    notices = [words.load("en").notice(notice) for notice in edition.notices]
    for id, case in edition.cases.items():
        notices += [f"case {id}: {words.load('en').notice(notice)}" for notice in case.notices]
    return Outcome(output, changed, len(listed), notices + folder.notices)


class _Run:
    """The jobs of one build, in two rounds: each table and case, then what collects them."""

    def __init__(self, edition: Edition, folder: Folder, progress: Progress) -> None:
        self.edition, self.folder, self.progress = edition, folder, progress
        self.imprints = [edition.imprint(language) for language in edition.form.languages]
        # The formats that collect all the tables. Books take longest, so they start first.
        self.collections = [
            kind for kind in ("pdf", "xlsx", "html") if kind in edition.form.formats
        ]
        self.with_front_matter = self.imprints if self.collections else []
        self.with_calculator = self.imprints if "xlsx" in self.collections else []
        self.done = 0
        self.total = (
            len(edition.entries)
            + len(edition.cases)
            + len(self.with_front_matter)
            + len(self.with_calculator)
            + len(self.collections) * len(self.imprints)
        )

    def all_jobs(self, workers: int | None) -> None:
        from trackgen.publish.workers import pool

        with pool(workers) as executor:
            layouts, front_matter = self._compute(executor)
        # Fresh workers, without matplotlib and pandas, leave the memory to the book.
        with pool(workers, jobs_each=1) as executor:
            self._collect(executor, layouts, front_matter)

    def _compute(self, executor: Executor) -> tuple[list[list["Layout"]], list["FrontMatter"]]:
        """Return each table's layouts, and the front matter. Both are by language."""
        from trackgen.publish import jobs

        edition, imprints, submit = self.edition, self.imprints, executor.submit
        decimals = edition.form.decimals
        cases = [submit(jobs.case, id, case, imprints) for id, case in edition.cases.items()]
        tables = [submit(jobs.table, entry, imprints, decimals) for entry in edition.entries]
        assessments = dict(zip(edition.cases, self._finish(cases), strict=True))
        fronts = [submit(jobs.front_matter, assessments, each) for each in self.with_front_matter]
        calculators = [submit(jobs.calculator, each) for each in self.with_calculator]
        layouts = self._finish(tables)
        front_matter = self._finish(fronts)
        self._finish(calculators)
        return layouts, front_matter

    def _collect(
        self, executor: Executor, layouts: list[list["Layout"]], front_matter: list["FrontMatter"]
    ) -> None:
        from trackgen.publish import jobs

        futures = []
        for kind in self.collections:
            for language, imprint in enumerate(self.imprints):
                tables = [by_language[language] for by_language in layouts]
                front = front_matter[language]
                futures.append(executor.submit(jobs.collected, kind, tables, front, imprint))
        self._finish(futures)

    def _finish(self, futures: list["Future[Any]"]) -> list[Any]:
        """Stage each job's files as it ends. Return the rest of their results, in order."""
        results = {}
        for future in as_completed(futures):
            written, results[future] = future.result()
            while written:
                self.folder.stage(*written.popitem())
            self.done += 1
            self.progress(self.done, self.total)
        return [results[future] for future in futures]
