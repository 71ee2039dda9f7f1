"""Follows each period's demand down the BOM, and has it pay shares of the setups that it uses.

A node is one path from an item's own demand down to a part, or several merged. Its cells are [slot, period]:
what is due in the period, if it is started `slot` periods earlier. A part's slot is at least its parent's.
The last slot stands for all earlier ones, and pays no share.

Choices are soft: between slots that cost nearly the same, the quantity splits. So the total is smooth in
the shares, and an accelerated gradient method needs only a few hundred rounds.
"""

from typing import NamedTuple

from lotplanner.model import Floats, Ints
from lotplanner.optimizer.compiled.jit import compiled, subroutine
from lotplanner.optimizer.compiled.records import Records, record

# Stock covers what is due before `stock_ends`. `worth` is a setup's cost for a unit of a period's use.
PATH_ITEM = record("worth worth_with_parts", "lead_time slots stock_ends nodes nodes_end")
NODE = record("", "cells cells_end lead_time components components_end parents parents_end")
# ahead: started by the period's end, and due later. paid: the shares in the period's setup, summed.
OUTCOME = record("setup ahead paid")

_MOMENTUM = 0.95
_NEVER = 1e200


class Paths(NamedTuple):
    items: Records
    nodes: Records
    components: Records  # LINK, to nodes
    parents: Records
    # [item, period]
    own: Floats  # due beyond the parents' use; it joins the item's first node
    unstocked: Floats  # the part of what is due that stock leaves to be made
    due: Floats  # all that the item's nodes must have started by then
    outcomes: Records
    soonest: Ints  # [node, period]: the stock lasts until then for what is due in the period
    # [cell]
    quantity: Floats
    share: Floats  # for one unit
    trial: Floats  # the shares, and a step further the way that they are going
    value: Floats  # of a unit that must be started in this slot or an earlier one, with its parts
    flow: Floats  # the part of such a unit that takes this slot, and then the quantity that does
    scratch: Floats  # [3, cells of a node]


@subroutine
def choose_slots(paths: Paths, holding: Records, shares: Floats, softness: float) -> float:
    """From the parts up. Returns the cost in shares, and in holding at these prices; softness lowers it."""
    periods, total = paths.own.shape[1], 0.0
    for item in range(len(paths.items) - 1, -1, -1):
        facts = paths.items[item]
        size = facts.slots * periods
        earliness, cost = paths.scratch[0, :size], paths.scratch[1, :size]
        _price_earliness(holding[item], earliness)
        for number in range(facts.nodes, facts.nodes_end):
            node = paths.nodes[number]
            share, value = shares[node.cells : node.cells + size], paths.value[node.cells : node.cells + size]
            for cell in range(size):
                cost[cell] = earliness[cell] + share[cell]
            for index in range(node.components, node.components_end):
                link = paths.components[index]
                part = paths.nodes[link.item]
                _add(cost[part.lead_time :], link.quantity, paths.value[part.cells :])
            flow = paths.flow[node.cells : node.cells + size]
            _choose(cost, value, flow, periods, softness * facts.worth_with_parts)
            _allow_for_stock(value, paths.unstocked[item], facts.stock_ends, paths.soonest[number])
        for period in range(periods):
            if paths.own[item, period]:
                total += paths.own[item, period] * paths.value[paths.nodes[facts.nodes].cells + period]
            total += holding[item, period].value * paths.due[item, period]
    return total


