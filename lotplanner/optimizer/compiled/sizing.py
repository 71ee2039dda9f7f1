"""From setups to quantities: each lot as late and as small as the rules allow.

Only the periods that a move disturbs are sized again. A backward pass finds the least that must have
been started by each period, a forward pass makes the lots, and the change goes on to the components.
"""

from math import ceil, floor

from lotplanner.model import Flags, Floats
from lotplanner.optimizer.compiled.draft import add_load, chance, dequeue, edit, enqueue, setup_before
from lotplanner.optimizer.compiled.jit import compiled
from lotplanner.optimizer.compiled.shop import LOG_SIZE, NONE, Draft, Shop

# How lots treat a resource's regular hours. Beyond them is overtime, then a high price.
IGNORE_HOURS, NO_NEW_OVERTIME, LEAVE_OVERTIME = 0, 1, 2
_DOES_NOT_FIT = -2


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
                draft.load[step.resource, period] += step.run_time * cell.quantity + step.setup_time * cell.setup
    draft.cursor[0].hours_mode = NO_NEW_OVERTIME
    for item in range(items):
        _load_targets(shop, draft, item)


@compiled
def _load_targets(shop: Shop, draft: Draft, item: int) -> None:
    facts, periods = shop.items[item], draft.cells.shape[1]
    pending = draft.pending[item]
    pending.can_fall_short = facts.may_be_late
    pending.drop = pending.add = NONE
    for arrival in range(periods):
        cell = draft.cells[item, arrival]
        cell.excused = max(_missing(shop, draft, item, arrival), 0.0)
        cell.shortage_cost = _shortage_cost(shop, draft, item, arrival)
        if cell.excused > 1000 * facts.noise:
            pending.can_fall_short = 1
    carried = 0.0
    for period in range(periods - 1, -1, -1):
        cell = draft.cells[item, period]
        cell.target = max(_need(shop, draft, item, period), carried)
        carried = cell.target - _room(shop, draft, item, period)


@compiled
def settle(shop: Shop, draft: Draft) -> bool:
    """Sizes every queued item, and those below that it disturbs. False if the move breaks a rule."""
    cursor, periods = draft.cursor[0], draft.cells.shape[1]
    while cursor.queued:
        item = dequeue(draft)
        facts, pending = shop.items[item], draft.pending[item]
        entries = 4 + facts.components_end - facts.components + facts.steps_end - facts.steps
        if max(cursor.cells, cursor.loads) + entries * periods > LOG_SIZE:
            return False
        # Before its first lot can arrive, an item has only its stock and receipts.
        for period in range(pending.first, min(pending.last + 1, 0)):
            if _need(shop, draft, item, period) > facts.noise:
                return False
        first = _set_targets(shop, draft, item)
        if first == _DOES_NOT_FIT:
            return False
        last = _make_lots(shop, draft, item, first)
        if last == _DOES_NOT_FIT:
            return False
        if pending.can_fall_short and not _cost_shortages(shop, draft, item, min(first, pending.first), last):
            return False
    return True


@compiled
def _need(shop: Shop, draft: Draft, item: int, period: int) -> float:
    arrival = period + shop.items[item].lead_time
    if arrival >= draft.cells.shape[1]:
        return 0.0
    cell = draft.cells[item, arrival]
    return float(max(cell.required - cell.excused, 0.0))


@compiled
def _is_open(draft: Draft, item: int, period: int) -> bool:
    pending = draft.pending[item]
    return bool(period == pending.add or (draft.cells[item, period].setup and period != pending.drop))


@compiled
def _room(shop: Shop, draft: Draft, item: int, period: int) -> float:
    """The largest lot that the move allows in the period."""
    facts, terms, cell = shop.items[item], shop.terms[item, period], draft.cells[item, period]
    if terms.is_firm:
        return float(cell.quantity)
    if not _is_open(draft, item, period):
        return 0.0
    room: float = terms.largest
    mode = draft.cursor[0].hours_mode
    if mode == IGNORE_HOURS or facts.steps == facts.steps_end:
        return room
    for index in range(facts.steps, facts.steps_end):
        step = shop.steps[index]
        if step.run_time:
            spare = shop.hours[step.resource, period] - draft.load[step.resource, period]
            room = min(room, cell.quantity + (spare - step.setup_time * (1 - cell.setup)) / step.run_time)
    if facts.multiple and room < terms.largest:
        room = floor(room / facts.multiple + 1e-7) * facts.multiple
    if room < facts.smallest:
        room = 0.0
    return room if mode == LEAVE_OVERTIME else float(max(room, cell.quantity))


