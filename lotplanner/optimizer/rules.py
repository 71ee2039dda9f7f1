"""What an ERP would do: MRP level by level with a lot-sizing rule, blind to capacity.

Stock, lead times, lot rules and firm orders are kept. A requirement that is already overdue starts
in the first period that is open.
"""

from collections.abc import Callable
from math import inf

import numpy as np

from lotplanner.model import Floats, Method, Plan, Plant
from lotplanner.optimizer.lots import (
    ROUNDING,
    Lots,
    by_start,
    explode,
    lots_for,
    own_requirement,
    tidy,
)


class _Costs:
    """One item's net requirements and costs, by the period in which a lot would start."""

    def __init__(self, lots: Lots, item: int, need: Floats) -> None:
        plant = lots.plant
        self.need: list[float] = np.diff(need, prepend=0.0).tolist()
        self.setup: list[float] = lots.setup_cost[item].tolist()
        self.growth: list[float] = lots.growth[item].tolist()
        self.unit: list[float] = plant.unit_cost[item].tolist()
        self.holding: list[float] = np.roll(plant.holding_cost[item], -plant.lead_time[item]).tolist()


def plan_by_rule(plant: Plant, method: Method, supply_periods: int) -> Plan:
    lots = Lots(plant)
    choosers: dict[Method, Callable[[_Costs], list[int]]] = {
        Method.PERIODS_OF_SUPPLY: lambda costs: _periods_of_supply(costs, supply_periods),
        Method.SILVER_MEAL: _silver_meal,
        Method.WAGNER_WHITIN: _wagner_whitin,
    }

    def size_lots(item: int, required: Floats) -> Floats:
        need = by_start(required, plant.lead_time[item])
        firm = np.where(plant.arrives_in_time[item], plant.firm[item], 0.0)
        ordered = np.nan_to_num(firm)
        net = np.maximum.accumulate(np.maximum(need - np.cumsum(ordered), 0.0))
        # What falls due in a firm period must come from the last free period before it.
        free = np.flatnonzero(np.isnan(firm))
        net = _covering(net, free.tolist())
        if method in choosers:
            starts = choosers[method](_Costs(lots, item, net))
            net = _covering(
                net, sorted({int(free[free <= start][-1]) for start in starts if start >= free[0]})
            )
        return np.asarray(ordered + lots_for(net, lots.rules[item]))

    return Plan.of(tidy(explode(plant, own_requirement(plant), size_lots)))


def _covering(need: Floats, starts: list[int]) -> Floats:
    """The totals made when each lot covers all that is needed before the next one."""
    if len(starts) == len(need):
        return need
    totals = np.zeros(len(need))
    for start, end in zip(starts, [*starts[1:], len(need)], strict=False):
        totals[start:] = need[end - 1]
    return totals


def _periods_of_supply(costs: _Costs, periods: int) -> list[int]:
    starts: list[int] = []
    for period, need in enumerate(costs.need):
        if need > ROUNDING and (not starts or period >= starts[-1] + periods):
            starts.append(period)
    return starts


def _silver_meal(costs: _Costs) -> list[int]:
    """Lengthens each lot for as long as its cost per period does not rise."""
    starts: list[int] = []
    total = holding = 0.0
    for period, need in enumerate(costs.need):
        if need > ROUNDING:
            covered = period - starts[-1] if starts else 0
            if covered and (total + holding * need) / (covered + 1) <= total / covered:
                total += holding * need
            else:
                starts.append(period)
                total, holding = costs.setup[period], 0.0
        holding += costs.holding[period]
    return starts


def _wagner_whitin(costs: _Costs) -> list[int]:
    """The cheapest lots for this item alone."""
    periods = len(costs.need)
    needed = [period for period in range(periods) if costs.need[period] > ROUNDING]
    if not needed:
        return []
    last = needed[-1]
    cheapest, next_start = [inf] * (last + 1), [periods] * (last + 1)
    for start in range(last, -1, -1):
        total, per_unit, idle = costs.setup[start], costs.unit[start], 0.0
        for period in range(start, last + 1):
            if period > start:
                if total + idle + cheapest[period] < cheapest[start]:
                    cheapest[start], next_start[start] = total + idle + cheapest[period], period
                idle += costs.growth[period]
            total += per_unit * costs.need[period]
            per_unit += costs.holding[period]
            if total >= cheapest[start]:
                break
        else:
            cheapest[start], next_start[start] = total, periods
    starts = [min(range(needed[0] + 1), key=lambda start: sum(costs.growth[:start]) + cheapest[start])]
    while next_start[starts[-1]] < periods:
        starts.append(next_start[starts[-1]])
    return starts
