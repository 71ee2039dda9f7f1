"""What the planner can say about a file that does not speak for itself."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import Any

from lotplanner.model import Bucket, InputError, fields


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


@dataclass(frozen=True)
class ReadOptions:
    """None leaves it to the file. Each attribute is also a flag of the command line."""

    bucket: Bucket | None = None  # the periods that dated lines are summed into
    start: date | None = None  # a day in the first period
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    encoding: str | None = None  # of a text file that is not Unicode
    table: str | None = None  # the key of the table in a file whose name does not tell
    parent: str | None = None  # the item that a parts list without parents belongs to

    def __post_init__(self) -> None:
        for name, choices in (("bucket", Bucket), ("decimal", DecimalMark), ("dates", DateOrder)):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, choices(value))
        if self.table not in (None, *fields.BY_KEY):
            raise ValueError(f"table must be one of {', '.join(fields.BY_KEY)}, not {self.table!r}")


class Ambiguous(InputError):
    """The file can be read in more than one way, and `option` of ReadOptions settles which.

    `choices` maps each value to what it would mean. Without choices, the answer is any text.
    """

    def __init__(
        self, place: object, doubt: str, option: str, choices: Mapping[Any, str], asked_with: ReadOptions
    ) -> None:
        question = f"{place}: {doubt}"
        flags = [f"--{option} {value} ({meaning})" for value, meaning in choices.items()]
        super().__init__(f"{question} Add {' or '.join(flags) or f'--{option} CODE'}.")
        self.question, self.doubt, self.option, self.choices = question, doubt, option, choices
        self._asked_with = asked_with

    def answered(self, value: Any) -> ReadOptions:
        """The options to read again with."""
        return replace(self._asked_with, **{self.option: value})
