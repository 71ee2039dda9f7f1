"""Mixes what the bound has learnt into the costs, while a plan is hot. A cooling ends at the true costs.

A free hour next to an hour of overtime is a step that few moves can climb. So at first every hour costs
nearly its price in the bound, and overtime is cheap. Setups are cheaper where the bound's paths use them.
"""

from typing import NamedTuple

import numpy as np

from lotplanner.model import Floats, Plant
from lotplanner.model.lots import Lots
from lotplanner.optimizer.compiled.records import Shop

_TRUE_FROM = 0.75  # of the cooling
_PULL = 1.4  # a sure setup costs e to this power less than an unused one


class Hints(NamedTuple):
    hour_prices: Floats  # [resource, period]
    setups: Floats  # [item, period]: fractions

    @classmethod
    def none(cls, plant: Plant) -> "Hints":
        return cls(np.zeros(plant.hours.shape), np.zeros(plant.shape))


class Easing:
    def __init__(self, lots: Lots, hints: Hints, ease: float) -> None:
        """`ease` is the prices' first share in the cost of hours. An item pays them on its usual route."""
        self._first_truth, plant = 1 - ease, lots.plant
        usual = (hints.setups**2).sum(axis=1) / (hints.setups.sum(axis=1) + 1e-9)
        self._pull = (lots.setup_cost * np.expm1(_PULL * (usual[:, None] - hints.setups)))[plant.top_down]
        unit, setup = np.zeros((2, *plant.shape))
        for route, resource, run_time, setup_time in plant.steps:
            if route < len(unit):
                unit[route] += run_time * hints.hour_prices[resource]
                setup[route] += setup_time * hints.hour_prices[resource]
        self._hours = {
            "setup_cost": setup[plant.top_down],
            "carrying_cost": unit[plant.top_down],
            "holding_cost": -np.diff(unit[plant.top_down], axis=1, append=0.0),
        }

    def eased(self, shop: Shop, done: float) -> Shop:
        if (left := 1 - done / _TRUE_FROM) <= 0:
            return shop
        truth = self._first_truth**left
        terms, resources = shop.terms.copy(), shop.resources.copy()
        terms["setup_cost"] += left * self._pull
        for name, extra in self._hours.items():
            terms[name] += (1 - truth) * extra
        resources["overtime_cost"] *= truth
        return shop._replace(terms=terms, resources=resources)
