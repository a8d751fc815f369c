"""The edition file's keys."""

import re
from collections.abc import Iterable
from functools import partial
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
)

from trackgen.design.schema.keys import TextLine, limits_on, one_line
from trackgen.design.schema.library import OwnRail, OwnVehicle
from trackgen.errors import InputError
from trackgen.inputs.forms import Form, keyword
from trackgen.quoting import quoted
from trackgen.reports.text import words
from trackgen.spelling import caseless, unknown
from trackgen.tables.track import design

FORMATS = ("csv", "xlsx", "html", "pdf")
LONGEST_ID = 31  # Excel's limit for a sheet's name
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def file_name(name: str, longest: int = 100) -> str:
    """A name that is one plain file or folder on every system, and so stays inside the output."""
    if not re.fullmatch(r"\w([\w .-]*\w)?", name) or _WINDOWS_DEVICES.fullmatch(name):
        raise InputError(f"{quoted(name)} cannot name a file; use letters, digits, - and _")
    if len(name) > longest:
        raise InputError(f"{quoted(name)} has {len(name)} characters; the limit is {longest}")
    return name


def chosen(kind: str, valid: Iterable[str], given: Any) -> list[str]:
    """A list, or text with commas, of valid names, without repeats."""
    names = given.split(",") if isinstance(given, str) else given
    if not isinstance(names, list) or not names:
        raise InputError(f"give a list with at least one {kind}")
    picked = list(dict.fromkeys(caseless(name) for name in names))
    for name in picked:
        if name not in valid:
            raise unknown(kind, name, valid)
    return picked


def _by_language(given: Any) -> dict[str, str]:
    if isinstance(given, dict):
        chosen("language", words.languages(), list(given))
        return {caseless(language): one_line(text) for language, text in given.items()}
    return dict.fromkeys(words.languages(), one_line(given))


def _printed(given: Any) -> Any:
    if not isinstance(given, bool | dict):
        raise InputError(
            f'{quoted(given)} is not true, false, or axes such as {{ K = "0.01:1:R5" }}'
        )
    return given


def _paper(given: Any) -> str:
    (paper,) = chosen("paper", ("a4", "letter"), [given])
    return paper.capitalize()


def _file_as_table(given: Any) -> Any:
    """A path alone stands for a table with only `file`."""
    return {"file": given} if isinstance(given, str) else given


Languages = Annotated[list[str], BeforeValidator(partial(chosen, "language", words.languages()))]
Formats = Annotated[list[str], BeforeValidator(partial(chosen, "format", FORMATS))]
Translated = Annotated[dict[str, str], BeforeValidator(_by_language)]
Limits = Annotated[dict[str, float], limits_on(design.LIMITS)]
Units = Annotated[str, keyword("units", ("si", "us"))]


class TableKeys(Form):
    """[[table]]. Every other key is an axis."""

    model_config = ConfigDict(extra="allow")

    name: str
    id: Annotated[str, AfterValidator(partial(file_name, longest=LONGEST_ID))] | None = None
    title: Translated = Field(default_factory=dict)
    limits: Limits = Field(default_factory=dict)
    units: Units | None = None
    print: Annotated[bool | dict[str, Any], BeforeValidator(_printed)] = True


class ReportKeys(Form):
    """One entry of `rules` or `lines`: its file, and the units in which it is printed."""

    file: str
    units: Units = "si"


Reports = list[Annotated[ReportKeys, BeforeValidator(_file_as_table)]]


class EditionFile(Form):
    """The whole file."""

    name: Annotated[str, AfterValidator(file_name)]
    title: Translated = Field(default_factory=dict)
    languages: Languages = Field(default=["en"])
    formats: Formats = Field(default=list(FORMATS))
    decimals: Annotated[int, Field(ge=1, le=10)] = 4
    paper: Annotated[str, BeforeValidator(_paper)] = "A4"
    units: Units = "si"  # it is read before `rules` and `lines`, which take it as their default
    organisation: Translated = Field(default_factory=dict)
    document: TextLine = ""
    revision: TextLine = ""
    logo: str | None = None
    templates: str | None = None
    cases: list[str] = Field(default_factory=list)
    rules: Reports = Field(default_factory=list)
    lines: Reports = Field(default_factory=list)
    limits: Limits = Field(default_factory=dict)
    rail: list[OwnRail] = Field(default_factory=list)
    vehicle: list[OwnVehicle] = Field(default_factory=list)
    table: list[TableKeys] | None = None

    @field_validator("rules", "lines")
    @classmethod
    def _with_units(cls, reports: list[ReportKeys], info: ValidationInfo) -> list[ReportKeys]:
        """Give the edition's units to each rule or line that has none of its own."""
        default = {"units": info.data.get("units")}
        filled_in = []
        for report in reports:
            has_its_own = "units" in report.model_fields_set
            filled_in.append(report if has_its_own else report.model_copy(update=default))
        return filled_in
