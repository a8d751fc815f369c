"""A line with two trains and two forms of track, whose results a separate stiffness model gives."""

import tomllib

from trackgen.reports.text.words import TEMPLATES

LINE = """
title = "Valley line"

[line]
defects = "inspection.csv"
sections = "sections.csv"
margin = "30 m"
join = "200 m"

[track]
rail = "60E1"
spacing = "600 mm"
stiffness = "60 kN/mm"
weight = "1.7 kN"

[limits]
moment = "55 kN m"
reaction = "135 kN"
deflection = "5 mm"

[forms.timber]
track = { rail = "54E1", spacing = "650 mm", stiffness = "30 kN/mm", weight = "0.8 kN" }
limits = { moment = "45 kN m" }

[[train]]
name = "passenger"
wheels = [{ at = "0 m", load = "85 kN" }, { at = "2.5 m", load = "85 kN" }]
dynamic_factor = { method = "chinese", speed = "140 km/h", traction = "electric" }
length = "150 m"
per_day = 40

[[train]]
name = "freight"
wheels = [{ at = "0 m", load = "125 kN" }, { at = "1.8 m", load = "125 kN" }]
dynamic_factor = { method = "chinese", speed = "100 km/h", traction = "electric" }
length = "600 m"
per_day = 12

[speed]
steps = ["20 km/h", "40 km/h", "60 km/h", "80 km/h", "100 km/h", "120 km/h"]
"""
SOUND = {key: table for key, table in tomllib.loads(LINE).items() if key != "line"}
PASSENGER, FREIGHT = SOUND["train"]
HEADINGS = "id,date,position,track,kind,count,gap (mm),remark\n"
DEFECTS = """\
311,2026-11-02,K2+100,down,hanging,4,3,wet bed
312,2026-11-02,K2+260,down,failed,2,,
313,2026-11-02,K3+400,down,failed,3,,by the crossing
314,2026-11-03,K5+050.0,down,hanging,2,2.5,
315,2026-11-03,K5+051.8,down,failed,1,,
316,2026-11-03,K8+300,down,failed,1,,rotten
317,2026-11-04,K4+700,up,hanging,5,4,pumping
318,2026-11-04,K6+200,up,failed,1,,
319,2026-11-04,K6+900,up,failed,4,,
"""
SECTIONS = "from,to,speed (km/h),form\nK0+000,K8+000,140,\nK8+000,K12+000,120,timber\n"


def write_line(folder, defects=DEFECTS, *, sections=SECTIONS, line=LINE):
    """Write the line's files, and return the path of the first."""
    (folder / "inspection.csv").write_text(HEADINGS + defects, "utf-8")
    (folder / "sections.csv").write_text(sections, "utf-8")
    (folder / "line.toml").write_text(line, "utf-8")
    return folder / "line.toml"


def with_register(folder, line=LINE):
    """Write an empty register, and return the text of a line's file that names it."""
    (folder / "register.csv").write_bytes((TEMPLATES / "editions/register.csv").read_bytes())
    return line.replace("[line]\n", '[line]\nregister = "register.csv"\n')
