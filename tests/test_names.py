"""A class's name tells which class it is."""

import re
from collections import Counter

from support import ROOT


def test_no_two_public_classes_share_a_name():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("trackgen/**/*.py"))
    counts = Counter(re.findall(r"(?m)^class ([A-Z]\w*)", source))
    assert counts["Train"] == 1
    assert [name for name, count in counts.items() if count > 1] == []
