"""From files to a project."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from python_calamine import CalamineWorkbook

from lotplanner.files.options import ReadOptions
from lotplanner.files.project_file import load_project
from lotplanner.model import Calendar, Problem, Project, fields
from lotplanner.model.problem import ROW_TYPES
from lotplanner.model.validation import require_valid


@dataclass(frozen=True)
class Reading:
    project: Project
    notices: tuple[str, ...] = ()


def read(
    paths: Sequence[Path],
    options: ReadOptions = ReadOptions(),
    progress: Callable[[float], None] | None = None,
) -> Reading:
    if paths[0].suffix == ".lotplan":
        return Reading(load_project(paths[0]))
    book = CalamineWorkbook.from_path(paths[0])
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    problem = Problem(Calendar(tuple(map(str, sheets["Demand"][0][1:]))))
    for table in fields.TABLES:
        if table.name in sheets:
            head, *body = sheets[table.name]
            if isinstance(table, fields.RecordTable):
                keys = {f.name: f.key for f in table.fields}
                rows = [
                    {keys[h]: int(v) if h == "Lead time" else v for h, v in zip(head, r) if v != ""}
                    for r in body
                ]
                problem = problem.with_records(table, tuple(ROW_TYPES[table.key](**r) for r in rows))
            else:
                problem = problem.with_series(
                    table, {r[0]: tuple(None if v == "" else v for v in r[1:]) for r in body}
                )
    require_valid(problem)
    return Reading(Project(problem))
