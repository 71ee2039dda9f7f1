"""What the commands say on standard error, and how they end."""

import shutil
import sys
from enum import IntEnum
from math import inf
from typing import TYPE_CHECKING

from lotplanner.model.wording import gap_text

if TYPE_CHECKING:
    from lotplanner.optimizer import Progress


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    REFUSED = 2
    SHORT = 3


def tell(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)


class ProgressLine:
    """One line that a terminal overwrites; a log gets a line every few seconds instead."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._logged_at = -inf

    def show(self, progress: "Progress") -> None:
        if progress.cost is None:
            return
        text = f"{progress.seconds:6.1f} s  cost {progress.cost:,.2f}"
        if progress.is_short:
            text += ", with shortages"
        elif progress.bound:
            text += f", at most {gap_text(progress.cost / progress.bound - 1)} above the best possible"
        if self._is_terminal:
            self._overwrite(f"{text}  ({progress.activity})")
        elif progress.seconds >= self._logged_at + 5:
            self._logged_at = progress.seconds
            tell(text)

    def clear(self) -> None:
        if self._is_terminal:
            self._overwrite("")

    def _overwrite(self, text: str) -> None:
        width = shutil.get_terminal_size().columns - 1
        print(f"\r{text[:width]:{width}}\r", end="", file=sys.stderr, flush=True)
