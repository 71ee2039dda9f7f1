"""Lays out the paths from each demand down the BOM, merging them where there would be too many."""

import numpy as np

from lotplanner.model import Floats, Ints, Plan, Plant
from lotplanner.optimizer.bounds.leeway import Leeway
from lotplanner.optimizer.bounds.net_demand import netted, sooner
from lotplanner.optimizer.bounds.opening_prices import setup_worth
from lotplanner.optimizer.bounds.stock_cover import soonest_starts
from lotplanner.optimizer.compiled.paths import NODE, OUTCOME, PATH_ITEM, Paths
from lotplanner.optimizer.compiled.records import LINK, NONE, Records

_SPARE_SLOTS, _MOST_SLOTS = 4, 21
_MOST_MERGED_CELLS = 6_000_000  # with one node for each item; a cell takes 40 bytes


def paths_of(leeway: Leeway, plan: Plan, most_cells: float) -> Paths:
    """The plan only shows how far ahead lots are likely to be made, and whose setups matter."""
    plant, setup_cost = leeway.lots.plant, setup_worth(leeway.lots) + 1e-30
    order, periods = plant.top_down, plant.periods
    own, unstocked, due, stock_ends = net = netted(plant, leeway.required)
    slots = _slots(plant, due, plan)
    counts = _node_counts(plant, own, setup_cost * plan.setup.sum(axis=1), slots * periods, most_cells)
    ends = np.empty_like(counts)
    ends[order] = np.cumsum(counts[order])
    gross, links = _nodes(plant, own, unstocked, ends - counts, ends)
    parents, parts, per_parent = links
    only_source = _only_sources(len(gross), parents, parts, (ends - counts)[own.any(axis=1)])

    items = np.zeros(len(order), PATH_ITEM)
    items["lead_time"], items["slots"] = plant.lead_time, slots
    items["stock_ends"] = np.where(stock_ends == NONE, periods, stock_ends)  # there it has no effect
    items["nodes"], items["nodes_end"] = ends - counts, ends
    items["worth"], items["worth_with_parts"] = _worth_per_unit(plant, setup_cost, due, unstocked)

    item_of_node = np.repeat(order, counts[order])
    nodes, sizes = np.zeros(len(item_of_node), NODE), slots[item_of_node] * periods
    nodes["cells_end"], nodes["lead_time"] = np.cumsum(sizes), plant.lead_time[item_of_node]
    nodes["cells"] = nodes["cells_end"] - sizes
    share, trial, value, flow = np.zeros((4, sizes.sum()))
    return Paths(
        items[order],
        nodes,
        _grouped(nodes, "components", parents, parts, per_parent),
        _grouped(nodes, "parents", parts, parents, per_parent),
        own[order],
        unstocked[order],
        due[order],
        np.zeros(plant.shape, OUTCOME),
        soonest_starts(plant, net, list(map(slice, ends - counts, ends)), gross, only_source),
        np.repeat(gross * unstocked[item_of_node], slots[item_of_node], axis=0).ravel(),
        share,
        trial,
        value,
        flow,
        np.zeros((3, slots.max() * periods)),
    )


