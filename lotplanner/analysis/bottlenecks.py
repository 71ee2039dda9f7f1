"""The capacities and resources that a plan fills."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from lotplanner.model import Flags, Floats, Ints, Result, Rule

# Whole lots seldom fill a resource to the last minute.
FULL_SHARE = 0.99


class State(IntEnum):
    FULL = 0
    ON_OVERTIME = 1
    FULL_WITH_OVERTIME = 2
    OVERLOADED = 3


class Bottlenecks(NamedTuple):
    """By period, resources first. Each array has one entry a bottleneck."""

    period: Ints
    is_resource: Flags
    row: Ints
    used: Floats  # hours of a resource, or units of an item
    available: Floats  # without overtime
    state: Ints


def lots_at_capacity(result: Result) -> Flags:
    """[item, period]: lots that could not be any larger."""
    plant, quantity = result.problem.plant, result.plan.quantity
    return (quantity > 0) & (plant.capacity - quantity < np.maximum(plant.lot_multiple - 1e-6, 1e-6)[:, None])


def full_resources(result: Result) -> Flags:
    """[resource, period]: where the regular hours are used up."""
    load = result.evaluation.load
    return (load > 0) & (load >= FULL_SHARE * result.problem.plant.hours)


def bottlenecks(result: Result) -> Bottlenecks:
    plant, evaluation, quantity = result.problem.plant, result.evaluation, result.plan.quantity
    with_overtime = evaluation.load >= FULL_SHARE * (plant.hours + plant.overtime_limit[:, None])
    resource_state = np.select(
        [evaluation.broken.get(Rule.HOURS, 0) > 0, evaluation.overtime < 1e-6, with_overtime],
        [State.OVERLOADED, State.FULL, State.FULL_WITH_OVERTIME],
        State.ON_OVERTIME,
    )
    item_state = np.where(evaluation.broken.get(Rule.CAPACITY, 0 * quantity), State.OVERLOADED, State.FULL)

    period, row = np.nonzero(np.vstack([full_resources(result), lots_at_capacity(result)]).T)
    is_resource = row < len(plant.hours)
    return Bottlenecks(
        period,
        is_resource,
        np.where(is_resource, row, row - len(plant.hours)),
        used=np.vstack([evaluation.load, quantity])[row, period],
        available=np.vstack([plant.hours, plant.capacity])[row, period],
        state=np.vstack([resource_state, item_state])[row, period],
    )
