"""For how long a part's stock can stand in for a path that is started early.

Stock is netted against what is due first, but an early parent may use it out of turn. So nothing need be
started before the stock ends, unless the path itself uses it up: if a path's units are made in the order
in which they are due, then starting one has also taken the parts for all those before it.
"""

import numpy as np

from lotplanner.model import Floats, Ints, Plant
from lotplanner.model.plant import NONE
from lotplanner.optimizer.bounds.net_demand import Netted

_WORTH_THE_ORDER = 7  # periods after the stock ends; a gain on later ones is worth less than the parts'


def soonest_starts(plant: Plant, net: Netted, nodes: list[slice], gross: Floats, only_source: Ints) -> Ints:
    """[node, period]: what is due then need not be started sooner.

    `nodes` are by item, and `gross` is what is due on each before stock. `only_source` is the parent's
    node, or the node itself for an item's own demand, or NONE where several are merged.
    """
    soonest, is_in_order = np.zeros(gross.shape, np.int64), np.ones(len(gross), np.bool_)
    for item in plant.top_down:
        its, end = nodes[item], net.stock_ends[item]
        in_order = (only_source[its] != NONE) & is_in_order[only_source[its]]
        soonest[its] = end
        if end != NONE and in_order.any():
            covered = gross[its].sum(axis=0) * (1 - net.unstocked[item])
            own = np.where(in_order[:, None], _when_used_up(gross[its], covered, end), end)
            if len(in_order) > 1:  # then a later unit that is needed sooner overtakes the earlier ones
                in_order &= (own[:, : end + _WORTH_THE_ORDER] == end).all(axis=1)
                own[in_order] = end
            soonest[its] = own
        is_in_order[its] = in_order
    return soonest


def _when_used_up(gross: Floats, covered: Floats, stock_ends: int) -> Ints:
    """The first period by which a node's earlier units, with all else that is due, take all the stock."""
    stock_left, before = np.cumsum(covered[::-1])[::-1], np.cumsum(gross, axis=1) - gross
    soonest = np.full(gross.shape, stock_ends)
    for period in range(stock_ends, -1, -1):
        soonest[before - before[:, period, None] >= stock_left[period]] = period - 1
    return soonest
