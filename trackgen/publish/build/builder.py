"""Build an edition: compute it, check it and publish it."""

import datetime
import json
import os
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Any

from trackgen.errors import Notice
from trackgen.maintenance.night.change import Change
from trackgen.maintenance.night.comparing import changes_between, in_registers
from trackgen.maintenance.night.records import (
    LineRecord,
    from_json,
)
from trackgen.maintenance.night.register_changes import refuse_lost_rows
from trackgen.progress import Progress, no_progress
from trackgen.publish.edition.model import Edition
from trackgen.publish.folder import manifest
from trackgen.publish.folder.manifest import Manifest
from trackgen.publish.folder.output_folder import Folder, claim
from trackgen.reports.text import words
from trackgen.reports.text.glyphs import unprintable

_DAMAGED = (KeyError, TypeError, ValueError, AttributeError)  # what a damaged manifest raises
_DIGITS = 12  # of the digest of a notice


@dataclass(frozen=True)
class BuildResult:
    """What a build did.

    Attributes:
        changed: whether it wrote anything.
        files: the number of files in the edition.
        standing: the notices that follow from its inputs. An idle night has those on its files.
        already_said: those of them that the edition which it replaced had too.
        news: what this very build has found or done.
        cases: the verdict on each case, whether it was found now or by an earlier build.
        lines: likewise for each line.
        changes: how the speeds to post differ from those of the edition that it replaced.
    """

    folder: Path
    changed: bool
    files: int
    standing: list[str]
    already_said: list[str]
    news: list[str]
    cases: list[dict[str, Any]]
    lines: list[dict[str, Any]]
    changes: list[Change] = field(default_factory=list)

    @property
    def notices(self) -> list[str]:
        """All that it has to say, except for the changes."""
        return self.standing + self.news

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
    date: datetime.date | None = None,
) -> BuildResult:
    """Bring the folder `output` up to date, and write nothing if it already is.

    Args:
        date: the one with which new restrictions are recorded. By default, today's.
    """
    recipe = manifest.recipe(edition)
    standing = _input_notices(edition, recipe)
    news: list[str] = []
    changes = []
    with claim(output) as folder:
        changed = force or not folder.is_current(recipe)
        replaced = manifest.read(folder.path) if changed else None
        if changed:
            _refuse_shortened_registers(edition, replaced or {})
            news = _publish(edition, standing, folder, progress, workers, date)
        published = manifest.read(folder.path) or {}
    if changed:
        changes = _changes(replaced, published, news)
        news += _without_registers(edition, changes)

    decisions = published.get(manifest.DECISIONS, {})
    said = set((replaced or {}).get(manifest.SAID, ()))
    return BuildResult(
        folder=output,
        changed=changed,
        files=len(published["files"]),
        standing=standing,
        already_said=[each for each in standing if _digest(each, edition) in said],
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


def _refuse_shortened_registers(edition: Edition, published: Manifest) -> None:
    """A register only grows. A line that has been renamed is known by its title or its register."""
    try:
        remembered = manifest.decisions(published).lines if published else {}
    except _DAMAGED:
        return
    for (id, line), (old_id, old) in product(edition.lines.items(), remembered.items()):
        register, stored = line.loaded.register, old.record.register
        if stored is None:
            continue
        has_its_title = old.inputs["case"]["title"] in line.loaded.names
        has_its_register = register is not None and register.path.name == stored.file
        takes_its_place = old_id not in edition.lines and id not in remembered
        if id == old_id or (takes_its_place and (has_its_title or has_its_register)):
            refuse_lost_rows(register, stored)


def _publish(
    edition: Edition,
    standing: list[str],
    folder: Folder,
    progress: Progress,
    workers: int | None,
    date: datetime.date | None,
) -> list[str]:
    """Compute the edition and replace the folder's. Return what its log must say.

    Args:
        standing: gains the notices on what is found.
    """
    # An idle night never needs these, and they are slow to import.
    from trackgen.publish.build.schedule import Schedule
    from trackgen.publish.recording import naming_what_was_recorded

    schedule = Schedule(edition, progress, date or datetime.date.today())
    with naming_what_was_recorded(schedule.recorded):
        schedule.run(workers)
        findings, files = schedule.findings, schedule.files
        if findings.cases and "csv" in edition.form.formats:
            files["csv/cases.csv"] = findings.cases_csv()
        standing += findings.notices()

        # The registers have grown, and the next night must find them as the recipe says.
        lines = {
            id: replace(edition.lines[id], loaded=each.loaded)
            for id, each in findings.lines.items()
        }
        recipe = manifest.recipe(replace(edition, lines=lines))
        recipe[manifest.DECISIONS] = findings.records()
        recipe[manifest.SAID] = sorted({_digest(each, edition) for each in standing})
        folder.publish(recipe, files)
    return [words.load("en").notice(notice) for notice in schedule.notices] + findings.verdicts()


def _digest(notice: str, edition: Edition) -> str:
    """What a manifest keeps of a notice. It does not depend on where the build was started."""
    if edition.folder != Path():
        notice = notice.replace(f"{edition.folder}{os.sep}", "")
    return manifest.digest(notice.encode(errors="backslashreplace"))[:_DIGITS]


def _changes(replaced: Manifest | None, published: Manifest, news: list[str]) -> list[Change]:
    """The new edition is already published, so a damaged old manifest is only a notice."""
    new = manifest.decisions(published)
    try:
        if replaced:
            return changes_between(manifest.decisions(replaced), new)
    except _DAMAGED:
        news.append("the old edition's manifest was damaged, so no changes can be given")
    return in_registers(new)


def _without_registers(edition: Edition, changes: list[Change]) -> list[str]:
    changed = {change.subject.id for change in changes if change.subject.kind == "line"}
    lines = []
    for id, line in edition.lines.items():
        if id in changed and line.loaded.register is None:
            lines.append(
                f"line {id}: it has no register, so nothing is remembered: a restriction ends as"
                " soon as its row is lost. To keep each until it is lifted, give it a register"
            )
    return lines


def _line_in_brief(line: LineRecord) -> dict[str, Any]:
    return {
        "line": line.line,
        "verdict": line.verdict,
        "sites": len(line.sites),
        "restricted": sum(site.is_restricted for site in line.sites),
        "unchecked": len(line.unchecked),
        "cautions": line.cautions,
        "in_force": len(line.register.in_force) if line.register else None,
    }
