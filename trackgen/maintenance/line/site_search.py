"""The site that a user names by its position, as in `--site "K11+400 up"`."""

from collections.abc import Sequence

from trackgen.errors import InputError
from trackgen.maintenance.line.sites import Site
from trackgen.maintenance.lists.positions import read_position
from trackgen.maintenance.lists.vocabulary import comparable, read_route, read_track
from trackgen.quoting import first_few, quoted

_MOST_NAMED = 8


def find_site(sites: Sequence[Site], name: str, system: str | None) -> Site:
    """The one site at a position, which may be followed by the names of its route and track.

    Args:
        system: the line's `positions`, for a position that is not written as in the list.
    """
    found = _candidates(sites, name, system)
    # A site with no track has no other name than its bare position.
    named_so = [site for site in found if comparable(site.name) == comparable(name)]
    if len(named_so) == 1:
        return named_so[0]
    if len(found) == 1:
        return found[0]

    names = first_few([quoted(site.name) for site in found or sites], _MOST_NAMED)
    if found:
        raise InputError(f"there are {len(found)} sites at {quoted(name)}; name one of {names}")
    if not sites:
        raise InputError(f"there is no site at {quoted(name)}, since the line has none")
    raise InputError(f"there is no site at {quoted(name)}; the line's sites are {names}")


def _candidates(sites: Sequence[Site], name: str, system: str | None) -> list[Site]:
    """The sites that a name can mean. A site with no track is on each track of the list too."""
    on_any_track = [site for site in sites if not site.on.track]
    for position, track in _readings_of(name):
        on_track = [site for site in sites if not track or _is_on(site, track)]
        found = _at(on_track, position, system)
        if not found and on_track:
            found = _at(on_any_track, position, system)
        if found:
            return found
    return []


def _is_on(site: Site, name: str) -> bool:
    """Whether a name is that of a site's track, of its route, or of both."""
    for route, track in [("", name), *_readings_of(name)]:
        has_route = not route or read_route(route) == site.on.route
        if has_route and (read_track(track) == site.on.track or not track):
            return True
    return False


def _readings_of(name: str) -> list[tuple[str, str]]:
    """Each way to part a name in two, since a position, a route and a track may hold spaces."""
    words = name.split()
    return [(" ".join(words[:n]), " ".join(words[n:])) for n in range(len(words), 0, -1)]


def _at(sites: Sequence[Site], position: str, system: str | None) -> list[Site]:
    """The sites that have a row with that very text, or else those that reach that place."""
    as_typed = []
    for site in sites:
        if any(comparable(defect.position) == comparable(position) for defect in site.defects):
            as_typed.append(site)
    if as_typed:
        return as_typed
    try:
        place = read_position(position, system)
    except InputError:
        return []
    return [site for site in sites if site.start - site.spacing <= place <= site.end + site.spacing]
