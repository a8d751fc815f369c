"""Build an edition: compute, check, stage, publish."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, as_completed
from dataclasses import dataclass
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
            from trackgen.publish.workers import pool

            with pool(workers) as executor:
                _Run(edition, folder, executor, progress).all_jobs()
            folder.publish(recipe)
        listed = (manifest.read(folder.path) or {})["files"]
    return Outcome(output, changed, len(listed), folder.notices)


class _Run:
    def __init__(
        self, edition: Edition, folder: Folder, executor: Executor, progress: Progress
    ) -> None:
        self.edition, self.folder, self.executor, self.progress = (
            edition,
            folder,
            executor,
            progress,
        )
        self.kinds = [kind for kind in ("pdf", "xlsx", "html") if kind in edition.form.formats]
        per_language = len(self.kinds) + bool(self.kinds) + ("xlsx" in self.kinds)
        self.total = (
            len(edition.entries) + len(edition.cases) + per_language * len(edition.form.languages)
        )
        self.done = 0

    def all_jobs(self) -> None:
        from trackgen.publish import jobs

        edition, submit = self.edition, self.executor.submit
        imprints = [edition.imprint(language) for language in edition.form.languages]
        cases = [submit(jobs.case, id, case, imprints) for id, case in edition.cases.items()]
        tables = [
            submit(jobs.table, entry, imprints, edition.form.decimals) for entry in edition.entries
        ]
        assessments = dict(zip(edition.cases, self._finish(cases), strict=True))
        fronts = [
            submit(jobs.front_matter, assessments, imprint) for imprint in imprints if self.kinds
        ]
        layouts = zip(*self._finish(tables), strict=True)
        languages = list(zip(layouts, self._finish(fronts), imprints, strict=False))
        # The books take longest, so they start first.
        last = [
            submit(jobs.collected, kind, *language) for kind in self.kinds for language in languages
        ]
        self._finish(
            last
            + [submit(jobs.calculator, imprint) for imprint in imprints if "xlsx" in self.kinds]
        )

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
