"""Python's cycle collector, moved to the event loop.

Left to itself it runs on whichever thread allocates, or in the middle of a call from Qt. If a cycle
holds a Qt object, that is then destroyed on the wrong thread or while Qt is using it, which crashes.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_MS_BETWEEN_LOOKS = 250


class GarbageCollector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        gc.freeze()  # the modules stay for good, and need not be searched again
        timer = QTimer(self, interval=_MS_BETWEEN_LOOKS)
        timer.timeout.connect(self._collect_what_is_due)
        timer.start()

    def _collect_what_is_due(self) -> None:
        counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
        if due := [generation for generation, (count, limit) in enumerate(counts) if count > limit]:
            gc.collect(max(due))
