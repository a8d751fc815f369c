"""TOML as people type it."""

from typing import Annotated

import pytest
from pydantic import Field

from trackgen import InputError
from trackgen.inputs import ranges
from trackgen.inputs.files import read_toml
from trackgen.inputs.forms import Form, keyword, measured, one_of_kinds
from trackgen.inputs.units import Measure
from trackgen.spelling import built_in


class Void(Form):
    kind: str = "void"
    count: int


class Sample(Form):
    name: str = ""
    factor: Annotated[float, Field(ge=1)] | None = None
    shares: list[float] | None = None
    gap: Annotated[float, measured(Measure("a gap", "1 mm", 0, 1))] | None = None
    side: Annotated[str, keyword("side", ["left", "right"])] = "left"
    defect: Annotated[Void, one_of_kinds("kind", [Void])] | None = None


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        path = tmp_path / "sample.toml"
        path.write_text(text, "utf-8")
        return Sample.read(read_toml(path, []), "sample")

    return from_text


def test_a_quoted_number_is_read_only_where_a_number_is_wanted(read):
    sample = read(
        'name = "007"\nfactor = "1.6"\nshares = ["0.5", 1]\ndefect = { kind = "void", count = "2" }'
    )
    assert (sample.name, sample.factor, sample.shares) == ("007", 1.6, [0.5, 1])
    assert sample.defect.count == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('factor = "1,6"', "factor: '1,6' is not valid"),
        ('factor = "nan"', "factor: 'nan' is not valid"),
        ("factor = nan", "factor: nan is not valid"),
        ("factor = true", "factor: True is not valid"),
        ('factor = "0.5"', "factor: 0.5 is not valid: input should be greater"),
        ('defect = { kind = "void", count = "2.5" }', "defect, count: 2.5 is not valid"),
        ('gap = "2"', "gap: '2' has no unit"),
        ("gap = “2 mm”", "straight quotation marks"),
    ],
)
def test_a_quoted_number_is_checked_like_any_other(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_full_width_letters_are_read_and_a_users_text_is_kept(read):
    sample = read(
        'ｎａｍｅ ＝ "东线（Ａ）"  # it\'s\nｆａｃｔｏｒ = １．６\n"Ｇａｐ"\u3000= "２ ｍｍ"\n'
        'side = "ＲＩＧＨＴ"\n[ｄｅｆｅｃｔ]\n"ｋｉｎｄ" = "ｖｏｉｄ"\ncount = "２"'
    )
    assert (sample.name, sample.factor, sample.gap) == ("东线（Ａ）", 1.6, 0.002)
    assert (sample.side, sample.defect.count) == ("right", 2)
    assert built_in("rail", "６０ ｅ１", {"60E1": "found"}, "its EI") == "found"


def test_a_name_that_is_not_built_in_gets_the_nearest_but_no_substitute():
    with pytest.raises(InputError) as refusal:
        built_in("rail", "60E2", {"136RE": 1, "60E1": 2}, "its EI")
    assert str(refusal.value).endswith(
        "For any other, give its EI. Nearest in spelling, in case you mistyped: 60E1."
        " A rail with a similar name is not an equivalent"
    )


def test_a_range_in_full_width_signs():
    assert ranges.numbers("０：１：０．５，２").tolist() == [0, 0.5, 1, 2]
