"""What the tests ask of a line's results."""


def speeds(sites):
    return sites.sort_values("from_m").speed_allowed_kmh.tolist()


def is_unread(sites):
    return "unread" in sites.attrs["cautions"] and "holds" not in {*sites.verdict}
