"""Backlogs and dips below safety stock in a draft."""

from lotplanner.optimizer.compiled.draft import edit
from lotplanner.optimizer.compiled.jit import compiled
from lotplanner.optimizer.compiled.records import Draft, Shop


@compiled
def missing_at(shop: Shop, draft: Draft, item: int, arrival: int) -> float:
    """How far net stock is below safety stock."""
    start = arrival - shop.items[item].lead_time
    return float(draft.cells[item, arrival].required - (draft.cells[item, start].made if start >= 0 else 0.0))


@compiled
def _backlog(shop: Shop, draft: Draft, item: int, arrival: int) -> float:
    if arrival < 0:
        return 0.0
    missing = missing_at(shop, draft, item, arrival)
    return float(max(missing - shop.details[item, arrival].safety_stock, 0.0))


@compiled
def shortage_cost(shop: Shop, draft: Draft, item: int, arrival: int) -> float:
    """What the lots' carrying cost leaves out: backlog is not negative stock, and has its own price."""
    facts, missing = shop.items[item], missing_at(shop, draft, item, arrival)
    if missing <= 10 * facts.noise:
        return 0.0
    backlog = _backlog(shop, draft, item, arrival)
    cost = (shop.details[item, arrival].holding_cost + facts.late_cost) * backlog
    if not facts.may_be_late or arrival == draft.cells.shape[1] - 1:
        cost += facts.shortage_price * (missing + 100 * backlog)
    return float(cost)


@compiled
def cost_shortages(shop: Shop, draft: Draft, item: int, first: int, last: int) -> bool:
    """False if a parent uses what is not there."""
    facts = shop.items[item]
    end = min(last + facts.lead_time + 2, draft.cells.shape[1])
    for arrival in range(first + facts.lead_time, end):
        new_backlog = _backlog(shop, draft, item, arrival) - _backlog(shop, draft, item, arrival - 1)
        if new_backlog > shop.details[item, arrival].demand + 10 * facts.noise:
            return False
        cost = shortage_cost(shop, draft, item, arrival)
        if cost != draft.cells[item, arrival].shortage_cost:
            cell = edit(draft, item, arrival)
            draft.cursor[0].cost += cost - cell.shortage_cost
            cell.shortage_cost = cost
    return True
