"""Getting at a file's bytes, within the limits on size."""

import io
import zipfile
from pathlib import Path

from lotplanner.model import InputError

MEGABYTE = 2**20
LARGEST_FILE = 200 * MEGABYTE
LARGEST_UNPACKED = 1000 * MEGABYTE


def contents(path: Path) -> bytes:
    """Read whole, so that the file is not kept open and cannot change under the reader."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name the files in it instead.")
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except PermissionError:
        raise InputError(
            f"{path.name} cannot be read. Close it in any other program, and check that you may open it."
        ) from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror or error}.") from None
    if len(data) > LARGEST_FILE:
        raise InputError(f"{path.name} is larger than the limit of {LARGEST_FILE // MEGABYTE} MB.")
    if not data:
        raise InputError(f"{path.name} is empty.")
    return data


def open_archive(data: bytes, name: str) -> zipfile.ZipFile:
    """zipfile never unpacks more than a member's declared size, so the declared sizes can be trusted."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > LARGEST_UNPACKED:
        raise InputError(
            f"{name} unpacks to {unpacked // MEGABYTE:,} MB, "
            f"more than the limit of {LARGEST_UNPACKED // MEGABYTE:,} MB."
        )
    return archive
