"""The inspection list, the survey and the sections of a line, read into records."""
