"""Lays a plant and its plans out as the compiled code takes them."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotplanner.model import Flags, Floats, Plan
from lotplanner.model.lots import Lots, in_any_period, tidy
from lotplanner.model.netting import own_requirement
from lotplanner.model.plant import Link, Step
from lotplanner.optimizer.compiled import records
from lotplanner.optimizer.compiled.records import LOG_SIZE, Draft, Records, Shop

_CROWDING_HEAT = 12


class Layout:
    def __init__(self, lots: Lots) -> None:
        plant = self._plant = lots.plant
        self._lots, self._order = lots, plant.top_down
        self._number: list[int] = np.argsort(self._order).tolist()
        self._routes = [route for item in self._order for route in plant.routes_of_item[item]]
        self._choices = [r for r in self._routes if len(plant.routes_of_item[plant.route_item[r]]) > 1]
        self._row = np.array(self._number)[plant.route_item]  # of each route's lots
        self._row[self._choices] = len(self._order) + np.arange(len(self._choices))
        self.shop = self._shop()

    def rows_of(self, plan: Plan) -> tuple[Flags, Floats]:
        """Setups and quantities as a draft's cells have them."""
        setup, quantity = plan.by_route(self._plant)
        return (
            np.concatenate([plan.setup[self._order], setup[self._choices]]),
            np.concatenate([plan.quantity[self._order], quantity[self._choices]]),
        )

    def plan_of(self, setup: Flags, quantity: Floats) -> Plan:
        return Plan.on_routes(self._plant, setup[self._row], tidy(quantity[self._row]))

    def draft(self, seed: int) -> Draft:
        """With all periods in reach."""
        (items, periods), shop = self._plant.shape, self.shop
        return Draft(
            np.zeros((items + len(self._choices), periods), records.CELL),
            np.zeros((len(shop.resources) + len(shop.families), periods)),
            np.zeros(items, records.PENDING),
            np.zeros(items, np.int64),
            np.zeros(1, records.CURSOR),
            np.zeros(LOG_SIZE, records.CELL),
            np.zeros((LOG_SIZE, 2), np.int64),
            np.zeros(LOG_SIZE),
            np.zeros((LOG_SIZE, 2), np.int64),
            np.full(periods, np.iinfo(np.int32).max, np.int64),
            np.array([seed], np.uint64),
        )

    def tempered(self, plan: Plan) -> Shop:
        """With what a setup of each item is roughly worth in this plan, where it may take overtime."""
        plant, items = self._plant, self.shop.items.copy()
        in_overtime = plant.load(*plan.by_route(plant)) > plant.hours + 1e-6
        hour_price = plant.overtime_cost * in_overtime.mean(axis=1)
        cost = self._lots.setup_cost.mean(axis=1) + self._lots.family_share
        hours, below = np.zeros((2, len(items)))
        for step in plant.steps:
            if step.route < len(items):
                hours[step.route] += step.setup_time * hour_price[step.resource]
        for family in (family for family in plant.families if family.members and family.setup_time):
            members = list(family.members)
            hours[members] += family.setup_time * hour_price[family.resource] / len(members)
        worth = cost + hours
        for item in reversed(self._order):
            below[item] = sum(
                (worth[c] + below[c]) / len(plant.parents[c]) for c, _ in plant.components[item]
            )
        items["setup_worth"], items["worth_below"] = worth[self._order], below[self._order]
        # Moves on a crowded resource are steeper, and need more heat.
        items["temperature"] = (cost + _CROWDING_HEAT * hours)[self._order]
        return self.shop._replace(items=items)

    def _shop(self) -> Shop:
        plant, lots, order = self._plant, self._lots, self._order
        carrying = lots.carrying_cost
        # Far above what any setup or holding could save.
        worst = lots.setup_cost.mean() + (np.abs(carrying).max(axis=1) * lots.volume).max()
        price = 100 * (worst + max((family.setup_cost for family in plant.families), default=0.0) + 1)
        items = self._items(price)
        terms = _filled(
            records.TERMS,
            order,
            largest=lots.largest,
            setup_cost=lots.setup_cost - lots.growth,
            carrying_cost=carrying,
            holding_cost=-np.diff(carrying, axis=1, append=0.0),
            is_firm=lots.is_firm,
        )
        details = _filled(
            records.DETAILS,
            order,
            growth_so_far=np.cumsum(lots.growth, axis=1),
            own_requirement=own_requirement(plant),
            demand=plant.demand,
            holding_cost=plant.holding_cost,
            safety_stock=plant.safety_stock,
            route_setup_cost=plant.setup_cost,
        )
        routes = _filled(
            records.ROUTE,
            self._routes,
            extra_setup_cost=plant.extra_setup_cost,
            extra_unit_cost=plant.extra_unit_cost,
            row=self._row,
            family=np.array([lots.family_of(route) for route in range(len(self._row))]),
        )
        _note_ranges([len(plant.routes_of_item[item]) for item in order], items, "routes")
        steps = _packed(
            records.STEP, [self._steps(plant.steps_of_route[r]) for r in self._routes], routes, "steps"
        )
        items["steps"] = routes["steps"][items["routes"]]
        items["steps_end"] = routes["steps_end"][items["routes_end"] - 1]
        components = _packed(
            records.LINK, [self._links(plant.components[i]) for i in order], items, "components"
        )
        booked = items["steps_end"] - items["steps"] + 3 * (items["routes_end"] - items["routes"])
        items["log_entries"] = 4 + items["components_end"] - items["components"] + 2 * booked
        resources = _filled(
            records.RESOURCE,
            list(range(len(plant.hours))),
            overtime_limit=plant.overtime_limit,
            overtime_cost=plant.overtime_cost,
        )
        rows = enumerate(plant.families, start=len(resources))
        families = np.array(
            [(f.setup_cost, f.setup_time, f.resource, row, 0, 0) for row, f in rows], records.FAMILY
        )
        members = [self._links(Link(item, 1.0) for item in family.members) for family in plant.families]
        usual_hours = np.maximum(np.nan_to_num(plant.hours, posinf=0.0).max(axis=1, keepdims=True) / 20, 1e-3)
        return Shop(
            items,
            terms,
            details,
            self._anchor(),
            components,
            _packed(records.LINK, [self._links(plant.parents[item]) for item in order], items, "parents"),
            routes,
            steps,
            _packed(
                records.STEP, [self._steps(steps) for steps in plant.steps_on_resource], resources, "steps"
            ),
            resources,
            families,
            _packed(records.LINK, members, families, "members"),
            np.ascontiguousarray(plant.hours),
            np.repeat(price / usual_hours, plant.periods, axis=1),
        )

    def _anchor(self) -> Records:
        """An item with a choice of routes pays in its routes' rows."""
        plant, rows = self._plant, len(self._order) + len(self._choices)
        anchor = np.zeros((rows if plant.anchor else 0, plant.periods), records.ANCHOR)
        if plant.anchor:
            anchor["quantity"][self._number] = plant.by_item(plant.anchor.quantity)
            anchor["quantity"][self._row], anchor["price"][self._row] = plant.anchor
        return anchor

    def _items(self, price: float) -> Records:
        plant, lots = self._plant, self._lots
        loads_resources = plant.by_item(np.array([bool(steps) for steps in plant.steps_of_route]))
        for item in reversed(self._order):
            loads_resources[item] |= any(loads_resources[link.item] for link in plant.components[item])
        fineness = np.ones(len(self._order))  # a crumb of a part must not be enough for more of its parent
        for item in self._order:
            fineness[item] = min([1.0, *(q * fineness[parent] for parent, q in plant.parents[item])])
        return _filled(
            records.ITEM,
            self._order,
            smallest=lots.smallest,
            multiple=plant.lot_multiple,
            late_cost=plant.late_cost,
            shortage_price=price / lots.volume,
            noise=1e-9 * fineness + 1e-13 * lots.volume * plant.periods,
            lead_time=plant.lead_time,
            may_be_late=plant.may_be_late & plant.demand.any(axis=1),
            loads_resources=loads_resources,  # itself or through a component
            has_growth=in_any_period(lots.growth > 0),
            has_choice=np.array([len(routes) > 1 for routes in plant.routes_of_item]),
            family=plant.family,
        )

    def _links(self, links: Iterable[Link]) -> list[tuple[Any, ...]]:
        return [(quantity, self._number[other]) for other, quantity in links]

    def _steps(self, steps: Iterable[Step]) -> list[tuple[Any, ...]]:
        items = self._plant.route_item
        return [(s.run_time, s.setup_time, self._number[items[s.route]], s.resource) for s in steps]


def _filled(kind: np.dtype[Any], order: list[int], **columns: NDArray[Any]) -> Records:
    filled = np.zeros(next(iter(columns.values())).shape, kind)
    for name, values in columns.items():
        filled[name] = values[order]
    return filled


def _packed(kind: np.dtype[Any], groups: list[list[tuple[Any, ...]]], owners: Records, name: str) -> Records:
    """The groups end to end, with each one's range noted in its owner."""
    _note_ranges([len(group) for group in groups], owners, name)
    return np.array([entry for group in groups for entry in group], dtype=kind)


def _note_ranges(sizes: list[int], owners: Records, name: str) -> None:
    owners[f"{name}_end"] = np.cumsum(sizes)
    owners[name] = owners[f"{name}_end"] - sizes
