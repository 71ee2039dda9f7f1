"""Choosing, among all the files and sheets given, the one source of each table."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lotplanner.files.formats import read_sheets
from lotplanner.files.formats.sheet import OnProgress, Sheet, Spot
from lotplanner.files.mappings import Mappings, recall
from lotplanner.files.plan_export import PLAN_SHEETS
from lotplanner.files.project_file import SUFFIX, load_project
from lotplanner.files.report import Report, listing
from lotplanner.files.tables.layout import Role
from lotplanner.files.tables.recognition import Certainty, Found, find_layout, recognise
from lotplanner.model import Project, fields
from lotplanner.model.fields import RecordTable, Table

READABLE_SUFFIXES = (SUFFIX, ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".csv", ".tsv", ".txt")


@dataclass(frozen=True)
class Saved:
    """A table of a project file."""

    file: str
    project: Project


@dataclass
class Sources:
    tables: dict[Table, Found | Saved] = field(default_factory=dict)
    stock: Found | None = None  # a list of opening stock, to go into Items
    project: Project | None = None  # the last one given, for its settings and plans


def data_sheets(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Without the empty ones, and those that this program writes only to be looked at."""
    return [s for s in sheets if s.rows and not (s.signature and s.name.startswith((*PLAN_SHEETS, "Notes")))]


def identify(sheets: Sequence[Sheet], mappings: Mappings) -> dict[Sheet, Found | None]:
    is_alone = len(sheets) == 1
    return {s: recall(mappings, s, is_alone=is_alone) or recognise(s, is_alone=is_alone) for s in sheets}


def gather(paths: Sequence[Path], report: Report, progress: OnProgress) -> Sources:
    """A later table replaces the earlier one of its kind."""
    sources = Sources()
    for count, path in enumerate(paths):

        def file_progress(fraction: float, done: int = count) -> None:
            progress((done + fraction) / len(paths))

        if path.suffix.lower() == SUFFIX:
            sources.project = project = load_project(path)
            saved = {table: Saved(path.name, project) for table in fields.TABLES if _holds(project, table)}
            _replace(sources, saved, path, report)
        else:
            _add_sheets(sources, data_sheets(read_sheets(path, report, file_progress)), path, report)
    return sources


def _add_sheets(sources: Sources, sheets: Sequence[Sheet], path: Path, report: Report) -> None:
    identified = identify(sheets, sources.project.import_mappings if sources.project else {})
    found = [each for each in identified.values() if each]
    stock_lists = [each for each in found if each.is_stock_list and each.certainty > Certainty.SHAPE]
    others = [each for each in found if each not in stock_lists]
    if fields.ITEMS not in sources.tables and not any(each.layout.table is fields.ITEMS for each in others):
        stock_lists, others = [], found
    if len(sheets) == 1 and report.options.table and not found:
        others = [_as_told(sheets[0], report.options.table)]
    chosen = _choose(others, report, needs_demand=fields.DEMAND not in sources.tables)
    _replace(sources, chosen, path, report)
    read = {each.sheet for each in chosen.values()}
    if stock_lists:
        sources.stock = _best(stock_lists, "Opening stock", report)
        read.add(sources.stock.sheet)
    if not read:
        report.fault(
            path.name,
            "No table was recognised. Name each sheet after its table (Items, BOM, Demand, ...) and give "
            "it the template's header, or import the file in the window, where you can map its columns",
        )
    elif unread := [f'"{sheet.name}"' for sheet in sheets if sheet not in read]:
        report.notice(path.name, f"Sheets not read: {listing(unread, 12)}")


def _replace(sources: Sources, tables: Mapping[Table, Found | Saved], path: Path, report: Report) -> None:
    if replaced := [table.name for table in tables if table in sources.tables]:
        report.notice(path.name, f"Replaces the earlier {listing(replaced, len(replaced))}")
    if fields.ITEMS in tables:
        earlier, sources.stock = sources.tables.get(fields.ITEMS), None
        if earlier and (
            lost := [
                name for name in _item_columns(earlier) if name not in _item_columns(tables[fields.ITEMS])
            ]
        ):
            report.notice(
                path.name, f"These items have no {listing(lost, len(lost))}, which the earlier ones had"
            )
    sources.tables |= tables


def _item_columns(source: Found | Saved) -> list[str]:
    numeric = [each for each in fields.ITEMS.fields if each.is_number]
    if isinstance(source, Found):
        return [each.name for each in numeric if each.key in source.layout.roles]
    return [
        each.name for each in numeric if any(getattr(item, each.key) for item in source.project.problem.items)
    ]


def _holds(project: Project, table: Table) -> bool:
    problem = project.problem
    return table is fields.DEMAND or bool(
        problem.records(table) if isinstance(table, RecordTable) else problem.rows(table)
    )


def _choose(found: Sequence[Found], report: Report, *, needs_demand: bool) -> dict[Table, Found]:
    rivals: dict[Table, list[Found]] = defaultdict(list)
    unnamed: list[Found] = []
    for each in found:
        (rivals[each.layout.table] if each.certainty > Certainty.SHAPE else unnamed).append(each)
    if rivals:  # beside known tables, an unnamed one is read only as the missing demand
        lacks_demand = needs_demand and fields.DEMAND not in rivals and fields.ITEMS in rivals
        unnamed = [each for each in unnamed if lacks_demand and each.layout.table is fields.DEMAND]
    if len(unnamed) == 1:
        settled = _settled(unnamed[0], report, is_demand=needs_demand)
        rivals[settled.layout.table].append(settled)
    return {table: _best(candidates, table.name, report) for table, candidates in rivals.items()}


def _as_told(sheet: Sheet, table: str) -> Found:
    return Found(sheet, find_layout(sheet, fields.BY_KEY[table]), Certainty.HEADER)


def _settled(found: Found, report: Report, *, is_demand: bool) -> Found:
    """A grid of items and periods may be demand, capacity or a cost, and only the planner knows."""
    sheet, options = found.sheet, report.options
    if options.table:
        return _as_told(sheet, options.table)
    if found.layout.table is fields.BOM and options.parent:
        return found
    if found.layout.table is fields.DEMAND and is_demand:
        return found
    periodic = found.layout.columns(Role.PERIOD, Role.DATE)
    tables = (
        [t for t in fields.PERIOD_TABLES if t.owner is fields.ITEMS and t is not fields.PINS]
        if periodic
        else [found.layout.table]
    )
    question = "Neither its name nor its header says which table this is. What does it hold?"
    raise report.question(sheet, question, "table", {table.key: table.name for table in tables})


def _best(candidates: Sequence[Found], name: str, report: Report) -> Found:
    best = max(candidates, key=lambda found: found.certainty)
    sheet, layout = best.sheet, best.layout
    if len(equals := [f'"{each.sheet.name}"' for each in candidates if each.certainty == best.certainty]) > 1:
        report.fault(
            sheet.file, f'Sheets {listing(equals)} could each hold {name}. Name the right one "{name}"'
        )
    if layout.lacks:
        spot = Spot(sheet, layout.header_row, 0)
        report.fault(spot, f"{layout.lacks}, which {name} needs. Check the header")
    elif best.certainty < Certainty.ALIAS:
        report.notice(sheet, f"Read as {name}")
    return best
