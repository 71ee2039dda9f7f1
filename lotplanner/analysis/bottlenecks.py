"""The capacities and resources that a plan fills."""

from typing import NamedTuple

import numpy as np

from lotplanner.model import Flags, Result

# Whole lots seldom fill a resource to the last minute.
FULL_SHARE = 0.99


class Bottleneck(NamedTuple):
    period: int
    is_resource: bool
    row: int
    used: float  # hours of a resource, or units of an item
    available: float  # without overtime


def lots_at_capacity(result: Result) -> Flags:
    """[item, period]: lots that could not be any larger."""
    plant, quantity = result.problem.plant, result.plan.quantity
    room = plant.capacity - quantity
    return (quantity > 0) & ((room < 1e-6) | (room < plant.lot_multiple[:, None] - 1e-6))


def full_resources(result: Result) -> Flags:
    """[resource, period]: where the regular hours are used up."""
    load = result.evaluation.load
    return (load > 0) & (load >= FULL_SHARE * result.problem.plant.hours)


def bottlenecks(result: Result) -> list[Bottleneck]:
    """By period, resources first."""
    plant = result.problem.plant
    found = []
    for is_resource, full, used, available in (
        (True, full_resources(result), result.evaluation.load, plant.hours),
        (False, lots_at_capacity(result), result.plan.quantity, plant.capacity),
    ):
        cells = zip(np.argwhere(full).tolist(), used[full].tolist(), available[full].tolist(), strict=True)
        found += [Bottleneck(period, is_resource, row, *amounts) for (row, period), *amounts in cells]
    return sorted(found, key=lambda bottleneck: bottleneck.period)
