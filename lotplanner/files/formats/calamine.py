""".xls, .xlsb and .ods workbooks.

python-calamine reads the values. It gives error cells as blanks and keeps a sheet as one dense block,
so each format is first surveyed for such cells and for its extent.
"""

import io
import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import Any
from xml.etree.ElementTree import Element
from zipfile import ZipFile

import xlrd
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from lotplanner.files.formats.sheet import (
    NO_STORED_VALUE,
    Area,
    Cell,
    OnProgress,
    Padded,
    Sheet,
    Unreadable,
    filled_rows,
    require_cells_within_limit,
    trimmed,
)
from lotplanner.files.formats.xlsx import elements, moment_cell, relationships

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
# Record types of [MS-XLSB]
_ROW, _VALUE_CELLS, _ERROR_CELLS, _SHEET, _MERGE = 0, range(2, 12), (3, 11), 156, 176


@dataclass
class Survey:
    """What python-calamine would miss on one sheet."""

    file: str
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def reach(self, height: int, width: int) -> None:
        self.height, self.width = max(self.height, height), max(self.width, width)
        require_cells_within_limit(self.height * self.width, self.file)


def read_surveyed(data: bytes, file: str, surveys: dict[str, Survey], progress: OnProgress) -> list[Sheet]:
    require_cells_within_limit(sum(survey.height * survey.width for survey in surveys.values()), file)
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for count, entry in enumerate(book.sheets_metadata):
            progress(count / len(book.sheet_names))
            if entry.typ != SheetTypeEnum.WorkSheet:
                continue
            values = book.get_sheet_by_name(entry.name).to_python(skip_empty_area=False)
            rows = defaultdict(list, filled_rows(([_cell(value) for value in row] for row in values), file))
            survey = surveys[entry.name]
            for (row, column), cell in survey.cells.items():
                rows[row] += [None] * (column + 1 - len(rows[row]))
                rows[row][column] = cell
            is_hidden = entry.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(file, entry.name, dict(sorted(rows.items())), is_hidden=is_hidden))
            sheets[-1].merge(survey.merged)
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    return moment_cell(value) if isinstance(value, date | time | timedelta) else trimmed(str(value))


def survey_xls(data: bytes, file: str) -> dict[str, Survey]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    padding = {
        index: len(pattern)
        for index, style in enumerate(book.xf_list)
        if style.format_key in book.format_map
        and re.fullmatch("00+", pattern := book.format_map[style.format_key].format_str or "")
    }
    return {sheet.name: _survey_xls_sheet(sheet, file, padding) for sheet in book.sheets()}


def _survey_xls_sheet(sheet: Any, file: str, padding: dict[int, int]) -> Survey:
    survey = Survey(
        file, merged=[(top, left, end - 1, stop - 1) for top, end, left, stop in sheet.merged_cells]
    )
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                survey.reach(row + 1, column + 1)
            if kind == xlrd.XL_CELL_ERROR:
                survey.cells[row, column] = _error(sheet.cell_value(row, column))
            elif kind == xlrd.XL_CELL_NUMBER and (digits := padding.get(sheet.cell_xf_index(row, column))):
                survey.cells[row, column] = Padded.of(sheet.cell_value(row, column), digits)
    return survey


def _error(code: int) -> Unreadable:
    return Unreadable.error(xlrd.error_text_from_code.get(code, "#N/A"))


def survey_xlsb(archive: ZipFile, file: str) -> dict[str, Survey]:
    paths = {key: path for key, _, path in relationships(archive, "xl/workbook.bin")}
    surveys = {}
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            key, end = _wide_text(record, 8)
            surveys[_wide_text(record, end)[0]] = _survey_xlsb_sheet(archive.read(paths[key]), file)
    return surveys


def _survey_xlsb_sheet(data: bytes, file: str) -> Survey:
    survey = Survey(file)
    row = 0
    for kind, record in _records(data):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", record)
        elif kind in _VALUE_CELLS:
            (column,) = struct.unpack_from("<I", record)
            survey.reach(row + 1, column + 1)
            if kind in _ERROR_CELLS:
                survey.cells[row, column] = _error(record[8])
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", record)
            survey.merged.append((top, left, bottom, right))
    return survey


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each begins with its type and its size, seven bits to a byte."""
    position = 0

    def next_number() -> int:
        nonlocal position
        number = 0
        for shift in range(0, 28, 7):
            number |= (data[position] & 0x7F) << shift
            position += 1
            if data[position - 1] < 0x80:
                break
        return number

    while position < len(data):
        kind, size = next_number(), next_number()
        yield kind, data[position : position + size]
        position += size


def _wide_text(record: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * struct.unpack_from("<I", record, start)[0]
    return record[start + 4 : end].decode("utf-16-le"), end


def survey_ods(archive: ZipFile, file: str) -> dict[str, Survey]:
    surveys = {}
    survey, row = Survey(file), 0
    for element in elements(archive, "content.xml"):
        if element.tag == _TABLE + "table-row":
            rows = range(row, row + int(element.get(_TABLE + "number-rows-repeated", 1)))
            _survey_ods_row(survey, element, rows)
            row = rows.stop
            element.clear()
        elif element.tag == _TABLE + "table":
            surveys[element.attrib[_TABLE + "name"]] = survey
            survey, row = Survey(file), 0
    return surveys


def _survey_ods_row(survey: Survey, element: Element, rows: range) -> None:
    columns = range(0)
    for cell in element:
        columns = range(columns.stop, columns.stop + int(cell.get(_TABLE + "number-columns-repeated", 1)))
        has_value, has_formula = _OFFICE + "value-type" in cell.attrib, _TABLE + "formula" in cell.attrib
        if not (has_value or has_formula):
            continue
        survey.reach(rows.stop, columns.stop)
        lost = None
        if cell.get(_CALC + "value-type") == "error":
            lost = Unreadable.error("".join(cell.itertext()).strip())
        elif not has_value and not len(cell):  # a formula that gives "" has an empty paragraph
            lost = NO_STORED_VALUE
        if lost:
            survey.cells.update(((row, column), lost) for row in rows for column in columns)
        down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            survey.merged.append(
                (rows.start, columns.start, rows.start + down - 1, columns.start + across - 1)
            )
