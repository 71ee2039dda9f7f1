"""Smooths the cost of hours while a plan is hot.

A free hour next to an hour of overtime is a step that few moves can climb. So a cooling begins with every
hour near the price that the bound found for it, and with cheap overtime. It ends at the true costs.
"""

import numpy as np

from lotplanner.model import Floats, Plant
from lotplanner.optimizer.compiled.records import Shop

_TRUE_FROM = 0.75  # of the cooling


class Easing:
    def __init__(self, plant: Plant, hour_prices: Floats, ease: float) -> None:
        """`ease` is the prices' first share in the mix. An item pays them on its usual route only."""
        self._first_truth = 1 - ease
        unit, setup = np.zeros((2, *plant.shape))
        for route, resource, run_time, setup_time in plant.steps:
            if route < len(unit):
                unit[route] += run_time * hour_prices[resource]
                setup[route] += setup_time * hour_prices[resource]
        self._extras = {
            "setup_cost": setup[plant.top_down],
            "carrying_cost": unit[plant.top_down],
            "holding_cost": -np.diff(unit[plant.top_down], axis=1, append=0.0),
        }

    def eased(self, shop: Shop, done: float) -> Shop:
        if done >= _TRUE_FROM:
            return shop
        truth = self._first_truth ** (1 - done / _TRUE_FROM)
        terms, resources = shop.terms.copy(), shop.resources.copy()
        for name, extra in self._extras.items():
            terms[name] += (1 - truth) * extra
        resources["overtime_cost"] *= truth
        return shop._replace(terms=terms, resources=resources)
