"""Item and resource codes, matched to those that are known."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from unicodedata import normalize

from lotplanner.files.formats.sheet import Cell, Spot, Unreadable, text_of
from lotplanner.files.report import Report

_EXPORTED_NUMBER = re.compile(r"([1-9]\d*)[.,]0")
_SHORTENED_NUMBER = re.compile(r"\d[.,]\d+E\+\d\d")


def read_code(cell: Cell, name: str, spot: Spot, report: Report) -> str | None:
    """None for a fault, which is reported. `name` is the column's."""
    text = text_of(cell)
    if isinstance(cell, Unreadable):
        cause = cell.cause
    elif isinstance(cell, date | timedelta):
        cause = f"{name} is a date or time ({text}). Format the cell as text, and type the code again"
    elif not text:
        cause = f"{name} is blank"
    elif not spot.sheet.name and _SHORTENED_NUMBER.fullmatch(text):
        cause = f'Excel has shortened this code to "{text}". Format the column as text and export it again'
    else:
        # Only a text file cannot tell the number 10000 from the text "10000.0".
        exported = None if spot.sheet.name else _EXPORTED_NUMBER.fullmatch(text)
        return exported[1] if exported else text
    report.fault(spot, cause)
    return None


class Codes:
    """Spaces and letter case do not make another code. Leading zeros and punctuation do."""

    def __init__(self, known: Iterable[str], report: Report) -> None:
        self._known, self._report = set(known), report
        self._by_spelling: dict[str, set[str]] = {}
        for code in self._known:
            self._by_spelling.setdefault(_spelling(code), set()).add(code)

    def __contains__(self, code: object) -> bool:
        return code in self._known

    def read(self, cell: Cell, name: str, spot: Spot) -> str | None:
        """As the known code is spelled. An unknown code is given as it stands."""
        if isinstance(cell, str) and cell in self._known:
            return cell
        code = read_code(cell, name, spot, self._report)
        if code is None or code in self._known:
            return code
        matches = self._by_spelling.get(_spelling(code), set())
        if len(matches) != 1:
            return code
        (known,) = matches
        if known.casefold() == code.casefold():
            self._report.notice(spot.sheet, f'"{code}" is read as "{known}"')
        return known


def _spelling(code: str) -> str:
    text = " ".join(normalize("NFKC", code).casefold().split())
    return exported[1] if (exported := _EXPORTED_NUMBER.fullmatch(text)) else text
