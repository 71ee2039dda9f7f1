"""Shows, far sooner than an LP could, that given setups cannot beat a cost.

With a price on each hour, every unit simply takes its cheapest open setup. What that costs, less the worth
of all hours, is a lower bound, and a few steps on the prices mostly lift it past the cost.
"""

from math import inf, sqrt
from typing import NamedTuple

from lotplanner.model import Flags, Floats, Ints
from lotplanner.optimizer.compiled.jit import compiled, entry_point
from lotplanner.optimizer.compiled.records import Records, Shop, record

# unit: the cost of one that must be started by then, with its parts; source: when it is.
DEMAND = record("own unstocked unit due", "source")
# spare: the hours that setups leave. weight: the inverse of the usual hours, squared.
HOURS = record("price spare load slope weight")

_ROUNDS, _MEMORY, _OVERSHOOT = 120, 0.7, 0.005
_NEVER = 1e100


class Sieve(NamedTuple):
    demand: Records  # [item, period], as for Paths
    stock_ends: Ints
    hours: Records  # [resource, period]
    undecided: float  # the holding cost that no decision affects


@entry_point
def rules_out(shop: Shop, sieve: Sieve, is_open: Flags, prices: Floats, cost: float) -> bool:
    """`prices` are those of the hours, to begin with."""
    fixed = sieve.undecided + _pay_setups(shop, sieve, is_open, prices)
    for _ in range(_ROUNDS):
        bound = fixed + _price_units(shop, sieve, is_open) + _value_hours(shop, sieve)
        if bound > cost:
            return True
        _load_hours(shop, sieve)
        _move_prices(shop, sieve, cost * (1 + _OVERSHOOT) - bound)
    return False


@compiled
def _pay_setups(shop: Shop, sieve: Sieve, is_open: Flags, prices: Floats) -> float:
    """An item with a choice of routes is let off its hours and its family."""
    cost = 0.0
    for period in range(is_open.shape[1]):
        for resource in range(len(shop.resources)):
            hours = sieve.hours[resource, period]
            hours.price, hours.spare, hours.slope = (
                prices[resource, period],
                shop.hours[resource, period],
                0.0,
            )
        for item in range(len(shop.items)):
            facts = shop.items[item]
            cost += is_open[item, period] * shop.details[item, period].route_setup_cost
            for index in range(facts.steps, facts.steps if facts.has_choice else facts.steps_end):
                step = shop.steps[index]
                sieve.hours[step.resource, period].spare -= is_open[item, period] * step.setup_time
        for number in range(len(shop.families)):
            family = shop.families[number]
            for link in range(family.members, family.members_end):
                member = shop.members[link].item
                if is_open[member, period] and not shop.items[member].has_choice:
                    cost += family.setup_cost
                    if family.setup_time:
                        sieve.hours[family.resource, period].spare -= family.setup_time
                    break
    return cost


@compiled
def _price_units(shop: Shop, sieve: Sieve, is_open: Flags) -> float:
    periods, total = is_open.shape[1], 0.0
    for item in range(len(shop.items) - 1, -1, -1):
        facts, cells = shop.items[item], sieve.demand[item]
        for period in range(periods):
            cells[period].unit, cells[period].due = shop.terms[item, period].carrying_cost, 0.0
        for index in range(facts.steps, facts.steps if facts.has_choice else facts.steps_end):
            step = shop.steps[index]
            for period in range(periods):
                cells[period].unit += step.run_time * sieve.hours[step.resource, period].price
        for index in range(facts.components, facts.components_end):
            link = shop.components[index]
            parts, lead = sieve.demand[link.item], shop.items[link.item].lead_time
            for period in range(lead, periods):
                wanted = max(period - lead, sieve.stock_ends[link.item])
                cells[period].unit += link.quantity * parts[period - lead].unstocked * parts[wanted].unit
        least, source = _NEVER, 0
        for period in range(periods):
            if is_open[item, period] and cells[period].unit < least:
                least, source = cells[period].unit, period
            cells[period].unit, cells[period].source = least, source
        total += _price_own_demand(shop, sieve, item)
    return total


@compiled
def _price_own_demand(shop: Shop, sieve: Sieve, item: int) -> float:
    facts, cells = shop.items[item], sieve.demand[item]
    total, least, wanted = 0.0, inf, 0
    for period in range(len(cells) - facts.lead_time - 1, -1, -1):
        least += facts.late_cost + shop.details[item, period + facts.lead_time].holding_cost
        if cells[period].unit <= least or not facts.may_be_late:
            least, wanted = cells[period].unit, period
        quantity = cells[period].own * cells[period].unstocked
        total += quantity * least
        cells[wanted].due += quantity
    return total


@compiled
def _value_hours(shop: Shop, sieve: Sieve) -> float:
    """Also begins their loads, at minus what there is."""
    total = 0.0
    for resource in range(len(shop.resources)):
        facts = shop.resources[resource]
        for period in range(shop.hours.shape[1]):
            hours = sieve.hours[resource, period]
            overtime = facts.overtime_limit if hours.price > facts.overtime_cost else 0.0
            hours.load = -hours.spare - overtime
            if hours.price:
                total += facts.overtime_cost * overtime + hours.price * hours.load
    return total


@compiled
def _load_hours(shop: Shop, sieve: Sieve) -> None:
    for item in range(len(shop.items)):
        facts, cells = shop.items[item], sieve.demand[item]
        for period in range(len(cells)):
            quantity, start = cells[period].due, cells[period].source
            if not quantity:
                continue
            for index in range(facts.steps, facts.steps if facts.has_choice else facts.steps_end):
                sieve.hours[shop.steps[index].resource, start].load += shop.steps[index].run_time * quantity
            for index in range(facts.components, facts.components_end):
                link = shop.components[index]
                parts, due = sieve.demand[link.item], start - shop.items[link.item].lead_time
                if due >= 0:
                    wanted = max(due, sieve.stock_ends[link.item])
                    parts[wanted].due += link.quantity * quantity * parts[due].unstocked


@compiled
def _move_prices(shop: Shop, sieve: Sieve, rise: float) -> None:
    """As far as would raise the bound by that much, if it kept its slope."""
    slopes, excesses = 1e-30, 1e-30
    for resource in range(len(shop.resources)):
        for period in range(shop.hours.shape[1]):
            hours = sieve.hours[resource, period]
            floor = -inf if hours.price else 0.0
            excess = max(hours.load, floor)
            hours.slope = max(_MEMORY * hours.slope + (1 - _MEMORY) * excess, floor)
            slopes += hours.weight * hours.slope**2
            excesses += hours.weight * excess**2
    step = rise / sqrt(slopes * excesses)
    for resource in range(len(shop.resources)):
        for period in range(shop.hours.shape[1]):
            hours = sieve.hours[resource, period]
            hours.price = max(hours.price + step * hours.weight * hours.slope, 0.0)
