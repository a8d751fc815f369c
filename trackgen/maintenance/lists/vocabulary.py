"""The words that inspection lists use for the kinds of defect, the rails and the tracks."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from trackgen.errors import InputError, Message
from trackgen.inputs.headings import key
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.records import BOTH_RAILS
from trackgen.quoting import quoted
from trackgen.spelling import caseless

# "Broken" alone is left out, since it may be said of a sleeper or of the rail.
_KIND_WORDS = {
    "failed": (
        *("ineffective", "defective", "rotten", "broken sleeper", "broken tie"),
        *("轨枕失效", "失效轨枕", "枕木失效", "失效"),
    ),
    "hanging": (
        *("void", "voids", "voided", "voiding", "unsupported"),
        *("空吊", "空吊板", "吊板", "轨枕空吊"),
    ),
    "soft": ("soft support", "支承偏软"),
    "joint": ("rail joint", "dipped joint", "接头", "钢轨接头", "低接头"),
    "break": ("broken rail", "rail break", "钢轨折断", "断轨"),
}
_KINDS_OF_SLEEPER = ("failed", "hanging", "soft")
# In a curve, the high rail is the outer one.
_RAIL_WORDS = {
    "left": ("l", "lh", "left hand", "左", "左股", "左轨", "左侧"),
    "right": ("r", "rh", "right hand", "右", "右股", "右轨", "右侧"),
    "high": ("outer", "上股", "外股", "外轨"),
    "low": ("inner", "下股", "内股", "内轨"),
    BOTH_RAILS: ("b", "l+r", "left and right", "left+right", "双股", "两股", "左右", "左右股"),
}
_TRACK_WORDS = {
    "up": ("上", "上行", "上行线"),
    "down": ("dn", "dwn", "下", "下行", "下行线"),
}
_EVERY_TRACK = re.compile(
    r"both|all|双线|上行?[/、+和及]?下行?|(u|up) ?(and|[/&+,]) ?(d|dn|down)"
    r"|(d|dn|down) ?(and|[/&+,]) ?(u|up)"
)
_WORD_FOR_TRACK = re.compile(r"\b(line|track|road|no)\b\.?|(?<=\d)(股道|道|线)$")
_WHOLE_NUMBER = re.compile(r"0*(\d+)([.,]0+)?")

# "?", "NaN" and "#N/A" are not among these: they say that a value exists, and is not known.
_BLANKS = frozenset(("", "-", "--", "–", "—", "/", "n/a", "na", "none", "null", "无"))

_UNKNOWN = frozenset(
    ("?", "??", "???", "？", "nan", "unknown", "tbc", "tbd", "不详", "未知", "待定")
)
_DITTOS = frozenset(
    (*'"“”„″〃＂同', "''", '""', '-"-', ",,", "ditto", "do.", "same", "as above", "同上", "同前")
)

KINDS = tuple(_KIND_WORDS)


@dataclass(frozen=True)
class KindWord:
    """What a word for a defect means: one of `KINDS`, and any count or gap in m that it brings."""

    kind: str
    count: int | None = None
    gap: float | None = None


def _by_key(words: Mapping[str, tuple[str, ...]]) -> dict[str, str]:
    """Index a vocabulary, so that the key of each word gives our own word."""
    meanings = {}
    for ours, synonyms in words.items():
        for word in (ours, *synonyms):
            meanings[key(word)] = ours
    return meanings


_KINDS = _by_key(_KIND_WORDS)
_RAILS = _by_key(_RAIL_WORDS)
_TRACKS = _by_key(_TRACK_WORDS)


@lru_cache(maxsize=10_000)
def comparable(text: str) -> str:
    """Reduce a cell's text for comparison. Letter case, spacing and a number's zeros do not count.

    >>> comparable(" Wet  Bed"), comparable("01.0")
    ('wet bed', '1')
    """
    words = " ".join(caseless(text).split())
    number = _WHOLE_NUMBER.fullmatch(words)
    return number[1] if number else words


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or says that its column does not apply."""
    return text.casefold() in _BLANKS


def is_ditto(text: str) -> bool:
    """Whether a cell says that it repeats the one above."""
    return text.casefold() in _DITTOS


def find_kind(text: str, own_kinds: Mapping[str, KindWord]) -> KindWord | None:
    """Find the kind that a text names, if any. The office's own words go before ours."""
    built_in = built_in_kind(text)
    return own_kinds.get(comparable(text)) or (KindWord(built_in) if built_in else None)


def names_a_kind(text: str, own_kinds: Mapping[str, KindWord]) -> bool:
    """Whether a text has a word for a kind among its others."""
    words = [*_KINDS, *map(key, own_kinds)]
    return any(word in key(text) for word in words if word) or free_text.mentions_break(text)


def read_kind(text: str, own_kinds: Mapping[str, KindWord]) -> KindWord:
    """Find the kind that a cell names, or raise an error that says how to explain the word."""
    word = find_kind(text, own_kinds)
    if word:
        return word
    listed = Message("kinds")
    if not text:
        raise InputError(Message("no_kind", kinds=listed))
    how = Message("say_kind_and_count" if free_text.largest_number_in(text) > 1 else "say_kind")
    raise InputError(Message("unknown_kind", text=quoted(text), kinds=listed, how=how))


@lru_cache(maxsize=10_000)
def built_in_kind(text: str) -> str | None:
    """Find the kind of defect that one of our own words names, if the text is one."""
    word = key(text).removesuffix("s")
    for whole in (key(text), word):
        if whole in _KINDS:
            return _KINDS[whole]
    kind = _KINDS.get(re.sub("(sleeper|tie)$", "", word))
    return kind if kind in _KINDS_OF_SLEEPER else None


@lru_cache(maxsize=10_000)
def read_rail(text: str) -> str:
    """Find which of `records.RAILS` a cell names. A blank is both."""
    if is_blank(text):
        return BOTH_RAILS
    word = re.sub("rails?$", "", key(text))
    if word not in _RAILS:
        raise InputError(Message("not_a_rail", text=quoted(text)))
    return _RAILS[word]


@lru_cache(maxsize=10_000)
def read_track(text: str) -> str:
    """Give one name to all the ways of writing a track. It is empty for a blank, or every track.

    >>> read_track("DN"), read_track("下行"), read_track("Dn Main Line"), read_track("Track 1.0")
    ('down', 'down', 'down main', '1')
    """
    name = _known_name(text)
    if _EVERY_TRACK.fullmatch(name):
        return ""
    words = []
    for word in re.split(r"[\s_]+", _WORD_FOR_TRACK.sub(" ", name).strip()):
        words.append(_TRACKS.get(key(word)) or comparable(word))
    return " ".join(words) or name


@lru_cache(maxsize=10_000)
def read_route(text: str) -> str:
    """Give one name to the ways of writing a route. It is empty for a blank, or every route."""
    name = _known_name(text)
    return "" if name == "all" else name


def _known_name(text: str) -> str:
    name = comparable(text)
    if name in _UNKNOWN:
        raise InputError(Message("not_known", text=quoted(text)))
    return "" if is_blank(name) else name
