"""How far ahead of need an item can be made, when its parts come only from stock or in limited lots."""

import numpy as np

from lotplanner.model import Floats
from lotplanner.model.latest_lots import noticeable
from lotplanner.optimizer.bounds.leeway import Leeway


def most_ahead(leeway: Leeway) -> Floats:
    """[item, period]: started by then beyond the latest lots, if every other use of its parts waits."""
    plant, largest = leeway.lots.plant, leeway.lots.largest
    latest = leeway.need
    least, required = np.cumsum(latest, axis=1), leeway.required + np.cumsum(plant.use(latest), axis=1)
    most, spare = np.cumsum(largest, axis=1), np.zeros(plant.shape)
    for item in reversed(plant.top_down):
        for part, per_parent in plant.components[item]:
            most[item] = np.minimum(most[item], least[item] + spare[part] / per_parent)
        most[item] = np.minimum.accumulate(most[item, ::-1])[::-1]
        lead = plant.lead_time[item]
        arrived = np.concatenate([np.zeros(lead), most[item, : plant.periods - lead]])
        spare[item] = np.maximum(arrived - required[item], 0.0) + noticeable(least[item, -1])
    return np.asarray(np.maximum(most - least, 0.0))
