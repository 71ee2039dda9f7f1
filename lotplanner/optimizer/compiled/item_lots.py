"""One item's cheapest lots at a market's prices, or a little less than they would cost."""

from math import inf

from lotplanner.optimizer.compiled.jit import compiled, subroutine
from lotplanner.optimizer.compiled.market import MOST_LABELS, Market
from lotplanner.optimizer.compiled.records import NONE, Records, Shop

# Labels that leave one period's use merge if they differ by this share of it. It grows with the square.
_GRAIN = 0.003


@subroutine
def choose_lots(shop: Shop, market: Market, item: int) -> float:
    """Returns their cost. Capacities are looked at only if the best lots without them do not fit."""
    periods, scratch, choices = shop.terms.shape[1], market.scratch, market.choices
    best, last_lot, last_setup = _cheapest_ending(shop, market, item)
    for period in range(periods):
        choices[item, period].quantity = 0.0
        choices[item, period].setup = period == last_setup or (
            period < last_setup and scratch[period].setup < 0
        )
    end, start, fits = periods, last_lot, True
    while start != NONE:
        choices[item, start].quantity = choices[item, end - 1].need - _need_before(market, item, start)
        choices[item, start].setup = 1.0
        fits &= choices[item, start].quantity <= shop.terms[item, start].largest * (1 + 1e-9)
        fits &= choices[item, end - 1].need <= choices[item, start].need + choices[item, start].most_ahead
        end, start = start, scratch[start].source
    if not fits:
        best = _fit_into_capacities(shop, market, item, best)
    return best + _make_surplus(shop, market, item)


@compiled
def _make_surplus(shop: Shop, market: Market, item: int) -> float:
    """Where a unit pays for itself."""
    least, bargain = 0.0, NONE
    for period in range(shop.terms.shape[1]):
        if shop.terms[item, period].largest and market.scratch[period].unit < least:
            least, bargain = market.scratch[period].unit, period
    if bargain != NONE:
        market.choices[item, bargain].quantity += market.felt_surplus[item]
    return float(least * market.surplus[item])


@compiled
def cheapest_route(shop: Shop, market: Market, item: int, period: int, lot: float) -> tuple[float, int]:
    """Its premium and its number. With hours at a price, a split lot is never cheaper."""
    facts, least, cheapest = shop.items[item], inf, 0
    for number in range(facts.routes_end - facts.routes):
        premium = market.premiums[number, period].setup + market.premiums[number, period].unit * lot
        if premium < least:
            least, cheapest = premium, number
    return least, cheapest


@compiled
def _need_before(market: Market, item: int, period: int) -> float:
    return float(market.choices[item, period - 1].need) if period else 0.0


@compiled
def _cheapest_ending(shop: Shop, market: Market, item: int) -> tuple[float, int, int]:
    """Wagner–Whitin. Returns the least cost, with the periods of its last lot and its last setup."""
    periods, scratch = shop.terms.shape[1], market.scratch
    total = market.choices[item, periods - 1].need
    open_cost, open_lot = (inf if total else 0.0), NONE
    best, last_lot, last_setup = open_cost, NONE, NONE
    rebates, earliest = 0.0, 0
    for period in range(periods):
        here, need = scratch[period], _need_before(market, item, period)
        here.cheapest, here.source = (inf if need else 0.0), NONE
        for start in range(earliest, period if need else 0):
            cost = _cost_up_to(shop, market, item, start, need)
            if cost < here.cheapest:
                here.cheapest, here.source = cost, start
        # A lot that is no cheaper a unit than a better one, and dearer so far, never catches up.
        is_linear = not shop.items[item].has_choice
        while is_linear and earliest < here.source and scratch[earliest].unit >= scratch[here.source].unit:
            earliest += 1
        rebates += min(here.setup, 0.0)
        ending = rebates + shop.details[item, period].growth_so_far
        if open_cost + ending + max(here.setup, 0.0) < best:
            best, last_lot, last_setup = open_cost + ending + max(here.setup, 0.0), open_lot, period
        cost = _cost_up_to(shop, market, item, period, total)
        if cost < open_cost:
            open_cost, open_lot = cost, period
            if cost + ending < best:
                best, last_lot, last_setup = cost + ending, period, period
    return best, last_lot, last_setup