@compiled
def _set_targets(shop: Shop, draft: Draft, item: int) -> int:
    """The backward pass. Returns the first period whose lot may change."""
    pending, noise = draft.pending[item], shop.items[item].noise
    last, carried = pending.last, 0.0
    if last + 1 < draft.cells.shape[1] and last >= 0:
        carried = draft.cells[item, last + 1].target - _room(shop, draft, item, last + 1)
    for period in range(last, -1, -1):
        target = max(_need(shop, draft, item, period), carried)
        if abs(target - draft.cells[item, period].target) > noise:
            edit(draft, item, period).target = target
        elif period < pending.first:
            return int(period + 1)
        carried = target - _room(shop, draft, item, period)
    return _DOES_NOT_FIT if carried > 10 * noise else 0


@compiled
def _make_lots(shop: Shop, draft: Draft, item: int, first: int) -> int:
    """The forward pass. Returns the last period that it looked at."""
    facts, pending, cursor = shop.items[item], draft.pending[item], draft.cursor[0]
    periods = draft.cells.shape[1]
    growth_before = _growth(shop, draft, item)
    made = draft.cells[item, first - 1].made if first else 0.0
    changed_from, changed_to, grown, shrunk, largest_growth = NONE, NONE, NONE, NONE, 0.0
    period = first
    for period in range(first, periods):
        cell, terms = draft.cells[item, period], shop.terms[item, period]
        quantity = cell.quantity if terms.is_firm else _lot_for(shop, item, cell.target - made)
        made += quantity
        if quantity > terms.largest + 10 * facts.noise or made < cell.target - 10 * facts.noise:
            return _DOES_NOT_FIT
        pays_empty = terms.setup_cost < 0 and not facts.smallest
        setup = quantity > 0 or (pays_empty and _is_open(draft, item, period))
        more, more_made = quantity - cell.quantity, made - cell.made
        if setup != cell.setup or abs(more) > facts.noise:
            if draft.reach[period] == period:
                return _DOES_NOT_FIT
            if more > largest_growth:
                grown, largest_growth = period, more
            if cell.setup and not setup:
                shrunk = period
            _change_lot(shop, draft, item, period, setup, quantity)
        if abs(more_made) > facts.noise:
            # Another thread counts on the stock that it was handed.
            if period + facts.lead_time + 1 >= draft.reach[period]:
                return _DOES_NOT_FIT
            edit(draft, item, period).made = made
            for link in range(facts.components, facts.components_end):
                component = shop.components[link]
                edit(draft, component.item, period).required += component.quantity * more_made
            changed_from, changed_to = period if changed_from == NONE else changed_from, period
        elif period > pending.last:
            break
    cursor.cost += _growth(shop, draft, item) - growth_before
    if changed_from != NONE:
        _pass_down(shop, draft, item, changed_from, changed_to, grown, shrunk)
    return period


@compiled
def _lot_for(shop: Shop, item: int, lacking: float) -> float:
    facts = shop.items[item]
    if lacking <= 10 * facts.noise:
        return 0.0
    if facts.multiple:
        lacking = ceil((lacking - 10 * facts.noise) / facts.multiple) * facts.multiple
    return float(max(lacking, facts.smallest))


@compiled
def _growth(shop: Shop, draft: Draft, item: int) -> float:
    if not shop.items[item].has_growth:
        return 0.0
    last_setup = setup_before(draft, item, draft.cells.shape[1])
    return 0.0 if last_setup == NONE else float(shop.details[item, last_setup].growth_so_far)


