"""Takes a plan into a draft, and carries a move down the BOM."""

from lotplanner.model import Flags, Floats
from lotplanner.optimizer.compiled.draft import dequeue
from lotplanner.optimizer.compiled.following import follow, hope_left
from lotplanner.optimizer.compiled.jit import compiled
from lotplanner.optimizer.compiled.shop import LOG_SIZE, NONE, Draft, Shop
from lotplanner.optimizer.compiled.shortfalls import cost_shortages, missing_at, shortage_cost
from lotplanner.optimizer.compiled.sizing import (
    DOES_NOT_FIT,
    NO_NEW_OVERTIME,
    make_lots,
    need_by,
    room_in,
    set_targets,
)


@compiled
def load_plan(shop: Shop, draft: Draft, setup: Flags, quantity: Floats) -> None:
    """Takes any plan as it is. What it falls short by is excused, but no more."""
    items, periods = quantity.shape
    for resource in range(len(draft.load)):
        for period in range(periods):
            draft.load[resource, period] = 0.0
    for item in range(items):
        facts, made = shop.items[item], 0.0
        for period in range(periods):
            cell = draft.cells[item, period]
            made += quantity[item, period]
            cell.setup, cell.quantity, cell.made = setup[item, period], quantity[item, period], made
            cell.required = shop.details[item, period].own_requirement
            for link in range(facts.parents, facts.parents_end):
                parent = shop.parents[link]
                cell.required += parent.quantity * draft.cells[parent.item, period].made
            for index in range(facts.steps, facts.steps_end):
                step = shop.steps[index]
                draft.load[step.resource, period] += (
                    step.run_time * cell.quantity + step.setup_time * cell.setup
                )
    for item in range(items):
        _load_targets(shop, draft, item)


@compiled
def _load_targets(shop: Shop, draft: Draft, item: int) -> None:
    facts, periods = shop.items[item], draft.cells.shape[1]
    pending = draft.pending[item]
    pending.can_fall_short = facts.may_be_late
    pending.drop = pending.add = NONE
    pending.hours_mode = NO_NEW_OVERTIME
    for arrival in range(periods):
        cell = draft.cells[item, arrival]
        cell.excused = max(missing_at(shop, draft, item, arrival), 0.0)
        cell.shortage_cost = shortage_cost(shop, draft, item, arrival)
        if cell.excused > 1000 * facts.noise:
            pending.can_fall_short = 1
    carried = 0.0
    for period in range(periods - 1, -1, -1):
        cell = draft.cells[item, period]
        cell.target = max(need_by(shop, draft, item, period), carried)
        carried = cell.target - room_in(shop, draft, item, period)


@compiled
def settle(shop: Shop, draft: Draft) -> bool:
    """Sizes every queued item, and those below that it disturbs. False if the move breaks a rule."""
    cursor, periods = draft.cursor[0], draft.cells.shape[1]
    while cursor.queued:
        item = dequeue(draft)
        cursor.effort += 1
        facts, pending = shop.items[item], draft.pending[item]
        entries = 4 + facts.components_end - facts.components + facts.steps_end - facts.steps
        if max(cursor.cells, cursor.loads) + entries * periods > LOG_SIZE:
            return False
        # Before its first lot can arrive, an item has only its stock and receipts.
        for period in range(pending.first, min(pending.last + 1, 0)):
            if need_by(shop, draft, item, period) > facts.noise:
                return False
        if pending.hours_mode == NONE:
            follow(shop, draft, item)
        first = set_targets(shop, draft, item)
        if first == DOES_NOT_FIT:
            return False
        last = make_lots(shop, draft, item, first)
        if last == DOES_NOT_FIT:
            return False
        if pending.can_fall_short and not cost_shortages(shop, draft, item, min(first, pending.first), last):
            return False
        if cursor.queued and cursor.cost - hope_left(shop, draft) > cursor.acceptable:
            return False
    return True
