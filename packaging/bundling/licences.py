"""The licences of everything in a bundle, one folder each."""

import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from bundling import HERE, ROOT
from lotplanner.optimizer.milp.cbc_program import cbc_program

# Qt's wheels have no licence text, but list their parts and each one's licence in SPDX files.
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|\.spdx$", re.IGNORECASE)


def collect(folder: Path, libraries: Iterable[str]) -> None:
    """`libraries` are the paths of the binaries that the bundle takes from this computer."""
    shutil.copytree(HERE / "licences", folder)
    cbc = cbc_program().parent
    _copy_first(folder / "Lot Planner", ROOT / "LICENSE")
    _copy_first(folder / "CBC", cbc / "coin-license.txt", cbc.parent / "share/doc/coin-or-cbc/LICENSE")
    python = (sysconfig.get_path("stdlib"), sys.base_prefix)
    _copy_first(folder / "Python", *(Path(place, "LICENSE.txt") for place in python))
    # PyInstaller's own code starts the program.
    for library in [*dependencies().values(), distribution("pyinstaller")]:
        for file in library.files or ():
            if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file)):
                target = folder / f"{library.name} {library.version}" / Path(*file.parts[1:]).parent
                _copy_first(target, Path(file.locate()))
    for package in _debian_packages(libraries):
        _copy_first(folder / package, Path("/usr/share/doc", package, "copyright"))


def dependencies() -> dict[str, Distribution]:
    """The program's, direct and indirect, on this system."""
    waiting = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    found = {}
    while waiting:
        requirement = Requirement(waiting.pop())
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            library = distribution(requirement.name)
            found[library.name] = library
            waiting += library.requires or ()
    return found


def _debian_packages(libraries: Iterable[str]) -> Iterator[str]:
    """A Linux bundle takes some libraries from the system that builds it."""
    patterns = [f"*/{Path(path).name}" for path in libraries if path.startswith(("/lib", "/usr/lib"))]
    if patterns and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
        yield from set(re.findall(r"^([\w.+-]+):", owners, re.MULTILINE))


def _copy_first(folder: Path, *candidates: Path) -> None:
    if not (file := next(filter(Path.is_file, candidates), None)):
        raise FileNotFoundError(f"The licence of {folder.name} is not at {candidates[0]}")
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file, folder / file.name)
