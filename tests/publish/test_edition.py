"""Edition files."""

import pytest

from trackgen import InputError
from trackgen.publish.edition.reading import read_edition

TABLE = '\n[[table]]\nname = "sleeper"\n'
CLEAN = f'title = "Überblick"\nformats = ["csv"]\n{TABLE}K = [0.05, 1]\nx = "0:1:0.5"\n'


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_from_notepad_is_the_edition_already_built(cli, tmp_path, encoding):
    path = tmp_path / "depot.toml"
    path.write_bytes(CLEAN.encode())
    assert "1 table in 1 file, built" in cli("build", path).out
    path.write_bytes(CLEAN.replace("\n", "\r\n").encode(encoding))
    assert "up to date" in cli("build", path).out


def test_the_command_line_overrides_the_file_and_no_tables_means_all(tmp_path):
    (path := tmp_path / "depot.toml").write_text('formats = ["pdf"]')
    edition = read_edition(path, "CSV, html", "zh")
    assert (edition.form.name, edition.form.formats) == ("depot", ["csv", "html"])
    assert edition.form.languages == ["zh"]
    assert [e.id for e in edition.entries] == [e.id for e in read_edition(None).entries]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('title = "open', "is not valid TOML"),
        ("\n", "is empty"),
        ('titel = "a"', "unknown key 'titel'; did you mean 'title'"),
        ('formats = ["xls"]', "did you mean 'xlsx'"),
        ('languages = ["de"]', "unknown language 'de'"),
        ("decimals = 40", "decimals: 40 is not valid"),
        ('name = "../up"', "cannot name a file"),
        ('name = "NUL"', "cannot name a file"),
        ('logo = "absent.png"', "cannot read"),
        ('logo = "depot.toml"', "is not a PNG, JPEG or SVG"),
        ('templates = "absent"', "is not a folder"),
        ('templates = "."', "has none of blocks.html.j2, book-parts.typ.j2"),
        ('cases = ["absent.toml"]', "cannot read"),
        (TABLE + 'id = "../../up"', "cannot name a file"),
        (TABLE + 'id = "C:up"', "cannot name a file"),
        (TABLE + 'id = "Index"', "is reserved"),
        (TABLE + TABLE + 'id = "SLEEPER"', "two tables are called"),
        (TABLE + "K = -1", "table 1: K: -1 is out of range"),
        (TABLE + "xx = 1", "did you mean 'x'"),
        (TABLE + 'K = [1, 2]\nx = "0:600:0.001"', "and Excel allows 1,048,576"),
        (TABLE + 'x = "0:200:0.01"', "more than a book's limit"),
    ],
)
def test_a_bad_file_names_its_cause(tmp_path, text, message):
    (path := tmp_path / "depot.toml").write_text(text)
    with pytest.raises(InputError, match=r"depot\.toml") as refusal:
        read_edition(path)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("key", "name", "content"),
    [
        ('templates = "look"', "look/book.typ.j2", b"#no-such-function()"),
        ('templates = "look"', "look/page.html.j2", b"{% if %}"),
        ('templates = "look"', "look/site.css", b"body {}"),
        ('logo = "logo.png"', "logo.png", b"\x89PNG and no more"),
    ],
)
def test_a_broken_template_or_logo_is_bad_input(cli, tmp_path, key, name, content):
    (tmp_path / "look").mkdir()
    (tmp_path / name).write_bytes(content)
    (tmp_path / "depot.toml").write_text(f"{key}\n{TABLE}K = 1\nx = 0")
    result = cli("build", "depot.toml", "--format", "html,pdf", "-o", "out")
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert not (tmp_path / "out").exists()


def test_a_template_that_is_added_between_two_builds_of_one_program_is_used(cli, tmp_path):
    (tmp_path / "look").mkdir()
    (tmp_path / "look/site.css.j2").write_text("body {}")
    (tmp_path / "depot.toml").write_text(f'templates = "look"\n{TABLE}K = 1\nx = 0')
    build = ("build", "depot.toml", "--format", "html", "-o", "out")
    assert cli(*build).status == 0
    page = '{% extends "trackgen/page.html.j2" %}{% block footer %}Our footer{% endblock %}'
    (tmp_path / "look/page.html.j2").write_text(page)
    assert cli(*build).status == 0
    assert "Our footer" in (tmp_path / "out/en/index.html").read_text("utf-8")