def _slots(plant: Plant, due: Floats, plan: Plan) -> Ints:
    made, slots = np.cumsum(plan.quantity, axis=1), np.zeros(len(due), np.int64)
    most = max(min(_MOST_SLOTS, plant.periods + 1, _MOST_MERGED_CELLS // due.size), 2)
    is_due = np.diff(due, axis=1, prepend=0.0) > 0
    for item in plant.top_down:
        early = np.arange(plant.periods) - np.searchsorted(made[item], due[item] * (1 - 1e-9))
        own = min(early[is_due[item]].max(initial=0) + _SPARE_SLOTS, most)
        slots[item] = max([own, *(slots[parent] for parent, _ in plant.parents[item])])
    return slots


def _worth_per_unit(
    plant: Plant, setup_cost: Floats, due: Floats, unstocked: Floats
) -> tuple[Floats, Floats]:
    periods_with_use = np.maximum((np.diff(due, axis=1, prepend=0.0) > 0).sum(axis=1), plant.periods / 4)
    worth = setup_cost * periods_with_use / np.where(due[:, -1], due[:, -1], 1.0)
    with_parts, is_made = worth.copy(), unstocked.max(axis=1)
    for item in reversed(plant.top_down):
        with_parts[item] += sum(q * is_made[part] * with_parts[part] for part, q in plant.components[item])
    return worth, with_parts


def _node_counts(plant: Plant, own: Floats, spent: Floats, sizes: Ints, most_cells: float) -> Ints:
    """One for each path, or else a number in proportion to what is spent on the item's setups."""
    paths = np.where(own.any(axis=1), 1.0, 0.0)
    for item in plant.top_down:
        paths[item] = max(paths[item] + sum(paths[parent] for parent, _ in plant.parents[item]), 1)
    wanted = most_cells * spent / max(spent.max(), 1e-300)
    while (counts := np.clip(wanted, 1, paths).astype(np.int64)) @ sizes > most_cells and counts.max() > 1:
        wanted *= 0.9
    for item in plant.top_down:
        sources = own[item].any() + sum(counts[parent] for parent, _ in plant.parents[item])
        counts[item] = max(min(counts[item], sources), 1)
    return counts


def _nodes(
    plant: Plant, own: Floats, unstocked: Floats, firsts: Ints, ends: Ints
) -> tuple[Floats, tuple[Ints, Ints, Floats]]:
    """[node, period] quantities before stock, and links. Paths merge with those that begin and last alike."""
    gross, net = np.zeros((2, ends.max(), plant.periods))
    length = np.zeros(ends.max(), np.int64)
    ancestry = np.zeros(ends.max())  # has the items on the path as its digits, from the top
    links = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
    for item in plant.top_down:
        first, count, has_own = firsts[item], ends[item] - firsts[item], int(own[item].any())
        gross[first], ancestry[first] = own[item], item
        if parents := plant.parents[item]:
            sources = np.concatenate([np.arange(firsts[p], ends[p]) for p, _ in parents])
            per_parent = np.repeat([q for _, q in parents], [ends[p] - firsts[p] for p, _ in parents])
            rank = np.argsort(np.lexsort((ancestry[sources], length[sources]))) + has_own
            nodes = first + rank * count // (len(sources) + has_own)
            np.add.at(gross, nodes, per_parent[:, None] * sooner(net[sources], plant.lead_time[item]))
            length[nodes] = length[sources] + plant.lead_time[item]
            ancestry[nodes] = ancestry[sources] + item * float(len(own)) ** -plant.level[item]
            links.append((sources, nodes, per_parent))
        net[first : first + count] = gross[first : first + count] * unstocked[item]
    sources, nodes, per_parent = map(np.concatenate, zip(*links, strict=True))
    return gross, (sources, nodes, per_parent)


def _only_sources(count: int, parents: Ints, parts: Ints, with_own_demand: Ints) -> Ints:
    sources, fed = np.concatenate([parents, with_own_demand]), np.concatenate([parts, with_own_demand])
    source = np.full(count, NONE)
    source[fed] = sources
    return np.where(np.bincount(fed, minlength=count) == 1, source, NONE)


def _grouped(nodes: Records, name: str, owners: Ints, others: Ints, per_parent: Floats) -> Records:
    """Links by their owner, with each one's range noted in it."""
    links, sizes = np.zeros(len(owners), LINK), np.bincount(owners, minlength=len(nodes))
    links["item"], links["quantity"] = others, per_parent
    nodes[f"{name}_end"] = np.cumsum(sizes)
    nodes[name] = nodes[f"{name}_end"] - sizes
    return links[np.argsort(owners, kind="stable")]
