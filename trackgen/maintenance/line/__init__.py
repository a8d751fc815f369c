"""A whole line: its inspection lists, the sites that they make, and the verdict on each."""
