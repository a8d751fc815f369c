"""Real track: rails, vehicles, cases and readings. Every number here is in SI units."""
