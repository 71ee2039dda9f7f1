"""Finding out which table a sheet holds, from its name and its header."""

import re
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import islice, pairwise
from pathlib import PurePath

from lotplanner.files.formats.sheet import Sheet, text_of
from lotplanner.files.tables.columns import START_NAMES, detect_layout, field_names, has_heading
from lotplanner.files.tables.headings import key, rank, words
from lotplanner.files.tables.layout import Layout, Role, headings_of
from lotplanner.files.tables.numbers import is_number
from lotplanner.files.tables.periods import names_period
from lotplanner.model import fields
from lotplanner.model.fields import PeriodTable, RecordTable, Table

_STOCK = "opening_stock"
HEADER_ROWS = 40  # how far down a header is looked for
_SET_ASIDE = {
    "old",
    "backup",
    "archive",
    "previous",
    "last",
    "history",
    "actual",
    "actuals",
    "notes",
    "chart",
}
# A sheet called "Capacity" may hold any of these.
_NAMESAKES: dict[Table, tuple[Table, ...]] = {
    fields.CAPACITY: (fields.RESOURCE_CAPACITY, fields.RESOURCES),
    fields.RESOURCE_CAPACITY: (fields.RESOURCES,),
}
_SUPPLIER_HEADINGS = ("Supplier", "Supplier name", "Vendor", "Vendor name", "PO", "PO no", "Purchase order")
_SUPPLY_WORDS = {
    "work",
    "works",
    "production",
    "plan",
    "planned",
    "schedule",
    "supply",
    "po",
    "pos",
    "purchases",
}


class Certainty(IntEnum):
    SHAPE = 0  # there is a table, but nothing says which
    HEADER = 1
    HINT = 2  # the table's name is part of the sheet's or the file's
    ALIAS = 3
    NAME = 4


@dataclass(frozen=True)
class Found:
    sheet: Sheet
    layout: Layout
    certainty: Certainty

    @property
    def is_stock_list(self) -> bool:
        """It fills in one column of Items, and does not stand in for the table."""
        others = set(self.layout.roles) - {Role.SKIP, Role.CODE, Role.DESCRIPTION}
        return self.layout.table is fields.ITEMS and others == {_STOCK} and self.certainty < Certainty.ALIAS


def recognise(sheet: Sheet, *, is_alone: bool) -> Found | None:
    """A sheet named after a table is always found, though its layout may lack a column."""
    table, certainty = named_table(sheet, is_alone=is_alone)
    if table:
        layouts = [find_layout(sheet, each) for each in (table, *_NAMESAKES.get(table, ()))]
        sound = [layout for layout in layouts if is_sound(sheet, layout)]
        layout = max(sound, key=lambda layout: _has_named_codes(sheet, layout), default=layouts[0])
        # "Parts for the frame" may well be a BOM, so for a mere hint the header must agree.
        if certainty > Certainty.HINT or (sound and (table is not fields.ITEMS or _has_numbers(layout))):
            return Found(sheet, layout, certainty)
    found = _stock_list(sheet, is_alone) or _by_header(sheet)
    if found and not is_alone and _is_set_aside(sheet):
        return replace(found, certainty=Certainty.SHAPE)
    return found


def named_table(sheet: Sheet, *, is_alone: bool) -> tuple[Table | None, Certainty]:
    for title in _titles(sheet, is_alone):
        for table in fields.TABLES:
            if key(title) == key(table.name):
                return table, Certainty.NAME
        if not is_alone and _is_set_aside(sheet):
            break
        for table in fields.TABLES:
            if rank(title, (table.name, *table.aliases)) is not None:
                return table, Certainty.ALIAS
        if hinted := _hinted_table(title):
            return hinted, Certainty.HINT
    return None, Certainty.SHAPE


def _titles(sheet: Sheet, is_alone: bool) -> list[str]:
    return [sheet.name, PurePath(sheet.file).stem] if is_alone else [sheet.name]


