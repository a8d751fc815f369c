"""The tables of continuous beams of equal spans."""
