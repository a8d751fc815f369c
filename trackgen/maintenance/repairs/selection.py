"""The choice of one offer for each site, as a mixed-integer linear programme."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from trackgen.waiting import interruptibly

_SAME_MINUTES = 1e-4  # plans whose days differ by less lose the same time


class Offer(NamedTuple):
    """One way to treat a site: what it takes, what it still costs a day, and what stays closed."""

    sleepers: int
    tamps: int
    minutes: float
    closures: frozenset[Hashable]


def select(sites: Sequence[Sequence[Offer]], sleepers: float, tamps: float) -> list[int]:
    """The number of the offer to take at each site, within a budget that may be infinite.

    There is a variable for each offer, and one for each closure, which is 1 if any offer that is
    taken leaves it. The closures, the minutes and the jobs are made least in turn, and each least
    value then binds the next.
    """
    offers = [offer for of_site in sites for offer in of_site]
    owners = np.repeat(np.arange(len(sites)), [len(of_site) for of_site in sites])
    closures = sorted({each for offer in offers for each in offer.closures}, key=repr)
    size = len(offers) + len(closures)

    def of_offers(values: Sequence[float]) -> np.ndarray:
        return np.pad(np.array(values, dtype=float), (0, len(closures)))

    new_sleepers = of_offers([offer.sleepers for offer in offers])
    tamped = of_offers([offer.tamps for offer in offers])
    one_each = sparse.coo_array(
        (np.ones(len(offers)), (owners, np.arange(len(offers)))), shape=(len(sites), size)
    )
    constraints = [
        LinearConstraint(one_each, 1, 1),
        LinearConstraint(np.array([new_sleepers, tamped]), 0, [sleepers, tamps]),
        *_closed_if_left(offers, owners.tolist(), closures),
    ]

    closed = 1 - of_offers([1] * len(offers))
    minutes = of_offers([offer.minutes for offer in offers])
    for costs, slack in ((closed, 0.5), (minutes, _SAME_MINUTES), (new_sleepers + tamped, 0.5)):
        result = interruptibly(
            milp,
            costs,
            constraints=constraints,
            integrality=np.ones(size, dtype=int),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0},
        )
        if not result.success:
            raise ArithmeticError(f"no plan was found: {result.message}")
        taken = result.x.round()
        constraints.append(LinearConstraint(costs[np.newaxis], -np.inf, costs @ taken + slack))

    firsts = np.searchsorted(owners, np.arange(len(sites)))
    return (np.flatnonzero(taken[: len(offers)]) - firsts).tolist()


def _closed_if_left(
    offers: Sequence[Offer], owners: Sequence[int], closures: Sequence[Hashable]
) -> list[LinearConstraint]:
    """For each site and closure: the offers that leave it add up to no more than its variable."""
    variables = {closure: len(offers) + number for number, closure in enumerate(closures)}
    rows: dict[tuple[int, int], list[int]] = {}
    for number, offer in enumerate(offers):
        for variable in sorted(map(variables.__getitem__, offer.closures)):
            rows.setdefault((owners[number], variable), []).append(number)

    matrix = sparse.lil_array((len(rows), len(offers) + len(closures)))
    for row, ((_, variable), leaving) in enumerate(rows.items()):
        matrix[row, leaving] = 1
        matrix[row, variable] = -1
    return [LinearConstraint(matrix.tocsr(), -np.inf, 0)] if rows else []
