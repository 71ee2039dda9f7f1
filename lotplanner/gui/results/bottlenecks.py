"""The list of capacities and resources that are full."""

from math import isfinite

import numpy as np

from lotplanner.analysis.bottlenecks import State, bottlenecks
from lotplanner.gui.document import Document
from lotplanner.gui.results.lists import ListView, name_column, number_column, period_column
from lotplanner.gui.results.page import Page
from lotplanner.gui.results.words import capitalised, percent
from lotplanner.model import Result


class BottlenecksPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.list = ListView("Bottlenecks", "No capacity or resource is full in any period.")
        self.column.addWidget(self.list)
        self.list.entry_activated.connect(self._show_in_schedule)

    def fill(self, result: Result) -> None:
        problem = result.problem
        found = self._found = bottlenecks(result)
        names = [*problem.item_index, *problem.resource_index]
        with np.errstate(divide="ignore"):
            share = found.used / found.available
        columns = (
            period_column("Period", problem.calendar.labels, found.period),
            name_column("Bottleneck", names, found.row + len(problem.items) * found.is_resource),
            name_column(
                "Limit", ("Item capacity, units", "Resource hours"), found.is_resource.astype(np.int64)
            ),
            number_column("Used", found.used),
            number_column("Available", found.available),
            number_column("Share", share, lambda value: percent(value) if isfinite(value) else ""),
            name_column(
                "State", [capitalised(state.name.lower().replace("_", " ")) for state in State], found.state
            ),
        )
        self.list.show_entries(columns, np.arange(len(found.period)))

    def _show_in_schedule(self, entry: int) -> None:
        if not self._found.is_resource[entry]:
            self.cell_chosen.emit(int(self._found.row[entry]), int(self._found.period[entry]))
