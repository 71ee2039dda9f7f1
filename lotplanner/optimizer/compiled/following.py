"""How a component answers a change in its parent's lots."""

from math import inf

from lotplanner.optimizer.compiled.draft import chance
from lotplanner.optimizer.compiled.jit import compiled
from lotplanner.optimizer.compiled.shop import NONE, Draft, Shop
from lotplanner.optimizer.compiled.sizing import IGNORE_HOURS, carried_into, need_by, overtime_cost, room_in

# An option is a sum of these.
_DROP, _ADD, _MIND_HOURS = 1, 2, 4


@compiled
def follow(shop: Shop, draft: Draft, item: int) -> None:
    """Chooses whether to add and drop a setup as the parent did, and whether to use overtime."""
    facts, pending = shop.items[item], draft.pending[item]
    possible = _DROP * (pending.gone != NONE) + _ADD * (pending.grown != NONE)
    possible += _MIND_HOURS * (facts.steps < facts.steps_end)
    # The estimate cannot see what the items below might gain by following too.
    bonus = draft.cursor[0].eagerness * facts.worth_below
    least, best = inf, 0
    for option in range(possible + 1 if possible else 0):
        if option & ~possible:
            continue
        _take(draft, item, option)
        cost = _estimate(shop, draft, item)
        if option & (_DROP | _ADD):
            cost -= bonus * chance(draft)
        if cost < least:
            least, best = cost, option
    _take(draft, item, best)


@compiled
def _take(draft: Draft, item: int, option: int) -> None:
    pending = draft.pending[item]
    pending.drop = pending.gone if option & _DROP else NONE
    pending.add = pending.grown if option & _ADD else NONE
    pending.hours_mode = draft.cursor[0].hours_mode if option & _MIND_HOURS else IGNORE_HOURS


@compiled
def _estimate(shop: Shop, draft: Draft, item: int) -> float:
    """The item's own change in cost, from a backward pass that changes nothing and ignores lot rules."""
    facts, pending = shop.items[item], draft.pending[item]
    cost, target = (
        0.0,
        max(need_by(shop, draft, item, pending.last), carried_into(shop, draft, item, pending.last)),
    )
    for period in range(pending.last, -1, -1):
        cell, terms = draft.cells[item, period], shop.terms[item, period]
        if period < pending.first and abs(target - cell.target) <= facts.noise:
            return cost
        before = max(
            need_by(shop, draft, item, period - 1) if period else 0.0,
            target - room_in(shop, draft, item, period),
        )
        more_setups = (target - before > facts.noise) - cell.setup
        cost += (target - cell.target) * terms.holding_cost + more_setups * terms.setup_cost
        for index in range(facts.steps, facts.steps_end):
            step = shop.steps[index]
            hours = step.run_time * (target - before - cell.quantity) + step.setup_time * more_setups
            over = draft.load[step.resource, period] - shop.hours[step.resource, period]
            cost += overtime_cost(shop, step.resource, over + hours) - overtime_cost(
                shop, step.resource, over
            )
        target = before
    return inf if target > 10 * facts.noise else cost


@compiled
def hope_left(shop: Shop, draft: Draft) -> float:
    """What the queued items might still save; a move that needs more is given up early."""
    hope = 0.0
    for place in range(draft.cursor[0].queued):
        facts, pending = shop.items[draft.queue[place]], draft.pending[draft.queue[place]]
        if facts.loads_resources:
            return inf
        may_drop = pending.gone != NONE or pending.drop != NONE
        hope += pending.relief + (facts.setup_worth + facts.worth_below) * (1.0 if may_drop else 0.1)
    return hope
