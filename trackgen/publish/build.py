"""Build an edition: compute, check, stage, publish."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, as_completed
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from trackgen.publish import manifest
from trackgen.publish.edition import Edition
from trackgen.publish.folder import Folder, claim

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
    return Outcome(output, changed, len(listed), folder.notices)


class _Run:
    def __init__(self, edition: Edition, folder: Folder, progress: Progress) -> None:
        self.edition, self.folder, self.progress = edition, folder, progress
        self.imprints = [edition.imprint(language) for language in edition.form.languages]
        # The formats that collect all the tables. Books take longest, so they start first.
        self.kinds = [kind for kind in ("pdf", "xlsx", "html") if kind in edition.form.formats]
        per_language = len(self.kinds) + bool(self.kinds) + ("xlsx" in self.kinds)
        self.total = len(edition.entries) + len(edition.cases) + per_language * len(self.imprints)
        self.done = 0

    def all_jobs(self, workers: int | None) -> None:
        from trackgen.publish import jobs
        from trackgen.publish.workers import pool

        edition, imprints, decimals = self.edition, self.imprints, self.edition.form.decimals
        with pool(workers) as executor:
            submit = executor.submit
            cases = [submit(jobs.case, id, case, imprints) for id, case in edition.cases.items()]
            tables = [submit(jobs.table, entry, imprints, decimals) for entry in edition.entries]
            assessments = dict(zip(edition.cases, self._finish(cases), strict=True))
            fronts = [submit(jobs.front_matter, assessments, i) for i in imprints if self.kinds]
            calculators = [submit(jobs.calculator, i) for i in imprints if "xlsx" in self.kinds]
            layouts = zip(*self._finish(tables), strict=True)
            languages = list(zip(layouts, self._finish(fronts), imprints, strict=False))
            self._finish(calculators)
        # Fresh workers, without matplotlib and pandas, leave the memory to the book.
        with pool(workers, jobs_each=1) as executor:
            collections = product(self.kinds, languages)
            self._finish(executor.submit(jobs.collected, kind, *each) for kind, each in collections)

    def _finish(self, futures: Iterable["Future[Any]"]) -> list[Any]:
        """Stage each job's files as it ends. Return the rest of their results, in order."""
        futures = list(futures)
        for future in as_completed(futures):
            written = future.result()[0]
            while written:
                self.folder.stage(*written.popitem())
            self.done += 1
            self.progress(self.done, self.total)
        return [future.result()[1] for future in futures]
