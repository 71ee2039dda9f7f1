"""How quickly the results answer on a large plant: python -m tests.benchmarks.results_speed WORKBOOK

Each time includes painting. The aim is under 100 ms for an edit, an undo or a scroll.
"""

import os
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np
from PySide6.QtWidgets import QApplication

from lotplanner import files, optimizer
from lotplanner.analysis import explained
from lotplanner.gui.app import Application
from lotplanner.gui.window import MainWindow
from lotplanner.model import Method, Options, Project, fields

REPEATS = 7


def measure(name, step):
    times = []
    for repeat in range(REPEATS):
        began = time.perf_counter()
        step(repeat)
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began))
    print(f"{name:<44}{median(times):>8.0f}{max(times):>8.0f}")


def settle(window):
    """Lets the baseline and the validation of the data finish."""
    while window.results.summary.saving.value.text() == "…":
        QApplication.processEvents()
    rested = time.monotonic() + 3
    while time.monotonic() < rested:
        QApplication.processEvents()
        time.sleep(0.01)


def measure_window(result):
    window = MainWindow()
    window.resize(1366, 768)
    window.show()
    document, view = window.document, window.results
    document.load(Project(result.problem, result=result))
    settle(window)
    grid, model = view.schedule.grid, view.schedule.model
    lots = np.argwhere(result.plan.quantity).tolist()
    measure("Scroll the schedule", lambda n: grid.verticalScrollBar().setValue(40 * (n + 1)))
    measure("Select a lot", lambda n: view.schedule.go_to(*lots[100 * n]))
    measure("Pin a lot", lambda n: (view.schedule.go_to(*lots[n]), view.schedule.pin_action.trigger()))
    measure("Type a quantity", lambda n: model.enter({tuple(lots[n]): "1"}, "Edit"))
    measure("Undo", lambda n: document.undo_stack.undo())
    settle(window)
    for tab in range(view.tabs.count()):
        if view.tabs.isTabVisible(tab):
            view.tabs.setCurrentIndex(tab)
            QApplication.processEvents()
            stack = document.undo_stack
            measure(
                f"Undo or redo in {view.tabs.tabText(tab)}",
                lambda n, s=stack: s.undo() if n % 2 else s.redo(),
            )
            stack.undo()
    window.shut_down()


def measure_explaining(problem):
    rows = problem.rows(fields.DEMAND).items()
    tripled = {code: tuple(cell and 3 * cell for cell in row) for code, row in rows}
    short = optimizer.solve(
        problem.with_series(fields.DEMAND, tripled), Options(Method.EXACT, time_limit=0.1)
    )
    count = len(explained(short).shortages)
    measure(f"Explain {count:,} shortages of tripled demand", lambda n: explained(replace(short)))


if __name__ == "__main__":
    plant = files.read([Path(sys.argv[1])]).project.problem
    with tempfile.TemporaryDirectory() as home:
        os.environ["LOTPLANNER_HOME"] = home
        application = Application()
        print(f"{'Milliseconds':<44}{'median':>8}{'worst':>8}")
        measure_window(explained(optimizer.baseline(plant)))
        measure_explaining(plant)
    optimizer.shut_down()
