from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from lotplanner.model import Options
from tests.plans import workshop


@pytest.fixture
def view(window):
    """The results of the real window, showing the workshop's plan."""
    window.document.load(replace(workshop(), options=Options("exact", "highs", time_limit=10)))
    QApplication.processEvents()
    return window.results
