"""Jinja, set up so that a value can never become markup, in HTML, SVG or Typst."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from trackgen.errors import InputError
from trackgen.inputs import files
from trackgen.inputs.encodings import decode
from trackgen.quoting import quoted, writable
from trackgen.reports.text.imprint import TEMPLATE_SUFFIXES, office_templates
from trackgen.reports.text.words import TEMPLATES

SUBSCRIPT = re.compile(r"_([A-Za-z0-9]+|[\u4e00-\u9fff])")  # or one Chinese character
# A template is known by its file name alone, whichever of these folders holds it.
_FOLDERS = ("html", "pdf", "figures", "static")


def render(name: str, overrides: Path | None = None, /, **context: Any) -> str:
    """Fill a template, from the folder of `overrides` if it is there.

    An override reaches the template that it replaces as `trackgen/<name>`.
    """
    office_files = tuple(office_templates(overrides)) if overrides else ()
    environment = _environment(overrides, office_files, name.endswith(".typ.j2"))
    try:
        return writable(environment.get_template(name).render(context))
    except (jinja2.TemplateError, ArithmeticError, RecursionError, TypeError) as error:
        if overrides is None:
            raise
        cause = _cause(error, overrides)
        raise InputError(f"a template in {overrides}, used for {name}: {cause}") from None


def _cause(error: Exception, folder: Path) -> str:
    """Say what is wrong with an office's template."""
    if isinstance(error, jinja2.TemplateSyntaxError):
        return f"{error.name}, line {error.lineno}: {error.message}"
    if not isinstance(error, jinja2.TemplateNotFound) or not isinstance(error.name, str):
        return str(error)
    wanted = Path(error.name)
    if wanted.anchor or ".." in wanted.parts:
        reason = "a template can only use files inside that folder, named from its top"
    elif not (folder / wanted).is_file():
        reason = "there is no such file in that folder"
    elif wanted.suffix.lower() not in TEMPLATE_SUFFIXES:
        reason = f"a template can only use text files that end in {', '.join(TEMPLATE_SUFFIXES)}"
    else:
        reason = "it is part of a built edition, or lies behind a link to another folder"
    return f"cannot include {quoted(error.name)}: {reason}"


def typst_literal(value: object) -> str:
    """Write a Python value as Typst code. Text becomes a string, which Typst never interprets."""
    if value is None:
        return "none"
    if isinstance(value, bool | int | float):
        return str(value).lower()
    if isinstance(value, bytes):
        return f"bytes({typst_literal(list(value))})"
    if isinstance(value, Mapping):
        if not value:
            return "(:)"
        pairs = [f"{typst_literal(key)}:{typst_literal(item)}" for key, item in value.items()]
        return "(" + ",".join(pairs) + ")"
    if isinstance(value, list | tuple):
        # Every item ends in a comma, since Typst reads (1) as a number.
        return "(" + "".join(f"{typst_literal(item)}," for item in value) + ")"
    text = str(value).replace("\\", "\\\\").replace('"', '\\"')
    return '"' + text.replace("\n", "\\n").replace("\r", "") + '"'


def subscripts(text: str) -> Markup:
    """Escape a text for HTML, and lower what follows each underscore."""
    return Markup(SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(text))))


class _OfficeLoader(jinja2.BaseLoader):
    """Reads the templates in an office's folder, in any of the encodings that we know."""

    def __init__(self, folder: Path, templates: tuple[Path, ...]) -> None:
        self._folder = folder
        self._templates = templates

    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        path = self._folder / template
        if path not in self._templates:
            raise jinja2.TemplateNotFound(template)
        return decode(path, files.read_bytes(path)).text, str(path), self._is_up_to_date

    @staticmethod
    def _is_up_to_date() -> bool:
        """Make Jinja read the file each time, since it may change between two builds."""
        return False


@cache
def _environment(
    overrides: Path | None, office_files: tuple[Path, ...], is_typst: bool
) -> jinja2.Environment:
    """Jinja for one set of an office's files.

    Jinja keeps each template of ours that it has loaded. So a file that the office adds between
    two builds needs a new environment, or it would be ignored.
    """
    ours = jinja2.FileSystemLoader([TEMPLATES / folder for folder in _FOLDERS])
    loaders = [ours, jinja2.PrefixLoader({"trackgen": ours})]
    environment_class = jinja2.Environment
    if overrides:
        loaders.insert(0, _OfficeLoader(overrides, office_files))
        # An office's templates travel with its edition files, so they get no reach into Python.
        environment_class = SandboxedEnvironment
    environment = environment_class(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=not is_typst,
        finalize=typst_literal if is_typst else None,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=overrides is not None,
    )
    environment.filters["subscripts"] = subscripts
    return environment
