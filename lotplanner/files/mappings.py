"""Column mappings that the planner has confirmed, kept in the project for next week's file."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import PurePath

from lotplanner.files.formats.sheet import Cell, Sheet, text_of
from lotplanner.files.tables.headings import headings_at, key
from lotplanner.files.tables.layout import REPEATING_ROLES, Layout, Role, role_names
from lotplanner.files.tables.numbers import is_number
from lotplanner.files.tables.periods import names_period
from lotplanner.files.tables.recognition import HEADER_ROWS, Certainty, Found, named_table
from lotplanner.model import fields

Mappings = Mapping[str, Mapping[str, str]]
_TABLE, _MERGE, _PERIODS = "table", "merge", "periods"


@dataclass(frozen=True)
class Remembered(Found):
    merge: bool = False


def remember(mappings: Mappings, sheet: Sheet, layout: Layout, *, merge: bool) -> Mappings:
    headings = _headings(sheet, layout.header_row)
    entry = {_TABLE: layout.table.key, _MERGE: "yes" * merge, _PERIODS: "yes" * (Role.PERIOD in layout.roles)}
    entry |= {name: str(role) for name, role in zip(_names(headings), layout.roles, strict=False) if name}
    return {**mappings, _identity(sheet, headings): entry}


def recall(mappings: Mappings, sheet: Sheet, *, is_alone: bool) -> Remembered | None:
    """The periods in the header, and numbers in the file's name, may have moved on."""
    for row in [*islice(sheet.rows, HEADER_ROWS), -1] if mappings else ():
        headings = _headings(sheet, row)
        entry = mappings.get(_identity(sheet, headings), {})
        table = fields.BY_KEY.get(entry.get(_TABLE, ""))
        if not table:
            continue
        other = (
            Role.PERIOD
            if entry.get(_PERIODS)
            else Role.SERIES
            if Role.SERIES in entry.values()
            else Role.SKIP
        )
        roles = tuple(entry.get(name, Role.SKIP) if name else other for name in _names(headings))
        single = [role for role in roles if role not in REPEATING_ROLES]
        layout = Layout(table, row, roles, is_confirmed=True)
        if set(roles) <= set(role_names(table)) and len(single) == len(set(single)) and not layout.lacks:
            certainty = max(named_table(sheet, is_alone=is_alone)[1], Certainty.ALIAS)
            return Remembered(sheet, layout, certainty, bool(entry.get(_MERGE)))
    return None


def _headings(sheet: Sheet, row: int) -> list[Cell]:
    """A sheet without a header, which is row -1, is known by its width."""
    return headings_at(sheet, row) if row >= 0 else [None] * sheet.width


def _names(headings: list[Cell]) -> list[str]:
    """ "" for a period. The others are told apart even where their headings are the same or blank."""
    seen: dict[str, int] = {}
    names = []
    for heading in headings:
        name = key(text_of(heading))
        seen[name] = seen.get(name, 0) + 1
        names.append("" if names_period(heading) or is_number(heading) else f"{name} {seen[name]}")
    return names


def _identity(sheet: Sheet, headings: list[Cell]) -> str:
    """Demand and capacity can have the same header, so the names of the sheet or file count too."""
    is_default_name = "".join(filter(str.isalpha, key(sheet.name))) in (
        "",
        "sheet",
        "tabelle",
        "feuil",
        "hoja",
    )
    title = PurePath(sheet.file).stem if is_default_name else sheet.name
    return "|".join(["".join(filter(str.isalpha, key(title))), *sorted(filter(None, _names(headings)))])
