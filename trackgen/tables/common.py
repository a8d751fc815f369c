"""The axis and the values that track and beams share."""

from trackgen import limits
from trackgen.tables.axes import NumberAxis, Role
from trackgen.tables.table import Value

K = NumberAxis("K", "0.002:10:R20", limits.K_MIN, limits.K_MAX, role=Role.PARAMETER)
M, R, Y = Value("M", "WL"), Value("R", "W"), Value("y", "W/D")
K_FORMULA = "K = (D L^3) / (24 E I)"
