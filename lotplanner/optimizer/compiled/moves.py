"""Simulated annealing on the setups: the moves, and the loop that accepts or undoes them."""

from math import floor, log

from lotplanner.model import Flags, Floats
from lotplanner.optimizer.compiled.draft import (
    begin_move,
    chance,
    edit,
    enqueue,
    pick,
    setup_after,
    setup_before,
    undo_move,
)
from lotplanner.optimizer.compiled.jit import compiled, entry_point
from lotplanner.optimizer.compiled.shop import NONE, Draft, Shop
from lotplanner.optimizer.compiled.sizing import (
    IGNORE_HOURS,
    LEAVE_OVERTIME,
    NO_NEW_OVERTIME,
    load_plan,
    settle,
)

_MOVES_IN_A_ROW = 16  # on one item, while its cells are in the processor's cache


@entry_point
def anneal(shop: Shop, draft: Draft, setup: Flags, quantity: Floats, heat: float, moves: int) -> float:
    """Tries `moves` moves on the plan, in place, within the draft's reach. Returns the change in cost."""
    load_plan(shop, draft, setup, quantity)
    items, periods = quantity.shape
    item, change = pick(draft, 0, items), 0.0
    for move in range(moves):
        if move % _MOVES_IN_A_ROW == 0:
            item = (item + 1) % items
        period = pick(draft, 0, periods)
        while draft.reach[period] == period:
            period = pick(draft, 0, periods)
        begin_move(draft)
        acceptable = -heat * shop.items[item].temperature * log(1.0 - chance(draft))
        if _move(shop, draft, item, period, acceptable):
            change += draft.cursor[0].cost
        else:
            undo_move(draft)
    for item in range(items):
        for period in range(periods):
            setup[item, period] = draft.cells[item, period].setup
            quantity[item, period] = draft.cells[item, period].quantity
    return change


@compiled
def _move(shop: Shop, draft: Draft, item: int, period: int, acceptable: float) -> bool:
    """One change, and sometimes more that may make up for it."""
    cursor = draft.cursor[0]
    cursor.hours_mode = IGNORE_HOURS if chance(draft) < 0.5 else NO_NEW_OVERTIME
    for _ in range(3):
        cursor.following = 1.0 if chance(draft) < 0.5 else chance(draft)
        _propose(shop, draft, item, period)
        if not settle(shop, draft):
            return False
        if cursor.cost <= acceptable:
            return True
        if cursor.crowded_resource != NONE and chance(draft) < 0.7:
            period = cursor.crowded_period
            item = _rival(shop, draft, item)
            cursor.hours_mode = LEAVE_OVERTIME
        elif chance(draft) < 0.2:
            period = setup_after(draft, item, period) if chance(draft) < 0.5 else setup_before(draft, item, period)
        else:
            return False
        if item == NONE or not 0 <= period < draft.cells.shape[1]:
            return False
    return False


@compiled
def _rival(shop: Shop, draft: Draft, item: int) -> int:
    """Another item with a lot on the resource that the move has crowded or relieved."""
    cursor = draft.cursor[0]
    resource = shop.resources[cursor.crowded_resource]
    for _ in range(6):
        rival: int = shop.users[pick(draft, resource.steps, resource.steps_end)].item
        if rival != item and draft.cells[rival, cursor.crowded_period].setup:
            return rival
    return NONE


@compiled
def _propose(shop: Shop, draft: Draft, item: int, period: int) -> None:
    """Queues a setup added, dropped or shifted, or lots sized again with the setups as they are."""
    facts, periods = shop.items[item], draft.cells.shape[1]
    before, after = setup_before(draft, item, period), setup_after(draft, item, period)
    drop = add = NONE
    kind = chance(draft)
    is_flexible = facts.steps < facts.steps_end or draft.pending[item].can_fall_short
    if chance(draft) < (0.5 if draft.cursor[0].hours_mode == LEAVE_OVERTIME else 0.15 if is_flexible else 0.01):
        pass
    elif draft.cells[item, period].setup:
        drop = period
        if kind < 0.6:
            add = period + (1 if kind < 0.3 else -1)
    else:
        add = period
        if kind < 0.6:
            drop = before if kind < 0.3 else after
    drop, add = drop if drop < periods else NONE, add if add < periods else NONE
    pending = enqueue(draft, item, period, period)
    _queue_change(draft, item, drop, add)
    if pending.can_fall_short:
        _excuse(shop, draft, item, period)
    elif drop != NONE and chance(draft) < 0.2:
        _take_parents_along(shop, draft, item, drop, add)


@compiled
def _queue_change(draft: Draft, item: int, drop: int, add: int) -> None:
    if drop != NONE:
        enqueue(draft, item, drop, drop).drop = drop
    if add != NONE:
        enqueue(draft, item, add, add).add = add


@compiled
def _take_parents_along(shop: Shop, draft: Draft, item: int, drop: int, add: int) -> None:
    """A shared component's lot can only move if the lots that it feeds move with it."""
    facts, periods = shop.items[item], draft.cells.shape[1]
    if max(drop, add) + facts.lead_time >= periods:
        return
    drop, add = drop + facts.lead_time, NONE if add == NONE else add + facts.lead_time
    for link in range(facts.parents, facts.parents_end):
        parent = shop.parents[link].item
        if draft.cells[parent, drop].setup:
            _queue_change(draft, parent, drop, add)


@compiled
def _excuse(shop: Shop, draft: Draft, item: int, period: int) -> None:
    """Chooses afresh how much may be late between the setups around the period."""
    pending, periods = draft.pending[item], draft.cells.shape[1]
    is_resize = pending.drop == NONE and pending.add == NONE
    if not is_resize and chance(draft) < 0.2:
        return
    start = setup_before(draft, item, period + 1 if is_resize else pending.first)
    end = setup_after(draft, item, pending.last)
    pending.first, pending.last = max(start, 0), min(end, periods - 1)
    for period in range(start + 1, end + 1):
        if period in (end, pending.add) or (draft.cells[item, period].setup and period != pending.drop):
            _excuse_between(shop, draft, item, start, period, is_resize)
            start = period


@compiled
def _excuse_between(shop: Shop, draft: Draft, item: int, start: int, end: int, at_random: bool) -> None:
    """Picks the total to have made with the lot at `start`; the rest waits for the lot at `end`."""
    facts, periods = shop.items[item], draft.cells.shape[1]
    first, last = max(start, 0) + facts.lead_time, min(end + facts.lead_time, periods) - 1
    if first > last:
        return
    made = 0.0
    if start != NONE:
        holding = shop.details[item, first].holding_cost
        worth_holding = facts.late_cost / (facts.late_cost + holding + 1e-12) if facts.may_be_late else 1.0
        on_time = chance(draft) if at_random else worth_holding
        made = draft.cells[item, min(first + int(on_time * (end - start)), last)].required
        if at_random and chance(draft) < 0.6:
            size = max(facts.multiple, draft.cells[item, start].quantity * 0.3 * chance(draft) ** 2)
            made = draft.cells[item, start].made + (size if chance(draft) < 0.5 else -size)
        if facts.multiple:
            made = floor(made / facts.multiple + (0.5 if at_random else chance(draft))) * facts.multiple
    for arrival in range(first, last + 1):
        cell = edit(draft, item, arrival)
        excused = max(cell.required - made, 0.0)
        is_allowed = facts.may_be_late and arrival < periods - 1
        cell.excused = excused if is_allowed else min(excused, cell.excused)
