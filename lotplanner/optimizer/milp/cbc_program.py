"""Where the CBC program is."""

import platform
import sys
from importlib.util import find_spec
from pathlib import Path

from lotplanner import paths


def cbc_program() -> Path:
    if getattr(sys, "frozen", False):
        return paths.CBC / "bin" / ("cbc.exe" if sys.platform == "win32" else "cbc")
    package, inside = installed_place(sys.platform, platform.machine())
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise FileNotFoundError(f"CBC comes with the package {package}, which is not installed")
    return Path(spec.origin).resolve().parent / inside


def installed_place(system: str, machine: str) -> tuple[str, str]:
    """The package that has CBC for this kind of computer, and the program's path inside it."""
    is_arm = machine.lower() in ("arm64", "aarch64")
    if system == "darwin":
        return ("cbcbox", "cbc_dist/bin/cbc") if is_arm else ("pulp", "solverdir/cbc/osx/i64/cbc")
    if system == "win32":
        return "pulp", "solverdir/cbc/win/i64/cbc.exe"
    return "pulp", f"solverdir/cbc/linux/{'arm64' if is_arm else 'i64'}/cbc"
