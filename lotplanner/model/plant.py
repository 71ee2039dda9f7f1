"""A valid Problem as arrays: what costing, planning and analysis compute with."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotplanner.model import fields
from lotplanner.model.fields import PeriodTable, RecordTable
from lotplanner.model.problem import Problem
from lotplanner.model.structure import components_by_parent, low_level_codes

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


class Link(NamedTuple):
    """The other end of a BOM line."""

    item: int
    quantity: float


class Step(NamedTuple):
    item: int
    resource: int
    run_time: float
    setup_time: float


@dataclass(frozen=True, eq=False)
class Plant:
    """Items and resources are numbered as in the Problem. Unlimited is infinity."""

    # [item, period]
    demand: Floats
    receipts: Floats
    firm: Floats  # firm orders and pins; NaN is free
    capacity: Floats
    setup_cost: Floats
    holding_cost: Floats
    setup_growth: Floats
    unit_cost: Floats
    # [item]
    lead_time: Ints  # at most the horizon
    opening_stock: Floats
    safety_stock: Floats
    min_lot: Floats
    lot_multiple: Floats
    late_cost: Floats
    may_be_late: Flags
    accrued_growth: Floats
    level: Ints  # low-level code: a component's is above all its parents'
    components: tuple[tuple[Link, ...], ...]
    # [resource, period] and [resource]
    hours: Floats
    overtime_limit: Floats
    overtime_cost: Floats
    steps: tuple[Step, ...]  # one for each item and resource

    @classmethod
    def of(cls, problem: Problem) -> "Plant":
        def item_column(key: str) -> Floats:
            return _column(problem, fields.ITEMS, key)

        def grid(table: PeriodTable, blank: float = 0.0) -> Floats:
            return _grid(problem, table, blank)

        levels = low_level_codes(components_by_parent(problem.bom))
        firm, late_cost = grid(fields.FIRM_ORDERS, np.nan), item_column("late_cost")
        return cls(
            demand=grid(fields.DEMAND),
            receipts=grid(fields.RECEIPTS),
            firm=np.where(np.isnan(firm), grid(fields.PINS, np.nan), firm),
            capacity=grid(fields.CAPACITY, np.inf),
            setup_cost=grid(fields.SETUP_COST),
            holding_cost=grid(fields.HOLDING_COST),
            setup_growth=grid(fields.SETUP_GROWTH),
            unit_cost=grid(fields.UNIT_COST),
            lead_time=np.minimum(item_column("lead_time"), len(problem.calendar)).astype(np.int64),
            opening_stock=item_column("opening_stock"),
            safety_stock=item_column("safety_stock"),
            min_lot=item_column("min_lot"),
            lot_multiple=item_column("lot_multiple"),
            late_cost=np.nan_to_num(late_cost),
            may_be_late=~np.isnan(late_cost) & (item_column("safety_stock") == 0),
            accrued_growth=item_column("accrued_growth"),
            level=np.array([levels.get(item.code, 0) for item in problem.items], dtype=np.int64),
            components=_components(problem),
            hours=grid(fields.RESOURCE_CAPACITY, np.inf),
            overtime_limit=_column(problem, fields.RESOURCES, "overtime_limit"),
            overtime_cost=_column(problem, fields.RESOURCES, "overtime_cost"),
            steps=_steps(problem),
        )

    @property
    def shape(self) -> tuple[int, int]:
        return self.demand.shape[0], self.demand.shape[1]

    @property
    def periods(self) -> int:
        return self.shape[1]

    @cached_property
    def top_down(self) -> list[int]:
        """Every item, after all its parents."""
        return [int(item) for item in np.argsort(self.level, kind="stable")]

    @cached_property
    def parents(self) -> tuple[tuple[Link, ...], ...]:
        parents: list[list[Link]] = [[] for _ in self.components]
        for parent, links in enumerate(self.components):
            for component, quantity in links:
                parents[component].append(Link(parent, quantity))
        return tuple(map(tuple, parents))

    @cached_property
    def steps_of_item(self) -> tuple[tuple[Step, ...], ...]:
        steps: list[list[Step]] = [[] for _ in self.components]
        for step in self.steps:
            steps[step.item].append(step)
        return tuple(map(tuple, steps))

    @cached_property
    def steps_on_resource(self) -> tuple[tuple[Step, ...], ...]:
        steps: list[list[Step]] = [[] for _ in self.hours]
        for step in self.steps:
            steps[step.resource].append(step)
        return tuple(map(tuple, steps))

    @cached_property
    def arrives_in_time(self) -> Flags:
        """[item, period]: whether a lot started then is in stock by the last period."""
        return np.arange(self.periods) + self.lead_time[:, None] < self.periods

    def arrivals(self, quantity: Floats) -> Floats:
        """Lots by the period in which they reach stock."""
        arriving = np.zeros(self.shape)
        for lead in set(self.lead_time.tolist()):
            items = self.lead_time == lead
            arriving[items, lead:] = quantity[items, : self.periods - lead]
        return arriving

    def use(self, quantity: Floats) -> Floats:
        """What the parents' lots take of each item."""
        used = np.zeros(self.shape)
        for components, parents, per_parent in self._links_by_rank:
            used[components] += per_parent * quantity[parents]
        return used

    @cached_property
    def _links_by_rank(self) -> list[tuple[Ints, Ints, Floats]]:
        """All items' first parents, then their second ones and so on: no item is twice in a group."""
        groups = defaultdict(list)
        for component, links in enumerate(self.parents):
            for rank, link in enumerate(links):
                groups[rank].append((component, *link))
        tables = [np.array(group) for group in groups.values()]
        return [
            (table[:, 0].astype(np.int64), table[:, 1].astype(np.int64), table[:, 2:]) for table in tables
        ]

    def load(self, setup: Flags, quantity: Floats) -> Floats:
        """[resource, period]: the hours that these lots take."""
        load = np.zeros(self.hours.shape)
        for item, resource, run_time, setup_time in self.steps:
            load[resource] += run_time * quantity[item] + setup_time * setup[item]
        return load


def _column(problem: Problem, table: RecordTable, key: str) -> Floats:
    return np.array([getattr(record, key) for record in problem.records(table)], dtype=np.float64)


def _grid(problem: Problem, table: PeriodTable, blank: float) -> Floats:
    index = problem.item_index if table.owner is fields.ITEMS else problem.resource_index
    grid = np.full((len(index), len(problem.calendar)), np.nan)
    if rows := problem.rows(table):
        grid[[index[code] for code in rows]] = np.array(list(rows.values()), dtype=np.float64)
    if table.overrides:
        grid = np.where(np.isnan(grid), _column(problem, table.owner, table.value.key)[:, None], grid)
    return np.where(np.isnan(grid), blank, grid)


def _components(problem: Problem) -> tuple[tuple[Link, ...], ...]:
    index = problem.item_index
    quantities: list[defaultdict[int, float]] = [defaultdict(float) for _ in problem.items]
    for line in problem.bom:
        if line.quantity:
            quantities[index[line.parent]][index[line.component]] += line.quantity
    return tuple(tuple(Link(*link) for link in links.items()) for links in quantities)


def _steps(problem: Problem) -> tuple[Step, ...]:
    times: dict[tuple[int, int], tuple[float, float]] = {}
    for step in problem.routing:
        pair = problem.item_index[step.item], problem.resource_index[step.resource]
        run_time, setup_time = times.get(pair, (0.0, 0.0))
        times[pair] = run_time + step.run_time, setup_time + step.setup_time
    return tuple(Step(*pair, *hours) for pair, hours in times.items())
