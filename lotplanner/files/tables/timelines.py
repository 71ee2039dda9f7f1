"""Reading the tables with periods: periods across, periods down, or dated lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from typing import NamedTuple

from lotplanner.files.formats.sheet import Cell, Sheet, Spot, text_of
from lotplanner.files.report import Report, listing
from lotplanner.files.signature import signed_calendar
from lotplanner.files.tables.body import Body
from lotplanner.files.tables.codes import Codes
from lotplanner.files.tables.headings import rank, unit_of, words
from lotplanner.files.tables.layout import Layout, Role
from lotplanner.files.tables.periods import Period, is_dated, read_periods
from lotplanner.model import Calendar, Problem
from lotplanner.model.fields import LARGEST_NUMBER, PeriodTable
from lotplanner.model.wording import counted

_NO_LONGER_DUE = re.compile(
    "cancell?ed|closed|completed?|delivered|shipped|invoiced|received|rejected|deleted|void|done|storniert"
)
_MEASURES = ("Key figure", "Measure", "Metric", "Scenario", "Version", "Data type")


class Run(NamedTuple):
    """One item's or resource's values, for the timeline's periods from `first` on."""

    code: str
    place: object
    values: Sequence[float | None]
    first: int = 0


@dataclass
class Timeline:
    """A table with periods, before it is fitted to a calendar."""

    table: PeriodTable
    place: object
    periods: list[Period | None]  # None was at fault; dated lines have one each
    runs: list[Run]
    is_lines: bool = False
    calendar: Calendar | None = None  # where the source knows its own
    past_due: list[Run] = field(default_factory=list)
    descriptions: dict[str, str] = field(default_factory=dict)
    unit: tuple[str, Spot] | None = None

    @classmethod
    def of(cls, problem: Problem, table: PeriodTable, place: str) -> "Timeline":
        runs = [Run(code, place, row) for code, row in problem.rows(table).items()]
        return cls(table, place, _periods_of(problem.calendar, place), runs, calendar=problem.calendar)


def _periods_of(calendar: Calendar, place: object) -> list[Period | None]:
    return [
        Period(label, place, calendar.first_day(n), calendar.bucket)
        for n, label in enumerate(calendar.labels)
    ]


def read_timeline(sheet: Sheet, layout: Layout, table: PeriodTable, codes: Codes, report: Report) -> Timeline:
    reader = _TimelineReader(sheet, layout, table, codes, report)
    if Role.SERIES in layout.roles:
        return reader.down()
    return reader.lines() if Role.DATE in layout.roles else reader.across()


