"""The rows under a header that hold data, as against totals, repeated headers and footnotes."""

from collections.abc import Container, Iterator, Sequence
from difflib import SequenceMatcher
from math import isclose

import numpy as np

from lotplanner.files.formats.sheet import Cell, Sheet, Spot, Unreadable, column_name, text_of
from lotplanner.files.report import Report, listing
from lotplanner.files.tables.headings import is_total, key, mentions_total, words
from lotplanner.files.tables.layout import REPEATING_ROLES, Layout, Role, headings_of
from lotplanner.files.tables.numbers import Numbers, is_number, possible_values
from lotplanner.files.tables.periods import is_dated
from lotplanner.files.tables.units import is_unit
from lotplanner.model import Floats
from lotplanner.model.fields import RecordTable

_RULING = "-–—=_*` "  # what lines across a report are drawn with
_TYPING_SLIP = 0.88  # how alike two headings are that differ by a letter or two


class Body:
    """`label` is the column that names each row, and `values` are those that hold numbers.

    A row whose label is in `known` is data, even if it is called "Total".
    """

    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        label: int,
        values: Sequence[int],
        known: Container[str],
        report: Report,
    ) -> None:
        self.sheet, self._layout, self._report = sheet, layout, report
        self._label, self._values, self._known = label, values, known
        headings = headings_of(sheet, layout.table, layout.header_row)
        self.headings: list[Cell] = headings + [None] * (len(layout.roles) - len(headings))
        self.units: dict[int, str] = {}  # from a row of units under the header
        self.rows: list[int] = []
        self._last_total = 0  # an index into rows
        self._sums = [np.zeros((len(values), 2))]  # of the first n rows, as far as they have been needed
        self._sort_rows()
        self._check_columns()
        self.numbers = Numbers(self._texts(), report)

    def spot(self, row: int, column: int) -> Spot:
        return Spot(self.sheet, row, column)

    def heading_spot(self, column: int) -> Spot:
        return self.spot(max(self._layout.header_row, 0), column)

    def _sort_rows(self) -> None:
        header = self.sheet.rows.get(self._layout.header_row)
        totals, notes = [], []
        for row, cells in self.sheet.rows.items():
            if row <= self._layout.header_row:
                continue
            label = self.sheet.cell(row, self._label)
            if isinstance(label, str) and label in self._known:
                self.rows.append(row)
            elif cells == header and len(cells) > 1 and not self.sheet.signature:
                continue
            elif not self.rows and not self.units and self._is_units(row):
                self.units = {
                    column: text_of(self.sheet.cell(row, column)).casefold() for column in self._values
                }
            elif self._is_total(row, label):
                totals.append(str(row + 1))
                self._last_total = len(self.rows)
            elif self._is_note(row, label):
                notes.append(str(row + 1))
            else:
                self.rows.append(row)
        for rows, what in ((totals, "a total"), (notes, "a note")):
            if rows:
                self._report.notice(self.sheet, f"Left out as {what}: row {listing(rows)}")

    def _is_units(self, row: int) -> bool:
        label = self.sheet.cell(row, self._label)
        filled = [
            cell for column in self._values if (cell := self.sheet.cell(row, column)) not in (None, "-")
        ]
        if not filled or any(map(is_number, filled)):
            return False
        return all(isinstance(cell, str) and (label is None or is_unit(cell)) for cell in filled)

    def _is_total(self, row: int, label: Cell) -> bool:
        if is_total(label):
            # This program writes no totals, so there it is an item's code unless someone has added one.
            return not self.sheet.signature or self._adds_up(row)
        if label is not None:
            return mentions_total(label) and self._adds_up(row)
        cells = self.sheet.rows[row]
        is_bare = not any(map(is_dated, (self.sheet.cell(row, c) for c in self._layout.columns(Role.DATE))))
        return any(map(mentions_total, cells)) or (is_bare and self._adds_up(row, least=2))

    def _adds_up(self, row: int, least: int = 1) -> bool:
        """Whether the row's numbers are the sums of those since the last total, or of all above."""
        totals = self._readings(row)
        if not totals.any():
            cells = (self.sheet.cell(row, column) for column in self._values)
            return bool(self.rows) and any(isinstance(cell, Unreadable) for cell in cells)
        for above in self.rows[len(self._sums) - 1 :]:
            self._sums.append(self._sums[-1] + self._readings(above))
        return any(
            len(self.rows) - first >= least
            and (np.isclose(self._sums[-1] - self._sums[first], totals) | (totals == 0)).all(axis=0).any()
            for first in (self._last_total, 0)
        )

    def _readings(self, row: int) -> Floats:
        """[column, decimal mark], since the mark is decided only once the totals are set aside."""
        values = (list(possible_values(self.sheet.cell(row, column))) or [0.0] for column in self._values)
        readings = np.array([(each[0], each[-1]) for each in values]).reshape(-1, 2)
        return np.where(np.isfinite(readings), readings, 0.0)

    def _is_note(self, row: int, label: Cell) -> bool:
        """A line of text with nothing in the columns that are read, apart from the text itself."""
        cells, roles = self.sheet.rows[row], self._layout.roles
        read = [cell for cell, role in zip(cells, roles, strict=False) if role and cell is not None]
        if all(isinstance(cell, str) and not cell.strip(_RULING) for cell in read) and label != "-":
            return True
        if len(read) > 1 or not isinstance(read[0], str) or is_number(read[0]) or self.sheet.signature:
            return False
        if Role.CODE not in roles or not isinstance(self._layout.table, RecordTable):
            return label is None or len(words(read[0]).split()) > 2 or Role.PERIOD in roles
        # In Items, a code alone is a whole row.
        is_set_off = row - 1 not in self.sheet.rows or read[0].startswith(("#", "*"))
        return label is None or (is_set_off and " " in read[0] and len(self._values) > 0)

    def _check_columns(self) -> None:
        roles, sheet = self._layout.roles, self.sheet
        width = max((len(sheet.rows[row]) for row in self.rows), default=0)
        read = {key(text_of(h)): role for h, role in zip(self.headings, roles, strict=False) if role and h}
        left_out = []
        for column in range(width):
            if column < len(roles) and roles[column]:
                continue
            filled = [row for row in self.rows if sheet.rows[row][column : column + 1] not in ([], [None])]
            heading = self.headings[column] if column < len(self.headings) else None
            if filled and not is_total(heading) and self._may_be_left_out(column, heading, filled, read):
                left_out.append(f'"{text_of(heading)}"' if heading else column_name(column))
        if left_out:
            self._report.notice(sheet, f"Columns not read: {listing(left_out, 12)}")

    def _may_be_left_out(self, column: int, heading: Cell, filled: list[int], read: dict[str, str]) -> bool:
        if self._layout.is_confirmed:
            return True
        spot, name = self.heading_spot(column), text_of(heading)
        numeric = [row for row in filled if is_number(self.sheet.cell(row, column))]
        if isinstance(heading, Unreadable):
            self._report.fault(spot, heading.cause)
        elif heading is None and numeric and not self.sheet.name and column >= len(self.headings):
            cause = "The row has more values than the header has names. Is there a separator inside a value?"
            self._report.fault(self.spot(numeric[0], column), cause)
        elif heading is None and numeric and self._is_among_periods(column, numeric):
            self._report.fault(spot, "The column has numbers but no heading. Name it, or delete it")
        elif name and read.get(key(name), Role.SKIP) not in REPEATING_ROLES:
            self._report.fault(spot, f'There are two columns "{name}". Delete or rename one')
        elif meant := self._misspelled_field(name):
            self._report.fault(spot, f'There is no column "{name}". Did you mean "{meant}"?')
        else:
            return True
        return False

    def _is_among_periods(self, column: int, rows: Sequence[int]) -> bool:
        if not self._layout.columns(Role.PERIOD, Role.SERIES) or column < self._label:
            return False
        sums = ((self._readings(row).sum(axis=0)[0], self.sheet.cell(row, column)) for row in rows)
        return not all(any(isclose(total, value) for value in possible_values(cell)) for total, cell in sums)

    def _misspelled_field(self, heading: str) -> str | None:
        table, spelled = self._layout.table, key(heading)
        for field in table.fields if isinstance(table, RecordTable) else ():
            name = key(field.name)
            is_candidate = field.key not in self._layout.roles and abs(len(name) - len(spelled)) <= 1
            if is_candidate and SequenceMatcher(None, name, spelled).ratio() >= _TYPING_SLIP:
                return field.name
        return None

    def _texts(self) -> Iterator[tuple[str, Spot]]:
        wanted = set(self._values)
        for row in self.rows:
            for column, cell in enumerate(self.sheet.rows[row]):
                if type(cell) is str and column in wanted and not cell.isdigit():
                    yield cell, self.spot(row, column)
