"""Plots, drawn by matplotlib."""

import logging

# Without a writable home, matplotlib keeps its font cache in a temporary folder. That does no
# harm, but it would say so in every nightly log. This runs before it is imported.
logging.getLogger("matplotlib").addFilter(lambda record: record.levelno >= logging.ERROR)
logging.getLogger("matplotlib.font_manager").addFilter(
    lambda record: "cache" not in str(record.msg)
)
