"""What makes the formulation strong: rows that cut off no best plan, but much of the LP.

Let N be the latest possible lots and E[t] = Σ X − Σ N up to t. What is needed from k to l comes from
what was made ahead or from a setup in between:

    E[k−1] + Σ_{v=k..l} min(N[v..l], M[v])·y[v] ≥ N[k..l]

Where demand at or above the item may be late, N is what is due, and the rows are Pochet and Wolsey's
for Wagner–Whitin costs with backlogging, with the backlog passed down the BOM.
"""

from itertools import pairwise
from math import sqrt

import numpy as np

from lotplanner.model import Flags, Floats, Plant
from lotplanner.model.lots import in_any_period
from lotplanner.model.netting import by_start, explode, own_requirement
from lotplanner.model.plant import NONE
from lotplanner.optimizer.bounds.leeway import Goal
from lotplanner.optimizer.milp.algebra import Value, is_variable
from lotplanner.optimizer.milp.formulation import LotModel

_SHORTEST_WINDOW, _LONGEST_WINDOW = 3, 12


def tighten(model: LotModel) -> None:
    plant, leeway = model.plant, model.leeway
    fixed = np.where(model.free_quantities, np.nan, model.job.start.quantity)
    is_free = in_any_period(model.free_quantities)
    falls_short = np.zeros(len(is_free), dtype=bool)
    falls_short[[item for item in model.items if any(model.shortfall[item])]] = True
    lags = _at_or_below(plant, falls_short) & is_free
    latest = leeway.latest_lots(fixed).quantity if (is_free & ~lags).any() else None
    due = _due_lots(model, fixed) if lags.any() else None
    lag: dict[int, list[Value]] = {}
    for item in plant.top_down:
        if due is not None and lags[item]:
            lag[item] = _lag_of(model, item, lag)
            _cover_with_backlog(model, item, due[item], lag[item])
        elif latest is not None and is_free[item]:
            _cover_on_time(model, item, latest[item])
    if model.job.is_whole and not plant.anchor:
        for item in model.items:
            _follow_parents(model, item)


def _at_or_below(plant: Plant, marked: Flags) -> Flags:
    """The marked items and all that goes into them."""
    reached = marked.copy()
    for item in plant.top_down:
        if reached[item]:
            reached[[link.item for link in plant.components[item]]] = True
    return reached


def _due_lots(model: LotModel, fixed: Floats) -> Floats:
    """Lots that a plan falls behind only by its backlog and dip variables, passed down the BOM."""
    plant, leeway = model.plant, model.leeway

    def size_lots(item: int, required: Floats) -> Floats:
        if not np.isnan(fixed[item]).any():
            return np.asarray(fixed[item])
        lasting = np.maximum(np.minimum.accumulate(required[::-1])[::-1], 0.0)
        return np.diff(by_start(lasting, plant.lead_time[item]), prepend=0.0)

    known_dips = leeway.dip * (not leeway.spare[Goal.SAFETY_STOCK])
    return explode(plant, own_requirement(plant) - known_dips, size_lots)


def _window(model: LotModel, item: int, need: Floats) -> int:
    """A little over the longest gap between lots that is likely to pay."""
    plant = model.plant
    holding = plant.holding_cost[item].mean()
    added = holding - sum(q * plant.holding_cost[component].mean() for component, q in plant.components[item])
    per_period = max(added, holding / 10) * need.mean()
    cycle = sqrt(2 * plant.setup_cost[item].mean() / per_period) if per_period > 0 else _LONGEST_WINDOW
    return int(min(max(1.5 * cycle + 2, _SHORTEST_WINDOW), _LONGEST_WINDOW))


def _ahead(
    model: LotModel, item: int, need: list[float], periods: list[int], lag: list[Value] | None = None
) -> dict[int, Value]:
    """E before each of the periods, counting a lag as made up."""
    unit, lots = model.unit[item], model.quantity[item]
    ahead: dict[int, Value] = {0: 0.0}
    for before, t in pairwise(sorted({0, *periods})):
        ahead[t] = model.new("E", unit=unit)
        flows = [(1.0, ahead[t]), (-1, ahead[before]), *((-1.0, lot) for lot in lots[before:t])]
        if lag:
            flows += [(-1, lag[t - 1]), (1, lag[before - 1] if before else 0.0)]
        model.equal(flows, -sum(need[before:t]), unit)
    return ahead


