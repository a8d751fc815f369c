"""What a build has decided about cases, rules and lines, and how that differs from the last."""
