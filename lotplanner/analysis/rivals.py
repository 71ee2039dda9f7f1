"""Which shortages compete for the same limits, so that only a cure for all is sure to cure one.

Sets of gaps and of limits are the bits of an int: an overloaded plant has tens of thousands.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np

from lotplanner.analysis.cures import Remedy
from lotplanner.analysis.repair import Gap, Obstacle
from lotplanner.model import Plant, Result

_Limit = tuple[bool, int]  # whether it is a resource, and its row


def rivals(
    result: Result, gaps: Sequence[Gap], obstacles: Sequence[Obstacle], first_starts: Mapping[int, int]
) -> list[int]:
    """`gaps` are by item and then by period, and are numbered so in `obstacles`."""
    plant = result.problem.plant
    waiting: defaultdict[_Limit, int] = defaultdict(int)
    periods = defaultdict(list)
    for obstacle in obstacles:
        limit = obstacle.remedy is Remedy.HOURS, obstacle.row
        waiting[limit] |= obstacle.gaps
        periods[limit].append(obstacle.period)
    limits = list(waiting)
    lifted = [(min(periods[limit]), max(periods[limit])) for limit in limits]
    below = _limits_below(plant, limits, first_starts)

    # A spell that does not need a limit lifted may still take what is added to it at about that time.
    linked, hindered, unhindered = list(waiting.values()), 0, 0
    for each in linked:
        hindered |= each
    for spell in spells(result, gaps):
        first, last, members = gaps[spell[0]], gaps[spell[-1]], (1 << spell.stop) - (1 << spell.start)
        if not members & hindered:
            unhindered |= members
            continue
        linked.append(members)
        reach = first.period - first_starts[first.item] - int(plant.lead_time[first.item])
        for number in bits(below[first.item]):
            if reach <= lifted[number][1] and lifted[number][0] <= last.period:
                linked[number] |= members

    groups: list[int] = []
    for members in linked:
        joined = members | sum(group for group in groups if group & members)
        groups = [*(group for group in groups if not group & members), joined]
    return sorted(group for group in (*groups, unhindered) if group)


def spells(result: Result, gaps: Sequence[Gap]) -> Iterator[range]:
    """Runs of gaps of one item between which its stock never recovers."""
    evaluation, first = result.evaluation, 0
    for item, of_item in groupby(gaps, key=lambda gap: gap.item):
        net = evaluation.stock[item] - evaluation.backlog[item]
        recoveries = np.cumsum(net >= result.problem.plant.safety_stock[item]).tolist()
        for _, spell in groupby(recoveries[gap.period] for gap in of_item):
            length = len(list(spell))
            yield range(first, first + length)
            first += length


def bits(number: int) -> Iterator[int]:
    while number:
        lowest = number & -number
        yield lowest.bit_length() - 1
        number ^= lowest


def _limits_below(plant: Plant, limits: Sequence[_Limit], components_first: Iterable[int]) -> list[int]:
    """For each item, those of `limits` that bear on it or on anything in it."""
    below = [0] * plant.shape[0]
    for number, (is_resource, row) in enumerate(limits):
        for item in [step.item for step in plant.steps_on_resource[row]] if is_resource else [row]:
            below[item] |= 1 << number
    for item in components_first:
        for component, _ in plant.components[item]:
            below[item] |= below[component]
    return below
