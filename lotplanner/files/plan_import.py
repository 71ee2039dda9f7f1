"""Reading a plan that was made elsewhere, or exported and then changed, so that it can be costed."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from lotplanner.files.formats import read_sheets
from lotplanner.files.formats.sheet import Sheet
from lotplanner.files.options import ReadOptions
from lotplanner.files.plan_export import SCHEDULE, SETUPS
from lotplanner.files.report import Report, listing
from lotplanner.files.tables.codes import Codes
from lotplanner.files.tables.columns import DUE_NAMES
from lotplanner.files.tables.fitting import fit
from lotplanner.files.tables.headings import rank
from lotplanner.files.tables.layout import LOTS, Role, headings_of
from lotplanner.files.tables.recognition import Certainty, find_layout, is_sound, named_table
from lotplanner.files.tables.timelines import read_timeline
from lotplanner.model import Floats, InputError, Plan, Problem, fields
from lotplanner.model.validation import KnownCodes

_PLAN_NAMES = (SCHEDULE, LOTS.name, *LOTS.aliases, "Planned orders", "Work orders", "Order list", "Orders")


def read_plan(path: Path, problem: Problem, options: ReadOptions | None = None) -> Plan:
    """From a grid of quantities by start period, or from orders with a start or a due date."""
    report = Report(options or ReadOptions())
    sheets = [sheet for sheet in read_sheets(path, report) if sheet.rows]
    sheet = _plan_sheet(path, sheets)
    quantity = _grid(sheet, problem, report)
    setup = quantity > 0
    # Only in an export does a 0 stand for a setup that makes nothing.
    for setups in (each for each in sheets if each.name == SETUPS and sheet.name == SCHEDULE):
        setup |= (quantity == 0) & (_grid(setups, problem, report) > 0)
    report.raise_faults()
    return Plan(setup, np.nan_to_num(quantity))


def _plan_sheet(path: Path, sheets: Sequence[Sheet]) -> Sheet:
    named = {sheet: position for sheet in sheets if (position := rank(sheet.name, _PLAN_NAMES)) is not None}
    if named:
        return min(named, key=named.__getitem__)
    others = [s for s in sheets if len(sheets) == 1 or named_table(s, is_alone=False)[1] < Certainty.ALIAS]
    candidates = [sheet for sheet in others if is_sound(sheet, find_layout(sheet, LOTS))]
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        names = listing(f'"{sheet.name}"' for sheet in candidates)
        raise InputError(f'{path.name}: Sheets {names} could each hold the plan. Name the right one "Plan".')
    raise InputError(
        f"{path.name}: No plan was recognised. It needs a column Item, and either a column for each period "
        "or the columns Quantity and Start (or Due)."
    )


def _grid(sheet: Sheet, problem: Problem, report: Report) -> Floats:
    """NaN is blank. A lot that has no place in the horizon is a fault, since it would flatter the cost."""
    layout = find_layout(sheet, LOTS)
    if layout.lacks:
        raise InputError(f"{sheet}: {layout.lacks}, which a plan needs.")
    timeline = read_timeline(sheet, layout, LOTS, Codes(problem.item_index, report), report)
    headings = headings_of(sheet, LOTS, layout.header_row)
    is_by_due = any(rank(headings[column], DUE_NAMES) is not None for column in layout.columns(Role.DATE))
    fitted = fit(replace(timeline, past_due=[]), problem.calendar, report, report.fault)
    for run in timeline.past_due:
        report.fault(run.place, f'"{run.code}" has a lot before the first period. Enter it under Receipts')
    known = KnownCodes(fields.ITEMS, problem.item_index)
    grid = np.full((len(problem.items), len(problem.calendar)), np.nan)
    for code, row in fitted.rows.items():
        if cause := known.objection(code):
            report.fault(fitted.places[code], cause)
            continue
        index = problem.item_index[code]
        lead_time = problem.items[index].lead_time if is_by_due else 0
        if any(row[:lead_time]):
            cause = f'A lot of "{code}" would have started before the first period. Enter it under Receipts'
            report.fault(fitted.places[code], cause)
        grid[index, : len(row[lead_time:])] = np.array(row[lead_time:], dtype=np.float64)
    return grid