@compiled
def _cost_up_to(shop: Shop, market: Market, item: int, start: int, need: float) -> float:
    if not shop.terms[item, start].largest:
        return inf
    costs, lot = market.scratch[start], need - _need_before(market, item, start)
    premium = cheapest_route(shop, market, item, start, lot)[0] if shop.items[item].has_choice else 0.0
    return float(costs.cheapest + max(costs.setup, 0.0) + costs.unit * lot + premium)


@subroutine
def _fit_into_capacities(shop: Shop, market: Market, item: int, without: float) -> float:
    """Replaces the choices if these cost more. Going back in time, each lot takes all that it can.

    That is best only if waiting never makes a unit dearer, so a unit pays the lowest price so far.
    """
    periods, scratch, labels = shop.terms.shape[1], market.scratch, market.labels
    noise, thrifty = 1e-5 + 1e-8 * market.choices[item, periods - 1].need, 0
    for period in range(periods):
        thrifty = period if scratch[period].unit <= scratch[thrifty].unit else thrifty
        scratch[period].thrifty = thrifty
        scratch[period].room = noise + (market.choices[item, period - 1].most_ahead if period else 0.0)
    labels[periods, 0].left = labels[periods, 0].cost = 0.0
    count = 1
    for period in range(periods - 1, -1, -1):
        count = _step_back(shop, market, item, period, count)
    # The last label has no setup at all, and the one before it is the cheapest of the rest.
    number = count - 2
    if number < 0 or labels[0, number].cost <= without or labels[0, count - 1].left <= scratch[0].room:
        return without
    cost: float = labels[0, number].cost
    for period in range(periods):
        label, choice = labels[period, number], market.choices[item, period]
        choice.quantity, choice.setup, number = 0.0, label.setup, label.source
        market.choices[item, scratch[period].thrifty].quantity += label.lot
        market.choices[item, scratch[max(period - 1, 0)].thrifty].quantity += label.waived
    return cost


@compiled
def _step_back(shop: Shop, market: Market, item: int, period: int, count: int) -> int:
    """Labels rise in what they leave and fall in cost, with what they leave paid at the next lowest price."""
    costs, later, labels = market.scratch[period], market.labels[period + 1], market.labels[period]
    due = market.choices[item, period].need - _need_before(market, item, period)
    unit, largest = market.scratch[costs.thrifty].unit, shop.terms[item, period].largest
    waiting = market.scratch[market.scratch[max(period - 1, 0)].thrifty].unit - unit
    grain = _GRAIN / (market.choices[item, -1].need / len(market.scratch))
    kept, idle, busy, never = 0, 0, 0, count - 1
    while idle < never or busy < count:
        left = max(later[busy].left + due - largest, 0.0) if busy < count else inf
        sets_up = idle == never or left <= later[idle].left + due
        if sets_up:
            source, busy = busy, busy + 1
            cost = later[source].cost + costs.setup
            cost += shop.details[item, period].growth_so_far if source == never else 0.0
        else:
            source, idle = idle, idle + 1
            left, cost = later[source].left + due, later[source].cost
        if left > costs.room:
            break
        cost += unit * due + waiting * left
        if kept and cost >= labels[kept - 1].cost:
            continue
        # Merged, two labels are at least as good as either.
        if not kept or (left > labels[kept - 1].left + grain * left * left and kept < MOST_LABELS - 1):
            labels[kept].left, kept = left, kept + 1
        _note(labels, kept - 1, cost, source, sets_up, later[source].left + due - left)
        labels[kept - 1].waived = left - labels[kept - 1].left
    labels[kept].left, labels[kept].waived = later[never].left + due, 0.0
    _note(labels, kept, later[never].cost + unit * due + waiting * labels[kept].left, never, False, 0.0)
    return kept + 1


@compiled
def _note(labels: Records, number: int, cost: float, source: int, setup: bool, lot: float) -> None:
    label = labels[number]
    label.cost, label.source, label.setup, label.lot = cost, source, setup, lot
