"""Checked TOML: pydantic models whose first fault becomes one plain line."""

import re
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from trackgen.errors import InputError
from trackgen.inputs.numerals import plain
from trackgen.inputs.units import Measure
from trackgen.quoting import quoted
from trackgen.spelling import caseless, spelled

_WHOLE_NUMBER = re.compile(r"[-+]?\d{1,18}")
_DECIMAL_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def measured(measure: Measure) -> BeforeValidator:
    """Annotate a key that takes a number with its unit, and holds it in SI units."""
    return BeforeValidator(measure.read)


def keyword(kind: str, valid: Iterable[str]) -> BeforeValidator:
    """Annotate a key that takes one of some words, in any letter case."""
    return BeforeValidator(partial(spelled, kind, valid=tuple(valid)))


class Form(BaseModel):
    """A table of a TOML file. An unknown key is refused, with the nearest right spelling."""

    model_config = ConfigDict(frozen=True, strict=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def read(cls, content: Mapping[str, Any], source: object) -> Self:
        """Fill in the form from `content`. `source` names the file in an error."""
        try:
            return cls.model_validate(content)
        except ValidationError as faults:
            fault = faults.errors()[0]
        raise InputError(f"{_place_of(fault, source)}: {_cause_of(fault)}")

    def one_of(self, *keys: str) -> str:
        """Return the one of these keys that is given. None, or several, is an error."""
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) == 1:
            return given[0]
        message = f"give one of {', '.join(keys)}"
        if given:
            message += f", not {' and '.join(given)}"
        raise InputError(message)

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, given: Any) -> Any:
        """Keys may be in any letter case. None, from Python, leaves out an optional value."""
        if not isinstance(given, Mapping) or cls.model_config.get("extra") == "allow":
            return given
        content: dict[str, Any] = {}
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        for written, value in given.items():
            key = spelled("key", written, fields)
            if key in content:
                raise InputError(f"{key} is given twice")
            field = fields[key]
            if value is not None:
                content[key] = value
            elif field.default is not None and not field.is_required():
                raise InputError(f"{key} is None; give it a value, or leave the key out")
        return content

    @field_validator("*", mode="wrap")
    @classmethod
    def _read_quoted_numbers(cls, given: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        """Read "1.6" where a key wants a number, since users quote every other value."""
        try:
            return validate(given)
        except ValidationError as faults:
            unquoted = _unquoted(given, _refused_as_numbers(faults))
            if unquoted is given or unquoted == given:
                raise
        return validate(unquoted)


def one_of_kinds(key: str, forms: Iterable[type[Form]]) -> BeforeValidator:
    """Annotate a table that is one of several forms. Each form has its own default for `key`."""
    kinds = {form.model_fields[key].default: form for form in forms}

    def read(given: Any) -> Any:
        if not isinstance(given, Mapping):
            raise InputError(f"{quoted(given)} is not a table of keys and values")
        content = {caseless(name): value for name, value in given.items()}
        if key not in content:
            raise InputError(f"give its {key}, one of {', '.join(kinds)}")
        kind = spelled(key, content[key], kinds)
        missing = []
        for name, field in kinds[kind].model_fields.items():
            if field.is_required() and content.get(caseless(name)) is None:
                missing.append(name)
        if missing:
            raise InputError(f"{key} {kind!r} needs {' and '.join(missing)}")
        rest = {name: value for name, value in given.items() if caseless(name) != key}
        return kinds[kind].model_validate(rest)

    return BeforeValidator(read)


def _refused_as_numbers(faults: ValidationError) -> set[str]:
    """Gather the texts that were given where a number is wanted."""
    texts = set()
    for fault in faults.errors():
        if fault["type"] in ("float_type", "int_type") and isinstance(fault["input"], str):
            texts.add(fault["input"])
    return texts


def _unquoted(given: Any, texts: set[str]) -> Any:
    """Turn those of `texts` that are plain numbers into numbers, in a list or a table too."""
    if isinstance(given, list):
        return [_unquoted(item, texts) for item in given]
    if isinstance(given, dict):
        return {key: _unquoted(item, texts) for key, item in given.items()}
    if not isinstance(given, str) or given not in texts:
        return given
    text = plain(given)
    if _WHOLE_NUMBER.fullmatch(text):
        return int(text)
    if _DECIMAL_NUMBER.fullmatch(text):
        return float(text)
    return given


def _place_of(fault: Mapping[str, Any], source: object) -> str:
    """Name a fault's place as a user would find it, as in "case.toml, defect 2, gap"."""
    place = str(source)
    for step in fault["loc"]:
        if isinstance(step, int):
            place += f" {step + 1}"
        else:
            place += f", {step}"
    return place


def _cause_of(fault: Mapping[str, Any]) -> str:
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "missing":
        return "this key is missing"
    if fault["type"] == "model_type":
        return f"{quoted(fault['input'])} is not a table of keys and values"
    rule = fault["msg"][0].lower() + fault["msg"][1:]
    return f"{quoted(fault['input'])} is not valid: {rule}"
