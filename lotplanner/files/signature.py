"""A note in the workbooks that this program writes, so that their calendar is read back exactly.

Headings alone cannot tell one week from one day, nor a period called "Total" from a total. The note holds
a checksum of the headings, and lapses as soon as someone changes them.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from zlib import crc32

from lotplanner.files.formats.sheet import Cell, Sheet, text_of
from lotplanner.model import Bucket, Calendar


def signature_of(calendar: Calendar) -> str:
    dates = f" {calendar.bucket} {calendar.start} {calendar.week_numbers:d}" if calendar.bucket else ""
    return _checksum(calendar.labels) + dates


def signed_calendar(sheet: Sheet, headings: Sequence[Cell]) -> Calendar | None:
    checksum, *dates = sheet.signature.split(" ")
    labels = tuple(map(text_of, headings))
    if checksum != _checksum(labels):
        return None
    if not dates:
        return Calendar(labels)
    with suppress(ValueError):
        bucket, start, week_numbers = dates
        return Calendar(labels, Bucket(bucket), date.fromisoformat(start), week_numbers == "1")
    return None


def _checksum(labels: Sequence[str]) -> str:
    return f"{crc32(ascii(list(labels)).encode()):08x}"