def _is_set_aside(sheet: Sheet) -> bool:
    return sheet.is_hidden or bool(_SET_ASIDE.intersection(words(sheet.name).split()))


def _mentions(title: str, name: str) -> bool:
    return f" {words(name)} " in f" {words(re.sub('[0-9]', ' ', title))} "


def _hinted_table(title: str) -> Table | None:
    """The longest name counts, and "Item demand week 51" holds demand rather than items."""
    hints = [
        (table not in (fields.ITEMS, fields.RESOURCES), len(name), table)
        for table in fields.TABLES
        for name in (table.name, *table.aliases)
        if _mentions(title, name)
    ]
    return max(hints, key=lambda hint: hint[:2])[2] if hints else None


def _has_numbers(layout: Layout) -> bool:
    table = layout.table
    return isinstance(table, RecordTable) and any(f.is_number and f.key in layout.roles for f in table.fields)


def _stock_list(sheet: Sheet, is_alone: bool) -> Found | None:
    names = field_names(fields.ITEMS.field(_STOCK))
    if not any(_mentions(title, name) for title in _titles(sheet, is_alone) for name in names):
        return None
    layout = find_layout(sheet, fields.ITEMS)
    if any(_mentions(title, "safety") for title in _titles(sheet, is_alone)) or layout.lacks:
        return None
    headings = headings_of(sheet, fields.ITEMS, layout.header_row)
    quantities = [column for column, heading in enumerate(headings) if rank(heading, ("Qty",)) is not None]
    if quantities and _STOCK not in layout.roles:
        layout = replace(layout.with_role(quantities, _STOCK), is_confirmed=False)
    return Found(sheet, layout, Certainty.HINT) if _STOCK in layout.roles else None


def find_layout(sheet: Sheet, table: Table) -> Layout:
    """With the header in the row that explains most columns, or else in the first that is no title."""
    best: tuple[tuple[bool, ...], int] = (), 0
    chosen = Layout(table, 0, ())
    for row in islice(sheet.rows, HEADER_ROWS):
        layout = detect_layout(sheet, table, row)
        is_row = sum(cell is not None for cell in sheet.rows[row]) > 1 or sheet.width == 1
        is_named, is_whole = _has_named_codes(sheet, layout), is_sound(sheet, layout)
        explained = sum(map(bool, layout.roles)) if is_named or is_whole else 0
        merit = (is_whole, is_named and is_row, is_row), explained
        if merit > best:
            best, chosen = merit, layout
        if is_whole and (is_named or Role.DATE in layout.roles) and explained == sheet.width:
            break
    return chosen


def _has_named_codes(sheet: Sheet, layout: Layout) -> bool:
    """Whether a heading says that the rows are items or resources."""
    table, column = layout.table, layout.column(Role.CODE)
    if isinstance(table, RecordTable) or column is None:
        return isinstance(table, RecordTable) and any(layout.roles)
    heading = headings_of(sheet, table, layout.header_row)[column]
    return rank(heading, field_names(table.owner.fields[0])) is not None


def is_sound(sheet: Sheet, layout: Layout) -> bool:
    """Without a heading for the codes, only a lone, clean block of numbers passes for a table."""
    if layout.lacks or _has_named_codes(sheet, layout):
        return not layout.lacks
    (names,) = layout.columns(Role.DATE if Role.SERIES in layout.roles else Role.CODE)
    values = layout.columns(Role.PERIOD, Role.SERIES)
    headings = [text_of(heading) for heading in headings_of(sheet, layout.table, layout.header_row)]
    if len({headings[column] for column in values}) < len(values) or not _counts_up(headings, layout):
        return False
    if Role.SERIES in layout.roles and names_period(headings[names]):  # a row of data
        return False
    above = (cells for row, cells in sheet.rows.items() if row < layout.header_row - 1)
    if any(sum(map(is_number, cells)) > 2 for cells in above):
        return False
    rows = [row for row in sheet.rows if row > layout.header_row][:500]
    filled = {row: [c for column in values if (c := sheet.cell(row, column)) is not None] for row in rows}
    labels = [text_of(sheet.cell(row, names)) for row in rows if filled[row]]
    cells = [cell for row in filled.values() for cell in row]
    is_numeric = sum(map(is_number, cells)) >= 0.9 * len(cells)
    return bool(cells) and is_numeric and len(set(labels)) == len(labels)


