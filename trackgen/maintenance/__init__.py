"""Track in service: its lists of defects, its rules, and the speeds to post along it."""
