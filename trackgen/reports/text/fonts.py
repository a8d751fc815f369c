"""The one font with Chinese glyphs, which comes with the package's dependencies."""

import io
import json
import re
from pathlib import Path

import noto_cjk_sans_otc

CJK_FILE = Path(str(noto_cjk_sans_otc.FONT_PATH))
CJK_FAMILY = "Noto Sans CJK SC"
_SIMPLIFIED_CHINESE = 2  # its number among the fonts of that file
CJK = re.compile("[\u2e80-\ud7ff\uf900-\uffef]")
_JSON_ESCAPES = re.compile(r"(?:\\u[0-9a-f]{4})+")


def web_font(text: str) -> bytes | None:
    """Make a WOFF file with just the glyphs of `text`. Returns None if it has no Chinese."""
    # A page's scripts and their data hold their Chinese as escapes.
    text = _JSON_ESCAPES.sub(lambda escapes: json.loads(f'"{escapes[0]}"'), text)
    if not CJK.search(text):
        return None
    from fontTools import subset, ttLib

    font = ttLib.TTFont(
        CJK_FILE, fontNumber=_SIMPLIFIED_CHINESE, recalcTimestamp=False, recalcBBoxes=False
    )
    options = subset.Options(layout_features=[], hinting=False, desubroutinize=True)
    options.name_IDs = ["*"]  # the licence is among them, and must travel with the font
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "BASE", "VORG", "vhea", "vmtx"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(sorted(set(text))))
    subsetter.subset(font)
    font.flavor = "woff"
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()