@compiled
def _change_lot(shop: Shop, draft: Draft, item: int, period: int, setup: bool, quantity: float) -> None:
    facts, terms, cursor = shop.items[item], shop.terms[item, period], draft.cursor[0]
    cell = edit(draft, item, period)
    more, more_setups = quantity - cell.quantity, setup - cell.setup
    cell.quantity, cell.setup = quantity, setup
    cursor.cost += terms.carrying_cost * more + terms.setup_cost * more_setups
    for index in range(facts.steps, facts.steps_end):
        step = shop.steps[index]
        hours = step.run_time * more + step.setup_time * more_setups
        over = draft.load[step.resource, period] - shop.hours[step.resource, period]
        add_load(draft, step.resource, period, hours)
        if max(over, over + hours) > -1e-6:
            cursor.cost += _overtime_cost(shop, step.resource, over + hours)
            cursor.cost -= _overtime_cost(shop, step.resource, over)
            if cursor.crowded_resource == NONE or (hours > 0 and over + hours > 1e-6):
                cursor.crowded_resource, cursor.crowded_period = step.resource, period


@compiled
def _overtime_cost(shop: Shop, resource: int, over: float) -> float:
    facts = shop.resources[resource]
    overload = over - facts.overtime_limit
    # The first hour counts extra, so that a slight overload is not worth keeping.
    penalty = facts.overload_price * (overload + min(20 * overload, 1.0)) if overload > 1e-7 else 0.0
    return float(facts.overtime_cost * max(over, 0.0) + penalty)


@compiled
def _pass_down(shop: Shop, draft: Draft, item: int, first: int, last: int, grown: int, shrunk: int) -> None:
    """Queues the components, which may follow the lot that grew most and the lot that went."""
    facts, following = shop.items[item], draft.cursor[0].following
    for link in range(facts.components, facts.components_end):
        component = shop.components[link].item
        lead = shop.items[component].lead_time
        pending = enqueue(draft, component, first - lead, last - lead)
        had_lot = shrunk >= lead and draft.cells[component, shrunk - lead].setup
        if had_lot and (_is_unused(shop, draft, component, shrunk) or chance(draft) < following / 2):
            pending.drop = shrunk - lead
            pending.first, pending.last = min(pending.first, pending.drop), max(pending.last, pending.drop)
        if grown >= lead and chance(draft) < following:
            pending.add = grown - lead
            pending.first, pending.last = min(pending.first, pending.add), max(pending.last, pending.add)


@compiled
def _is_unused(shop: Shop, draft: Draft, item: int, arrival: int) -> bool:
    before = draft.cells[item, arrival - 1].required if arrival else 0.0
    return bool(draft.cells[item, arrival].required - before <= 10 * shop.items[item].noise)


@compiled
def _missing(shop: Shop, draft: Draft, item: int, arrival: int) -> float:
    """How far net stock is below safety stock."""
    start = arrival - shop.items[item].lead_time
    return float(draft.cells[item, arrival].required - (draft.cells[item, start].made if start >= 0 else 0.0))


@compiled
def _backlog(shop: Shop, draft: Draft, item: int, arrival: int) -> float:
    if arrival < 0:
        return 0.0
    return float(max(_missing(shop, draft, item, arrival) - shop.items[item].safety_stock, 0.0))


@compiled
def _shortage_cost(shop: Shop, draft: Draft, item: int, arrival: int) -> float:
    """What the lots' carrying cost leaves out: backlog is not negative stock, and has its own price."""
    facts, missing = shop.items[item], _missing(shop, draft, item, arrival)
    if missing <= 10 * facts.noise:
        return 0.0
    backlog = _backlog(shop, draft, item, arrival)
    cost = (shop.details[item, arrival].holding_cost + facts.late_cost) * backlog
    if not facts.may_be_late or arrival == draft.cells.shape[1] - 1:
        cost += facts.shortage_price * (missing + 100 * backlog)
    return float(cost)


@compiled
def _cost_shortages(shop: Shop, draft: Draft, item: int, first: int, last: int) -> bool:
    """False if a parent uses what is not there."""
    facts = shop.items[item]
    end = min(last + facts.lead_time + 2, draft.cells.shape[1])
    for arrival in range(first + facts.lead_time, end):
        new_backlog = _backlog(shop, draft, item, arrival) - _backlog(shop, draft, item, arrival - 1)
        if new_backlog > shop.details[item, arrival].demand + 1000 * facts.noise:
            return False
        cost = _shortage_cost(shop, draft, item, arrival)
        if cost != draft.cells[item, arrival].shortage_cost:
            cell = edit(draft, item, arrival)
            draft.cursor[0].cost += cost - cell.shortage_cost
            cell.shortage_cost = cost
    return True
