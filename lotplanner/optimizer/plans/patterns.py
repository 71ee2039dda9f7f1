"""Changes to the pattern of setups, in which routes that feed each other mostly move together."""

import random
from itertools import product

import numpy as np

from lotplanner.model import Flags, Ints, Plan
from lotplanner.model.plant import NONE
from lotplanner.optimizer.milp.groundwork import Groundwork


class Patterns:
    """A pattern is [row, period]. Routes that always share their setups have one row."""

    def __init__(self, groundwork: Groundwork) -> None:
        plant = self._plant = groundwork.plant
        row_of_route = self._row_of_route = _row_of_each_route(groundwork)
        self._rows = range(row_of_route.max() + 1)
        below = [{item} for item in range(len(plant.level))]
        for item in reversed(plant.top_down):
            below[item].update(*(below[part] for part, _ in plant.components[item]))
        rows_of_item = [{int(row_of_route[r]) for r in routes} - {NONE} for routes in plant.routes_of_item]
        kin, rivals = np.zeros((2, len(self._rows), len(self._rows)), np.bool_)
        for item, parts in enumerate(below):
            for row, other in product(rows_of_item[item], set().union(*(rows_of_item[p] for p in parts))):
                kin[row, other] = kin[other, row] = row != other
        for steps in plant.steps_on_resource:
            for row, other in product({int(row_of_route[step.route]) for step in steps} - {NONE}, repeat=2):
                rivals[row, other] = row != other
        self._kin = [np.flatnonzero(others) for others in kin]
        self._rivals = [np.flatnonzero(others).tolist() for others in rivals]

    def of(self, plan: Plan) -> Flags:
        pattern = np.zeros((len(self._rows), self._plant.periods), np.bool_)
        has_row = self._row_of_route != NONE
        np.logical_or.at(pattern, self._row_of_route[has_row], plan.by_route(self._plant)[0][has_row])
        return pattern

    def setups(self, pattern: Flags) -> Flags:
        """By route."""
        return np.asarray(pattern[self._row_of_route] | (self._row_of_route == NONE)[:, None])

    def changed(self, pattern: Flags, chance: random.Random) -> Flags:
        """May be the same."""
        periods, new = pattern.shape[1], pattern.copy()
        row, period = chance.choice(self._rows), chance.randrange(periods)
        rows = self._group(pattern, row, period, chance)
        kind, direction = chance.random(), chance.choice((-1, 1))
        rivals = [other for other in self._rivals[row] if pattern[other, period] != pattern[row, period]]
        if rivals and chance.random() < 0.45:
            rivals = self._group(pattern, chance.choice(rivals), period, chance)
            if chance.random() < 0.2:  # they trade places for a stretch
                first, end = sorted((period, chance.choice((0, periods, chance.randrange(periods)))))
                new[rows, first:end] = pattern[rivals[0], first:end]
                new[rivals, first:end] = pattern[row, first:end]
                return new
            rows += rivals
        if kind < 0.4:
            new[rows, period] = ~pattern[rows, period]
            return new
        rows = list(self._rows) if chance.random() < 0.12 else rows
        if kind < 0.8:
            other = min(max(period + direction, 0), periods - 1)
            new[rows, period], new[rows, other] = pattern[rows, other], pattern[rows, period]
        elif kind < 0.9:
            first, end = sorted((period, chance.randrange(periods + 1)))
            new[rows, first:end] = np.roll(pattern[rows, first:end], direction, axis=1)
        else:  # a rhythm that suits one stretch may suit another
            source = chance.randrange(periods)
            width = min(chance.randint(1, 4), periods - max(source, period))
            new[rows, period : period + width] = pattern[rows, source : source + width]
        return new

    def _group(self, pattern: Flags, row: int, period: int, chance: random.Random) -> list[int]:
        """The row, and some of those above and below it: mostly the ones that keep in step with it."""
        kin, kind = self._kin[row], chance.random()
        kin = kin[pattern[kin, period] == pattern[row, period]]
        if kind < 0.2:
            return [row]
        if kind < 0.75:
            most_periods = chance.choice((0.75, 0.9)) * pattern.shape[1]
            in_step = (pattern[kin] == pattern[row]).sum(axis=1) > most_periods
            return [row, *kin[in_step].tolist()]
        share = 1.5 * chance.random()
        return [row, *(other for other in kin.tolist() if chance.random() < share)]


def spliced(pattern: Flags, other: Flags, chance: random.Random) -> Flags:
    """With a stretch of periods from the other."""
    periods, new = pattern.shape[1], pattern.copy()
    first, end = sorted((chance.randrange(periods), chance.choice((0, periods, chance.randrange(periods)))))
    new[:, first:end] = other[:, first:end]
    return new


def _row_of_each_route(groundwork: Groundwork) -> Ints:
    """NONE where a setup costs nothing. Members for which only the family's does share a row."""
    rows: dict[tuple[str, int], int] = {}
    row_of_route = np.full(len(groundwork.plant.route_item), NONE)
    for route in range(len(row_of_route)):
        if groundwork.has_own_setup(route):
            row_of_route[route] = rows.setdefault(("route", route), len(rows))
        elif (family := groundwork.family_with_setup(route)) != NONE:
            row_of_route[route] = rows.setdefault(("family", family), len(rows))
    return row_of_route
