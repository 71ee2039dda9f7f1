import threading

import pytest
from PySide6.QtCore import QTimer

from lotplanner import files
from lotplanner.gui.crashes import CrashGuard, log_file, logging_to_file
from lotplanner.model.fields import DEMAND


def fail():
    raise RuntimeError("the unexpected")


@pytest.mark.parametrize(
    "start", [lambda: QTimer.singleShot(0, fail), lambda: threading.Thread(target=fail).start()]
)
def test_an_uncaught_error_is_logged_and_shown_and_the_work_survives(qtbot, window, user, bikes, start):
    user.go_to(DEMAND)
    user.type("77\n")
    user.will_answer("OK")
    with logging_to_file(), CrashGuard(window, window.autosave):
        start()
        qtbot.waitUntil(lambda: bool(user.read))
    assert "RuntimeError: the unexpected" in user.read[0]
    assert "in fail" in log_file().read_text(encoding="utf-8")
    assert files.load_project(window.autosave.draft.file) == bikes.project
    assert bikes.problem.row(DEMAND, "Bike")[0] == 77
