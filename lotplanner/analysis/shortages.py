"""Every shortage of a plan, with its cause down the BOM and what would cure it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from lotplanner.analysis.causes import cause, headline
from lotplanner.analysis.cures import Change, Cure, Remedy, rounded_up
from lotplanner.analysis.repair import Gap, Obstacle, Repair, first_starts
from lotplanner.model import YIELDING_RULES, Floats, Result, Rule, Shortage

_MOST_CAUSES_NAMED = 2


class Diagnosis(NamedTuple):
    gap: Gap
    shortage: Shortage
    cure: Cure


def explained(result: Result) -> Result:
    """The result with its shortages listed."""
    shortages = tuple(diagnosis.shortage for diagnosis in diagnose(result))
    if shortages == result.shortages:
        return result
    filled = replace(result, shortages=shortages)
    vars(filled)["evaluation"] = result.evaluation  # the same plan need not be costed again
    return filled


def diagnose(result: Result) -> list[Diagnosis]:
    """By period, and then by item."""
    diagnoses = [d for gaps, repair in repairs(result) for d in _diagnoses(result, gaps, repair)]
    return sorted(diagnoses, key=lambda d: (d.gap.period, d.gap.item, YIELDING_RULES.index(d.gap.rule)))


def shortfalls(result: Result) -> dict[Rule, Floats]:
    """[item, period] under each rule that gave way: the quantities of the shortages."""
    plant, broken = result.problem.plant, result.evaluation.broken
    short = {rule: broken[rule] for rule in YIELDING_RULES if rule in broken}
    if Rule.LATE in short:
        # The oldest demand is served first, so what is short is the newest.
        backlog = short[Rule.LATE]
        short[Rule.LATE] = np.where(plant.may_be_late[:, None], backlog, np.minimum(backlog, plant.demand))
    return short


def repairs(result: Result) -> list[tuple[list[Gap], Repair]]:
    """The shortages in groups that wait for the same limits, each with the repair that covers it."""
    gaps = sorted(
        (
            Gap(rule, item, period, round(float(amounts[item, period]), 9))
            for rule, amounts in shortfalls(result).items()
            for item, period in np.argwhere(amounts).tolist()
        ),
        key=lambda gap: (gap.item, gap.period),
    )
    if not gaps:
        return []
    starts = first_starts(result.problem.plant)
    whole = Repair(result, gaps, starts)
    groups = [[gaps[n] for n in _bits(group)] for group in _rivals(result, gaps, whole.obstacles)]
    return [(group, whole if len(groups) == 1 else Repair(result, group, starts)) for group in groups]


def _rivals(result: Result, gaps: Sequence[Gap], obstacles: Sequence[Obstacle]) -> list[int]:
    """Sets of gaps, as bits, that no limit and no spell of shortage connects with one another."""
    waiting_for: defaultdict[tuple[bool, int], int] = defaultdict(int)
    for obstacle in obstacles:
        waiting_for[obstacle.remedy is Remedy.HOURS, obstacle.row] |= obstacle.gaps
    spells = [(1 << spell.stop) - (1 << spell.start) for spell in _spells(result, gaps)]
    groups: list[int] = []
    for linked in waiting_for.values():
        groups = _merged(groups, linked)
    unhindered = 0
    for spell in spells:
        if any(spell & group for group in groups):
            groups = _merged(groups, spell)
        else:
            unhindered |= spell
    return [group for group in (*groups, unhindered) if group]


def _merged(groups: list[int], linked: int) -> list[int]:
    apart = [group for group in groups if not group & linked]
    return [*apart, linked | sum(group for group in groups if group & linked)]


def _spells(result: Result, gaps: Sequence[Gap]) -> Iterator[range]:
    """Runs of gaps of one item between which its stock never recovers."""
    evaluation, first = result.evaluation, 0
    for item, of_item in groupby(gaps, key=lambda gap: gap.item):
        net = evaluation.stock[item] - evaluation.backlog[item]
        recoveries = np.cumsum(net >= result.problem.plant.safety_stock[item]).tolist()
        for _, spell in groupby(recoveries[gap.period] for gap in of_item):
            length = len(list(spell))
            yield range(first, first + length)
            first += length


def _diagnoses(result: Result, gaps: Sequence[Gap], repair: Repair) -> Iterator[Diagnosis]:
    problem = result.problem
    cure = Cure(_changes(result, repair.obstacles), len(gaps))
    advice = cure.sentence(problem)
    if not result.evaluation.can_be_made:
        # The repair leaves the plan's other faults as they are, so it proves no more than this.
        advice = f"{advice[:-1]}, other broken rules aside."
    in_the_way = _obstacles_by_gap(repair.obstacles)
    causes: dict[tuple[Obstacle, bool], str] = {}
    for spell in _spells(result, gaps):
        # A gap that needs no lot of its own is what is left of an earlier one.
        obstacles = next((in_the_way[number] for number in spell if number in in_the_way), [])
        for number in spell:
            gap, obstacles = gaps[number], in_the_way.get(number, obstacles)
            reasons = []
            for obstacle in obstacles:
                key = obstacle._replace(gaps=0), obstacle.period == gap.period
                causes[key] = causes.get(key) or cause(result, obstacle, gap.period)
                reasons.append(causes[key])
            code, label = problem.items[gap.item].code, problem.calendar.labels[gap.period]
            why = ", and ".join(reasons) or f"the plan makes too little {code} by then"
            text = f"{headline(result, gap)}: {why}. {advice}"
            yield Diagnosis(gap, Shortage(code, label, gap.quantity, text, gap.rule), cure)


def _obstacles_by_gap(obstacles: Sequence[Obstacle]) -> dict[int, list[Obstacle]]:
    """For each gap, the latest obstacle of each of the first few limits that it waits for."""
    by_limit = defaultdict(list)
    for obstacle in sorted(obstacles, key=lambda obstacle: -obstacle.period):
        by_limit[obstacle.remedy, obstacle.row].append(obstacle)
    found: dict[int, list[Obstacle]] = {}
    full = 0
    for of_limit in sorted(by_limit.values(), key=len, reverse=True):
        seen = full
        for obstacle in of_limit:
            for number in _bits(obstacle.gaps & ~seen):
                found.setdefault(number, []).append(obstacle)
                if len(found[number]) == _MOST_CAUSES_NAMED:
                    full |= 1 << number
            seen |= obstacle.gaps
    return found


def _changes(result: Result, obstacles: Sequence[Obstacle]) -> tuple[Change, ...]:
    problem, plant = result.problem, result.problem.plant
    amounts: defaultdict[tuple[int, int, int], float] = defaultdict(float)
    for obstacle in obstacles:
        amounts[obstacle.remedy.value, obstacle.row, obstacle.period] += obstacle.amount
    changes = []
    for (value, row, period), amount in sorted(amounts.items()):
        remedy = Remedy(value)
        record = (problem.resources if remedy is Remedy.HOURS else problem.items)[row]
        if amount and remedy is not Remedy.RAISE_FIRM:  # a firm order must stay a lot multiple
            amount = rounded_up(amount)
        or_earlier = remedy is Remedy.CAPACITY and not (
            plant.components[row]
            or plant.steps_of_item[row]
            or plant.min_lot[row]
            or plant.lot_multiple[row]
            or (plant.demand[row].any() and plant.parents[row])
            or np.isfinite(plant.firm[row, : period + 1]).any()
        )
        changes.append(Change(remedy, record.code, period, amount, or_earlier))
    return tuple(changes)


def _bits(number: int) -> Iterator[int]:
    while number:
        lowest = number & -number
        yield lowest.bit_length() - 1
        number ^= lowest
