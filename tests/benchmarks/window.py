"""How quickly the window appears, and how quickly it answers with a large plant open.

    python -m tests.benchmarks.window ../shared/benchmarks/large/plant-5000x52.xlsx

Each figure includes painting. Set QT_QPA_PLATFORM=offscreen where there is no screen.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

REPEATS = 15


def first_paint():
    """Run in a process of its own: the real start, up to the window's first paint."""
    from PySide6.QtCore import QEvent, QObject

    from lotplanner.gui.app import Application

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                os._exit(0)
            return False

    application, watcher = Application(), Watcher()
    application.window.start_page.widget().installEventFilter(watcher)
    application.run(None)


def time_start():
    seconds = []
    for _ in range(3):
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", __spec__.name, "--first-paint"], check=True)
        seconds.append(time.perf_counter() - began)
    print(f"The window appears in {statistics.median(seconds):.2f} s (worst {max(seconds):.2f} s)\n")


def time_answers(plant, folder):
    from PySide6.QtCore import QEventLoop, QTimer

    from lotplanner import optimizer
    from lotplanner.gui.app import Application
    from lotplanner.model.fields import BOM, DEMAND, ITEMS, SETUP_COST
    from tests.gui.user import User

    application = Application()
    window = application.window
    window.resize(1366, 700)
    window.show()
    user, document, workspace = User(window), window.document, window.workspace

    def idle(milliseconds):
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()

    def in_background(name, work):
        ticks, timer = [time.perf_counter()], QTimer(interval=10)
        timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
        timer.start()
        work()
        application.processEvents()
        ticks.append(time.perf_counter())
        pause = max(later - earlier for earlier, later in pairwise(ticks))
        print(f"{name:34}{ticks[-1] - ticks[0]:8.1f} s, longest pause of the window {pause * 1000:.0f} ms")

    def timed(name, act, prepare=lambda number: None):
        milliseconds = []
        for number in range(REPEATS):
            prepare(number)
            idle(150)  # a quick typist; validation and autosaves go on meanwhile
            began = time.perf_counter()
            act()
            application.processEvents()
            milliseconds.append((time.perf_counter() - began) * 1000)
        print(f"{name:34}{statistics.median(milliseconds):8.0f} ms, worst {max(milliseconds):.0f} ms")

    def plan():
        window.options.time_limit.setValue(5)
        window.planner.plan()
        while window.planner.is_running:
            idle(50)

    in_background("Open the workbook", partial(window.open, [plant]))
    in_background("Plan for 5 s", plan)
    user.will_answer(folder / "plan.xlsx")
    in_background("Export the plan", window.exports.plan)
    timed(
        "Scroll the schedule",
        partial(user.press, "PgDown"),
        lambda _: window.results.schedule.grid.setFocus(),
    )
    for table, column in ((DEMAND, 3), (SETUP_COST, 3), (ITEMS, 2), (BOM, 2)):
        user.go_to(table, 0, column)
        timed(f"Edit {table.name}", partial(user.type, "\n"), lambda number: user.type(str(number + 7)))
        timed(f"Undo in {table.name}", window.commands.undo.trigger)
        timed(f"Scroll {table.name}", partial(user.press, "PgDown"))
    user.press("Ctrl+1")
    timed("Select in the tree", partial(user.press, "Down"))
    timed("Scroll the tree", partial(user.press, "PgDown"))
    timed("Rename in the tree", partial(user.type, "\n"), lambda n: (user.press("F2"), user.type(f"New {n}")))
    timed("Undo a rename", window.commands.undo.trigger)
    user.click(workspace.form.entries["min_lot"])
    timed(
        "Edit in the form", partial(user.type, "\n"), lambda n: (user.press("Ctrl+A"), user.type(str(n + 1)))
    )
    user.press("Ctrl+7")
    timed("Undo with the plan showing", window.commands.undo.trigger)

    user.will_answer(folder / "plant.lotplan")
    in_background("Save", window.files.save)
    in_background("Open the project", partial(window.open, [document.path]))
    assert not user.surprises, user.surprises
    window.close()
    optimizer.shut_down()


if __name__ == "__main__":
    if sys.argv[1] == "--first-paint":
        first_paint()
    with tempfile.TemporaryDirectory() as home:
        os.environ["LOTPLANNER_HOME"] = home
        time_start()
        time_answers(Path(sys.argv[1]), Path(home))
