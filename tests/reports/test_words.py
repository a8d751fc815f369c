import re
from string import Formatter

import pytest

from trackgen.reports.text import words
from trackgen.tables.catalogue import TABLES


def phrases(tree, path=""):
    """Every phrase in nested tables and lists, by its path."""
    if isinstance(tree, str):
        return {path: tree}
    branches = tree.items() if isinstance(tree, dict) else enumerate(tree)
    found = {}
    for key, branch in branches:
        found |= phrases(branch, f"{path}/{key}")
    return found


def blanks(phrase):
    return {field for _, field, _, _ in Formatter().parse(phrase) if field}


def blanks_by_phrase(language):
    found = {path: blanks(text) for path, text in phrases(words.load(language).sections).items()}
    found["/messages/no_worse_end"].discard("what")  # a column's English name
    return found


@pytest.mark.parametrize("language", words.languages())
def test_a_language_has_every_phrase_with_the_same_blanks(language):
    assert blanks_by_phrase(language) == blanks_by_phrase("en")


@pytest.mark.parametrize("language", words.languages())
def test_every_axis_and_value_is_explained(language):
    for table in TABLES.values():
        for item in (*table.axes, *table.values):
            assert words.load(language).term(table.name, item.name)


def test_chinese_is_translated_and_uses_xies_terms():
    chinese = phrases(words.load("zh").sections)
    sentences = [text for text in chinese.values() if re.search(r"( [a-z]{2,}){5}", text)]
    assert sentences == []
    everything = "".join(chinese.values())
    terms = "钢轨力矩 轨枕反力 影响值系数表 支座刚度 轨枕失效 吊板 钢轨接头 断轨 尺解图"
    assert [term for term in terms.split() if term not in everything] == []
