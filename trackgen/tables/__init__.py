"""The catalogue: each table declared once, with its axes, values, units and function."""
