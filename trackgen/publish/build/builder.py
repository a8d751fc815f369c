"""Build an edition: compute it, check it and publish it."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from trackgen.errors import Notice
from trackgen.maintenance.night.change import Change
from trackgen.maintenance.night.comparing import changes_between
from trackgen.maintenance.night.records import (
    LineRecord,
    from_json,
)
from trackgen.progress import Progress, no_progress
from trackgen.publish.edition.model import Edition
from trackgen.publish.folder import manifest
from trackgen.publish.folder.manifest import Manifest
from trackgen.publish.folder.output_folder import Folder, claim
from trackgen.reports.text import words
from trackgen.reports.text.glyphs import unprintable


@dataclass(frozen=True)
class BuildResult:
    """What a build did.

    Attributes:
        changed: whether it wrote anything.
        files: the number of files in the edition.
        input_notices: those about its inputs, which are the same on an idle night.
        news: what this very build has found or done.
        cases: the verdict on each case, whether it was found now or by an earlier build.
        lines: likewise for each line.
        changes: how the speeds to post differ from those of the edition that it replaced.
    """

    folder: Path
    changed: bool
    files: int
    input_notices: list[str]
    news: list[str]
    cases: list[dict[str, Any]]
    lines: list[dict[str, Any]]
    changes: list[Change] = field(default_factory=list)

    @property
    def notices(self) -> list[str]:
        """All that it has to say, except for the changes."""
        return self.input_notices + self.news

    @property
    def not_holding(self) -> dict[str, str]:
        """Each verdict that is anything but a plain "holds", by the name of its case or line."""
        verdicts = {f"case {case['case']}": case["verdict"] for case in self.cases}
        verdicts |= {f"line {line['line']}": line["verdict"] for line in self.lines}
        return {name: verdict for name, verdict in verdicts.items() if verdict != "holds"}


def build(
    edition: Edition,
    output: Path,
    *,
    force: bool = False,
    progress: Progress = no_progress,
    workers: int | None = None,
) -> BuildResult:
    """Bring the folder `output` up to date, and write nothing if it already is."""
    recipe = manifest.recipe(edition)
    news: list[str] = []
    changes = []
    with claim(output) as folder:
        changed = force or not folder.is_current(recipe)
        replaced = manifest.read(folder.path) if changed else None
        if changed:
            news = _publish(edition, recipe, folder, progress, workers)
        published = manifest.read(folder.path) or {}
    if replaced:
        changes = _changes(replaced, published, news)

    decisions = published.get(manifest.DECISIONS, {})
    return BuildResult(
        folder=output,
        changed=changed,
        files=len(published["files"]),
        input_notices=_input_notices(edition, recipe),
        news=news + folder.notices,
        cases=decisions.get("cases", []),
        lines=[_line_in_brief(from_json(LineRecord, line)) for line in decisions.get("lines", [])],
        changes=changes,
    )


def _input_notices(edition: Edition, recipe: Manifest) -> list[str]:
    notices = list(edition.notices)
    if "pdf" in edition.form.formats:
        texts = [line.loaded.users_text for line in edition.lines.values()]
        notices += unprintable(json.dumps([recipe["edition"], texts], ensure_ascii=False))

    for id, loaded in edition.cases.items():
        notices += _about(f"case {id}", loaded.notices)
    for id, rule in edition.rules.items():
        notices += _about(f"rule {id}", rule.loaded.notices)
    for id, line in edition.lines.items():
        notices += _about(f"line {id}", line.loaded.notices)
    return [words.load("en").notice(notice) for notice in notices]


def _about(name: str, notices: list[Notice]) -> list[Notice]:
    return [Notice("about", name=name, notice=notice) for notice in notices]


def _publish(
    edition: Edition, recipe: Manifest, folder: Folder, progress: Progress, workers: int | None
) -> list[str]:
    """Compute the edition and replace the folder's. Return what its log must say."""
    # An idle night never needs this, and it is slow to import.
    from trackgen.publish.build.schedule import Schedule

    schedule = Schedule(edition, progress)
    schedule.run(workers)
    findings = schedule.findings
    files = schedule.files
    if findings.cases and "csv" in edition.form.formats:
        files["csv/cases.csv"] = findings.cases_csv()
    folder.publish(recipe | {manifest.DECISIONS: findings.records()}, files)
    return [words.load("en").notice(notice) for notice in schedule.notices] + findings.log()


def _changes(replaced: Manifest, published: Manifest, news: list[str]) -> list[Change]:
    """The new edition is already published, so a damaged old manifest is only a notice."""
    new = manifest.decisions(published)
    try:
        return changes_between(manifest.decisions(replaced), new)
    except (KeyError, TypeError, ValueError, AttributeError):
        news.append("the old edition's manifest was damaged, so no changes can be given")
        return []


def _line_in_brief(line: LineRecord) -> dict[str, Any]:
    return {
        "line": line.line,
        "verdict": line.verdict,
        "sites": len(line.sites),
        "restricted": sum(site.is_restricted for site in line.sites),
        "unchecked": len(line.unchecked),
        "cautions": line.cautions,
    }
