"""What each period's demand needs of each item, once stock has covered the first of it."""

from typing import NamedTuple

import numpy as np

from lotplanner.model import Floats, Ints, Plant
from lotplanner.model.latest_lots import noticeable
from lotplanner.model.plant import NONE


class Netted(NamedTuple):
    """As in Paths, but in the plant's order."""

    own: Floats
    unstocked: Floats
    due: Floats
    stock_ends: Ints  # NONE without stock


def netted(plant: Plant, required: Floats) -> Netted:
    """`required` is as `own_requirement`. Receipts count as stock, which goes to what is due first."""
    lasting = np.minimum.accumulate(required[:, ::-1], axis=1)[:, ::-1]
    stock = np.maximum(-lasting[:, 0], 0.0)
    own = np.diff(lasting + stock[:, None], axis=1, prepend=0.0)
    gross, unstocked, lots = own.copy(), *np.zeros((2, *plant.shape))
    for item in plant.top_down:
        lead, total = plant.lead_time[item], np.cumsum(gross[item])
        net = np.clip(total - stock[item], 0.0, gross[item])
        net *= total - stock[item] > noticeable(total[-1])  # or a rounding error would call for a setup
        own[item], lots[item] = sooner(own[item], lead), sooner(net, lead)
        part_to_make = np.divide(net, gross[item], out=(total >= stock[item]) * 1.0, where=gross[item] > 0)
        unstocked[item] = sooner(part_to_make, lead)
        for part, per_parent in plant.components[item]:
            gross[part] += per_parent * lots[item]
    stock_ends = np.where(stock > 0, np.argmax(lots > 0, axis=1), NONE)
    return Netted(own, unstocked, np.cumsum(lots, axis=1), stock_ends)


def sooner(values: Floats, lead_time: int) -> Floats:
    """From arrivals to starts."""
    starts = np.zeros(values.shape)
    starts[..., : values.shape[-1] - lead_time] = values[..., lead_time:]
    return starts