@compiled
def _price_earliness(holding: Records, earliness: Floats) -> None:
    periods = len(holding)
    _fill(earliness[:periods], 0.0)
    for slot in range(1, len(earliness) // periods):
        row, later = earliness[slot * periods :], earliness[(slot - 1) * periods :]
        row[0] = _NEVER
        for period in range(periods - 1):
            row[period + 1] = later[period] + holding[period].value


@compiled
def _choose(cost: Floats, value: Floats, taken: Floats, periods: int, softness: float) -> None:
    """Each slot against the best of the earlier ones."""
    last, steepness = len(cost) - periods, 0.5 / softness
    for period in range(periods):
        value[last + period], taken[last + period] = cost[last + period], 1.0
    for first in range(last - periods, -1, -periods):
        here, earlier, best, part = cost[first:], value[first + periods :], value[first:], taken[first:]
        for period in range(periods):
            part[period] = min(max(0.5 + (earlier[period] - here[period]) * steepness, 0.0), 1.0)
        for period in range(periods):
            doubt = min(part[period], 1.0 - part[period])
            best[period] = min(here[period], earlier[period]) - softness * doubt * doubt


@compiled
def _allow_for_stock(value: Floats, unstocked: Floats, stock_ends: int, soonest: Ints) -> None:
    """However early a parent is, its part need not be started before `soonest`."""
    periods = len(unstocked)
    for slot in range(len(value) // periods):
        row = value[slot * periods :]
        for period in range(periods):
            row[period] *= unstocked[period]
        for period in range(stock_ends, min(stock_ends + slot, periods)):
            if period - slot < soonest[period]:
                row[period] = value[(slot - 1) * periods + period]


@subroutine
def move_shares(paths: Paths, budgets: Records, softness: float) -> None:
    """After `choose_slots`, from the top down. Shares rise where they are used, within the budgets."""
    for item in range(len(paths.items)):
        facts = paths.items[item]
        for number in range(facts.nodes, facts.nodes_end):
            _take_slots(paths, item, number)
        _estimate_setups(paths, item, budgets[item], softness * facts.worth)
        _settle_shares(paths, item, softness * facts.worth)


@compiled
def _take_slots(paths: Paths, item: int, number: int) -> None:
    facts, node, periods = paths.items[item], paths.nodes[number], paths.own.shape[1]
    arriving, unstocked = paths.scratch[0, : facts.slots * periods], paths.unstocked[item]
    _fill(arriving, 0.0)
    if number == facts.nodes:
        _add(arriving[:periods], 1.0, paths.own[item])
    for index in range(node.parents, node.parents_end):
        link = paths.parents[index]
        parent = paths.nodes[link.item]
        size = parent.cells_end - parent.cells - facts.lead_time
        _add(arriving[:size], link.quantity, paths.flow[parent.cells + facts.lead_time :])
    for slot in range(facts.slots - 1, 0, -1):
        for period in range(facts.stock_ends, min(facts.stock_ends + slot, periods)):
            if period - slot < paths.soonest[number, period]:
                arriving[(slot - 1) * periods + period] += arriving[slot * periods + period]
                arriving[slot * periods + period] = 0.0
    waiting = paths.scratch[1]
    _fill(waiting[:periods], 0.0)
    for first in range(0, len(arriving), periods):
        new, flow = arriving[first:], paths.flow[node.cells + first :]
        for period in range(periods):
            left = waiting[period] + new[period] * unstocked[period]
            flow[period] *= left
            waiting[period] = left - flow[period]


@compiled
def _estimate_setups(paths: Paths, item: int, budgets: Records, step: float) -> None:
    """A setup's fraction is the cut in all its shares that keeps them within its budget: one Newton step."""
    facts, outcomes, periods = paths.items[item], paths.outcomes[item], paths.own.shape[1]
    size = (facts.slots - 1) * periods
    cut, paid, payers = paths.scratch[0], paths.scratch[1], paths.scratch[2]
    _spread_cuts(outcomes, step, cut[:size])
    _fill(paid[:size], 0.0)
    _fill(payers[:size], 0.0)
    for number in range(facts.nodes, facts.nodes_end):
        first = paths.nodes[number].cells
        trial, flow, quantity = paths.trial[first:], paths.flow[first:], paths.quantity[first:]
        for cell in range(size):
            trial[cell] += step * flow[cell] / (quantity[cell] + 1 / _NEVER)
        for cell in range(size):
            paying = quantity[cell] * (trial[cell] > cut[cell])
            paid[cell] += paying * (trial[cell] - cut[cell])
            payers[cell] += paying
    _sum_by_start(paid[:size], periods)
    _sum_by_start(payers[:size], periods)
    for period in range(periods):
        excess, outcome = paid[period] - budgets[period].value, outcomes[period]
        setup = outcome.setup + excess / (step * payers[period]) if payers[period] else 0.0
        outcome.setup = min(max(setup, 0.0), 1.0)


@compiled
def _settle_shares(paths: Paths, item: int, step: float) -> None:
    facts, outcomes, periods = paths.items[item], paths.outcomes[item], paths.own.shape[1]
    size = (facts.slots - 1) * periods
    cut, paid, started = paths.scratch[0], paths.scratch[1], paths.scratch[2, : size + periods]
    _spread_cuts(outcomes, step, cut[:size])
    _fill(paid[:size], 0.0)
    _fill(started, 0.0)
    for number in range(facts.nodes, facts.nodes_end):
        first = paths.nodes[number].cells
        share, trial, quantity = paths.share[first:], paths.trial[first:], paths.quantity[first:]
        for cell in range(size):
            new = max(trial[cell] - cut[cell], 0.0)
            trial[cell], share[cell] = new + _MOMENTUM * (new - share[cell]), new
        for cell in range(size):
            paid[cell] += quantity[cell] * share[cell]
        _add(started, 1.0, paths.flow[first:])
    _sum_by_start(paid[:size], periods)
    _sum_by_start(started, periods)
    total = 0.0
    for period in range(periods):
        total += started[period]
        outcomes[period].paid, outcomes[period].ahead = paid[period], total - paths.due[item, period]


@compiled
def _spread_cuts(outcomes: Records, step: float, cut: Floats) -> None:
    periods = len(outcomes)
    for period in range(periods):
        cut[period] = step * outcomes[period].setup
    for slot in range(1, len(cut) // periods):
        row = cut[slot * periods : (slot + 1) * periods]
        _fill(row[:slot], _NEVER)
        for period in range(periods - slot):
            row[slot + period] = cut[period]


@compiled
def _sum_by_start(cells: Floats, periods: int) -> None:
    """Into the first slot."""
    for slot in range(1, min(len(cells) // periods, periods)):
        _add(cells[: periods - slot], 1.0, cells[slot * periods + slot :])


@compiled
def _add(totals: Floats, factor: float, values: Floats) -> None:
    for index in range(len(totals)):
        totals[index] += factor * values[index]


@compiled
def _fill(values: Floats, value: float) -> None:
    """Assigning to a slice takes far longer to compile."""
    for index in range(len(values)):
        values[index] = value
