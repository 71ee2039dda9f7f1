"""An error that nobody expected goes to the log and to a dialog, and the work is kept."""

import faulthandler
import logging
import platform
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from lotplanner import __version__, paths
from lotplanner.gui import messages
from lotplanner.gui.storage.autosave import Autosave

_log = logging.getLogger("lotplanner")

_LARGEST_LOG = 1_000_000


def log_file() -> Path:
    return paths.state_folder() / "lotplanner.log"


@contextmanager
def logging_to_file() -> Iterator[None]:
    """A folder that cannot be written costs only the log."""
    with ExitStack() as undo:
        with suppress(OSError):
            log_file().parent.mkdir(parents=True, exist_ok=True)
            is_full = log_file().exists() and log_file().stat().st_size > _LARGEST_LOG
            stream = undo.enter_context(log_file().open("w" if is_full else "a", encoding="utf-8"))
            handler = logging.StreamHandler(stream)
            handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
            _log.addHandler(handler)
            undo.callback(_log.removeHandler, handler)
            if not faulthandler.is_enabled():
                faulthandler.enable(stream)
                undo.callback(faulthandler.disable)
        yield


class CrashGuard(QObject):
    """Catches errors of every thread while it is entered."""

    _caught = Signal(str)

    def __init__(self, window: QWidget, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._autosave = window, autosave
        self._is_telling = False
        # Queued: the error may have come from another thread, or from the middle of painting.
        self._caught.connect(self._tell, Qt.ConnectionType.QueuedConnection)
        self._muted: set[str] = set()

    def __enter__(self) -> None:
        self._old_hooks = sys.excepthook, threading.excepthook
        sys.excepthook, threading.excepthook = self._catch, self._catch_in_thread

    def __exit__(self, *exception: object) -> None:
        sys.excepthook, threading.excepthook = self._old_hooks

    def _catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        summary = f"{kind.__name__}: {error}"
        if summary not in self._muted:
            _log.error("Lot Planner %s on %s", __version__, platform.platform(), exc_info=error)
            self._caught.emit(summary)

    def _catch_in_thread(self, caught: threading.ExceptHookArgs) -> None:
        self._catch(caught.exc_type, caught.exc_value, caught.exc_traceback)

    def _tell(self, summary: str) -> None:
        if self._is_telling or summary in self._muted:
            return
        self._is_telling = True
        is_kept = False
        try:
            is_kept = self._autosave.write_now()
        except Exception:
            _log.exception("Autosave failed too")
        kept = " A copy has been kept in case the program has to close." if is_kept else ""
        text = f"Your work is still open. Please save it now.{kept} The details are in {log_file()}"
        parent = QApplication.activeModalWidget() or self._window
        # An error in painting comes back at once, and would leave no moment in which to save.
        mute = "Don't show this again"
        if (
            messages.Message(parent, "error", "Something went wrong", text, [summary]).ask(["OK", mute])
            == mute
        ):
            self._muted.add(summary)
        self._is_telling = False
