"""What a single lot may be: its lot rules, and the most that capacities and hours let it hold."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, floor, inf

import numpy as np

from lotplanner.model.plant import NONE, Flags, Floats, Ints, Plant

# 100 × 1.1 is 110 whole units, not 111.
ROUNDING = 1e-7
# The share of a large quantity that sums of doubles can be off by.
DRIFT = 1e-14


@dataclass(frozen=True, slots=True)
class LotRule:
    smallest: float  # the minimum lot, rounded up to a multiple
    multiple: float

    def round_up(self, quantity: float) -> float:
        if quantity <= ROUNDING:
            return 0.0
        if self.multiple:
            quantity = ceil((quantity * (1 - DRIFT) - ROUNDING) / self.multiple) * self.multiple
        return max(quantity, self.smallest)

    def round_down(self, quantity: float) -> float:
        if self.multiple and quantity < inf:
            quantity = floor((quantity * (1 + DRIFT) + ROUNDING) / self.multiple) * self.multiple
        return quantity if quantity > max(self.smallest - ROUNDING, 0.0) else 0.0


class Lots:
    """The limits on each lot taken alone, and the costs that belong to it."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.rules = [
            LotRule(LotRule(0.0, multiple).round_up(min_lot), multiple)
            for min_lot, multiple in zip(plant.min_lot.tolist(), plant.lot_multiple.tolist(), strict=True)
        ]
        self.smallest: Floats = np.array([rule.smallest for rule in self.rules])
        self.is_firm: Flags = ~np.isnan(plant.firm)
        # [item, period]: the largest total if hours were free
        self.allowed = self.round_down(
            np.where(plant.arrives_in_time, np.fmin(plant.capacity, plant.firm), 0.0)
        )
        self.largest_on_route = self.allowed[plant.route_item]
        hours = plant.hours + plant.overtime_limit[:, None]
        for route in {step.route for step in plant.steps} | {i for f in plant.families for i in f.members}:
            self.largest_on_route[route] = self.room(route, hours)
        self.largest: Floats = np.minimum(plant.by_item(self.largest_on_route), self.allowed)
        # A firm order that cannot be met even alone is cut down to what can.
        self.firm: Floats = np.where(self.is_firm, self.largest, 0.0)

        # Accrued growth is paid with a setup in the first period, or else with its idling.
        self.setup_cost, self.growth = plant.setup_cost.copy(), plant.setup_growth.copy()
        self.setup_cost[:, 0] += plant.accrued_growth
        self.growth[:, 0] += plant.accrued_growth

    def family_of(self, route: int) -> int:
        """The family that a lot on this route sets up, or NONE."""
        return int(self.plant.family[route]) if route < len(self.rules) else NONE

    def room(self, route: int, hours: Floats, family_is_set_up: Flags | bool = False) -> Floats:
        """[period]: the largest lot on the route that fits into [resource, period] hours, with setups."""
        plant, item = self.plant, int(self.plant.route_item[route])
        left = {step.resource: hours[step.resource] - step.setup_time for step in plant.steps_of_route[route]}
        if (number := self.family_of(route)) != NONE and (family := plant.families[number]).setup_time:
            paid = np.where(family_is_set_up, 0.0, family.setup_time)
            left[family.resource] = left.get(family.resource, hours[family.resource]) - paid
        room = self.allowed[item]
        for spare in left.values():
            room = np.where(spare >= -1e-9, room, 0.0)
        for _, resource, run_time, _ in plant.steps_of_route[route]:
            if run_time:
                room = np.minimum(room, np.maximum(left[resource], 0.0) / run_time)
        return self.round_down(room, item)

    @cached_property
    def volume(self) -> Floats:
        """Roughly how much of each item is used in a period."""
        plant = self.plant
        once = plant.safety_stock.max(axis=1) + self.smallest
        volume = (plant.demand + self.firm).mean(axis=1) + once / plant.periods
        for item in plant.top_down:
            for component, per_parent in plant.components[item]:
                volume[component] += per_parent * volume[item]
        return np.where(volume > 0, volume, 1.0)

    @cached_property
    def family_share(self) -> Floats:
        """[item]: its even share of its family's setup cost."""
        shares = np.zeros(len(self.rules))
        for family in (family for family in self.plant.families if family.members):
            shares[list(family.members)] = family.setup_cost / len(family.members)
        return shares

    @cached_property
    def carrying_cost(self) -> Floats:
        """[item, period]: what one more unit started then adds to unit and holding cost, to the end.

        It is held from its arrival on, and its components no longer are. With this, the holding cost of
        a plan without backlog is a constant plus a sum over its lots.
        """
        plant = self.plant
        to_the_end = np.cumsum(plant.holding_cost[:, ::-1], axis=1)[:, ::-1]
        cost = plant.unit_cost.copy()
        for item, lead in enumerate(plant.lead_time.tolist()):
            cost[item, : plant.periods - lead] += to_the_end[item, lead:]
            for component, per_parent in plant.components[item]:
                cost[item] -= per_parent * to_the_end[component]
        return cost

    def round_down(self, quantity: Floats, items: int | slice | Ints = slice(None)) -> Floats:
        multiple, smallest = self.plant.lot_multiple[items, None], self.smallest[items, None]
        step = np.where(multiple > 0, multiple, 1.0)
        quantity = np.where(
            multiple > 0, np.floor((quantity * (1 + DRIFT) + ROUNDING) / step) * step, quantity
        )
        return np.where(quantity > np.maximum(smallest - ROUNDING, 0.0), quantity, 0.0)


def in_any_period(flags: Flags) -> Flags:
    return np.asarray(flags.any(axis=1))


def tidy(quantity: Floats) -> Floats:
    """Round numbers without their noise, so that 50 is not 49.99999999999. Others keep every digit."""
    quantity, rounded = np.maximum(quantity, 0.0), np.round(np.maximum(quantity, 0.0), 6)
    noise = 10 * DRIFT * quantity.sum(axis=1, keepdims=True)
    return np.where(np.abs(quantity - rounded) < noise, rounded, quantity)
