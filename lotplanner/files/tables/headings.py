"""Comparing what people call a column or a sheet with what the program calls it."""

import re
from functools import cache, lru_cache
from unicodedata import normalize

from lotplanner.files.formats.sheet import Cell, Sheet, text_of
from lotplanner.files.tables.numbers import CURRENCIES
from lotplanner.files.tables.periods import is_dated, names_period

_SAME_WORDS = {
    "qty": "quantity",
    "number": "no",
    "nr": "no",
    "num": "no",
    "center": "centre",
    "centers": "centres",
    "workcenter": "workcentre",
    "minimum": "min",
    "costs": "cost",
    "desc": "description",
}
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_UNIT_ENDING = re.compile(
    r" (?:in )?((?:per (?:unit and )?)?(?:(?:working |work |calendar )?days?|weeks?|wks?|months?"
    rf"|periods?|years?|hours?|hrs?|h|minutes?|mins?|seconds?|secs?|units?|pcs|{CURRENCIES}))$"
)
_TOTAL = (
    r"(?:grand |sub ?|overall )?(?:totals?|sum|summe|gesamt|gesamtergebnis|totaal|totale|合计|合計|итого)"
)
_UNDER_A_PERIOD = re.compile(r"quantity|units|pcs|hours|demand|forecast|(mon|tue|wed|thu|fri|sat|sun)[a-z]*|")


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower case, without punctuation: "Part No." and "part_number" both give "part no"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", normalize("NFKC", text)).casefold().replace("#", " no ")
    return " ".join(_SAME_WORDS.get(word, word) for word in re.findall(r"[^\W_]+", spaced))


def key(text: str) -> str:
    return words(text).replace(" ", "")


def unit_of(heading: Cell) -> str:
    """ "days" of "Lead time (days)" or "Lead time in days"."""
    text = normalize("NFKC", text_of(heading))
    unit = _BRACKETS.search(text) or _UNIT_ENDING.search(words(text))
    return unit[1].casefold() if unit else "%" * ("%" in text)


def rank(heading: Cell, names: tuple[str, ...]) -> int | None:
    """The position of the first of `names` that the heading is, with or without a unit."""
    if not isinstance(heading, str):
        return None
    positions = _positions(names)
    return min((positions[form] for form in _forms(heading) if form in positions), default=None)


@cache
def _positions(names: tuple[str, ...]) -> dict[str, int]:
    return {key(name): position for position, name in reversed(list(enumerate(names)))}


@lru_cache(maxsize=4096)
def _forms(heading: str) -> frozenset[str]:
    bare = words(_BRACKETS.sub(" ", normalize("NFKC", heading)))
    return frozenset((key(heading), key(bare), key(_UNIT_ENDING.sub("", bare))))


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(_TOTAL, words(cell)))


def mentions_total(cell: Cell) -> bool:
    """As in "Bikes total" or "Total 2027"."""
    return isinstance(cell, str) and bool(re.fullmatch(rf"{_TOTAL}( .*)?|.* {_TOTAL}", words(cell)))


def headings_at(sheet: Sheet, row: int, known: tuple[str, ...] = ()) -> list[Cell]:
    """The row as headings, completed from the row above where a header has two rows.

    `known` are the names that two stacked cells may add up to, as "Setup" above "cost" does.
    """
    above = sheet.rows.get(row - 1, [])
    cells = sheet.rows.get(row, [])
    is_second_row = sum(cell is not None for cell in above) > 1
    headings: list[Cell] = []
    year = group = ""
    for column in range(max(len(cells), len(above) if is_second_row else 0)):
        own, upper = cells[column] if column < len(cells) else None, sheet.cell(row - 1, column)
        if upper is not None:
            group = text_of(upper)
            year = group if re.fullmatch(r"20\d\d", group) else ""
        if own is None and (upper is sheet.cell(row, column) or is_second_row):
            own = upper
        elif names_period(upper) and isinstance(own, str) and _UNDER_A_PERIOD.fullmatch(words(own)):
            own = upper if is_second_row else own
        elif year and not is_dated(own) and is_dated(f"{year} {text_of(own)}"):
            own = f"{year} {text_of(own)}"
        elif isinstance(own, str) and rank(own, known) is None and rank(f"{group} {own}", known) is not None:
            own = f"{group} {own}"
        headings.append(own)
    return headings
