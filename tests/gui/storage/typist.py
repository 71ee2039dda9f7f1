"""Runs the whole program, opens a project as Finder would, types into Demand, and waits to be killed."""

import sys

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent

from lotplanner.gui import app
from lotplanner.model.fields import DEMAND
from tests.gui.user import User


def type_when_open():
    window = application.window
    if window.has_project:
        timer.stop()
        user = User(window)
        user.go_to(DEMAND)
        user.type("111\t222\t33")


if __name__ == "__main__":
    application = app.Application()
    timer = QTimer(interval=50)
    timer.timeout.connect(type_when_open)
    timer.start()
    QTimer.singleShot(0, lambda: application.sendEvent(application, QFileOpenEvent(sys.argv[1])))
    application.run(None)
