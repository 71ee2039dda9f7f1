"""The MILP of You et al. (2019), equations (12)–(20), with the added rules.

    min  Σ H·I + s·y + α·u                           (12)
         I[t] = I[t−1] + X[t−l] − d[t] − Σ C·X[j,t]  (13), (16), with X by its start as in Table 1
         u[t] ≥ u[t+1] + y[t+1] − 2·y[t],  u[n] = 0  (14), (15)
         X ≤ M·y                                     (17)

The strong formulation has y[t] for 2·y[t] in (14), so that u needs no integrality, and `tightening`.
Each route has its own X and y; an item's are their sum and their union, and a family's y is the union
of its members'.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import inf

import numpy as np

from lotplanner.model import Flags, Floats, Formulation, Plan, Solver, evaluate
from lotplanner.model.lots import in_any_period
from lotplanner.model.plant import NONE
from lotplanner.model.steadiness import changed_lots
from lotplanner.optimizer.bounds.leeway import Goal, Leeway
from lotplanner.optimizer.milp.algebra import Algebra, Value, Variable, is_variable, value_of
from lotplanner.optimizer.milp.groundwork import Groundwork
from lotplanner.optimizer.milp.job import Job, WholeNumbers

# On a shortage that is kept at its level. A plan may use it up, solve after solve, so it is as small as
# can be: CBC reads the model from a file with 13 digits.
_SLACK = {Solver.CBC: 1e-11, Solver.HIGHS: 1e-13}


class LotModel(Algebra):
    """Has variables only for what the job frees, and for the stock that this can change."""

    def __init__(self, groundwork: Groundwork, job: Job) -> None:
        super().__init__()
        self.job, self.lots, self.unit = job, groundwork.lots, groundwork.unit
        self._groundwork = groundwork
        plant = self.plant = groundwork.plant
        everything = np.ones(plant.shape, dtype=bool)
        quantities: Flags = everything if job.free_quantities is None else job.free_quantities
        self.free_setups: Flags = quantities & (True if job.free_setups is None else job.free_setups)
        self.free_quantities: Flags = self.free_setups | (quantities & job.start.setup)
        self.items: list[int] = np.flatnonzero(self.free_quantities.any(axis=1)).tolist()
        self.touched = sorted({*self.items, *(link.item for i in self.items for link in plant.components[i])})
        self.start = groundwork.evaluation_of(job.start)
        self.leeway = Leeway.of(groundwork.unavoidable, self.start, job.goal, self.touched, job.allowance)
        self._most = groundwork.most_useful(in_any_period(self.leeway.backlog > 0))
        is_coarse = groundwork.has_coarse_multiple | (job.whole_numbers is WholeNumbers.ALL)
        self._is_whole: Flags = (plant.lot_multiple > 0) & is_coarse

        # By item, and then by period
        self.setup: dict[int, list[Value]] = {}
        self.quantity: dict[int, list[Value]] = {}
        self.largest: dict[int, list[float]] = {}
        self.idle: dict[int, list[Value]] = {}
        self.shortfall: dict[int, list[list[Value]]] = {}  # backlog and dip
        # By route, or by family
        self.setup_on: dict[int, list[Value]] = {}
        self.quantity_on: dict[int, list[Value]] = {}
        self.family_setup: dict[int, list[Value]] = {}
        self._start_setup, self._start_quantity = job.start.by_route(plant)
        self._shared_setups: dict[tuple[int, int], Value] = {}
        self.hours_rows: dict[tuple[int, int], int] = {}  # by resource and period
        self._signs: list[tuple[Variable, int, int]] = []
        self._changes: list[tuple[Value, int, int]] = []
        self._goals: dict[Goal, list[tuple[float, Value]]] = {goal: [] for goal in Goal}

        for item in self.items:
            self._add_lots(item)
            self._add_growth(item)
            self._add_changes(item)
        for item in self.touched:
            self._add_stock(item)
        for family in sorted({int(plant.family[item]) for item in self.items} - {NONE}):
            self._add_family(family)
        self._add_resources()
        for goal in self.leeway.open_goals:
            if goal < job.goal:
                self.at_most(self._goals[goal], self.leeway.totals[goal] * (1 + _SLACK[job.solver]))

    def finish(self) -> None:
        self.minimise(self._goals[self.job.goal])

    def lots_of(self, item: int) -> list[Value]:
        return self.quantity.get(item) or list(self.job.start.quantity[item].tolist())

    def _add_lots(self, item: int) -> None:
        plant, lots, routes = self.plant, self.lots, self.plant.routes_of_item[item]
        start = self.job.start.quantity[item]
        useful = np.maximum(lots.round_down(self._most[item], item), start)
        if plant.anchor:
            useful = np.maximum(useful, plant.anchor.quantity[list(routes)].sum(axis=0))
        largest = np.where(self.free_quantities[item], np.minimum(lots.largest[item], useful), start)
        is_kept = lots.is_firm[item] & (not self.leeway.spare[Goal.FIRM_ORDERS])
        least = np.where(is_kept, largest, 0.0)
        for route in routes:
            most = np.minimum(largest, lots.largest_on_route[route])
            self._add_route(item, route, least * (len(routes) == 1), most)
        if len(routes) == 1:
            self.setup[item], self.quantity[item] = self.setup_on[item], self.quantity_on[item]
        else:
            self._add_totals(item, least, largest)
        self.largest[item] = largest.tolist()
        self._goals[Goal.COST] += zip(plant.unit_cost[item].tolist(), self.quantity[item], strict=True)
        self._goals[Goal.COST].append((plant.accrued_growth[item], self.setup[item][0]))
        for t in np.flatnonzero(lots.is_firm[item]).tolist():
            self._goals[Goal.FIRM_ORDERS] += [(1, plant.firm[item, t]), (-1, self.quantity[item][t])]

    def _add_route(self, item: int, route: int, least: Floats, most: Floats) -> None:
        plant, rule, unit = self.plant, self.lots.rules[item], self.unit[item]
        setups: list[Value] = self._start_setup[route].astype(float).tolist()
        quantities: list[Value] = self._start_quantity[route].tolist()
        has_own_setup = self._groundwork.has_own_setup(route, self.job.goal is Goal.COST)
        may_stay_empty = self.job.goal is Goal.COST and not rule.smallest and self.lots.growth[item].any()
        whole = bool(self._is_whole[item])
        for t in np.flatnonzero(self.free_quantities[item]).tolist():
            if self.free_setups[item, t] and not (most[t] or may_stay_empty):
                setups[t] = 0.0
            elif self.free_setups[item, t]:
                setups[t] = self.binary("y") if has_own_setup else self._setup_for_nothing(route, t)
            if setups[t] == 0 or not most[t]:
                quantities[t] = 0.0
                continue
            low = least[t] if is_variable(setups[t]) else max(least[t], rule.smallest)
            quantities[t] = self.new("X", low, most[t], rule.multiple if whole else unit, whole)
            if is_variable(setups[t]):
                self._link(item, quantities[t], setups[t], most[t])
        setup_cost = plant.setup_cost[item] + plant.extra_setup_cost[route]
        self._goals[Goal.COST] += zip(setup_cost.tolist(), setups, strict=True)
        if extra := plant.extra_unit_cost[route]:
            self._goals[Goal.COST] += [(extra, quantity) for quantity in quantities]
        self.setup_on[route], self.quantity_on[route] = setups, quantities

    def _setup_for_nothing(self, route: int, t: int) -> Value:
        """It may as well be on whenever its family is."""
        family = self._groundwork.family_with_setup(route, self.job.goal is Goal.COST)
        if family != NONE and (family, t) not in self._shared_setups:
            self._shared_setups[family, t] = self.binary("y")
        return self._shared_setups.get((family, t), 1.0)

    def _link(self, item: int, lot: Value, setup: Value, most: float) -> None:
        self.at_most([(1, lot), (-most, setup)], 0, self.unit[item])
        if least := self.lots.rules[item].smallest:
            self.at_least([(1, lot), (-least, setup)], 0, self.unit[item])

    def _add_totals(self, item: int, least: Floats, largest: Floats) -> None:
        routes, unit = self.plant.routes_of_item[item], self.unit[item]
        setups = self.setup[item] = []
        quantities = self.quantity[item] = list[Value](self.job.start.quantity[item].tolist())
        for t in range(self.plant.periods):
            on_routes = [self.setup_on[route][t] for route in routes]
            setups.append(self._any_of(on_routes))
            if is_variable(setups[t]):
                self.at_most([(1, setups[t]), *((-1, setup) for setup in on_routes)], 0)
            if self.free_quantities[item, t]:
                quantities[t] = self.new("X", least[t], largest[t], unit)
                self.equal([(-1, quantities[t]), *((1, self.quantity_on[r][t]) for r in routes)], 0, unit)
                if is_variable(setups[t]):
                    self.at_most([(1, quantities[t]), (-largest[t], setups[t])], 0, unit)

    def _add_family(self, number: int) -> None:
        family = self.plant.families[number]
        members = [self.setup_on.get(item) or self._start_setup[item].tolist() for item in family.members]
        setups = [self._any_of(list(in_period), whole=True) for in_period in zip(*members, strict=True)]
        self._goals[Goal.COST] += [(family.setup_cost, setup) for setup in setups]
        self.family_setup[number] = setups

    def _any_of(self, setups: list[Value], whole: bool = False) -> Value:
        """At least each of them."""
        if 1 in setups or not any(map(is_variable, setups)):
            return float(1 in setups)
        first, *others = {id(setup): setup for setup in setups if is_variable(setup)}.values()
        if not others:
            return first
        union = self.new("z", high=1, whole=whole)
        for setup in (first, *others):
            self.at_least([(1, union), (-1, setup)], 0)
        return union

    def _add_growth(self, item: int) -> None:
        if self.job.goal is not Goal.COST or not self.lots.growth[item].any():
            return
        is_published = self.job.formulation is Formulation.PUBLISHED
        setup, idle = self.setup[item], self.idle.setdefault(item, [0.0] * self.plant.periods)
        for t in reversed(range(self.plant.periods - 1)):
            now, idle_next, setup_next = setup[t], idle[t + 1], setup[t + 1]
            if setup_next == 1 or idle_next == 1:
                idle[t] = self._complement(now)
            elif now != 1 and (idle_next != 0 or setup_next != 0):
                idle[t] = self.new("u", high=1, whole=is_published)
                self.at_least([(1, idle[t]), (-1, idle_next), (-1, setup_next), (1 + is_published, now)], 0)
            self._goals[Goal.COST].append((self.lots.growth[item, t], idle[t]))

    def _add_changes(self, item: int) -> None:
        """A new lot pays with its setup, and a released one for any other quantity."""
        if self.job.goal is not Goal.COST or not (anchor := self.plant.anchor):
            return
        for route in self.plant.routes_of_item[item]:
            for t in np.flatnonzero(self.free_quantities[item]).tolist():
                was, lot, setup = (
                    anchor.quantity[route, t],
                    self.quantity_on[route][t],
                    self.setup_on[route][t],
                )
                if not is_variable(lot):
                    changed: Value = float(was > 0)
                elif was or not is_variable(setup):
                    self._changes.append((changed := self.binary("c"), route, t))
                    self.at_most([(1, lot), (was - self.largest[item][t], changed)], was, self.unit[item])
                    self.at_least([(1, lot), (was, changed)], was, self.unit[item])
                else:
                    changed = setup
                self._goals[Goal.COST].append((anchor.price[route, t], changed))

    def _complement(self, setup: Value) -> Value:
        if not isinstance(setup, tuple):
            return 1 - setup
        idle = self.new("u", high=1)
        self.equal([(1, idle), (1, setup)], 1)
        return idle

    def _flows(self, item: int) -> tuple[list[list[tuple[float, Value]]], list[float]]:
        """What comes into stock in each period: the variable terms, and the rest."""
        plant, lead = self.plant, int(self.plant.lead_time[item])
        known = (plant.receipts[item] - plant.demand[item]).tolist()
        terms: list[list[tuple[float, Value]]] = [[] for _ in known]
        sources = [
            (1.0, lead, item),
            *((-per_parent, 0, parent) for parent, per_parent in plant.parents[item]),
        ]
        for factor, delay, source in sources:
            for t, lot in zip(range(delay, plant.periods), self.lots_of(source), strict=False):
                if isinstance(lot, tuple):
                    terms[t].append((factor, lot))
                else:
                    known[t] += factor * lot
        return terms, known

    def _add_stock(self, item: int) -> None:
        """Between the periods in which it can change or fall short, one variable stands for the stock."""
        plant, leeway, unit, goals = self.plant, self.leeway, self.unit[item], self._goals
        terms, known = self._flows(item)
        holding, safety = plant.holding_cost[item].tolist(), plant.safety_stock[item].tolist()
        most_backlog = leeway.backlog[item].tolist()
        most_dip = (leeway.dip[item] * (0 < leeway.spare[Goal.SAFETY_STOCK] < inf)).tolist()
        floor = plant.safety_stock[item] - leeway.dip[item]
        # The start plan may use some of the tolerance that `evaluate` has.
        floor = np.minimum(floor, self.start.stock[item]) if floor.any() else floor
        is_open = [bool(most_backlog[t] or most_dip[t]) for t in range(plant.periods)]
        firsts = [t for t in range(plant.periods) if not t or terms[t] or is_open[t] or is_open[t - 1]]
        self.shortfall[item] = [[] for _ in known]
        last_stock: Value = 0.0
        last_backlog: Value = 0.0
        moved = float(plant.opening_stock[item])
        for t, end in pairwise([*firsts, plant.periods]):
            inflow, moved, low = moved + known[t], 0.0, floor[t]
            for later in range(t + 1, end):
                moved += known[later]
                low = max(low, floor[later] - moved)
                goals[Goal.COST].append((holding[later], moved))
            stock = self.new("I", low, unit=unit)
            backlog = self.new("B", high=most_backlog[t], unit=unit) if most_backlog[t] else 0.0
            dip = self.new("D", high=most_dip[t], unit=unit) if most_dip[t] else 0.0
            self.equal(
                [*terms[t], (-1, stock), (1, backlog), (1, last_stock), (-1, last_backlog)], -inflow, unit
            )
            goals[Goal.COST].append((sum(holding[t:end]), stock))
            if is_variable(dip):
                self.at_least([(1, stock), (1, dip)], safety[t], unit)
                goals[Goal.SAFETY_STOCK].append((1, dip))
            if is_variable(backlog):
                goals[Goal.COST].append((plant.late_cost[item], backlog))
                if not plant.may_be_late[item] or t == plant.periods - 1:
                    goals[Goal.DELIVERIES].append((1, backlog))
                if plant.parents[item]:
                    self._keep_from_parents(item, t, stock, backlog, last_backlog)
            self.shortfall[item][t] = [value for value in (backlog, dip) if is_variable(value)]
            last_stock, last_backlog = stock, backlog

    def _keep_from_parents(
        self, item: int, t: int, stock: Value, backlog: Value, last_backlog: Value
    ) -> None:
        """Only the item's own demand can be late, and stock cannot be held back from it for a parent."""
        plant, unit = self.plant, self.unit[item]
        self.at_most([(1, backlog), (-1, last_backlog)], plant.demand[item, t], unit)
        is_late = self.binary("z")
        made = max(self._most[item, 0], 0.0) + self.job.start.quantity[item].sum() * (not self.job.is_whole)
        most_stock = plant.opening_stock[item] + plant.receipts[item].sum() + made
        most_stock = max(most_stock, self.start.stock[item, t])
        self.at_most([(1, backlog), (-self.leeway.backlog[item, t], is_late)], 0, unit)
        self.at_most([(1, stock), (most_stock, is_late)], most_stock, unit)
        self._signs.append((is_late, item, t))

    def _add_resources(self) -> None:
        plant = self.plant
        # For each resource: the hours that one of each value takes, its values, and those in the start plan.
        users: dict[int, list[tuple[float, list[Value], Floats]]] = {}
        for route, setups in self.setup_on.items():
            for _, resource, run_time, setup_time in plant.steps_of_route[route]:
                users.setdefault(resource, []).append((setup_time, setups, self._start_setup[route] * 1.0))
                users[resource].append((run_time, self.quantity_on[route], self._start_quantity[route]))
        start_families = plant.family_setups(self._start_setup)
        for number, setups in self.family_setup.items():
            if (family := plant.families[number]).setup_time:
                before = start_families[number] * 1.0
                users.setdefault(family.resource, []).append((family.setup_time, setups, before))
        for resource, its_users in users.items():
            others = self.start.load[resource] - sum(hours * before for hours, _, before in its_users)
            left = plant.hours[resource] - np.where(others > 1e-12 * self.start.load[resource], others, 0.0)
            limit = np.maximum(plant.overtime_limit[resource], self.start.overtime[resource])
            for t in np.flatnonzero(left < inf).tolist():
                overtime = self.new("O", high=limit[t]) if limit[t] else 0.0
                terms = [(-1.0, overtime), *((hours, values[t]) for hours, values, _ in its_users)]
                if (row := self.at_most(terms, left[t])) is not None:
                    self.hours_rows[resource, t] = row
                self._goals[Goal.COST].append((plant.overtime_cost[resource], overtime))

    def whole_numbers(self, plan: Plan) -> Iterator[tuple[Variable, float]]:
        """The plan's integer decisions, from which a solver can work out the rest."""
        backlog = evaluate(self.plant, plan).backlog if self._signs else np.zeros(0)
        decisions = [(value, float(backlog[item, t] > 0)) for value, item, t in self._signs]
        setup, quantity = plan.by_route(self.plant)
        if self._changes:
            is_changed = changed_lots(self.plant, plan)
            decisions += [(value, float(is_changed[route, t])) for value, route, t in self._changes]
        for route, setups in self.setup_on.items():
            decisions += zip(setups, setup[route].tolist(), strict=True)
            decisions += zip(self.quantity_on[route], quantity[route].tolist(), strict=True)
        for item, idle in self.idle.items():
            is_idle = np.logical_or.accumulate(plan.setup[item, ::-1])[::-1] & ~plan.setup[item]
            decisions += zip(idle, is_idle.tolist(), strict=True)
        families = self.plant.family_setups(setup)
        for number, setups in self.family_setup.items():
            decisions += zip(setups, families[number].tolist(), strict=True)
        numbers: dict[Variable, float] = {}
        for value, amount in decisions:
            if isinstance(value, tuple) and value[0].cat == "Integer":
                numbers[value[0]] = max(round(amount / value[1]), numbers.get(value[0], 0))  # shared setups
        yield from numbers.items()

    def solution(self) -> tuple[Flags, Floats]:
        """Setups and quantities by route, just as the variables hold them."""
        setup, quantity = self._start_setup.copy(), self._start_quantity.copy()
        are_whole = self.job.whole_numbers is not WholeNumbers.NONE
        for route, setups in self.setup_on.items():
            quantity[route] = [value_of(value, are_whole) for value in self.quantity_on[route]]
            setup[route] = [value_of(value, are_whole) > 1e-9 for value in setups]
            if not self._groundwork.has_own_setup(route):
                setup[route] &= quantity[route] > 0
        return setup, np.maximum(quantity, 0.0)
