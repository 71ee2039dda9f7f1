"""A Lagrangian bound: with prices on all that ties items together, each item is planned alone.

The paths take over a part of each setup and holding cost. They know the BOM and the items know the rest,
so each part moves to the side that would otherwise use more of what it pays for.
"""

from math import inf

from lotplanner.optimizer.compiled.item_lots import cheapest_route, choose_lots
from lotplanner.optimizer.compiled.jit import compiled, entry_point
from lotplanner.optimizer.compiled.market import Market
from lotplanner.optimizer.compiled.paths import Paths, choose_slots, move_shares
from lotplanner.optimizer.compiled.records import NONE, Records, Shop

_MEMORY, _LONG_MEMORY = 0.9, 0.995
_DRIFT_WEIGHT = 10.0
_HARD = 1e-12


@entry_point
def adjust_prices(
    shop: Shop, market: Market, paths: Paths, step: float, softness: float, rounds: int
) -> float:
    """Returns the last bound, less the undecided cost. Without a step, only the paths' shares move."""
    bound = 0.0
    for rounds_left in range(rounds - 1, -1, -1):
        choose_slots(paths, market.holding, paths.trial, softness)
        move_shares(paths, market.budget, softness)
        if rounds_left and not step:
            continue
        bound = _choose_family_setups(shop, market)
        if not rounds_left:
            bound += choose_slots(paths, market.holding, paths.share, _HARD)
        for item in range(len(shop.items)):
            _price_lots(shop, market, paths, item)
            bound += choose_lots(shop, market, item)
            bound += _reprice_item(shop, market, item, step)
            _split_costs(market, paths, item, step)
        bound += _reprice_hours(shop, market, step)
    return bound


@compiled
def _price_lots(shop: Shop, market: Market, paths: Paths, item: int) -> None:
    facts, periods = shop.items[item], shop.terms.shape[1]
    worth = 0.0
    for period in range(periods - 1, -1, -1):
        terms, costs = shop.terms[item, period], market.scratch[period]
        worth += market.holding[item, period].value
        if period + facts.lead_time < periods:
            worth += market.stock[item, period + facts.lead_time].value
        for link in range(facts.components, facts.components_end):
            worth -= shop.components[link].quantity * market.stock[shop.components[link].item, period].value
        costs.unit = terms.carrying_cost - worth
        costs.setup = terms.setup_cost - paths.outcomes[item, period].paid
        _price_routes(shop, market, item, period)


@compiled
def _split_costs(market: Market, paths: Paths, item: int, step: float) -> None:
    for period in range(market.choices.shape[1]):
        choice, outcome = market.choices[item, period], paths.outcomes[item, period]
        _move_price(market.budget, item, period, outcome.setup - choice.setup, step)
        _move_price(market.holding, item, period, paths.due[item, period] + outcome.ahead - choice.made, step)


@compiled
def _price_routes(shop: Shop, market: Market, item: int, period: int) -> None:
    facts, unit, setup = shop.items[item], inf, inf
    for number in range(facts.routes_end - facts.routes):
        route, premium = shop.routes[facts.routes + number], market.premiums[number, period]
        premium.unit, premium.setup = route.extra_unit_cost, route.extra_setup_cost
        if route.family != NONE:
            premium.setup += market.family[item, period].value
        for index in range(route.steps, route.steps_end):
            step = shop.steps[index]
            premium.unit += step.run_time * market.hours[step.resource, period].value
            premium.setup += step.setup_time * market.hours[step.resource, period].value
        unit, setup = min(unit, premium.unit), min(setup, premium.setup)
    for number in range(facts.routes_end - facts.routes):
        market.premiums[number, period].unit -= unit
        market.premiums[number, period].setup -= setup
    market.scratch[period].unit += unit
    market.scratch[period].setup += setup


@compiled
def _choose_family_setups(shop: Shop, market: Market) -> float:
    """A family is set up where its members' prices pay for that. Returns the cost, less those."""
    total = 0.0
    for number in range(len(shop.families)):
        family = shop.families[number]
        for period in range(shop.terms.shape[1]):
            cost = family.setup_cost
            if family.setup_time:
                cost += family.setup_time * market.hours[family.resource, period].value
            for link in range(family.members, family.members_end):
                cost -= market.family[shop.members[link].item, period].value
            market.family_setups[number, period] = cost < 0
            total += min(cost, 0.0)
            if cost < 0 and family.setup_time:
                market.load[family.resource, period] += family.setup_time
    return total


@compiled
def _reprice_item(shop: Shop, market: Market, item: int, step: float) -> float:
    """Returns the constant that the item's prices add to the bound. Its parents have chosen already."""
    facts, constant, made = shop.items[item], 0.0, 0.0
    for period in range(shop.terms.shape[1]):
        choice = market.choices[item, period]
        made += choice.quantity
        choice.made = made
        missing = choice.required
        constant += market.stock[item, period].value * missing
        for link in range(facts.parents, facts.parents_end):
            missing += shop.parents[link].quantity * market.choices[shop.parents[link].item, period].made
        if period >= facts.lead_time:
            missing -= market.choices[item, period - facts.lead_time].made
        _move_price(market.stock, item, period, missing, step)
        number = cheapest_route(shop, market, item, period, choice.quantity)[1] if facts.has_choice else 0
        route = shop.routes[facts.routes + number]
        if facts.family != NONE:
            excess = choice.setup * (number == 0) - market.family_setups[facts.family, period]
            _move_price(market.family, item, period, excess, step)
        for index in range(route.steps, route.steps_end):
            use = shop.steps[index]
            market.load[use.resource, period] += (
                use.run_time * choice.quantity + use.setup_time * choice.setup
            )
    return constant


@compiled
def _reprice_hours(shop: Shop, market: Market, step: float) -> float:
    constant = 0.0
    for resource in range(len(shop.resources)):
        facts = shop.resources[resource]
        for period in range(shop.terms.shape[1]):
            hours, price = shop.hours[resource, period], market.hours[resource, period].value
            if hours < inf:
                overtime = facts.overtime_limit if price > facts.overtime_cost else 0.0
                constant += facts.overtime_cost * overtime - price * (hours + overtime)
                _move_price(
                    market.hours, resource, period, market.load[resource, period] - hours - overtime, step
                )
            market.load[resource, period] = 0.0
    return constant


@compiled
def _move_price(prices: Records, row: int, period: int, excess: float, step: float) -> None:
    """Where hours are scarce, many prices must climb far together. That shows only in their drift."""
    price = prices[row, period]
    price.slope = _MEMORY * price.slope + (1 - _MEMORY) * excess
    is_free = price.value > 0 if price.slope < 0 else price.value < price.most
    price.drift = _LONG_MEMORY * price.drift + (1 - _LONG_MEMORY) * price.slope * is_free
    rise = step * price.scale * (price.slope + _DRIFT_WEIGHT * price.drift)
    price.value = min(max(price.value + rise, 0.0), price.most)
