"""A column that is not read, and the clues that its heading gives.

Such a column is doubted by what its cells could be, since no list of headings is ever complete. A
heading only clears it, as that of an id or a date does, or says which doubt to give.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from trackgen.inputs.sheets import InputCell
from trackgen.inputs.stated_units import stated_units
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.positions import length_of
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.spelling import caseless

# For each clue, the English words and the Chinese signs that give it.
_CLUES = {
    "identifier": (
        r"id|ref|reference|serial|item|record|order|wo|job|ticket|photo|date|time|days|age"
        r"|^(year|week)( (no|nr|number|ending|found|laid))?$"
        r"|(defect|fault|report|row|sleeper|tie) (no|nr|number)|lat(itude)?|lon(gitude)?",
        "序号|编号|单号|枕号|照片|日期|时间|年份",
    ),
    "defect id": (
        r"^((defect|fault|record|item) )?(id|ref|reference|serial|no|nr|number)$",
        "^(病害)?(序号|编号)$",
    ),
    "sleeper number": (
        r"(sleeper|tie|bearer) (no|nr|number|id|index)|^(sleeper|tie)$",
        "枕号|轨枕编号",
    ),
    "asset": (r"assets?|ids", "设备"),
    "component": (
        r"^(component|item|part|element|object|asset)( (type|name|class))?$",
        "部位|部件|构件|^设备(名称|类型|类别)?$|^项目$",
    ),
    "unit": (r"units?|uom|einheit|unité", "单位"),
    "validity": (
        r"valid|expires?|expiry|status|state|in force|active|lifted|removed|withdrawn|cancell?ed"
        r"|end date|date end\w*",
        "有效|期限|状态|取消|解除|(截止|结束|终止)(日期|时间)",
    ),
    # What sections often have, and what the model takes no account of.
    "unmodelled": (
        r"gradient|grade|slope|^(applied )?(cant|superelevation)$|temperature|tonnage|mgt|gauge"
        r"|length|section|^no$",
        "坡度|^(实设)?超高$|轨温|通过总重|轨距|长度",
    ),
    "grade": (r"priority|severity|grade|class|category|risk|status|level", "等级|级别|优先|状态"),
    "remark": (
        r"remarks?|comments?|notes?|description|action|inspector|by|initials|gang|team",
        "备注|说明|描述|措施|检查人|人员|班组|工区",
    ),
    # What an office keeps beside a row, and what no check could use.
    "office": (
        r"^(row|page|sheet|seq|index|rank|score|month|shift|rating|points)( (no|nr))?$"
        r"|^(p|pri|prio|cat|wk|period|patrol|version|rev|long|staff|employee)( (no|nr))?$"
        r"|name|photos|pictures?|(defect|fault|uic) code"
        r"|^(area|zone|region|district|division|depot|station|structure|bridge|mast|source)\b"
        r"|cost|price|budget|hours?|phone|tel|gps|easting|northing|weather|temp|urgency"
        r"|deadline|due|timescale",
        "^行号$|页码|车间|车站|站名|名称|费用|工时|电话|[经纬]度|天气|气温|扣分|周次|月份|[期时]限",
    ),
    # A tick under these is harmless, though a figure may be a count.
    "progress": (
        r"wet|mud(dy)?|urgent|reported|planned|scheduled|repaired|done|closed|verified|checked"
        r"|fixed|completed?|signed|approved|^(open|new|repeat)$",
        "紧急|销号|处理|整[治改]|上报",
    ),
    "inspector": (r"^(inspector|(\w+ )?by|initials|gang|team)$", "检查人|人员|班组|工区"),
    "position": (r"position|chainage|mileage|milepost|km|location", "里程|位置|桩号"),
    "offset": (
        r"offset|plus|^(from |to |start |end )?(m|ft|feet|yards|yds|chains|ch)$",
        "偏移|^米$",
    ),
    "end": (r"^(to|end|until|till|finish|through|thru)", "终点|终止|结束|截止|^止|^至"),
    "length": (r"length|len|extent", "长度|延长"),
    "count": (
        r"sleepers|ties|count|qty|quantity|in a row|consecutive|how many|cluster|adjacent"
        r"|^run$|group size|affected|no (off|failed|bad)|(sleeper|tie) (nos|numbers)",
        "根数|数量|连续",
    ),
    "neighbours": (
        r"(either|each|both) sides?|neighbou?r\w*|adjacent|adjoining"
        r"|(additional|extra|further|more|other|next|previous) (\w+ )?(sleeper|tie|bearer)s?",
        "邻枕|相邻|两侧",
    ),
    "kind": (r"kind|type|defect|fault|damage|condition|code", "类型|类别|病害|伤损"),
    "gap": (r"gaps?|voids?|voiding|drop", "空吊|吊板|空隙"),
    "speed": (r"speed|km h|kmh|kph|mph|vmax", "速度|限速"),
    "rail type": (r"rail (type|section|profile|weight|size)|^rail$|profile", "轨型|钢轨类型"),
    "track value": (
        r"radius|curvature|degrees? of curve|curve deg(rees?)?|deficiency|spacing|stiffness"
        r"|modulus|^d",
        "半径|欠超高|枕距|间距|刚度|模量",
    ),
    "traction": (r"traction|locomotives?|loco|train type|traffic", "牵引|机车|车型"),
    "curve": (r"curves?|curvature|alignment|radius", "曲线|线形|半径"),
    "cant": (r"cant|superelevation", "超高"),
    "deflection": (r"deflection|displacement", "挠度|下沉|位移"),
    # What `trackgen stiffness` reads or writes beside D.
    "by-product": (r"^(k|r0)$|slack|load|std|deviation|quality", "荷载|轮重|轴重"),
    "slack": (r"slack|seating", "间隙|空隙"),
    "other source": (r"modulus|(track|global|total) stiffness", "模量|轨道刚度|整体刚度"),
    "track": (
        r"^track( (no|id|name|number|code))?$|road|direction|dir|bound|up (or )?(down|dn)|u d"
        r"|gleis|voie|spoor|binario",
        "行别|股道|方向|上下行",
    ),
    "route": (r"^line( (no|id|code))?$|route|branch|corridor|elr|sub", "线别|线路$|线名"),
    "rail": (r"rail|side|leg", "股|侧"),
    "form": (
        r"form|trackform|(sleeper|tie|track) (type|material)",
        "轨枕类型|轨道类型|轨道结构|枕型",
    ),
}
_PATTERNS = {
    name: re.compile(rf"(?<![a-z])(?:{words})(?![a-z])|{signs}")
    for name, (words, signs) in _CLUES.items()
}
_HARMLESS = ("defect id", "office", "unmodelled")
_HARMLESS_SIGN = re.compile(r"^[#№]$|°[CF]|[℃℉£$€¥元]")
_ROUND_A_KIND = re.compile(
    r"^(at|is|has|near)( a)? |^是否|(?<=joint) (tie|sleeper)s?|(?<=接头)(轨?枕|处)"
)
_UNIT_IN_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")


@dataclass(frozen=True, eq=False)
class OtherColumn:
    """A column that is not read, with its filled cells in the rows that were, by row number."""

    place: int
    heading: str
    cells: Mapping[int, InputCell]

    @cached_property
    def texts(self) -> set[str]:
        """Its different texts."""
        return {cell.text for cell in self.cells.values()}

    @cached_property
    def clues(self) -> set[str]:
        """The names of the clues that its heading gives, with or without its unit."""
        heading = caseless(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", self.heading))
        forms = [_words(heading), _words(_UNIT_IN_BRACKETS.sub(" ", heading))]
        clues = {name for name, pattern in _PATTERNS.items() if any(map(pattern.search, forms))}
        is_measured = any(map(length_of, stated_units(self.heading)))  # as "record (mm)" is
        return clues - {"identifier"} if is_measured else clues

    @property
    def is_about_the_report(self) -> bool:
        """Whether its heading says that it holds ids, dates, priorities, people or remarks."""
        return not self.clues.isdisjoint(("identifier", "grade", "remark"))

    @property
    def is_harmless(self) -> bool:
        """Whether its heading says that it holds nothing that a check could use."""
        is_headed_so = self.is_about_the_report or not self.clues.isdisjoint(_HARMLESS)
        return is_headed_so or self._numbers_the_rows or bool(_HARMLESS_SIGN.search(self.heading))

    @property
    def _numbers_the_rows(self) -> bool:
        are_distinct = len(self.texts) == len(self.cells)
        return self.place == 0 and are_distinct and all(map(str.isdigit, self.texts))

    def kind_in_heading(self, own_kinds: Mapping[str, vocabulary.KindWord]) -> str | None:
        """The kind of defect that heads it, as in "at joint" or "broken rail?"."""
        heading = _ROUND_A_KIND.sub("", caseless(self.heading))
        if free_text.mentions_break(heading):
            return "break"
        word = vocabulary.find_kind(heading, own_kinds)
        return word.kind if word else None

    def rows_where(self, test: Callable[[str], object]) -> list[int]:
        """List the rows whose text passes a test."""
        passing = set(filter(test, self.texts))
        return [number for number, cell in self.cells.items() if cell.text in passing]


class Doubt(NamedTuple):
    """What a column could be.

    Attributes:
        could_be: names its sentence in the words.
        rows: those in which it could change a speed. Without any, there is no doubt.
        names: for each blank in that sentence, the name under which the column would be read.
    """

    could_be: str
    rows: Sequence[int] = ()
    names: Mapping[str, str] = {}


NO_DOUBT = Doubt("")


def other_columns(read: ReadList) -> Iterator[OtherColumn]:
    """Give each column of a list that is neither read nor named in `carry`."""
    for place, heading in read.reader.table.other_columns().items():
        cells = {}
        for number, row in read.rows.items():
            if not vocabulary.is_blank(row.at(place).text):
                cells[number] = row.at(place)
        if cells and not read.reader.keys.carries(heading):
            yield OtherColumn(place, heading, cells)


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text))
