"""Shortages and their causes in the planner's words. Each sentence states only facts of the plan."""

from lotplanner.analysis.cures import Remedy
from lotplanner.analysis.repair import Gap, Obstacle
from lotplanner.model import Result, Rule, fields
from lotplanner.model.wording import counted, quantity_text


def headline(result: Result, gap: Gap) -> str:
    problem = result.problem
    code, period = problem.items[gap.item].code, problem.calendar.labels[gap.period]
    quantity = quantity_text(gap.quantity)
    if gap.rule is Rule.SAFETY_STOCK:
        return f"{code} is {quantity} below its safety stock in {period}"
    if gap.rule is Rule.BELOW_FIRM:
        return f"{_firm_order(result, gap.item, gap.period).replace('the', 'The', 1)} is {quantity} short"
    return f"{code} is {quantity} short in {period}"


def cause(result: Result, obstacle: Obstacle, gap: Gap) -> str:
    """Why the plan has no more of the obstacle's item for `gap`."""
    problem, item, period = result.problem, obstacle.item, obstacle.period
    record, label = problem.items[item], problem.calendar.labels[period]
    if obstacle.remedy is Remedy.RECEIPT:
        lead_time = counted(record.lead_time, "period")
        return f"{record.code} has a lead time of {lead_time}, so no new lot can be in stock by {label}"
    if obstacle.remedy is Remedy.HOURS:
        return _too_few_hours(result, obstacle)
    if obstacle.remedy is Remedy.CAPACITY:
        return _too_little_capacity(result, item, period, "then" if period == gap.period else label)
    is_the_gap = (gap.rule, gap.item, gap.period) == (Rule.BELOW_FIRM, item, period)
    return _firm_conflict(result, item, period, "it" if is_the_gap else _firm_order(result, item, period))


def _too_few_hours(result: Result, obstacle: Obstacle) -> str:
    problem, cell = result.problem, (obstacle.row, obstacle.period)
    needs = f"{problem.items[obstacle.item].code} needs {problem.resources[obstacle.row].code}"
    limit = problem.plant.hours[cell] + problem.plant.overtime_limit[obstacle.row]
    left, label = (
        round(float(limit - result.evaluation.load[cell]), 2),
        problem.calendar.labels[obstacle.period],
    )
    if not limit:
        return f"{needs}, which has no hours in {label}"
    if left <= 0:
        return f"{needs}, which is full in {label}"
    return f"{needs}, which has only {counted(left, 'hour')} left in {label}"


def _too_little_capacity(result: Result, item: int, period: int, by: str) -> str:
    record, label = result.problem.items[item], result.problem.calendar.labels[period]
    capacity, made = result.problem.plant.capacity[item], result.plan.quantity[item]
    most, most_so_far = float(capacity[period]), float(capacity[: period + 1].sum())
    if most and most < record.min_lot:
        return (
            f"the minimum lot of {record.code}, {quantity_text(record.min_lot)}, "
            f"is above its capacity of {quantity_text(most)} in {label}"
        )
    if most_so_far and abs(made[: period + 1].sum() - most_so_far) < 1e-6:
        return f"{record.code} can make only {quantity_text(most_so_far)} by {by}"
    if not most:
        return f"{record.code} has no capacity in {label}"
    limit = f"{record.code} can make only {quantity_text(most)} in {label}"
    if record.lot_multiple and most % record.lot_multiple > 1e-6 and record.lot_multiple != 1:
        return f"{limit}, in multiples of {quantity_text(record.lot_multiple)}"
    return limit


def _firm_conflict(result: Result, item: int, period: int, order: str) -> str:
    plant, record = result.problem.plant, result.problem.items[item]
    firm = plant.firm[item, period]
    if result.plan.quantity[item, period] < firm:
        if not plant.arrives_in_time[item, period]:
            return f"{order} would arrive after the last period"
        if firm < record.min_lot:
            return f"{order} is below the minimum lot of {quantity_text(record.min_lot)}"
        lots = firm / record.lot_multiple if record.lot_multiple else 0.0
        if abs(lots - round(lots)) > 1e-9:
            return f"{order} is not a multiple of {quantity_text(record.lot_multiple)}"
    return f"{order} allows no more" if firm else f"{order} forbids a lot"


def _firm_order(result: Result, item: int, period: int) -> str:
    problem = result.problem
    code = problem.items[item].code
    kind = "pin" if problem.row(fields.FIRM_ORDERS, code)[period] is None else "firm order"
    quantity = quantity_text(problem.plant.firm[item, period])
    return f"the {kind} of {quantity} {code} in {problem.calendar.labels[period]}"
