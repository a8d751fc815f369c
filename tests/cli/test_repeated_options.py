"""An option that is given twice is added up or refused, and never dropped."""

import json

import pytest
from support import ROOT

EXAMPLES = ROOT / "templates/editions"
READING = ["--deflection", "1 mm", "--wheel-load", "100 kN", "--rail", "60E1", "--spacing", "0.6 m"]


def test_build_adds_up_languages_and_formats(cli, tmp_path):
    (tmp_path / "small.toml").write_text('[[table]]\nname = "root-powers"')
    languages = ["--lang", "zh", "--lang", "en,ZH"]
    formats = ["--format", "html", "--format", "csv"]
    assert cli("build", "small.toml", "-o", "out", *languages, *formats).status == 0
    edition = json.loads((tmp_path / "out/manifest.json").read_bytes())["edition"]
    assert (edition["languages"], edition["formats"]) == (["zh", "en"], ["html", "csv"])


@pytest.mark.parametrize(
    "command",
    [
        ["list"],
        ["check", EXAMPLES / "case.toml"],
        ["rules", EXAMPLES / "rule.toml"],
        ["line", EXAMPLES / "line.toml"],
        ["stiffness", *READING],
    ],
)
def test_other_commands_refuse_two_languages(cli, command):
    for languages in (["--lang", "en", "--lang", "zh"], ["--lang", "en,zh"]):
        result = cli(*command, *languages)
        assert (result.status, result.out) == (2, "")
        assert "writes one language" in result.err


def test_one_language_may_be_named_twice(cli):
    assert cli("list", "--lang", "zh", "--lang", "ZH").out == cli("list", "--lang", "zh").out
