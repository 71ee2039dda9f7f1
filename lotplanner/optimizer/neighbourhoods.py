"""Parts of a plan that are worth solving together."""

import random
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotplanner.model import Flags, Plant

_MOST_CELLS_FOR_ALL_QUANTITIES = 2500


class Neighbourhood(NamedTuple):
    """[item, period]: the setups to free, and the larger set of quantities that may adapt to them."""

    setups: Flags
    quantities: Flags


# From an item and a period to build around, and about how many setups to free.
Builder = Callable[[int, int, float], Neighbourhood]


class Neighbourhoods:
    def __init__(self, plant: Plant, chance: random.Random) -> None:
        self._plant, self._chance = plant, chance

    @property
    def builders(self) -> list[Builder]:
        builders: list[Builder] = [self._cluster, self._few_periods, self._few_items]
        if self._plant.steps and self._plant.demand.size <= _MOST_CELLS_FOR_ALL_QUANTITIES:
            builders.append(self._cluster_with_all_quantities)
        return builders

    def _cluster(self, item: int, period: int, size: float) -> Neighbourhood:
        return self._block(item, period, size, self._chance.choice((8, 10, 14)))

    def _few_periods(self, item: int, period: int, size: float) -> Neighbourhood:
        return self._block(item, period, size, self._chance.choice((4, 5, 6)))

    def _few_items(self, item: int, period: int, size: float) -> Neighbourhood:
        return self._block(item, period, size, max(min(round(size / 3), 52), 8))

    def _cluster_with_all_quantities(self, item: int, period: int, size: float) -> Neighbourhood:
        setups, quantities = self._cluster(item, period, size)
        # Multiples stay local, since each would be one more whole number to branch on.
        return Neighbourhood(setups, quantities | (self._plant.lot_multiple == 0)[:, None])

    def _block(self, item: int, period: int, size: float, width: int) -> Neighbourhood:
        items, periods = self._plant.shape
        width = min(max(width, round(size / items)), periods)
        first = min(max(period - self._chance.randrange(width), 0), periods - width)
        count = max(round(size / width), 1)
        connected = self._connected(item, min(2 * count, items))
        setups, quantities = np.zeros((2, items, periods), dtype=bool)
        setups[connected[:count], first : first + width] = True
        quantities[connected, max(first - 4, 0) : first + width + 4] = True
        return Neighbourhood(setups, quantities)

    def _connected(self, seed: int, count: int) -> list[int]:
        """Items near the seed through the BOM or through shared resources, the nearest first."""
        plant, chance = self._plant, self._chance
        chosen: dict[int, None] = {}
        by_resource, upwards = chance.choice((0.0, 0.03, 0.3)), chance.choice((0.3, 1.0))
        frontier = {seed: 1.0}
        while len(chosen) < count:
            if not frontier:
                frontier[chance.choice([item for item in range(plant.shape[0]) if item not in chosen])] = 1.0
            item = chance.choices(list(frontier), list(frontier.values()))[0]
            del frontier[item]
            chosen[item] = None
            near = [(link.item, 1.0) for link in plant.components[item]]
            near += [(link.item, upwards) for link in plant.parents[item]]
            for step in plant.steps_of_item[item] if by_resource else ():
                near += [(other.item, by_resource) for other in plant.steps_on_resource[step.resource]]
            for other, weight in near:
                if other not in chosen:
                    frontier[other] = frontier.get(other, 0.0) + weight
        return list(chosen)
