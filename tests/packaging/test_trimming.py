from pathlib import Path

import pytest

from bundling.trimming import is_wanted, trimmed


@pytest.mark.parametrize(
    ("place", "wanted"),
    [
        ("PySide6\\plugins\\platforms\\qwindows.dll", True),
        ("PySide6\\plugins\\styles\\qmodernwindowsstyle.dll", True),
        ("PySide6\\plugins\\tls\\qschannelbackend.dll", False),
        ("PySide6\\opengl32sw.dll", False),
        ("PySide6\\translations\\qt_de.qm", False),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/Qt/plugins/platforms/libqoffscreen.so", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/Qt/plugins/imageformats/libqsvg.so", True),
        ("pulp/solverdir/cbc/linux/i32/cbc", False),
        ("lotplanner/data/cbc/bin/cbc", True),
    ],
)
def test_each_system_keeps_what_it_needs(place, wanted):
    assert is_wanted(place) == wanted


def test_a_library_goes_only_if_nothing_that_stays_links_to_it():
    links = {
        "PySide6/Qt/plugins/platforms/libqcocoa.dylib": ["@rpath/QtGui"],
        "PySide6/Qt/plugins/platforms/libqvnc.dylib": ["@rpath/QtGui", "@rpath/QtNetwork"],
        "PySide6/Qt/lib/QtGui.framework/Versions/A/QtGui": ["libz.dylib", "/usr/lib/libSystem.dylib"],
        "PySide6/Qt/lib/QtNetwork.framework/Versions/A/QtNetwork": ["libz.dylib", "libkrb5.dylib"],
        "libz.dylib": [],
        "libkrb5.dylib": [],
        "loaded-by-name.dylib": [],
    }
    beside = ["QtGui", "QtNetwork", "PySide6/Qt/lib/QtNetwork.framework/Versions/Current"]
    binaries, datas = trimmed(
        [(place, place, "BINARY") for place in links],
        [(place, "elsewhere", "SYMLINK") for place in beside],
        links.__getitem__,
    )
    kept = {Path(place).name for place, _, _ in binaries}
    assert kept == {"libqcocoa.dylib", "QtGui", "libz.dylib", "loaded-by-name.dylib"}
    assert [place for place, _, _ in datas] == ["QtGui"]
