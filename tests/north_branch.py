"""A small line with every kind of row, whose results a separate stiffness model gives."""

import tomllib

LINE = """
title = "North branch"

[line]
defects = "inspection.csv"
survey = "survey.csv"
sections = "sections.csv"

[track]
rail = "60E1"
spacing = "600 mm"
stiffness = "60 kN/mm"
weight = "1.7 kN"

[train]
wheels = [{ at = "0 m", load = "125 kN" }, { at = "1.8 m", load = "125 kN" }]
dynamic_factor = { method = "chinese", speed = "120 km/h", traction = "electric" }

[limits]
moment = "55 kN m"
reaction = "135 kN"
deflection = "5 mm"

[speed]
steps = ["20 km/h", "40 km/h", "60 km/h", "80 km/h", "100 km/h", "120 km/h"]
"""
SOUND = {key: table for key, table in tomllib.loads(LINE).items() if key != "line"}
HEADINGS = "position,track,rail,kind,count,gap (mm),remark\n"
DEFECTS = """\
K10+210,down,left,hanging,2,3,wet bed
K10+905,down,right,failed,1,,
K11+400,down,left,hanging,1,2.5,
K11+401.2,down,left,hanging,1,2.5,
K11+400,up,left,failed,1,,
K12+520,down,both,failed,2,,cracked at the seat
K13+100,down,right,break,,,at a weld
K13+600,down,left,hanging,1,1,
K13+750,down,,twist,,,
"""
SURVEY = "position,track,D (kN/mm)\nK10+200,down,60\nK10+900,down,35\nK12+500,down,90\n"
SECTIONS = "from,to,speed (km/h)\nK10+000,K12+000,120\nK12+000,K14+000,80\n"


def write_line(
    folder, defects=DEFECTS, *, headings=HEADINGS, survey=SURVEY, sections=SECTIONS, line=LINE
):
    """Write the line's four files, and return the path of the first."""
    (folder / "inspection.csv").write_text(headings + defects, "utf-8")
    (folder / "survey.csv").write_text(survey, "utf-8")
    (folder / "sections.csv").write_text(sections, "utf-8")
    (folder / "line.toml").write_text(line, "utf-8")
    return folder / "line.toml"
