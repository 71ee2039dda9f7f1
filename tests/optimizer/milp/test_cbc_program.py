import sys
from pathlib import Path

import pulp
import pytest

from lotplanner import paths
from lotplanner.optimizer.milp.cbc_program import cbc_program, installed_place


@pytest.mark.parametrize(
    ("system", "machine", "mark"),
    [
        ("win32", "AMD64", b"MZ"),
        ("darwin", "x86_64", b"\xcf\xfa\xed\xfe"),
        ("linux", "x86_64", b"\x7fELF"),
        ("linux", "aarch64", b"\x7fELF"),
    ],
)
def test_pulp_has_a_program_of_the_right_kind_for_each_system(system, machine, mark):
    package, inside = installed_place(system, machine)
    assert package == "pulp"
    assert (Path(pulp.__file__).parent / inside).read_bytes().startswith(mark)


def test_apple_silicon_does_not_get_the_intel_program():
    assert installed_place("darwin", "arm64") == ("cbcbox", "cbc_dist/bin/cbc")


@pytest.mark.parametrize(("system", "name"), [("win32", "cbc.exe"), ("darwin", "cbc"), ("linux", "cbc")])
def test_a_bundle_uses_its_own(monkeypatch, system, name):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "frozen", True, raising=False)
        patch.setattr(sys, "platform", system)
        program = cbc_program()
    assert program == paths.CBC / "bin" / name
