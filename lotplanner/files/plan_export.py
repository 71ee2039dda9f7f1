"""A plan as a workbook to read, print and hand on. It holds its data too, so it opens again."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from openpyxl.utils import get_column_letter

from lotplanner.files.data_export import add_data, data_rows, period_columns
from lotplanner.files.sheet_writer import Book, Column, Look, Styled, Value, new_book, text_column
from lotplanner.model import Floats, Result, Rule
from lotplanner.model.orders import OrderList
from lotplanner.model.result import entropy_change_rate

SUMMARY, SCHEDULE, SETUPS, STOCK, LOAD = "Summary", "Schedule", "Setups", "Stock", "Resource load"
ORDERS, SHORTAGES, BROKEN_RULES = "Order list", "Shortages", "Broken rules"
PLAN_SHEETS = (SUMMARY, SCHEDULE, SETUPS, STOCK, LOAD, ORDERS, SHORTAGES, BROKEN_RULES)
_MOST_SHEET_ROWS = 1_048_575  # Excel's limit, less the heading


def write_plan(
    result: Result,
    path: Path,
    baseline: Result | None = None,
    progress: Callable[[float], None] | None = None,
) -> None:
    """The summary states the saving against `baseline`."""
    problem, plan, evaluation = result.problem, result.plan, result.evaluation
    rows = data_rows(problem) + 3 * len(problem.items) + int(plan.setup.sum()) + len(result.shortages)
    with new_book(path, problem.calendar, rows, progress) as book:
        summary = book.add_sheet(SUMMARY, [34, 18, 18, 30])
        summary.sheet_view.showGridLines = False
        book.append(summary, _summary(result, baseline))
        _add_faults(book, result)
        lots = (
            [_amount(x) if y or x else None for y, x in zip(setups, quantities, strict=True)]
            for setups, quantities in zip(plan.setup.tolist(), plan.quantity.tolist(), strict=True)
        )
        _add_item_grid(book, SCHEDULE, result, lots, _width(plan.quantity))
        _add_item_grid(book, SETUPS, result, ([1 if y else None for y in row] for row in plan.setup.tolist()))
        net = evaluation.stock - evaluation.backlog
        stock = (
            [Styled(x, Look.ALERT) if x < 0 else _amount(x) for x in row] for row in net.round(6).tolist()
        )
        _add_item_grid(book, STOCK, result, stock, _width(net))
        if problem.resources:
            _add_load(book, result)
        _add_orders(book, result)
        add_data(book, problem)


def _amount(value: float) -> Styled:
    """Every digit is kept, and few are shown."""
    is_whole = abs(value - round(value)) < 5e-4
    return Styled(value, Look.TINY if 0 < value < 0.01 else Look.WHOLE if is_whole else Look.FRACTION)


def _width(values: Floats) -> int:
    fractions = np.abs(values - values.round()).max(initial=0) >= 5e-4
    return len(f"{-np.abs(values).max(initial=0):,.{3 * fractions}f}") - 1


def _summary(result: Result, baseline: Result | None) -> Iterator[Sequence[Value]]:
    problem, labels = result.problem, result.problem.calendar.labels
    compared = [result, baseline] if baseline else [result]

    def section(*headings: str) -> list[Value]:
        return [Styled(headings[0], Look.SECTION), *(Styled(h, Look.RIGHT_SECTION) for h in headings[1:])]

    yield [Styled("Production plan", Look.TITLE)]
    yield [f"{len(problem.items):,} items, {labels[0]} to {labels[-1]}"]
    yield [result.verdict]
    yield []
    yield section("Cost", "This plan", *([_name(baseline)] if baseline else []))
    costs = [each.evaluation.costs.by_name() for each in compared]
    for name in costs[0]:
        yield [name, *(Styled(parts[name], Look.MONEY) for parts in costs)]
    yield [Styled("Total cost", Look.TOTAL), *(Styled(each.cost, Look.TOTAL) for each in compared)]
    if baseline:
        yield [f"Saving against {baseline.method}", Styled(baseline.cost - result.cost, Look.MONEY)]
        if (change := entropy_change_rate(baseline.cost, result.cost)) is not None:
            yield ["Change in cost (ΔR)", Styled(change, Look.PERCENT)]
        if not baseline.evaluation.meets_every_rule:
            yield [f"{_name(baseline)} does not meet every rule, so its cost flatters it."]
    yield []
    yield section("Plan", *[""] * len(compared))
    yield ["Setups", *(Styled(int(each.plan.setup.sum()), Look.WHOLE) for each in compared)]
    yield ["Overtime hours", *(_amount(float(each.evaluation.overtime.sum())) for each in compared)]
    yield ["Shortages", Styled(len(result.shortages), Look.WHOLE)]
    yield ["Method", Styled(str(result.method), Look.RIGHT)]
    if result.bound is not None:
        yield ["No plan can cost less than", Styled(float(result.bound), Look.MONEY)]
    yield []
    yield section("Sheets", *[""] * len(compared))
    yield [SCHEDULE, "The quantity to start in each period (X). 0 is a setup that makes nothing."]
    yield [SETUPS, "1 where the item is set up (y)."]
    yield [STOCK, "At the end of each period. Below 0, demand is waiting."]
    yield [ORDERS, "Every lot, with the periods in which it starts and is due."]
    yield ["Items and the sheets after it", "The data. Open this workbook in Lot Planner to plan again."]
    if result.notices:
        yield []
        yield section("Notices", *[""] * len(compared))
        yield from ([notice] for notice in result.notices)


def _name(result: Result) -> str:
    return result.method[:1].upper() + result.method[1:]


def _item_columns(result: Result) -> list[Column]:
    items = result.problem.items
    descriptions = text_column("Description", (item.description[:32] for item in items))
    return [
        text_column("Item", (item.code for item in items)),
        *([descriptions] if descriptions.width else []),
    ]


def _add_item_grid(
    book: Book, name: str, result: Result, rows: Iterable[Sequence[Value]], width: int = 0
) -> None:
    keys = _item_columns(result)
    sheet = book.add_table(name, [*keys, *period_columns(result.problem.calendar, width)], keys=len(keys))
    named = zip(result.problem.items, rows, strict=True)
    book.append(sheet, ([*(item.code, item.description)[: len(keys)], *row] for item, row in named))


def _add_load(book: Book, result: Result) -> None:
    problem, evaluation = result.problem, result.evaluation
    keys = [text_column("Resource", problem.resource_index), Column("Hours", 11)]
    sheet = book.add_table(LOAD, [*keys, *period_columns(problem.calendar, _width(evaluation.load))], keys=2)
    overloads = evaluation.broken.get(Rule.HOURS, np.zeros_like(evaluation.load))
    for row, resource in enumerate(problem.resources):
        load, hours = evaluation.load[row].tolist(), problem.plant.hours[row].tolist()
        limited = [each if np.isfinite(each) else None for each in hours]
        lines: dict[str, list[Value]] = {
            "Load": [
                Styled(x, Look.ALERT if over else Look.HOURS)
                for x, over in zip(load, overloads[row], strict=True)
            ],
            "Available": [Styled(each, Look.HOURS) for each in limited],
            "Overtime": [
                Styled(x, Look.HOURS) if x else None for x in evaluation.overtime[row].round(6).tolist()
            ],
            "Used": [Styled(x / h, Look.PERCENT) if h else None for x, h in zip(load, limited, strict=True)],
        }
        book.append(sheet, [*([resource.code, name, *cells] for name, cells in lines.items()), []])


def _add_orders(book: Book, result: Result) -> None:
    orders, keys, labels = OrderList(result), _item_columns(result), result.problem.calendar.labels
    columns = [
        *keys,
        Column("Quantity", _width(result.plan.quantity) + 2, is_right_aligned=True),
        *(Column(heading, max(map(len, labels)), is_right_aligned=True) for heading in ("Start", "Due")),
        Column("Note", 15, is_right_aligned=True),
    ]
    is_firm = ~np.isnan(result.problem.plant.firm[orders.item, orders.start])

    def line(row: int) -> list[Value]:
        order = orders[row]
        note = "Empty setup" if not order.quantity else "Firm or pinned" if is_firm[row] else None
        texts = (Styled(text, Look.RIGHT) for text in (order.start, order.due, note) if text)
        return [*order[: len(keys)], _amount(order.quantity), *texts]

    for part, first in enumerate(range(0, max(len(orders), 1), _MOST_SHEET_ROWS), 1):
        rows = range(first, min(first + _MOST_SHEET_ROWS, len(orders)))
        sheet = book.add_table(ORDERS if part == 1 else f"{ORDERS} {part}", columns)
        sheet.page_setup.orientation = "portrait"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(rows) + 1}"
        book.append(sheet, map(line, rows))


def _add_faults(book: Book, result: Result) -> None:
    if shortages := result.shortages[:_MOST_SHEET_ROWS]:
        columns = [
            text_column("Item", (shortage.item for shortage in shortages)),
            text_column("Period", result.problem.calendar.labels),
            text_column("Kind", (shortage.rule for shortage in shortages)),
            Column("Short by", 10, is_right_aligned=True),
            text_column("Cause", (shortage.cause for shortage in shortages)),
        ]
        rows: Iterator[list[Value]] = (
            [s.item, s.period, str(s.rule), _amount(s.quantity), s.cause] for s in shortages
        )
        book.append_paragraphs(book.add_table(SHORTAGES, columns), rows, first=2)
    if broken := result.broken_rules[:_MOST_SHEET_ROWS]:
        book.append(book.add_table(BROKEN_RULES, [text_column("Broken rule", broken)]), ([b] for b in broken))
