"""Workbooks and CSV files in, workbooks out, and the project file."""

from lotplanner.files.data_export import write_problem, write_table, write_template
from lotplanner.files.options import Ambiguous, DateOrder, DecimalMark, ReadOptions
from lotplanner.files.plan_export import write_plan
from lotplanner.files.project_file import load_project, save_project
from lotplanner.files.reading import Reading, read
from lotplanner.files.samples import Sample, samples
from lotplanner.files.saving import SaveError

__all__ = [
    "Ambiguous",
    "DateOrder",
    "DecimalMark",
    "ReadOptions",
    "Reading",
    "Sample",
    "SaveError",
    "load_project",
    "read",
    "samples",
    "save_project",
    "write_plan",
    "write_problem",
    "write_table",
    "write_template",
]
