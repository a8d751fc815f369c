import re
from string import Formatter

import pytest

from trackgen.reports.text import words
from trackgen.tables.catalogue import TABLES


def phrases(tree, path=""):
    if isinstance(tree, str):
        return {path: tree}
    branches = tree.items() if isinstance(tree, dict) else enumerate(tree)
    return {k: v for key, branch in branches for k, v in phrases(branch, f"{path}/{key}").items()}


def blanks(phrase):
    return {field for _, field, _, _ in Formatter().parse(phrase) if field}


@pytest.mark.parametrize("language", words.languages())
def test_a_language_has_every_phrase_with_the_same_blanks(language):
    ours, english = (phrases(words.load(code).sections) for code in (language, "en"))
    assert {key: blanks(text) for key, text in ours.items()} == {
        key: blanks(text) for key, text in english.items()
    }


@pytest.mark.parametrize("language", words.languages())
def test_every_axis_and_value_is_explained(language):
    its_words = words.load(language)
    for table in TABLES.values():
        assert all(its_words.term(table.name, item.name) for item in (*table.axes, *table.values))


def test_chinese_is_translated_and_uses_xies_terms():
    chinese = phrases(words.load("zh").sections)
    sentences = [text for text in chinese.values() if re.search(r"( [a-z]{2,}){5}", text)]
    assert sentences == []
    everything = "".join(chinese.values())
    terms = "钢轨力矩 轨枕反力 影响值系数表 支座刚度 轨枕失效 吊板 钢轨接头 断轨 尺解图"
    assert [term for term in terms.split() if term not in everything] == []
