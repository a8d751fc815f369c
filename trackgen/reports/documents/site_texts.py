"""A site's defects, the part that sets its speed, and its list's own remarks, each in a line."""

from collections.abc import Iterable

from trackgen.design.check.variant import Variant
from trackgen.design.model.parts import last_sleeper
from trackgen.maintenance.line.sites import Site, as_group
from trackgen.maintenance.lists.records import BOTH_RAILS
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.layout.amounts import Printer


def describe_defects(site: Site, printer: Printer) -> str:
    """A site's defects in one line, such as "2 hanging by 3 mm, left rail"."""
    described = []
    for defect in site.defects:
        text = on_rail(
            describe_group(as_group(defect, site.spacing), printer), defect.rail, printer
        )
        if defect.start != site.start:
            text = printer.words["line"]["at"].format(defect=text, position=defect.position)
        described.append(text)
    return joined(described, printer)


def describe_part(variant: Variant, printer: Printer) -> str | None:
    """A variant's part, such as "2 hanging by 3 mm, in the row at K2+100". None for a whole."""
    if variant.part is None:
        return None
    phrases = printer.words["line"]
    texts = []
    next_sleeper = 0
    for first, group in variant.part.pattern:
        if first > next_sleeper:
            texts.append(phrases["sound_between"].format(count=first - next_sleeper))
        texts.append(describe_group(group, printer))
        next_sleeper = max(next_sleeper, last_sleeper(first, group) + 1)
    text = on_rail(phrases["then"].join(texts), variant.rail or BOTH_RAILS, printer)
    text = phrases["in_row_at"].format(defect=text, position=variant.part.position)
    return phrases["stiffer_beside"].format(part=text) if variant.has_D_of_sound_track else text


def own_values(site: Site, heading: str) -> str:
    """What a site's rows say under one of the list's own headings."""
    texts = [defect.others[heading] for defect in site.defects]
    return "; ".join(dict.fromkeys(filter(None, texts)))


def on_rail(text: str, rail: str, printer: Printer) -> str:
    """A text followed by the rail that it is on, unless it is on both."""
    if rail == BOTH_RAILS:
        return text
    side = printer.words["rail_sides"][rail]
    return printer.words["line"]["on_rail"].format(defect=text, rail=side)


def joined(texts: Iterable[str], printer: Printer) -> str:
    """Some texts in one, without blanks or repeats."""
    return str(printer.words["ui"]["semicolon"].join(dict.fromkeys(filter(None, texts))))
