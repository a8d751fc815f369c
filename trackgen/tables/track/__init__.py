"""The tables of railway track, sound and damaged."""
