"""What a reading has to tell the planner. Faults are gathered, so that all can be corrected at once."""

from collections.abc import Iterable, Mapping
from typing import Any

from lotplanner.files.options import Ambiguous, ReadOptions
from lotplanner.model import InputError

_MOST_MESSAGES = 1000


class Report:
    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self._faults: dict[str, None] = {}
        self._notices: dict[str, None] = {}

    def fault(self, place: object, cause: str) -> None:
        self._faults[_message(place, cause)] = None

    def notice(self, place: object, text: str) -> None:
        self._notices[_message(place, text)] = None

    def take_notices(self, other: "Report") -> None:
        self._notices |= other._notices

    def question(self, place: object, text: str, option: str, choices: Mapping[Any, str]) -> Ambiguous:
        return Ambiguous(place, text, option, choices, self.options)

    @property
    def faults(self) -> tuple[str, ...]:
        return _shortened(list(self._faults))

    @property
    def notices(self) -> tuple[str, ...]:
        return _shortened(list(self._notices))

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(*self.faults)


def listing(names: Iterable[str], most: int = 6) -> str:
    """ "A, B and 7 more"."""
    listed = list(dict.fromkeys(names))
    if len(listed) > most:
        listed[most - 1 :] = [f"{len(listed) - most + 1:,} more"]
    return " and ".join(filter(None, (", ".join(listed[:-1]), *listed[-1:])))


def _message(place: object, text: str) -> str:
    return f"{place}: {text}{'' if text.endswith(('.', '?')) else '.'}"


def _shortened(messages: list[str]) -> tuple[str, ...]:
    if len(messages) > _MOST_MESSAGES:
        return (*messages[:_MOST_MESSAGES], f"And {len(messages) - _MOST_MESSAGES:,} more.")
    return tuple(messages)
