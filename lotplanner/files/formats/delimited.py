"""CSV and TSV files, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from lotplanner.files.formats.escapes import undefused
from lotplanner.files.formats.sheet import Cell, Sheet, Unreadable, filled_rows, trimmed
from lotplanner.files.report import Report
from lotplanner.model import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac-roman": "older Macs",
    "cp850": "DOS",
}
# What Western text does not have: rare signs, or three accented letters in a row.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0À-ÏÑ-ÜßŒœà-ïñ-ü€£°µ½¼²³×±§©®™–—‘’“”„…«»ºª·]" r"|[À-ÿ]{3}|[¡-ÿ]{4}|(?<!m)³"
)
_UTF8_LETTER = re.compile(rb"(?<![\x80-\xff])(?:[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf])[\x00-\x7f]")
_FOREIGN_WORD = re.compile(r"[^\s,;|\"]{0,20}[^\x00-\x7f\xa0][^\s,;|\"]{0,20}")
_SEPARATORS = "\t;|,"  # a comma last, since it may be a decimal mark
_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#NV", "#WERT!"}


def read_delimited(data: bytes, file: str, report: Report) -> Sheet:
    text = _decode(data, file, report).rstrip("\x1a")
    if text.lstrip().lower().startswith(("<?xml", "<html", "<!doctype", "<table", "mime-version")):
        raise InputError(
            f"{file} is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx."
        )
    if declared := re.match(r'"?sep=([^\r\n"])"?[ \t]*(\r\n?|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _lines_split(text, each))
    return Sheet(file, "", filled_rows(_rows(text, separator, file), file))


def _decode(data: bytes, file: str, report: Report) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if not encoding:
        if len(re.findall(rb"[\x00-\x08\x0e-\x19]", data[:4000])) > max(len(data[:4000]) // 50, 2):
            raise InputError(f"{file} is not a workbook, a CSV file or a Lot Planner project.")
        with suppress(UnicodeDecodeError):
            return data.decode("utf-8")
        encoding = report.options.encoding or ("utf-8" if _UTF8_LETTER.search(data) else None)
    if not encoding:
        return _decode_code_page(data, file, report)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len((data[: error.start].decode(encoding, "ignore") + " ").splitlines())
        raise InputError(
            f"{file}, line {line} has a character that is not {encoding}. Save the file again as CSV UTF-8."
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    for encoding, zeros, letters in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if data[zeros:200:2].count(0) > len(data[:200]) / 4 > 10 * data[letters:200:2].count(0):
            return encoding
    return None


def _decode_code_page(data: bytes, file: str, report: Report) -> str:
    text = data.decode("cp1252", "replace")
    if not _NOT_WESTERN.search(text):
        if example := _FOREIGN_WORD.search(text):
            report.notice(
                file, f'Read as Western European text. If "{example[0]}" looks wrong, give --encoding'
            )
        return text
    choices = {}
    for encoding, name in _CODE_PAGES.items():
        with suppress(UnicodeDecodeError):
            if example := _FOREIGN_WORD.search(data.decode(encoding)):
                choices[encoding] = f'{name}: "{example[0]}"'
    raise report.question(
        file, "The text is not Unicode. Which of these is spelled right?", "encoding", choices
    )


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )


def _lines_split(text: str, separator: str) -> int:
    try:
        return sum(any(map(str.strip, row[1:])) for row in islice(_reader(text[:200_000], separator), 200))
    except csv.Error:
        return -1


def _rows(text: str, separator: str, file: str) -> Iterator[list[Cell]]:
    # A quotation mark that is never closed swallows the lines after it, and only strict reading tells.
    rows_read = 0
    try:
        strict = any("\n" in field or "\r" in field for row in _reader(text, separator) for field in row)
    except csv.Error:
        strict = True
    try:
        for row in _reader(text, separator, strict=strict):
            yield [_cell(field) for field in row]
            rows_read += 1
    except csv.Error:
        raise InputError(
            f'{file}, row {rows_read + 1}: A quotation mark (") is opened and not closed.'
        ) from None


def _cell(field: str) -> Cell:
    text = trimmed(field)
    if text is None:
        return None
    if text in _ERRORS:
        return Unreadable.error(text)
    if text.startswith('="') and text.endswith('"'):  # how exports protect leading zeros from Excel
        return trimmed(text[2:-1])
    return undefused(text)
