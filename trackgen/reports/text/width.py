"""The width of text that mixes Latin and Chinese."""

import unicodedata


def width(text: str) -> int:
    """In the cells of a terminal or the characters of a sheet, where a Chinese one takes two."""
    return len(text) + sum(unicodedata.east_asian_width(sign) in "WF" for sign in text)