def _cover_on_time(model: LotModel, item: int, latest: Floats) -> None:
    setup, largest, unit = model.setup[item], model.largest[item], model.unit[item]
    free = [t for t, value in enumerate(setup) if is_variable(value)]
    if not free:
        return
    need, window = latest.tolist(), _window(model, item, latest)
    ahead = _ahead(model, item, need, free)
    for last in np.flatnonzero(latest > 1e-6 * unit).tolist():
        total, setups = 0.0, []
        for first in range(last, max(last - window, -1), -1):
            total += need[first]
            if setup[first] == 1 and largest[first] >= total:
                break
            setups.append((min(total, largest[first]), setup[first]))
            if is_variable(setup[first]):
                model.at_least([(1, ahead[first]), *setups], total, unit)
    # Without a setup from here on, all the rest has been made.
    rests, idle = np.cumsum(latest[::-1])[::-1].tolist(), model.idle.get(item)
    for first in free if idle else ():
        if idle and is_variable(idle[first]) and (rest := rests[first]) > 1e-6 * unit:
            model.at_least([(1, ahead[first]), (rest, idle[first]), (rest, setup[first])], rest, unit)


def _lag_of(model: LotModel, item: int, lags: dict[int, list[Value]]) -> list[Value]:
    """How far the item's lots may be behind what is due: its own shortfall and its parents' lags."""
    plant, unit = model.plant, model.unit[item]
    lag: list[Value] = []
    for t in range(plant.periods):
        arrival = min(t + int(plant.lead_time[item]), plant.periods - 1)
        parts = [(1.0, value) for value in model.shortfall[item][arrival]]
        parts += [
            (per_parent, lags[parent][arrival])
            for parent, per_parent in plant.parents[item]
            if parent in lags
        ]
        lag.append(model.new("R", unit=unit))
        model.equal([(-1, lag[t]), *parts], 0, unit)
    return lag


def _cover_with_backlog(model: LotModel, item: int, due: Floats, lag: list[Value]) -> None:
    setup, unit, periods = model.setup[item], model.unit[item], model.plant.periods
    if not any(map(is_variable, setup)):
        return
    need, window = due.tolist(), _window(model, item, due)
    ahead = list(_ahead(model, item, need, list(range(periods)), lag).values())
    if step := model.lots.rules[item].multiple:
        _round_either_way(model, item, np.cumsum(due)[:-1] % step, ahead[1:], lag)
    early, late = {}, {}
    for t in np.flatnonzero(due > 1e-6 * unit).tolist():
        if setup[t] != 1:
            early[t], late[t] = model.new("a", high=1), model.new("b", high=1)
            model.at_least([(1, early[t]), (1, late[t]), (1, setup[t])], 1)
    for t in range(periods):
        _cover_from(model, item, ahead[t], range(t, min(t + window, periods)), need, early)
        _cover_from(model, item, lag[t], range(t, max(t - window, -1), -1), need, late)


def _round_either_way(
    model: LotModel, item: int, rests: Floats, ahead: list[Value], lag: list[Value]
) -> None:
    """Where the total due is no multiple, the lots fall short of it by the rest or overshoot it."""
    step = model.lots.rules[item].multiple
    for t, rest in enumerate(rests.tolist()):
        if 0.001 * step < rest < 0.999 * step:
            model.at_least(
                [(rest / step, ahead[t]), (1 - rest / step, lag[t])],
                rest * (1 - rest / step),
                model.unit[item],
            )


def _cover_from(
    model: LotModel, item: int, buffer: Value, periods: range, need: list[float], share: dict[int, Value]
) -> None:
    """The buffer holds each period's share for as far as there is no setup on the way."""
    setup = model.setup[item]
    terms: list[tuple[float, Value]] = [(1.0, buffer)]
    for steps, t in enumerate(periods):
        if setup[t] == 1:
            break
        if t in share:
            terms += [(-need[t], share[t]), *((need[t], setup[between]) for between in periods[:steps])]
            model.at_least(terms, 0, model.unit[item])


def _follow_parents(model: LotModel, item: int) -> None:
    """Where delaying a lot until a parent needs it can neither cost more nor break a rule, it is delayed."""
    plant, lots, components = model.plant, model.lots, model.plant.components[item]
    components_holding = sum(q * plant.holding_cost[component] for component, q in components)
    is_needed_only_by_parents = (
        plant.parents[item] and not plant.demand[item].any() and not plant.safety_stock[item].any()
    )
    fits_in_any_period = (
        np.isinf(lots.largest[item]).all()  # so it has no lead time, capacity or firm order
        and len(plant.routes_of_item[item]) == 1
        and not plant.steps_of_route[item]
        and plant.family[item] == NONE
    )
    costs_no_more_later = (
        not (lots.growth[item].any() or np.ptp(plant.setup_cost[item]) or np.ptp(plant.unit_cost[item]))
        and (plant.holding_cost[item] >= components_holding - 1e-12).all()
    )
    # A component's late demand would take the stock meanwhile.
    components_can_wait = not any(model.leeway.backlog[component].any() for component, _ in components)
    if is_needed_only_by_parents and fits_in_any_period and costs_no_more_later and components_can_wait:
        for t, setup in enumerate(model.setup[item]):
            if is_variable(setup):  # one that costs nothing is always on, and says nothing of a lot
                parents = [(-1, model.setup[parent][t]) for parent, _ in plant.parents[item]]
                model.at_most([(1, setup), *parents], 0)
