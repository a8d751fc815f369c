"""What a build keeps of its cases, rules and lines, and how that differs from the last build's."""