def _counts_up(headings: list[str], layout: Layout) -> bool:
    """A row of quantities is no header, though two of them may follow each other by chance."""
    numbers = [int(headings[c]) for c in layout.columns(Role.PERIOD) if re.fullmatch(r"\d{1,4}", headings[c])]
    return sum(abs(after - before) != 1 for before, after in pairwise(numbers)) <= len(numbers) // 4


def _by_header(sheet: Sheet) -> Found | None:
    def sound(table: Table) -> Layout | None:
        layout = find_layout(sheet, table)
        return layout if is_sound(sheet, layout) else None

    if (bom := sound(fields.BOM)) and bom.columns("parent", Role.LEVEL):
        return Found(sheet, bom, Certainty.HEADER)
    if (routing := sound(fields.ROUTING)) and _has_numbers(routing):
        return Found(sheet, routing, Certainty.HEADER)
    if lines := _dated_lines(sheet):
        return lines
    items, hours, grid = sound(fields.ITEMS), sound(fields.RESOURCE_CAPACITY), sound(fields.DEMAND)
    if not items and hours and _has_named_codes(sheet, hours) and _names_periods(sheet, hours):
        return Found(sheet, hours, Certainty.HEADER)
    if grid and _names_periods(sheet, grid):
        return _titled(sheet, grid, Certainty.SHAPE)
    for layout in (items, sound(fields.RESOURCES)):
        if layout and _has_numbers(layout):
            return Found(sheet, layout, Certainty.HEADER)
    guess = bom or (items if items and Role.DESCRIPTION in items.roles else None)
    return Found(sheet, guess, Certainty.SHAPE) if guess else None


def _names_periods(sheet: Sheet, layout: Layout) -> bool:
    """Whether its columns are plainly periods, and not just unknown."""
    headings = headings_of(sheet, layout.table, layout.header_row)
    named = (names_period(headings[c]) or is_number(headings[c]) for c in layout.columns(Role.PERIOD))
    return Role.DATE in layout.roles or any(named)


def _dated_lines(sheet: Sheet) -> Found | None:
    """Lines are for the table that their values are named after. Plain orders are demand."""
    for table in (fields.DEMAND, *(each for each in fields.PERIOD_TABLES if each is not fields.DEMAND)):
        layout = find_layout(sheet, table)
        if layout.lacks or Role.VALUE not in layout.roles:
            continue
        headings = headings_of(sheet, table, layout.header_row)
        if has_heading(headings, (table.name,)):
            return Found(sheet, layout, Certainty.HEADER)
        if table is fields.DEMAND:
            if has_heading(headings, _SUPPLIER_HEADINGS):
                return Found(sheet, replace(layout, table=fields.RECEIPTS), Certainty.HEADER)
            title = words(f"{sheet.name} {PurePath(sheet.file).stem}").split()
            is_supply = has_heading(headings, START_NAMES) or _SUPPLY_WORDS.intersection(title)
            return _titled(sheet, layout, Certainty.SHAPE if is_supply else Certainty.HEADER)
    return None


def _titled(sheet: Sheet, layout: Layout, otherwise: Certainty) -> Found:
    """Which table it is may stand in a title above the header."""
    titles = [text_of(cell) for row, cells in sheet.rows.items() if row < layout.header_row for cell in cells]
    said = {table for table in map(_hinted_table, titles) if isinstance(table, PeriodTable)}
    if len(said) == 1 and not (told := detect_layout(sheet, said.pop(), layout.header_row)).lacks:
        return Found(sheet, told, Certainty.HEADER)
    return Found(sheet, layout, otherwise)
