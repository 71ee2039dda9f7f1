"""From the bytes of a file to sheets of cells. The kind of file is told by its content, not its name."""

from pathlib import Path

from defusedxml import DefusedXmlException

from lotplanner.files.formats.calamine import read_surveyed, survey_ods, survey_xls, survey_xlsb
from lotplanner.files.formats.delimited import read_delimited
from lotplanner.files.formats.opening import contents, open_archive
from lotplanner.files.formats.sheet import OnProgress, Sheet
from lotplanner.files.formats.xlsx import read_xlsx
from lotplanner.files.report import Report
from lotplanner.model import InputError

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_sheets(path: Path, report: Report, progress: OnProgress | None = None) -> list[Sheet]:
    data, file = contents(path), path.name
    if file.startswith("~$"):
        raise InputError(
            f"{file} is the lock that Excel keeps on an open workbook. Choose the workbook itself."
        )
    if not data.startswith((_ZIP, _COMPOUND_FILE)):
        return [read_delimited(data, file, report)]
    try:
        return _read_workbook(data, file, progress or (lambda fraction: None))
    except (InputError, MemoryError):
        raise
    except DefusedXmlException as error:
        raise InputError(
            f"{file} has XML declarations that no spreadsheet writes, so it was not opened."
        ) from error
    except Exception as error:  # zipfile, three parsers and zlib each fail in their own ways
        if "workbook is encrypted" in str(error).lower():
            raise _password_error(file) from error
        raise InputError(
            f"{file} is damaged, or is not a workbook. If Excel can open it, save it again from there."
        ) from error


def _read_workbook(data: bytes, file: str, progress: OnProgress) -> list[Sheet]:
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise _password_error(file)
        return read_surveyed(data, file, survey_xls(data, file), progress)
    with open_archive(data, file) as archive:
        members = archive.namelist()
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise _password_error(file)
        if "META-INF/manifest.xml" in members:
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise _password_error(file)
            return read_surveyed(data, file, survey_ods(archive, file), progress)
        if "xl/workbook.bin" in members:
            return read_surveyed(data, file, survey_xlsb(archive, file), progress)
        return read_xlsx(archive, file, progress)


def _password_error(file: str) -> InputError:
    return InputError(f"{file} is protected by a password. Open it in Excel and save a copy without one.")