class _TimelineReader:
    def __init__(
        self, sheet: Sheet, layout: Layout, table: PeriodTable, codes: Codes, report: Report
    ) -> None:
        self._sheet, self._layout, self._table, self._codes, self._report = (
            sheet,
            layout,
            table,
            codes,
            report,
        )
        is_down = Role.SERIES in layout.roles
        (self._label,) = layout.columns(Role.DATE if is_down else Role.CODE)
        values = layout.columns(Role.PERIOD, Role.PAST_DUE, Role.SERIES, Role.VALUE)
        self._body = Body(sheet, layout, self._label, values, () if is_down else codes, report)
        self._timeline = Timeline(table, sheet, [], [])
        for column in values:
            if unit := self._body.units.get(column) or (
                Role.VALUE in layout.roles and unit_of(self._body.headings[column])
            ):
                self._timeline.unit = unit, self._body.heading_spot(column)

    def across(self) -> Timeline:
        body, timeline, columns = self._body, self._timeline, self._layout.columns(Role.PERIOD)
        headings = [body.headings[column] for column in columns]
        timeline.calendar = signed_calendar(self._sheet, headings)
        if timeline.calendar:
            timeline.periods = _periods_of(timeline.calendar, self._sheet)
        else:
            timeline.periods = read_periods(
                list(zip(headings, map(body.heading_spot, columns), strict=True)), self._report
            )
        self._refuse_mixed_measures()
        for row in body.rows:
            code, values = self._code(row), self._values(row, columns)
            if code is not None:
                spot = body.spot(row, self._label)
                timeline.runs.append(Run(code, spot, values))
                if any(late := self._values(row, self._layout.columns(Role.PAST_DUE))):
                    timeline.past_due.append(Run(code, spot, late))
        return timeline

    def down(self) -> Timeline:
        body, timeline, columns = self._body, self._timeline, self._layout.columns(Role.SERIES)
        timeline.periods = self._periods_down(body.rows)
        rows = [self._values(row, columns) for row in body.rows]
        for index, column in enumerate(columns):
            spot = body.heading_spot(column)
            if code := self._codes.read(body.headings[column], self._table.owner.fields[0].name, spot):
                timeline.runs.append(Run(code, spot, [row[index] for row in rows]))
        return timeline

    def lines(self) -> Timeline:
        timeline, columns = self._timeline, self._layout.columns(Role.VALUE)
        rows = self._open_lines()
        timeline.periods, timeline.is_lines = self._periods_down(rows), True
        self._refuse_mixed_measures()
        for index, row in enumerate(rows):
            code, values = self._code(row), self._values(row, columns)
            if code is not None:
                timeline.runs.append(Run(code, self._body.spot(row, self._label), values, index))
        if blank := [str(row + 1) for row in rows if self._sheet.cell(row, columns[0]) is None]:
            self._report.notice(self._sheet, f"No quantity in row {listing(blank)}")
        return timeline

    def _open_lines(self) -> list[int]:
        column = self._layout.column(Role.STATUS)
        if column is None:
            return self._body.rows
        statuses = {row: words(text_of(self._sheet.cell(row, column))) for row in self._body.rows}
        closed = {row: status for row, status in statuses.items() if _NO_LONGER_DUE.fullmatch(status)}
        if closed:
            rows = listing(str(row + 1) for row in closed)
            text = f"{counted(len(closed), 'line')} left out as {listing(closed.values())}: row {rows}"
            self._report.notice(self._sheet, text)
        return [row for row in statuses if row not in closed]

    def _periods_down(self, rows: Sequence[int]) -> list[Period | None]:
        (column,) = self._layout.columns(Role.DATE)
        heading = words(text_of(self._body.headings[column]))
        cells = [(self._with_year(row, column, heading), self._body.spot(row, column)) for row in rows]
        periods = read_periods(cells, self._report)
        if heading != "week ending":
            return periods
        return [replace(p, day=p.day - timedelta(6)) if p and p.day and not p.span else p for p in periods]

    def _with_year(self, row: int, column: int, heading: str) -> Cell:
        cell, year = self._sheet.cell(row, column), self._layout.column(Role.YEAR)
        if year is None or is_dated(cell):
            return cell
        series = "M" if heading.startswith("mon") else "" if heading == "period" else "W"
        spellings = (f"{text_of(self._sheet.cell(row, year))} {each}{text_of(cell)}" for each in ("", series))
        return next(filter(is_dated, spellings), cell)

    def _code(self, row: int) -> str | None:
        name, spot = self._table.owner.fields[0].name, self._body.spot(row, self._label)
        code = self._codes.read(self._sheet.cell(row, self._label), name, spot)
        column = self._layout.column(Role.DESCRIPTION)
        if code is not None and column is not None:
            self._timeline.descriptions.setdefault(code, text_of(self._sheet.cell(row, column)))
        return code

    def _values(self, row: int, columns: Sequence[int]) -> list[float | None]:
        cells = self._sheet.rows[row]
        picked = (cells[column] if column < len(cells) else None for column in columns)
        # Nearly every cell of a large table is a sound number already.
        return [
            cell if type(cell) is float and 0 <= cell <= LARGEST_NUMBER else self._value(cell, row, column)
            for cell, column in zip(picked, columns, strict=True)
        ]

    def _value(self, cell: Cell, row: int, column: int) -> float | None:
        if cell is not None:
            return self._body.numbers.value(cell, self._table.value, self._body.spot(row, column))
        if (row, column) in self._sheet.merged:
            cause = (
                "The cell is merged with another, so its number could be for each or for both. Unmerge them"
            )
            self._report.fault(self._body.spot(row, column), cause)
        return None

    def _refuse_mixed_measures(self) -> None:
        for column, heading in enumerate(self._body.headings):
            if rank(heading, _MEASURES) is not None:
                kinds = dict.fromkeys(
                    f'"{text_of(self._sheet.cell(row, column))}"' for row in self._body.rows
                )
                if len(kinds) > 1:
                    cause = (
                        f"The rows mix {listing(kinds)}, which would be added up. Keep the rows of one only"
                    )
                    self._report.fault(self._body.heading_spot(column), cause)
