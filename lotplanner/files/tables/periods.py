"""The names that people give to periods: dates, ISO weeks, months and labels."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple
from unicodedata import normalize

from lotplanner.files.formats.sheet import Cell, Spot, Unreadable, text_of
from lotplanner.files.options import DateOrder
from lotplanner.files.report import Report
from lotplanner.model import Bucket

MONTH_NAMES = (
    "January januar janvier enero jän janv ene",
    "February februar février febrero févr",
    "March märz mars marzo mär mrz",
    "April avril abril avr abr",
    "May mai mayo",
    "June juni juin junio",
    "July juli juillet julio juil",
    "August août agosto ago",
    "September septembre septiembre sept",
    "October oktober octobre octubre okt",
    "November novembre noviembre",
    "December dezember décembre diciembre dez déc dic",
)
_MONTHS = {
    name: number
    for number, names in enumerate(MONTH_NAMES, 1)
    for name in (names[:3].lower(), *names.lower().split())
}
_WEEK = "(?:w|wk|week|cw|kw|woche|semaine|semana|sem)"
_SERIES = {"week": _WEEK, "period": "p|per|period|periode|t", "month": "m|month|monat", "day": "d|day|tag"}
_GAP = r"[-/., ']*"
_YEAR, _ANY_YEAR = r"(?P<year>(?:19|2[01])\d\d)", r"(?P<year>\d{4}|\d\d)"
_DAY, _MONTH_NAME = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", rf"(?P<month>{'|'.join(_MONTHS)})"
_FORMS = [
    (re.compile(pattern), span)
    for pattern, span in (
        (rf"{_YEAR}[-/.年](?P<month>\d\d?)[-/.月]{_DAY}日?", None),
        (rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)", None),
        (rf"{_DAY}\. ?(?P<month>\d\d?)\. ?{_ANY_YEAR}", None),
        (rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_ANY_YEAR}", None),
        (rf"{_DAY}{_GAP}{_MONTH_NAME}{_GAP}{_ANY_YEAR}", None),
        (rf"{_MONTH_NAME}{_GAP}{_DAY}[-/., ]+{_ANY_YEAR}", None),
        (rf"{_ANY_YEAR}{_GAP}{_WEEK}{_GAP}(?P<week>\d\d?)", Bucket.WEEK),
        (rf"{_WEEK}{_GAP}(?P<week>\d\d?)[-/., ']+{_ANY_YEAR}", Bucket.WEEK),
        (rf"{_WEEK}{_GAP}{_YEAR}{_GAP}(?P<week>\d\d?)", Bucket.WEEK),
        (rf"{_YEAR}(?:[-/.]|{_GAP}m)(?P<month>\d\d?)", Bucket.MONTH),
        (rf"(?P<month>\d\d?)[-/.]{_YEAR}", Bucket.MONTH),
        (rf"{_YEAR}{_GAP}{_MONTH_NAME}\.?", Bucket.MONTH),
        (rf"{_MONTH_NAME}{_GAP}{_ANY_YEAR}", Bucket.MONTH),
    )
]
_DRESSED = re.compile(
    r"(?:(?P<ending>w/?e\b|week ending)|w/?[cb]\b|week (?:of|commencing|beginning|starting))?[ :.]*"
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+)?"
    r"(?P<date>.*?)(?:(?:t|,? )\d\d?:\d\d[\d:.]* ?(?:[ap]m)? ?(?:z|utc|[-+]\d\d:?\d\d)?)?"
)
_SERIAL_DAYS = range(36526, 73051)  # Excel's numbers for the days of this century


@dataclass(frozen=True, slots=True)
class Period:
    """As a file names it. A bare date has no `span`: it may be a day, or begin a week or a month."""

    label: str
    place: object
    day: date | None = None
    span: Bucket | None = None


class _Dating(NamedTuple):
    days: dict[DateOrder, date]  # by each order in which it is a date
    span: Bucket | None = None
    is_doubtful: bool = False  # "Dec 21" may be a month or a day


class Numbered(NamedTuple):
    """ "Wk 07" is number 7 of the series "week". A bare number is of the series ""."""

    series: str
    number: int

    @property
    def counts_time(self) -> bool:
        return self.series in _SERIES


def numbered(label: str) -> Numbered | None:
    text = _plain(label).rstrip(".")
    if text in _MONTHS:
        return Numbered("month", _MONTHS[text])
    match = re.fullmatch(r"(\D*?)[-_.# ]*(\d{1,9})(?:\.0)?", text)
    if not match:
        return None
    series = next((name for name, words in _SERIES.items() if re.fullmatch(words, match[1])), match[1])
    return Numbered(series, int(match[2]))


def is_dated(cell: Cell) -> bool:
    return _dating(cell) is not None


def resembles_date(cell: Cell) -> bool:
    """True also of 31/02/2027 and 2027-W54."""
    return isinstance(cell, str) and any(form.fullmatch(_plain(cell)) for form, _ in _FORMS)


def names_period(cell: Cell) -> bool:
    name = numbered(cell) if isinstance(cell, str) else None
    return is_dated(cell) or bool(name and name.counts_time)


def read_periods(cells: Sequence[tuple[Cell, Spot]], report: Report) -> list[Period | None]:
    """None where the cell is at fault. The order of day and month is decided from all of them."""
    datings = [_dating(cell) for cell, _ in cells]
    if not _are_months(datings):
        datings = [None if dating and dating.is_doubtful else dating for dating in datings]
    order = _date_order(cells, datings, report)
    periods: list[Period | None] = []
    for (cell, spot), dating in zip(cells, datings, strict=True):
        cause = _objection(cell, dating, order)
        if cause:
            report.fault(spot, cause)
        day, span = (dating.days.get(order), dating.span) if dating else (None, None)
        periods.append(None if cause else Period(text_of(cell), spot, day, span))
    return periods


def _objection(cell: Cell, dating: _Dating | None, order: DateOrder) -> str | None:
    if isinstance(cell, Unreadable):
        return cell.cause
    if cell is None:
        return "The date or period is blank"
    if dating and order not in dating.days:
        return f'"{cell}" has day and month the other way round than the dates before it'
    if not is_dated(cell) and resembles_date(cell):
        return f'"{cell}" is not in the calendar'
    return None


def _are_months(datings: Sequence[_Dating | None]) -> bool:
    """Dec 26, Jan 27 and Feb 27 follow each other as months. Dec 21, Dec 28 and Jan 04 do not."""
    months = sorted({d.days[DateOrder.DAY_FIRST] for d in datings if d and d.is_doubtful})
    gaps = [Bucket.MONTH.between(before, after) for before, after in pairwise(months)]
    return median(gaps) <= 6 if gaps else True


def _date_order(
    cells: Sequence[tuple[Cell, Spot]], datings: Sequence[_Dating | None], report: Report
) -> DateOrder:
    dated = [(cell, spot, dating.days) for (cell, spot), dating in zip(cells, datings, strict=True) if dating]
    doubtful = next((entry for entry in dated if len(set(entry[2].values())) > 1), None)
    for text, spot, days in dated:
        if len(days) == 1:
            true_dates = [cell for cell, _, _ in dated if isinstance(cell, date)]
            if (
                not doubtful
                and true_dates
                and all(day.day <= 12 for day in true_dates)
                and any(day.day != day.month for day in true_dates)
            ):
                report.fault(
                    spot,
                    f'"{text}" is text, while dates with a day up to 12 are real dates. Excel has probably '
                    "swapped their day and month. Check them, and make all of them real dates",
                )
            return next(iter(days))
    if doubtful and not report.options.dates:
        text, spot, days = doubtful
        choices = {
            order: f"{day.day} {MONTH_NAMES[day.month - 1].split()[0]} {day.year}"
            for order, day in days.items()
        }
        raise report.question(spot, f'"{text}" can be read in two ways. Which is meant?', "dates", choices)
    return report.options.dates or DateOrder.DAY_FIRST


def _plain(text: str) -> str:
    return " ".join(normalize("NFKC", text).lower().replace("–", "-").split())


def _dating(cell: Cell) -> _Dating | None:
    if isinstance(cell, date):
        return _Dating(dict.fromkeys(DateOrder, cell))
    return _text_dating(text_of(cell)) if isinstance(cell, str | float) else None


@lru_cache(maxsize=4096)
def _text_dating(text: str) -> _Dating | None:
    dressed = _DRESSED.fullmatch(_plain(text)) if len(text) < 60 else None
    if not dressed:
        return None
    if (serial := re.fullmatch(r"(\d{5})(?:[.,]\d+)?", dressed["date"])) and int(serial[1]) in _SERIAL_DAYS:
        return _dating(date(1899, 12, 30) + timedelta(int(serial[1])))
    for form, span in _FORMS:
        if (match := form.fullmatch(dressed["date"])) and (days := _days(match.groupdict())):
            if dressed["ending"] and not span:
                days = {order: day - timedelta(6) for order, day in days.items()}
            return _Dating(days, span, span is Bucket.MONTH and len(match["year"]) == 2)
    return None


def _days(parts: dict[str, str]) -> dict[DateOrder, date]:
    numbers = {name: _MONTHS.get(text) or int(text) for name, text in parts.items()}
    year = numbers["year"] + (2000 if len(parts["year"]) == 2 else 0)
    days = {}
    for order in DateOrder:
        day, month = numbers.get("day", 1), numbers.get("month", 0)
        if "first" in numbers:
            day, month = (numbers["first"], numbers["second"])[:: 1 if order is DateOrder.DAY_FIRST else -1]
        with suppress(ValueError):
            if year > 1:
                days[order] = (
                    date.fromisocalendar(year, numbers["week"], 1)
                    if "week" in numbers
                    else date(year, month, day)
                )
    return days
