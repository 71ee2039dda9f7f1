import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from bundling import HERE
from bundling.licences import dependencies

PINS = [
    Requirement(line)
    for line in (HERE / "constraints.txt").read_text("utf-8").splitlines()
    if line and not line.startswith("#")
]


@pytest.mark.parametrize(
    ("system", "machine"),
    [("linux", "x86_64"), ("win32", "AMD64"), ("darwin", "arm64"), ("darwin", "x86_64")],
)
def test_every_library_is_pinned_once_on_each_system(system, machine):
    computer = {"sys_platform": system, "platform_machine": machine, "python_version": "3.11"}
    pinned = [canonicalize_name(pin.name) for pin in PINS if not pin.marker or pin.marker.evaluate(computer)]
    assert len(pinned) == len(set(pinned))
    assert set(map(canonicalize_name, dependencies())) <= set(pinned)
