import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QProgressBar

from lotplanner.gui.tasks import wait_for


def test_long_work_shows_its_progress_while_the_window_keeps_running(qapp):
    seen = threading.Event()

    def look():
        if (dialog := QApplication.activeModalWidget()) and dialog.findChild(QProgressBar).value() == 500:
            dialog.reject()
            assert dialog.isVisible()
            seen.set()

    timer = QTimer(interval=10)
    timer.timeout.connect(look)
    timer.start()
    assert wait_for(None, "Working…", lambda report: report(0.5) or seen.wait(20))


def test_an_error_of_the_work_is_raised_in_the_caller(qapp):
    with pytest.raises(ZeroDivisionError):
        wait_for(None, "Working…", lambda _: 1 / 0)
