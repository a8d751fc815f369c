"""Maintenance rules: how much damage may stay in the track, and at what speed."""
